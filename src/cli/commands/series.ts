import { Command } from 'commander'
import { DIGITS } from '../../api/arguments/options.js'
import { nodeOf } from '../../api/arguments/values.js'
import type { AdomianPolynomialsOptions } from '../../api/series.js'
import { adomianPolynomials, readSeries, SERIES_OPTIONS, Series, UNKNOWNS } from '../../api/series.js'
import { LefflerError } from '../../error.js'
import type { Given } from '../../methods/options.js'
import { optionsIn } from '../../methods/options.js'
import { warningsOf } from '../../methods/series/approximation.js'
import type { SolutionSeries } from '../../methods/series/solution-series.js'
import { renderDecimals, renderNamed, renderTerms, withAccount } from '../../render/results/series.js'
import type { TableFormat } from '../../render/table.js'
import { addOptionFlags } from '../flags.js'
import type { ProblemFlags } from '../input.js'
import { addProblemFlags, inputOf } from '../input.js'
import type { OutputFlags } from '../output.js'
import { addOutputFlags, emitResult, warn } from '../output.js'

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

type SeriesFlags = Given & ProblemFlags & OutputFlags

function run(file: string | undefined, flags: SeriesFlags): void {
  if (flags.polynomials === undefined) showSeries(file, flags)
  else if ((file ?? flags.equation) === undefined) showPolynomials(flags)
  else throw new LefflerError('problem', '--polynomials takes no problem; give one or the other')
}

function showSeries(file: string | undefined, flags: SeriesFlags): void {
  if (flags.pade && flags.digits !== undefined)
    throw new LefflerError('problem', '--pade gives a formula, and --digits a table; choose one')
  const { text, set } = inputOf(file, flags)
  const derived = readSeries(text, { ...optionsIn({ ...SERIES_OPTIONS, unknowns: UNKNOWNS }, flags), set })
  const series = new Series(derived)
  const { fields, render } = viewOf(derived, series, flags)
  const { method, radius, facts, assumptions } = series
  const warnings = flags.pade ? warningsOf(derived.pade()) : series.warnings
  emitResult(
    flags,
    () => ({ method, ...fields(), radius, facts, assumptions, warnings }),
    (format) => (format === 'text' ? withAccount(derived, render(format)) : render(format)),
  )
  warn(warnings)
}

/** The Padé approximant, the decimal coefficients or the exact terms: as fields of the JSON, and in the other formats. */
function viewOf(
  derived: SolutionSeries,
  series: Series,
  flags: SeriesFlags,
): { fields(): object; render(format: TableFormat): string } {
  if (flags.pade) {
    const pade = series.pade()
    const named = Object.entries(pade).map(([name, formula]) => [name, nodeOf(formula)] as const)
    return { fields: () => ({ pade }), render: (format) => renderNamed(named, format) }
  }
  if (flags.digits === undefined)
    return {
      fields: () => ({ terms: series.terms, sum: series.sum }),
      render: (format) => renderTerms(derived, format),
    }
  const digits = DIGITS.read(flags.digits, 'digits')
  return {
    fields: () => ({ coefficients: series.toDecimal(digits) }),
    render: (format) => renderDecimals(derived, digits, format),
  }
}

function showPolynomials(flags: SeriesFlags): void {
  // Any flag of a series goes along, to be refused by name.
  const { polynomials: nonlinearity, format: _format, output: _output, ...options } = flags
  const polynomials = adomianPolynomials(String(nonlinearity), options as AdomianPolynomialsOptions)
  const named = polynomials.map((polynomial, n) => [`A_${n}`, nodeOf(polynomial)] as const)
  emitResult(
    flags,
    () => ({ polynomials }),
    (format) => renderNamed(named, format),
  )
}
