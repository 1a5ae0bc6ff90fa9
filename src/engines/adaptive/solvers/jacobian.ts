import { createMatrix, type Matrix } from '../../../numeric/matrix.js'
import type { Stage } from '../stage.js'

/** The derivatives of the equations by the signals: entry k is that of equation `rows[k]` by signal `columns[k]`. */
export interface SparseJacobian {
  readonly rows: readonly number[]
  readonly columns: readonly number[]
  /** Fills a row of entries for each row of signals. */
  fill(signals: Matrix, entries: Matrix): void
}

/** Gives the entries at the stage's present signals, node after node. They hold until the next call. */
export function entriesOn({ signals }: Stage, jacobian: SparseJacobian): () => Float64Array {
  const entries = createMatrix(signals.rows, jacobian.rows.length)
  const { data } = entries
  return () => {
    jacobian.fill(signals, entries)
    // Where a slope is infinite, as that of sqrt(y) at 0, Newton's method goes on without it.
    for (let k = 0; k < data.length; k++) if (!Number.isFinite(data[k])) data[k] = 0
    return data
  }
}

/** Whether an entry is infinite, or has no value, at the signals of one node. */
export function hasInfiniteEntry(jacobian: SparseJacobian, signals: Float64Array): boolean {
  const entries = createMatrix(1, jacobian.rows.length)
  jacobian.fill({ rows: 1, columns: signals.length, data: signals }, entries)
  return !entries.data.every(Number.isFinite)
}
