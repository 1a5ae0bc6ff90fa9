import type { SweepRow } from '../../analysis/sweep/point.js'
import type { SweepKeys, SweepResult } from '../../analysis/sweep/sweep.js'
import { nameFormula, textOf } from '../formula.js'
import type { Cell, Table } from '../table.js'
import { cellsOf, renderTable } from '../table.js'

/** A line for each point: the constants, the point and the values; then the largest estimated error, and any remark. */
export function sweepTable({ keys, rows }: SweepResult): Table {
  const names = [...keys.varied, ...keys.variables, ...keys.values]
  const linesOf = ({ set, points, error, warnings, failure }: SweepRow): Cell[][] =>
    (failure ? [{}] : points).map((point) => {
      const numbers = new Map<string, number>(Object.entries({ ...set, ...point }))
      const largest = error ? Math.max(...Object.values(error)) : ''
      return [...names.map((name) => numbers.get(name) ?? ''), largest, failure ?? warnings.join(' ')]
    })
  return {
    columns: [
      ...names.map((name) => ({ head: nameFormula(name), digits: 12 })),
      { head: 'error', digits: 2 },
      { head: 'note' },
    ],
    rows: rows.flatMap(linesOf),
  }
}

/** Wide enough for twelve digits with a sign and an exponent. */
const COLUMN_WIDTH = 18

/** The heading, then the lines of one row. No later row is known, so the columns of text have a fixed width. */
export function streamedLines(row: SweepRow, keys: SweepKeys, format: 'text' | 'csv'): string[] {
  const table = sweepTable({ keys, rows: [row] })
  if (format === 'csv') return renderTable(table, format).split('\n')
  return cellsOf(table, textOf).map((cells) =>
    cells
      .map((cell) => cell.padEnd(COLUMN_WIDTH))
      .join(' ')
      .trimEnd(),
  )
}
