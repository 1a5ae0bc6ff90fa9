/** A narrow feature of the data, which both solves of a round miss alike because it lies between their points. */
import { type Cell, cutAt, roomIn, widthOf } from './cells.js'
import { boundOf, expansionOf, seriesAt } from './piecewise.js'
import type { Setup } from './setup.js'

/** In a narrower cell, the rounding of x is noise in the data. */
const LEAST_ROOM = 1e3

/** The same cells, or else with an edge at each such place. */
export function withPulses(setup: Setup, cells: readonly Cell[], tol: number): readonly Cell[] {
  const next = cells.flatMap((cell) => {
    if (cell.tip || roomIn(cell) < LEAST_ROOM) return [cell]
    // One set of points may hit by chance what the solves missed, but hardly two that interlace.
    const place = hiddenPulse(setup, cell, cell.points + 3, tol) ?? hiddenPulse(setup, cell, cell.points + 4, tol)
    return place === undefined ? [cell] : cutAt(cell, place)
  })
  return next.length > cells.length ? next : cells
}

const SAMPLES = 2000
const LEAST_SAMPLES = 16
/** A sample may miss a series by this many times its last terms. Tuned. */
const EXPECTED_MISS = 100

/** Where a known function strays from a polynomial that seems to resolve it (the sample test of Chebfun). */
function hiddenPulse({ data, from, to }: Setup, cell: Cell, terms: number, tol: number): number | undefined {
  const count = Math.max(LEAST_SAMPLES, Math.ceil((SAMPLES * widthOf(cell)) / (to - from)))
  for (const f of data) {
    const series = expansionOf(f)(cell.from, cell.to, terms)
    const size = Math.max(
      boundOf(series),
      ...[0.13, 0.38, 0.61, 0.87].map((part) => Math.abs(f(from + part * (to - from))) || 0),
    )
    let [most, place] = [EXPECTED_MISS * (boundOf(series.subarray(-4)) + Math.max(tol, 1e-12) * size), Number.NaN]
    for (let k = 0.5; k < count; k++) {
      const x = cell.from + (widthOf(cell) * k) / count
      const miss = Math.abs(f(x) - seriesAt(series, (2 * k) / count - 1))
      if (miss > most) [most, place] = [miss, x]
    }
    if (!Number.isNaN(place)) return place
  }
  return undefined
}
