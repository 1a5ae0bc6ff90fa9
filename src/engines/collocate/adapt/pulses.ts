/** A narrow feature of the data, which both solves of a round miss alike because it lies between their points. */

import { type Cell, cutAt, roomIn, widthOf } from './cells.js'
import { boundOf, type Curve, expansionOf, seriesAt } from './piecewise.js'
import type { Setup } from './setup.js'

/** In a narrower cell, the rounding of x is noise in the data. */
const LEAST_ROOM = 1e3

const SAMPLES = 2000
const LEAST_SAMPLES = 16
/** A sample may miss a series by this many times its last terms. Tuned. */
const EXPECTED_MISS = 100
/** A cut keeps this part of its cell from the edges, or it would creep along the tail of a pulse. */
const CLEARANCE = 1 / 16

/** The same cells, or else with an edge at each such place. */
export function withPulses({ data, from, to, unit }: Setup, cells: readonly Cell[], tol: number): readonly Cell[] {
  const sizes = data.map((f) => sizeOver(cells, f, unit / SAMPLES))
  const next = cells.flatMap((cell) => {
    if (cell.tip || roomIn(cell) < LEAST_ROOM) return [cell]
    const samples = Math.max(LEAST_SAMPLES, Math.ceil((SAMPLES * widthOf(cell)) / (to - from)))
    // One set of points may hit by chance what the solves missed, but hardly two that interlace.
    for (const points of [cell.points + 3, cell.points + 4])
      for (const [k, f] of data.entries()) {
        const part = hiddenPulse(f, sizes[k], { ...cell, points }, samples, tol)
        if (part !== undefined)
          return cutAt(cell, cell.from + widthOf(cell) * Math.min(Math.max(part, CLEARANCE), 1 - CLEARANCE))
      }
    return [cell]
  })
  return next.length > cells.length ? next : cells
}

/** The largest value of f at the middles of the cells that are not tiny. In those it may be unbounded. */
function sizeOver(cells: readonly Cell[], f: Curve, leastWidth: number): number {
  const middles = cells.filter((cell) => widthOf(cell) > leastWidth).map(({ from, to }) => (from + to) / 2)
  return Math.max(0, ...middles.map((x) => Math.abs(f(x)) || 0))
}

/**
 * The part of the cell at which f strays most from a polynomial that seems to resolve it (the sample test of Chebfun),
 * unless that is negligible beside its `size`.
 */
function hiddenPulse(f: Curve, size: number, cell: Cell, samples: number, tol: number): number | undefined {
  const series = expansionOf(f)(cell.from, cell.to, cell.points)
  let most = EXPECTED_MISS * (boundOf(series.subarray(-4)) + Math.max(tol, 1e-12) * Math.max(size, boundOf(series)))
  let place: number | undefined
  for (let k = 0.5; k < samples; k++) {
    const miss = Math.abs(f(cell.from + (widthOf(cell) * k) / samples) - seriesAt(series, (2 * k) / samples - 1))
    if (miss > most) [most, place] = [miss, k / samples]
  }
  return place
}
