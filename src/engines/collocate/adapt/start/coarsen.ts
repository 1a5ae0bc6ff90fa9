import { type Cell, widthOf } from '../cells.js'
import { boundOf, type Expansion, peakOf } from '../piecewise.js'
import type { Setup } from '../setup.js'

/** A merged cell has this many points, and holds the solution this much better than asked. Both are tuned. */
const POINTS = 14
const SPARE = 1e-3
/** It is at most this many times as wide as the narrower of its parts, so that a row of cells outlasts it. */
const MOST_WIDENING = 4

/** Merges neighbours where one polynomial will do, as behind a layer that has moved on. */
export function coarsened(setup: Setup, cells: readonly Cell[], functions: readonly Expansion[], tol: number): Cell[] {
  const sizes = functions.map((expand) => Math.max(...cells.map(({ from, to }) => peakOf(expand(from, to, POINTS)))))
  const mergeable = (left: Cell, right: Cell): boolean =>
    !(left.tip || right.tip || setup.cuts.includes(left.to)) &&
    right.to - left.from <= MOST_WIDENING * Math.min(widthOf(left), widthOf(right)) &&
    functions.every(
      (expand, j) => boundOf(expand(left.from, right.to, 2 * POINTS).subarray(POINTS)) <= SPARE * tol * sizes[j],
    )
  const merged: Cell[] = []
  for (const cell of cells) {
    const last = merged.at(-1)
    if (last && mergeable(last, cell)) merged[merged.length - 1] = { from: last.from, to: cell.to, points: POINTS }
    else merged.push(cell)
  }
  return merged
}
