import { applyAlong } from '../../../numeric/kronecker.js'
import { createMatrix, type Matrix, rowOf } from '../../../numeric/matrix.js'
import type { Axis } from '../space/axis.js'

/** How the coefficients on one cell fall. All but `rate` is relative to the size of the function. */
export interface Decay {
  /** About how far the cell's polynomial is from the function. */
  readonly error: number
  /** The factor from one coefficient to the next, in the upper half. */
  readonly rate: number
  /** The p in k^-p, as the same coefficients would have it. */
  readonly power: number
  /** The largest coefficient but the constant. */
  readonly variation: number
  /** For each end, whether the upper coefficients add up there, as they do at a singularity or a layer. */
  readonly peaks: readonly [boolean, boolean]
}

const PEAK = 0.75
const transforms = new WeakMap<Axis, Matrix>()

/** The largest coefficients that some functions have had along an axis. */
export class Spectrum {
  readonly axis: Axis
  readonly largest: Float64Array
  /** For each cell: the upper half of the series at its two ends, and the sum of their magnitudes. */
  private readonly sums: Float64Array

  constructor(axis: Axis) {
    this.axis = axis
    this.largest = new Float64Array(axis.points.length)
    this.sums = new Float64Array(3 * axis.layout.cells.length)
  }

  /** Takes in each line of an array, whose entries lie `stride` apart. */
  add(values: Float64Array, stride: number): void {
    const { axis, largest, sums } = this
    const { starts } = axis
    const coefficients = applyAlong(transformOf(axis), values, stride)
    for (let run = 0; run < values.length; run += largest.length * stride)
      for (let line = run; line < run + stride; line++)
        for (let cell = 0; cell < starts.length - 1; cell++) {
          const middle = (starts[cell] + starts[cell + 1]) >> 1
          let [left, right, total] = [0, 0, 0]
          for (let k = starts[cell]; k < starts[cell + 1]; k++) {
            const coefficient = coefficients[line + k * stride]
            if (Math.abs(coefficient) > largest[k]) largest[k] = Math.abs(coefficient)
            if (k < middle) continue
            left = coefficient - left
            right += coefficient
            total += Math.abs(coefficient)
          }
          if (total > sums[3 * cell + 2]) sums.set([Math.abs(left), Math.abs(right), total], 3 * cell)
        }
  }

  /** Takes in another spectrum, of a function of the given size. */
  merge(other: Spectrum, size: number): this {
    const { largest, sums } = this
    for (let k = 0; k < largest.length; k++)
      if (other.largest[k] / size > largest[k]) largest[k] = other.largest[k] / size
    for (let at = 0; at < sums.length; at += 3)
      if (other.sums[at + 2] / size > sums[at + 2]) for (let k = at; k < at + 3; k++) sums[k] = other.sums[k] / size
    return this
  }

  decays(): Decay[] {
    const { starts, layout } = this.axis
    return layout.cells.map(({ size }, cell) => {
      const own = this.largest.subarray(starts[cell], starts[cell + 1])
      // Symmetry may leave every other coefficient zero, and all but a few in a Fourier series.
      const span = layout.kind === 'fourier' ? Math.max(4, size >> 3) : 2
      const middle = Math.min(size >> 1, size - span - 1)
      const [last, inner] = [size - span, middle].map((first) => Math.max(...own.subarray(first)))
      const fall = inner / last || 1
      const rate = fall ** (1 / (size - span - middle))
      const [left, right, total] = this.sums.subarray(3 * cell)
      return {
        error: last * Math.min(Math.max(1 / (rate - 1), 1), size / 2),
        rate,
        power: Math.log(fall) / Math.log((size - span) / middle),
        variation: Math.max(...own.subarray(1)),
        peaks: [left > PEAK * total, right > PEAK * total],
      }
    })
  }
}

function transformOf(axis: Axis): Matrix {
  const known = transforms.get(axis)
  if (known) return known
  const matrix = createMatrix(axis.points.length, axis.points.length)
  for (const [cell, start] of axis.starts.slice(0, -1).entries()) {
    const block = axis.spectrumOf(cell)
    for (let k = 0; k < block.rows; k++) rowOf(matrix, start + k).set(rowOf(block, k), start)
  }
  transforms.set(axis, matrix)
  return matrix
}
