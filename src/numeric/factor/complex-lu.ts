import { swapRanges } from '../vector.js'
import { unitScale } from './equilibrate.js'
import type { Band } from './ordering.js'

/** A complex matrix, dense or banded, with room for its factors. Zero `re` and `im`, and fill them through `complexIndex`. */
export interface ComplexLu extends Band {
  readonly size: number
  /** The entry (i, j) is at `offset + i * stride + j`. A dense matrix is stored by rows. */
  readonly offset: number
  readonly stride: number
  readonly re: Float64Array
  readonly im: Float64Array
  readonly pivots: Int32Array
  readonly rowScales: Float64Array
}

export function createComplexLu(size: number, band?: Band): ComplexLu {
  const { lower, upper } = band ?? { lower: size - 1, upper: size - 1 }
  const width = band ? 2 * lower + upper + 1 : size
  const [offset, stride] = band ? [lower, width - 1] : [0, size]
  const [re, im] = [new Float64Array(size * width), new Float64Array(size * width)]
  return { size, lower, upper, offset, stride, re, im, pivots: new Int32Array(size), rowScales: new Float64Array(size) }
}

export function complexIndex({ offset, stride }: ComplexLu, i: number, j: number): number {
  return offset + i * stride + j
}

/**
 * Factors in place, with scaled partial pivoting, and keeps the reciprocals of the pivots.
 * False if a pivot is zero or an entry is not finite.
 */
export function factorComplexLu(lu: ComplexLu): boolean {
  const { size, lower, upper, stride, re, im, pivots } = lu
  if (!equilibrate(lu)) return false
  let lastColumn = 0
  for (let k = 0; k < size; k++) {
    const diagonal = complexIndex(lu, k, k)
    const below = Math.min(lower, size - 1 - k)
    let best = 0
    let largest = 0
    for (let i = 0, at = diagonal; i <= below; i++, at += stride) {
      const magnitude = Math.abs(re[at]) + Math.abs(im[at])
      if (magnitude <= largest) continue
      best = i
      largest = magnitude
    }
    if (largest === 0) return false
    pivots[k] = k + best
    lastColumn = Math.max(lastColumn, Math.min(k + best + upper, size - 1))
    if (best > 0) {
      swapRanges(re, diagonal, diagonal + best * stride, lastColumn - k + 1)
      swapRanges(im, diagonal, diagonal + best * stride, lastColumn - k + 1)
    }
    const x = re[diagonal] / largest
    const y = im[diagonal] / largest
    const factor = 1 / ((x * x + y * y) * largest)
    re[diagonal] = x * factor
    im[diagonal] = -y * factor
    for (let i = 1; i <= below; i++) eliminate(re, im, diagonal, diagonal + i * stride, lastColumn - k)
  }
  return true
}

/** Replaces x + i y by the solution of A z = x + i y. */
export function solveComplexLu(lu: ComplexLu, x: Float64Array, y: Float64Array): void {
  const { size, lower, upper, offset, stride, re, im, pivots, rowScales } = lu
  for (let i = 0; i < size; i++) {
    x[i] *= rowScales[i]
    y[i] *= rowScales[i]
  }
  for (let k = 0; k < size; k++) {
    const p = x[pivots[k]]
    const q = y[pivots[k]]
    x[pivots[k]] = x[k]
    y[pivots[k]] = y[k]
    x[k] = p
    y[k] = q
    const last = Math.min(k + lower, size - 1)
    for (let i = k + 1, at = offset + i * stride + k; i <= last; i++, at += stride) {
      x[i] -= re[at] * p - im[at] * q
      y[i] -= re[at] * q + im[at] * p
    }
  }
  for (let i = size - 1; i >= 0; i--) {
    const row = offset + i * stride
    let p = x[i]
    let q = y[i]
    for (let j = Math.min(i + lower + upper, size - 1); j > i; j--) {
      p -= re[row + j] * x[j] - im[row + j] * y[j]
      q -= re[row + j] * y[j] + im[row + j] * x[j]
    }
    x[i] = p * re[row + i] - q * im[row + i]
    y[i] = p * im[row + i] + q * re[row + i]
  }
}

function eliminate(re: Float64Array, im: Float64Array, pivot: number, row: number, count: number): void {
  const p = re[row] * re[pivot] - im[row] * im[pivot]
  const q = re[row] * im[pivot] + im[row] * re[pivot]
  re[row] = p
  im[row] = q
  if (p === 0 && q === 0) return
  for (let j = 1; j <= count; j++) {
    re[row + j] -= p * re[pivot + j] - q * im[pivot + j]
    im[row + j] -= p * im[pivot + j] + q * re[pivot + j]
  }
}

function equilibrate({ size, re, im, rowScales }: ComplexLu): boolean {
  const width = (re.length / size) | 0
  for (let i = 0; i < size; i++) {
    const end = (i + 1) * width
    let sum = 0
    for (let at = i * width; at < end; at++) sum += Math.abs(re[at]) + Math.abs(im[at])
    if (!(sum > 0 && sum < Number.POSITIVE_INFINITY)) return false
    const factor = unitScale(sum)
    rowScales[i] = factor
    for (let at = i * width; at < end; at++) {
      re[at] *= factor
      im[at] *= factor
    }
  }
  return true
}
