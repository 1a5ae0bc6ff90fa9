import type { ByName, Readout } from '../../analysis/readout.js'
import { toLatex } from '../../expr/printing/latex.js'
import { nameToLatex } from '../../expr/printing/latex-names.js'
import { toText } from '../../expr/printing/text.js'
import { displayed, nameFormula, numberFormula } from '../formula.js'
import type { Table, TableFormat } from '../table.js'
import { renderTable } from '../table.js'
import { alignLabels, headLines, shortened } from './heading.js'
import { renderNamed } from './series.js'

const USUAL_DIGITS = 12

/** A row a point. With an error estimate, a column shows one digit more than it supports. */
export function valueTable(points: readonly ByName[], error: ByName = {}): Table {
  const digitsOf = (name: string): number => {
    if (!Object.hasOwn(error, name)) return USUAL_DIGITS
    const size = points.reduce(
      (most, point) => Math.max(most, Number.isFinite(point[name]) ? Math.abs(point[name]) : 0),
      0,
    )
    return Math.min(15, Math.max(4, Math.ceil(Math.log10(size / error[name])) + 1 || 15))
  }
  const names = Object.keys(points[0] ?? {})
  return {
    columns: names.map((name) => ({ head: nameFormula(name), digits: digitsOf(name) })),
    rows: points.map((point) => names.map((name) => point[name])),
  }
}

/** Above a table of values, a longer formula is cut short. */
const LONGEST_FORMULA = 1000

/** The formulas, if the method gives any, and the values at the `points`. CSV holds only one of the two. */
export function renderSolution(
  readout: Readout,
  points: readonly ByName[],
  exactError: ByName | undefined,
  format: TableFormat,
): string {
  const { problem, method, approximation, error } = readout
  const tables = points.length > 0 ? [renderTable(valueTable(points, error), format)] : []
  const named = (approximation.expressions ?? []).map((node, k) => [problem.unknowns[k], node] as const)
  if (format === 'csv') return tables[0] ?? renderNamed(named, format)
  const formulas = named.map(([name, node]) => {
    if (format === 'latex' || format === 'markdown') return displayed(`${nameToLatex(name)} = ${toLatex(node)}`, format)
    const text = `${name} = ${toText(node)}`
    const isLong = points.length > 0 && text.length > LONGEST_FORMULA
    return isLong ? `${text.slice(0, 200)} ... (--format json gives all of it)` : text
  })
  if (format !== 'text') return [...formulas, ...tables].join('\n\n')
  const errors = points.length > 0 ? [errorLines(error, exactError).join('\n')] : []
  return [alignLabels(headLines(problem, method, approximation.stats)), ...formulas, ...tables, ...errors].join('\n\n')
}

/** The sentences below the values. */
export function errorLines(error?: ByName, exactError?: ByName): string[] {
  const list = (errors: ByName): string =>
    shortened(Object.entries(errors).map(([name, size]) => `${numberFormula(size, 2).text} in ${name}`)).join(', ')
  return [
    error ? `Estimated largest error: ${list(error)}` : 'No error estimate; --estimate gives one.',
    ...(exactError ? [`Largest error against the exact solution, at these points: ${list(exactError)}`] : []),
  ]
}
