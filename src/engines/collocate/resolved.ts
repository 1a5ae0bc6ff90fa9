import { maxNorm } from '../../numeric/vector.js'
import type { Space } from './space.js'

/** A series is judged from this many terms on, and fails if its last two reach this part of its largest. Tuned. */
const LEAST_TERMS = 6
const LARGEST_TAIL = 0.02

/** Terms this much smaller than the largest of any unknown, or than the solution, are rounding noise. */
const NOISE = 1e-8

/**
 * False if the coefficients along a spectral basis have not even begun to fall. The discrete equations then have a
 * solution that says little about the problem, which may well have none. The solution has the given `magnitude`, and
 * may lie wholly in a known part, such as the lift of its boundary data.
 */
export function isResolved({ placed }: Space, coefficients: Float64Array, magnitude = 0): boolean {
  const noise = NOISE * Math.max(maxNorm(coefficients), magnitude)
  return [...placed.values()].every(({ bases, offset }) => {
    let stride = bases.reduce((product, { size }) => product * size, 1)
    const own = coefficients.subarray(offset, offset + stride)
    const bound = Math.max(LARGEST_TAIL * maxNorm(own), noise)
    return bases.every(({ size, isSpectral }) => {
      stride /= size
      const isInTail = (j: number): boolean => Math.floor(j / stride) % size >= size - 2
      return !isSpectral || size < LEAST_TERMS || own.every((value, j) => !isInTail(j) || Math.abs(value) <= bound)
    })
  })
}

/** The last two terms of a series over its largest, which counts as at least `floor`. */
export const tailShare = (terms: Float64Array, floor: number): number =>
  maxNorm(terms.subarray(-2)) / Math.max(maxNorm(terms), floor, Number.MIN_VALUE)
