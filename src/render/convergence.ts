import type { Convergence, ConvergenceRow } from '../analysis/converge.js'
import { type Cell, type Column, numberFormula, type Table } from './table.js'

/** The table that papers print: a row for each size, and for each method its error, order and time. */
export function convergenceTable({ methods }: Convergence, isExact = false): Table {
  const sizes = [...new Set(methods.flatMap(({ rows }) => rows.map(({ size }) => size)))]
  const names = [...new Set(methods.map(({ size }) => size))]
  if (methods.length > 1) sizes.sort((a, b) => a - b)
  const headsOf = (method: string): Column[] =>
    ['error', 'order', 'seconds'].map((head) => ({ head: methods.length > 1 ? `${method} ${head}` : head }))
  const cellsOf = (row: ConvergenceRow | undefined): Cell[] => {
    if (row?.error === undefined) return [row ? 'failed' : '', '', '']
    const { error, order, seconds = 0 } = row
    if (isExact) return [error, order ?? '', seconds]
    return [scientific(error), order === undefined ? '' : fixed(order, 2), fixed(seconds, 3)]
  }
  return {
    columns: [{ head: names.join(' or ') }, ...methods.flatMap(({ method }) => headsOf(method))],
    rows: sizes.map((size) => [size, ...methods.flatMap(({ rows }) => cellsOf(rows.find((row) => row.size === size)))]),
  }
}

const fixed = (value: number, decimals: number): Cell => ({
  text: value.toFixed(decimals),
  latex: value.toFixed(decimals),
})

function scientific(value: number): Cell {
  const text = value.toExponential(2)
  return value === 0 ? numberFormula(0) : { text, latex: text.replace(/e\+?(-?\d+)/, ' \\times 10^{$1}') }
}

/** A sentence for each size that gave no solution. */
export function convergenceFailures({ methods }: Convergence): string[] {
  return methods.flatMap(({ method, size, rows }) =>
    rows.flatMap((row) => (row.failure ? [`${method} failed at ${size} ${row.size}: ${row.failure}.`] : [])),
  )
}
