/** The cells of a first solve. */
import { type Cell, cutAt, graded, roomIn, widthOf } from '../cells.js'
import { boundOf, type Curve, expansionOf } from '../piecewise.js'
import type { Setup } from '../setup.js'

const FIRST_POINTS = 16
/** A solution that settles within the first cut of an infinite domain has much to show there. */
const FIRST_FAR_POINTS = 26
const FIRST_ROW = [12, 10, 8]

/** One cell between any two cuts, or a short row where a fractional operator starts. */
export function firstCells({ from, to, cuts, terminals, unit }: Setup): Cell[] {
  const edges = [from, ...cuts, to]
  const most = unit === to - from ? FIRST_POINTS : FIRST_FAR_POINTS
  const points = Math.max(6, Math.min(most, Math.floor((20 * FIRST_POINTS) / edges.length)))
  const withRows = (cell: Cell): Cell[] => {
    const [at, other] = [cell.from, cell.to].filter((edge) => terminals.includes(edge))
    if (other !== undefined) return halved([cell]).flatMap(withRows)
    return at === undefined || roomIn(cell) < 1e4 ? [cell] : graded(cell, { at, depth: 0 }, FIRST_ROW)
  }
  return edges.slice(1).flatMap((edge, k) => withRows({ from: edges[k], to: edge, points }))
}

export const halved = (cells: readonly Cell[]): Cell[] =>
  cells.flatMap((cell) => cutAt(cell, cell.from + widthOf(cell) / 2))

const GUESS_ACCURACY = 1e-3
const GUESS_HALVINGS = 12

/** Halves a cell until it shows the curves roughly. */
export function resolving(
  cell: Cell,
  curves: readonly Curve[],
  halvings = GUESS_HALVINGS,
  sizes: readonly number[] = [],
): Cell[] {
  const series = curves.map((curve) => expansionOf(curve)(cell.from, cell.to, cell.points))
  const largest = series.map((terms, j) => Math.max(boundOf(terms), sizes[j] ?? 0))
  const isRough = series.some((terms, j) => boundOf(terms.subarray(-2)) > GUESS_ACCURACY * largest[j])
  if (!isRough || halvings === 0 || cell.tip) return [cell]
  return halved([cell]).flatMap((half) => resolving(half, curves, halvings - 1, largest))
}
