/** Where no cell can be small enough for a singularity, the error leaves out as small a neighbourhood as it can. */
import { type Cell, type Tip, widthOf } from './cells.js'
import { type Comparison, estimateOf, isOutside, type Margin } from './estimate.js'
import { levelsLeft, powerOf } from './refine.js'
import type { Setup } from './setup.js'

/** As parts of the unit length. */
const WIDTHS = [1e-15, 1e-12, 1e-10, 1e-8, 1e-7, 1e-6, 1e-5, 1e-4]
/** A lower power than this would take hundreds of cells. */
const LEAST_FOLLOWED_POWER = 0.2
/** An unknown is unbounded if it grows by this factor over the last four decades. So does a logarithm. */
const UNBOUNDED_GROWTH = 1.2

/** Widens the margin of each tip that causes more error than `allowed` and cannot usefully be cut again. */
export function marginsFor(
  setup: Setup,
  cells: readonly Cell[],
  comparison: Comparison,
  allowed: number,
  given: readonly Margin[],
): readonly Margin[] {
  let margins = given
  for (const [k, cell] of cells.entries()) {
    const { tip } = cell
    const isLast = tip && levelsLeft(cell, tip, setup) < 1
    if (!tip || !(isLast || widthOf(cell) < WIDTHS[0] * setup.unit)) continue
    const influenceWithin = (left: readonly Margin[]): number => estimateOf(comparison, left).influences()[k]
    const [before, first] = [margins, influenceWithin(margins)]
    let influence = first
    while (influence > allowed) {
      const isSlow = isOutside(cell, margins) && (powerOf(cell, tip, influence) ?? 1) < LEAST_FOLLOWED_POWER
      const wider = (isLast || isSlow) && widened(setup, cell, tip, comparison, margins)
      if (!wider) break
      ;[margins, influence] = [wider, influenceWithin(wider)]
    }
    // An error that spreads everywhere is not helped by a margin.
    if (influence > first / 2 && !margins.at(-1)?.isUnbounded) margins = before
  }
  return margins
}

/** So many rough cells in a row show noise, since a power of the distance is smooth in each. Tuned. */
const NOISY_CELLS = 3

/** An equation of the first kind magnifies the rounding of its data without bound towards its terminal. */
export function marginsAgainstNoise(
  setup: Setup,
  cells: readonly Cell[],
  isNoisy: (cell: number) => boolean,
  given: readonly Margin[],
): readonly Margin[] {
  let margins = given
  for (const at of setup.terminals) {
    const distances = cells.map(({ from, to }) => Math.max(at - from, to - at))
    const noisy = distances.filter((distance, k) => distance < setup.unit * WIDTHS[WIDTHS.length - 1] && isNoisy(k))
    const width = WIDTHS.map((part) => part * setup.unit).find((width) => width >= Math.max(...noisy))
    const present = margins.find((margin) => margin.at === at)
    if (width && (noisy.length >= NOISY_CELLS || (present && noisy.length > 0)))
      margins = [...margins.filter((margin) => margin !== present), { isUnbounded: false, ...present, at, width }]
  }
  return margins
}

function widened(
  setup: Setup,
  cell: Cell,
  { at }: Tip,
  { cells, peaks }: Comparison,
  margins: readonly Margin[],
): Margin[] | undefined {
  const near = (factor: number): Margin[] => [{ at, width: factor * widthOf(cell), isUnbounded: false }]
  const isUnbounded = peaks.some((values) => {
    const largest = (within: number, beyond: number): number =>
      Math.max(...values.filter((_, k) => !isOutside(cells[k], near(within)) && isOutside(cells[k], near(beyond))))
    return largest(2, 0) > UNBOUNDED_GROWTH * largest(Number.POSITIVE_INFINITY, 1e4)
  })
  const present = margins.find((margin) => margin.at === at)?.width ?? 0
  const widths = WIDTHS.map((part) => part * setup.unit).filter((width) => width > Math.max(present, widthOf(cell)))
  const width = widths.at(isUnbounded ? -1 : 0)
  return width === undefined ? undefined : [...margins.filter((margin) => margin.at !== at), { at, width, isUnbounded }]
}
