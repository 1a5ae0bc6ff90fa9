import { Command } from 'commander'
import type { Expr } from '../../api/expr.js'
import { checkedProblem } from '../../api/problem.js'
import { adomianPolynomials, SERIES_OPTIONS, type Series, series, UNKNOWNS } from '../../api/series.js'
import { nodeOf } from '../../api/values.js'
import { DIGITS } from '../../api/weights.js'
import { LefflerError } from '../../error.js'
import { nameToLatex } from '../../expr/latex/names.js'
import { USUAL_TOLERANCE } from '../../methods/series/approximation.js'
import type { Problem } from '../../problem/problem.js'
import { coefficientTable, namedSumsToLatex } from '../../render/series.js'
import { alignLabels, headLines } from '../../render/solution.js'
import { renderTable } from '../../render/table.js'
import { decimalFormula, nodeFormula } from '../../render/weights.js'
import { addOptionFlags, type Flags, valuesOf } from '../flags.js'
import { addProblemFlags, type ProblemFlags, readProblemFrom } from '../input.js'
import { addOutputFlags, emit, type Format, formatOf, type OutputFlags, toJson, warn } from '../output.js'

const EXAMPLES = `
Examples:
  leffler series -e 'D^alpha y = 1 - y^2; y(0) = 0' --terms 7 --format latex
  leffler series -e 'D^(1/2) y = 1 + 2*y - y^2; y(0) = 0' --method adomian --terms 3
  leffler series --polynomials 'u*diff(u, x)' --terms 4`

export function seriesCommand(): Command {
  const command = addProblemFlags(
    new Command('series').description('the exact series of a solution, or Adomian polynomials'),
  )
  addOptionFlags(command, { ...SERIES_OPTIONS, digits: DIGITS })
    .option('--pade', 'the Padé approximant in place of the sum')
    .option('--polynomials <NONLINEARITY>', 'in place of a problem: the Adomian polynomials of u^2, f(u) or the like')
  return addOutputFlags(addOptionFlags(command, { unknowns: UNKNOWNS }))
    .addHelpText('after', EXAMPLES)
    .action(run)
}

function run(file: string | undefined, flags: Flags & ProblemFlags & OutputFlags): void {
  const format = formatOf(flags)
  if (flags.polynomials !== undefined) {
    if (file !== undefined || flags.equation !== undefined)
      throw new LefflerError('problem', '--polynomials takes no problem; give one or the other')
    const polynomials = adomianPolynomials(
      String(flags.polynomials),
      valuesOf(flags, { ...SERIES_OPTIONS, unknowns: UNKNOWNS, digits: DIGITS }),
    )
    const named = polynomials.map((polynomial, n) => [`A_${n}`, polynomial] as const)
    emit(format === 'json' ? toJson({ polynomials }) : renderFormulas(named, format), flags)
    return
  }
  if (flags.pade && flags.digits !== undefined)
    throw new LefflerError('problem', '--pade gives a formula, and --digits a table; choose one')
  const subject = readProblemFrom(file, flags)
  const problem = checkedProblem(subject)
  const result = series(subject, valuesOf(flags, { ...SERIES_OPTIONS, unknowns: UNKNOWNS }))
  const { body, fields } = flags.pade
    ? continued(result, format)
    : flags.digits === undefined
      ? exactly(result, problem, format)
      : inDecimals(result, problem, flags.digits, format)
  const warnings = flags.pade ? result.continued().assess(USUAL_TOLERANCE).warnings : result.warnings
  const { method, radius, assumptions } = result
  const formulas = Object.entries(result.formulas)
  if (format === 'json')
    emit(
      toJson({
        method,
        ...fields,
        radius,
        formulas: formulas.length > 0 ? result.formulas : undefined,
        assumptions,
        warnings,
      }),
      flags,
    )
  else if (format !== 'text') emit(body, flags)
  else {
    const head = alignLabels(
      headLines(problem, {
        method,
        stats: radius === undefined ? {} : { radius: Number.isFinite(radius) ? radius : 'inf' },
      }),
    )
    emit([head, body, ...(formulas.length > 0 ? [renderFormulas(formulas, format)] : [])].join('\n\n'), flags)
  }
  warn(warnings)
}

/** The fields of the JSON, or else the text in the format asked for. */
interface Shown {
  readonly body: string
  readonly fields?: object
}

const displayed = (latex: string, format: Format): string =>
  format === 'markdown' ? `$$\n${latex}\n$$` : `\\[\n${latex}\n\\]`

function exactly(result: Series, problem: Problem, format: Format): Shown {
  if (format === 'json') return { body: '', fields: { terms: result.terms, sum: result.sum } }
  if (format === 'csv')
    return { body: renderTable(coefficientTable(problem, result.display.terms, nodeFormula), format) }
  return { body: format === 'text' ? String(result) : displayed(result.toLatex(), format) }
}

function inDecimals(result: Series, problem: Problem, digits: unknown, format: Format): Shown {
  if (format === 'json') return { body: '', fields: { coefficients: result.toDecimal(digits as number) } }
  return {
    body: renderTable(
      coefficientTable(problem, result.decimals(digits), (value) => decimalFormula(String(value))),
      format,
    ),
  }
}

function continued(result: Series, format: Format): Shown {
  const pade = result.pade()
  return format === 'json' ? { body: '', fields: { pade } } : { body: renderFormulas(Object.entries(pade), format) }
}

function renderFormulas(formulas: readonly (readonly [string, Expr])[], format: Exclude<Format, 'json'>): string {
  if (format === 'text') return formulas.map(([name, formula]) => `${name} = ${formula}`).join('\n')
  const nodes = formulas.map(([name, formula]) => [name, nodeOf(formula)] as const)
  if (format !== 'csv')
    return displayed(namedSumsToLatex(nodes.map(([name, node]) => [nameToLatex(name), node])), format)
  return renderTable(
    { columns: [{ head: 'name' }, { head: 'formula' }], rows: nodes.map(([name, node]) => [name, nodeFormula(node)]) },
    format,
  )
}
