import { Command } from 'commander'
import { DIGITS } from '../../api/arguments/options.js'
import { assumedIn, nodeOf } from '../../api/arguments/values.js'
import { type Expr, expr } from '../../api/expr.js'
import { LefflerError } from '../../error.js'
import { toText } from '../../expr/printing/text.js'
import { freeSymbols } from '../../expr/tree/search.js'
import { doubleValue, isBeyondDoubles, longValue, renderEvaluated } from '../../render/results/value.js'
import { listOf, suggestion } from '../../wording.js'
import { addAssumeFlag, addOptionFlags, addSetFlag, pairsOf } from '../flags.js'
import type { OutputFlags } from '../output.js'
import { addOutputFlags, emitResult, warn } from '../output.js'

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

export function evalCommand(): Command {
  const command = new Command('eval')
    .description('the simplified expression, or its value')
    .argument('<expression>', 'in the notation of the problem language')
    .option('--expand', 'multiply the result out')
    // An expression may start with a minus sign.
    .allowUnknownOption()
  return addOutputFlags(addOptionFlags(addAssumeFlag(addSetFlag(command)), { digits: DIGITS }))
    .addHelpText('after', EXAMPLES)
    .action(run)
}

function run(text: string, flags: EvalFlags): void {
  const given = expr(text, { assume: flags.assume ?? [] })
  const posed = given.subs(valuesFor(given, flags))
  const result = flags.expand ? posed.simplify().expand() : posed.simplify()
  const node = nodeOf(result)
  const assumed = assumedIn(result).filter((comparison) => !posed.assumptions.includes(toText(comparison)))
  const isValueAlone = flags.digits !== undefined
  const value = isValueAlone ? longValue(node, DIGITS.read(flags.digits, 'digits')) : doubleValue(node)
  const json = (): object => ({
    text: result.toString(),
    latex: result.toLatex(),
    value: value?.json ?? null,
    assumptions: assumed.length > 0 ? assumed.map(toText) : undefined,
  })
  emitResult(flags, json, (format) => renderEvaluated({ node, value, assumed, isValueAlone }, format))
  if (!value && isBeyondDoubles(node))
    warn(['this number lies beyond the range of a double, so only its exact form is given'])
}

function valuesFor(given: Expr, flags: EvalFlags): Record<string, string> {
  const values = pairsOf('--set', flags.set)
  const names = [...freeSymbols(nodeOf(given))]
  const stray = Object.keys(values).find((name) => !names.includes(name))
  if (stray === undefined) return values
  const cure = suggestion(stray, names) ?? `it has ${listOf(names) || 'none'}`
  throw new LefflerError('problem', `the expression has no symbol ${stray} to set; ${cure}`)
}
