/** What becomes of a cell that causes too much error: more points, two halves, or a row of cells towards an edge. */
import { type Cell, cutAt, GRADING, graded, roomIn, type Tip, widthOf } from './cells.js'
import { seriesAt } from './piecewise.js'
import type { Setup } from './setup.js'

/** All of these are tuned. */
const MOST_POINTS = 36
const LEAST_POINTS = 4
/** A series that falls by less than this factor a term is better cut than lengthened. */
const SMOOTH_RATE = 1.5
const SMOOTH_TIP_RATE = 2.5
/** The rate of a power of the distance in a cell of a row: (sqrt(GRADING) + 1)/(sqrt(GRADING) - 1). */
const ROW_RATE = 2.38
const FIRST_LEVELS = 3
const LEAST_POWER = 0.05
/** A cell must be this part of its distance from 0, so that its finer cells still hold their points. */
const LEAST_RELATIVE_WIDTH = 1e-11

export interface Need {
  /** The error that the cell causes, and the factor by which that must fall. */
  readonly influence: number
  readonly excess: number
  /** Each unknown's series on the cell, or on the innermost part of a tip. */
  readonly series: readonly Float64Array[]
}

/** The cell itself if nothing can be done. */
export function refined(cell: Cell, need: Need, setup: Setup): Cell[] {
  const { rate, edge } = roughest(need.series, setup)
  if (cell.tip) return deepened(cell, cell.tip, need, setup, rate > SMOOTH_TIP_RATE)
  const wanted = cell.points + Math.max(2, Math.ceil(Math.log(need.excess) / Math.log(rate)))
  const most = Math.min(MOST_POINTS, roomIn(cell) - LEAST_POINTS)
  if (rate >= SMOOTH_RATE && wanted <= most) return [{ ...cell, points: wanted }]
  if (cell.points < 2 * LEAST_POINTS && 2 * cell.points <= most) return [{ ...cell, points: 2 * cell.points }]
  const at = edge < 0 ? cell.from : cell.to
  const isCorner = at === setup.from || at === setup.to || setup.cuts.includes(at) || setup.terminals.length > 0
  if (edge !== 0 && rate < SMOOTH_RATE && isCorner) return deepened(cell, { at, depth: 0 }, need, setup, false)
  if (widthOf(cell) < 2 * leastWidth(cell.to, setup)) return [cell]
  const points = rate < SMOOTH_RATE ? Math.min(cell.points, MOST_POINTS / 2) : Math.min(most, Math.ceil(0.7 * wanted))
  return cutAt({ ...cell, points: Math.max(LEAST_POINTS, points) }, (cell.from + cell.to) / 2)
}

/** A solution that changes by this factor across a cell has its small values only to so many fewer digits. */
const STEEP = 1e3

/** The same cells, or else with those halved in which an unknown grows like an exponential. */
export function withSteepHalved(cells: readonly Cell[], series: readonly (readonly Float64Array[])[]): readonly Cell[] {
  const isSteep = (terms: Float64Array): boolean => {
    const [left, middle, right] = [-1, 0, 1].map((z) => Math.abs(seriesAt(terms, z)))
    return middle * Math.sqrt(STEEP) < Math.max(left, right) && middle > Math.min(left, right)
  }
  const next = cells.flatMap((cell, k) =>
    !cell.tip && series[k].some(isSteep) ? cutAt(cell, (cell.from + cell.to) / 2) : [cell],
  )
  return next.length > cells.length ? next : cells
}

export const isRough = (series: readonly Float64Array[], setup: Setup): boolean =>
  roughest(series, setup).rate < SMOOTH_RATE

const leastWidth = (at: number, setup: Setup): number => Math.max(LEAST_RELATIVE_WIDTH * Math.abs(at), setup.leastWidth)

/** How many more times a tip can be cut. */
export function levelsLeft(cell: Cell, { at }: Tip, setup: Setup): number {
  return Math.floor(Math.log(widthOf(cell) / leastWidth(at, setup)) / Math.log(GRADING))
}

/** The power of its width with which a tip's influence falls, once two rounds have shown it. */
export function powerOf(cell: Cell, { before }: Tip, influence: number): number | undefined {
  const power = before && Math.log(influence / before.influence) / Math.log(widthOf(cell) / before.width)
  return Number.isFinite(power) ? power : undefined
}

function deepened(cell: Cell, tip: Tip, { influence, excess }: Need, setup: Setup, isSmooth: boolean): Cell[] {
  // What looked like a singularity was a layer, and the row has reached its width.
  if (isSmooth) return [{ from: cell.from, to: cell.to, points: Math.min(2 * cell.points + 2, roomIn(cell)) }]
  const measured = powerOf(cell, tip, influence)
  const power = Math.max(measured ?? 1, LEAST_POWER)
  const wanted = Math.ceil(Math.log(excess) / (power * Math.log(GRADING)))
  const most =
    measured === undefined
      ? FIRST_LEVELS
      : Math.max(FIRST_LEVELS, Math.ceil((measured > LEAST_POWER ? 2 : 1) * tip.depth))
  const levels = Math.min(wanted, most, levelsLeft(cell, tip, setup))
  if (levels < 1) return [cell]
  const points = Array.from({ length: levels }, (_, level) => {
    const digits = Math.log(excess) - power * level * Math.log(GRADING)
    return Math.min(Math.max(Math.ceil(2 + digits / Math.log(ROW_RATE)), LEAST_POINTS), MOST_POINTS / 2)
  })
  return graded(cell, { ...tip, before: cell.tip && { width: widthOf(cell), influence } }, points)
}

interface Decay {
  /** The factor by which the last terms fall. */
  readonly rate: number
  /** -1 or 1 if those terms come from something at the left or the right edge, else 0. */
  readonly edge: number
  /** The last terms, relative to the whole. */
  readonly tail: number
}

function roughest(series: readonly Float64Array[], { unknowns }: Setup): Decay {
  const decays = series.map((terms, j) => decayOf(terms, unknowns[j].order))
  return decays.reduce((worst, decay) => (decay.tail > worst.tail ? decay : worst))
}

/** The terms below `order` follow from continuity. The decay is measured on the upper half of the others. */
function decayOf(series: Float64Array, order: number): Decay {
  const envelope = series.map(Math.abs)
  for (let k = series.length - 2; k >= 0; k--) envelope[k] = Math.max(envelope[k], envelope[k + 1])
  const whole = envelope[Math.min(order, 1)]
  // Terms that are only rounding would show no decay.
  let last = series.length - 2
  while (last > order + 2 && envelope[last - 1] <= Number.EPSILON * whole) last--
  const first = Math.min(Math.floor((order + last) / 2), last - 2)
  let [left, right] = [0, 0]
  for (let k = first + 1; k < series.length; k++) {
    const term = series[k] * Math.sin((Math.PI * (k - first)) / (series.length - first)) ** 2
    left += k % 2 === 0 ? term : -term
    right += term
  }
  const rate = (envelope[first] / envelope[last]) ** (1 / (last - first))
  const edge = Math.abs(left) > 4 * Math.abs(right) ? -1 : Math.abs(right) > 4 * Math.abs(left) ? 1 : 0
  return { rate: Math.min(rate || 100, 100), edge, tail: envelope[last] / whole || 0 }
}
