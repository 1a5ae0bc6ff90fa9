import { Command } from 'commander'
import { DIGIT_COUNT, type Expr, expr } from '../../api/expr.js'
import { nodeOf } from '../../api/values.js'
import { LefflerError } from '../../error.js'
import type { Digits } from '../../expr/decimal.js'
import type { Node } from '../../expr/node.js'
import { freeSymbols, holdsUnknown } from '../../expr/search.js'
import { complexValueOf, digitsOf } from '../../expr/value.js'
import { toNumber } from '../../number/rational.js'
import { type Formula, numberFormula, renderTable } from '../../render/table.js'
import { decimalFormula } from '../../render/weights.js'
import { listOf, suggestion } from '../../wording.js'
import { addOptionFlags, collect, pairsOf } from '../flags.js'
import { addOutputFlags, emit, type Format, formatOf, type OutputFlags, toJson, warn } from '../output.js'

const EXAMPLES = `
Examples:
  leffler eval 'caputo(t^2, t, 1/2)'
  leffler eval 'caputo(sin(t), t, alpha)' --assume '1 < alpha < 2' --format latex
  leffler eval 'ml(1/2, -x)' --set x=10 --digits 50`

interface EvalFlags extends OutputFlags {
  readonly digits?: string
  readonly set?: readonly string[]
  readonly assume?: readonly string[]
  readonly expand?: boolean
}

/** A value as it is shown, and as JSON holds it. */
interface Value extends Formula {
  readonly json: unknown
}

export function evalCommand(): Command {
  const command = new Command('eval')
    .description('the simplified expression, or its value')
    .argument('<expression>', 'in the notation of the problem language')
    .option('--set <NAME=VALUE>', 'give a symbol a value', collect)
    .option('--assume <COMPARISON>', 'a range for symbols, such as "0 < alpha < 1"', collect)
    .option('--expand', 'multiply the result out')
    // An expression may start with a minus sign.
    .allowUnknownOption()
  return addOutputFlags(addOptionFlags(command, { digits: DIGIT_COUNT }))
    .addHelpText('after', EXAMPLES)
    .action(run)
}

function run(text: string, flags: EvalFlags): void {
  const given = expr(text, { assume: flags.assume ?? [] })
  const posed = given.subs(valuesFor(given, flags))
  const result = flags.expand ? posed.simplify().expand() : posed.simplify()
  const added = result.assumptions.filter((assumption) => !posed.assumptions.includes(assumption))
  const node = nodeOf(result)
  const value =
    flags.digits === undefined ? doubleValue(node) : longValue(node, DIGIT_COUNT.read(flags.digits, 'digits'))
  emit(render(formatOf(flags), result, value, added, flags.digits !== undefined), flags)
}

function valuesFor(given: Expr, flags: EvalFlags): Record<string, string> {
  const values = pairsOf('--set', flags.set)
  const names = [...freeSymbols(nodeOf(given))]
  const stray = Object.keys(values).find((name) => !names.includes(name))
  if (stray === undefined) return values
  const cure = suggestion(stray, names) ?? `it has ${listOf(names) || 'none'}`
  throw new LefflerError('problem', `the expression has no symbol ${stray} to set; ${cure}`)
}

function doubleValue(node: Node): Value | undefined {
  if (freeSymbols(node).size > 0 || holdsUnknown(node)) return undefined
  if (node.kind === 'number' && !Number.isFinite(toNumber(node.value))) {
    warn(['this number overflows a double, so only its exact form is given'])
    return undefined
  }
  const { re, im } = complexValueOf(node)
  return joined({ ...numberFormula(re), json: re }, im === 0 ? undefined : { ...numberFormula(im), json: im })
}

function longValue(node: Node, digits: number): Value {
  const part = ({ value }: Digits): Value => {
    const text = value.isZero() ? '0' : value.toPrecision(digits)
    return { ...decimalFormula(text), json: text }
  }
  const { re, im } = digitsOf(node, digits)
  if (!im.value.isZero()) return joined(part(re), part(im))
  const words = `zero to ${re.zeroTo} digits`
  return re.zeroTo === undefined ? part(re) : { text: words, latex: `\\text{${words}}`, json: words }
}

function joined(re: Value, im: Value | undefined): Value {
  if (!im) return re
  const json = { re: re.json, im: im.json }
  if (re.text === '0') return { text: `${im.text}*i`, latex: `${im.latex}\\,i`, json }
  const signed = (part: string): string => (part.startsWith('-') ? `- ${part.slice(1)}` : `+ ${part}`)
  return {
    text: `${re.text} ${signed(im.text)}*i`,
    latex: `${re.latex} ${signed(im.latex)}\\,i`,
    json,
  }
}

/** In text, whatever is not the result is a comment, so that the whole reads back as an expression. */
function render(
  format: Format,
  result: Expr,
  value: Value | undefined,
  assumptions: readonly string[],
  isValueAlone: boolean,
): string {
  const [text, latex] = [result.toString(), result.toLatex()]
  if (format === 'json')
    return toJson({ text, latex, value: value?.json ?? null, ...(assumptions.length > 0 && { assumptions }) })
  if (format === 'csv') {
    const row = [{ text, latex }, value ?? '', assumptions.join(' and ')]
    return renderTable({ columns: ['expression', 'value', 'assuming'].map((head) => ({ head })), rows: [row] }, format)
  }
  const shown = isValueAlone && value ? value : { text, latex }
  const aside = !isValueAlone && value && value.text !== text && nodeOf(result).kind !== 'number' ? value : undefined
  if (format === 'text') {
    const comment = aside?.text ?? (assumptions.length > 0 ? `assuming ${assumptions.join(' and ')}` : undefined)
    return comment ? `${shown.text}  # ${comment}` : shown.text
  }
  const conditions = assumptions.map((assumption) => `, \\quad ${expr(assumption).toLatex()}`).join('')
  const formula = `${shown.latex}${aside ? ` \\approx ${aside.latex}` : ''}${conditions}`
  return format === 'latex' ? formula : `$$\n${formula}\n$$`
}
