/** A function as a Legendre series on each cell of a mesh. */
import { unitGaussJacobi } from '../../../numeric/quadrature/gauss.js'
import { jacobiDerivatives, legendreValues } from '../../../numeric/quadrature/jacobi.js'
import { addScaled, dot, maxNorm } from '../../../numeric/vector.js'
import { cellOf, type Mesh } from '../mesh.js'

export interface Piecewise {
  readonly mesh: Mesh
  readonly series: readonly Float64Array[]
}

export type Curve = (x: number) => number

/** The series on [from, to], with `size` terms, of some function. */
export type Expansion = (from: number, to: number, size: number) => Float64Array

/** A series, or one of its derivatives, at the point z of [-1, 1]. */
export function seriesAt(series: Float64Array, z: number, order = 0): number {
  if (order > 0) return dot(series, jacobiDerivatives(0, 0, order, z, new Float64Array(series.length)))
  // Clenshaw's recurrence.
  let [next, last] = [0, 0]
  for (let k = series.length - 1; k >= 0; k--) {
    const current = series[k] + ((2 * k + 1) / (k + 1)) * z * next - ((k + 1) / (k + 2)) * last
    last = next
    next = current
  }
  return next
}

export function valueAt({ mesh, series }: Piecewise, x: number, order = 0): number {
  const cell = cellOf(mesh, x, 0)
  const [from, to] = [mesh[cell], mesh[cell + 1]]
  return seriesAt(series[cell], (x - from - (to - x)) / (to - from), order) * (2 / (to - from)) ** order
}

/** No value of the series is larger. */
export function boundOf(series: Float64Array): number {
  let sum = 0
  for (let k = 0; k < series.length; k++) sum += Math.abs(series[k])
  return sum
}

const PEAK_SAMPLES = [-1, -0.77, -0.41, 0.03, 0.37, 0.79, 1]

/** Its largest value at a few points. */
export const peakOf = (series: Float64Array): number =>
  Math.max(...PEAK_SAMPLES.map((z) => Math.abs(seriesAt(series, z))))

/** In a tiny cell, a term that is only rounding would be a huge derivative. */
const ROUNDING = 1e-14

/** Interpolation at Gauss points. Where f has no value it counts as 0. */
export function expansionOf(f: Curve): Expansion {
  return (from, to, size) => {
    const { nodes, weights } = unitGaussJacobi(size, 0, 0)
    const [series, values] = [new Float64Array(size), new Float64Array(size)]
    for (let j = 0; j < size; j++) {
      const value = f(from + (to - from) * nodes[j])
      if (Number.isFinite(value)) addScaled(series, weights[j] * value, legendreValues(2 * nodes[j] - 1, values))
    }
    const noise = ROUNDING * maxNorm(series)
    return series.map((term, k) => (Math.abs(term) > noise ? (2 * k + 1) * term : 0))
  }
}

/** Exact within a cell, each term to its own last digits. Elsewhere it interpolates `beyond`, the same function. */
export function reexpansionOf(pieces: Piecewise, beyond = (x: number): number => valueAt(pieces, x)): Expansion {
  const { mesh, series } = pieces
  return (from, to, size) => {
    const cell = cellOf(mesh, (from + to) / 2, 0)
    const [left, right] = [mesh[cell], mesh[cell + 1]]
    if (from < left || to > right) return expansionOf(beyond)(from, to, size)
    const [slope, centre] = [(to - from) / (right - left), (from - left - (right - to)) / (right - left)]
    if (slope === 1 && size <= series[cell].length) return series[cell].subarray(0, size)
    const result = new Float64Array(size)
    result.set((slope === 1 ? series[cell] : composed(series[cell], slope, centre)).subarray(0, size))
    return result
  }
}

/** The series of f(slope z + centre), by Legendre's recurrence carried out on series. */
function composed(series: Float64Array, slope: number, centre: number): Float64Array {
  const size = series.length
  const result = new Float64Array(size + 1)
  let [before, current] = [new Float64Array(size + 1), new Float64Array(size + 1)]
  current[0] = 1
  for (let k = 0; k < size; k++) {
    addScaled(result, series[k], current)
    for (let j = 0; j <= k + 1; j++) {
      const timesZ =
        (j > 0 ? (j * current[j - 1]) / (2 * j - 1) : 0) + (j < k ? ((j + 1) * current[j + 1]) / (2 * j + 3) : 0)
      before[j] = ((2 * k + 1) * (slope * timesZ + centre * current[j]) - k * before[j]) / (k + 1)
    }
    ;[before, current] = [current, before]
  }
  return result
}
