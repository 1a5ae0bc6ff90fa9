import { type Cell, nameFormula, type Table } from './table.js'

/** The keys of a sweep's rows: the varied constants, the coordinates of the point, and the values. */
export interface SweepKeys {
  readonly varied: readonly string[]
  readonly variables: readonly string[]
  readonly values: readonly string[]
}

/** The varied constants, a point and the values there, all by name; or the constants and the `failure`. */
export interface SweepRow {
  readonly error?: Readonly<Record<string, number>>
  readonly warnings?: readonly string[]
  readonly failure?: string
  readonly [name: string]: unknown
}

/** The constants, the point and the values; then the largest estimated error, and any failure or warning. */
export function sweepTable({ varied, variables, values }: SweepKeys, rows: readonly SweepRow[]): Table {
  const names = [...varied, ...variables, ...values]
  const cellsOf = (row: SweepRow): Cell[] => [
    ...names.map((name) => (typeof row[name] === 'number' ? row[name] : '')),
    row.error ? Math.max(...Object.values(row.error)) : '',
    row.failure ?? row.warnings?.join(' ') ?? '',
  ]
  return {
    columns: [
      ...names.map((name) => ({ head: nameFormula(name), digits: 12 })),
      { head: 'error', digits: 2 },
      { head: 'note' },
    ],
    rows: rows.map(cellsOf),
  }
}
