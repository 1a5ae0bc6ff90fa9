import type { Convergence, ConvergenceRow } from '../../analysis/converge.js'
import { decimalFormula } from '../formula.js'
import type { Cell, Column, Table, TableFormat } from '../table.js'
import { renderTable } from '../table.js'

/** The table that papers print: a row for each size, and for each method its error, order and time. */
export function convergenceTable({ methods }: Convergence, keepsEveryDigit = false): Table {
  const sizes = [...new Set(methods.flatMap(({ rows }) => rows.map(({ size }) => size)))]
  const names = [...new Set(methods.map(({ option }) => option))]
  if (methods.length > 1) sizes.sort((a, b) => a - b)
  const headsOf = (method: string): Column[] =>
    ['error', 'order', 'seconds'].map((head) => ({ head: methods.length > 1 ? `${method} ${head}` : head }))
  const cellsOf = (row: ConvergenceRow | undefined): Cell[] => {
    if (row?.error === undefined) return [row ? 'failed' : '', '', '']
    const { error, order, seconds = 0 } = row
    if (keepsEveryDigit) return [error, order ?? '', seconds]
    return [scientific(error), order === undefined ? '' : fixed(order, 2), fixed(seconds, 3)]
  }
  return {
    columns: [{ head: names.join(' or ') }, ...methods.flatMap(({ method }) => headsOf(method))],
    rows: sizes.map((size) => [size, ...methods.flatMap(({ rows }) => cellsOf(rows.find((row) => row.size === size)))]),
  }
}

const fixed = (value: number, decimals: number): Cell =>
  decimalFormula(value.toFixed(decimals).replace(/^-(?=[0.]+$)/, ''))

const scientific = (value: number): Cell => decimalFormula(value === 0 ? '0' : value.toExponential(2))

export function renderConvergence(result: Convergence, format: TableFormat): string {
  const table = renderTable(convergenceTable(result, format === 'csv'), format)
  const against = result.reference === 'exact' ? 'the exact solution' : 'auto'
  return format === 'text' ? `${table}\n\nLargest errors, against ${against}.` : table
}

/** A sentence for each size that gave no solution, then the other warnings. */
export function convergenceWarnings({ methods, warnings }: Convergence): string[] {
  const failures = methods.flatMap(({ method, option, rows }) =>
    rows.flatMap(({ size, failure }) => (failure ? [`${method} failed at ${option} ${size}: ${failure}.`] : [])),
  )
  return [...failures, ...warnings]
}
