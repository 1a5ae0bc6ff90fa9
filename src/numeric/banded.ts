import { equilibrateRows } from './equilibrate.js'
import { swapRanges } from './vector.js'

/** How many diagonals lie below and above the main one. */
export interface Band {
  readonly lower: number
  readonly upper: number
}

/** A banded matrix with room for its factors. Zero `data`, fill it through `bandIndex`, then call `factorBanded`. */
export interface BandedLu extends Band {
  readonly size: number
  /** Entries kept for each row: the band, and `lower` more for what pivoting fills in. */
  readonly width: number
  readonly data: Float64Array
  readonly pivots: Int32Array
  readonly rowScales: Float64Array
}

export function createBandedLu(size: number, { lower, upper }: Band): BandedLu {
  const width = 2 * lower + upper + 1
  const data = new Float64Array(size * width)
  return { size, lower, upper, width, data, pivots: new Int32Array(size), rowScales: new Float64Array(size) }
}

/** The place in `data` of the entry (i, j), which must lie in the band. */
export function bandIndex({ width, lower }: BandedLu, i: number, j: number): number {
  return i * width + lower + j - i
}

/** Factors in place, with scaled partial pivoting. False if a pivot is zero or an entry is not finite. */
export function factorBanded(lu: BandedLu): boolean {
  const { size, lower, upper, width, data, pivots } = lu
  if (!equilibrateRows(data, width, lu.rowScales)) return false
  // One row down in the same column is `down` places on.
  const down = width - 1
  let lastColumn = 0
  for (let k = 0; k < size; k++) {
    const diagonal = k * width + lower
    const below = Math.min(lower, size - 1 - k)
    let best = 0
    for (let i = 1; i <= below; i++)
      if (Math.abs(data[diagonal + i * down]) > Math.abs(data[diagonal + best * down])) best = i
    pivots[k] = k + best
    lastColumn = Math.max(lastColumn, Math.min(k + best + upper, size - 1))
    const count = lastColumn - k
    if (best > 0) swapRanges(data, diagonal, diagonal + best * down, count + 1)
    if (data[diagonal] === 0) return false
    for (let i = 1, row = diagonal + down; i <= below; i++, row += down) {
      const factor = data[row] / data[diagonal]
      data[row] = factor
      if (factor !== 0) for (let j = 1; j <= count; j++) data[row + j] -= factor * data[diagonal + j]
    }
  }
  return true
}

/** Replaces b by the solution of A x = b. */
export function solveBanded({ size, lower, upper, width, data, pivots, rowScales }: BandedLu, b: Float64Array): void {
  for (let i = 0; i < size; i++) b[i] *= rowScales[i]
  for (let k = 0; k < size; k++) {
    const value = b[pivots[k]]
    b[pivots[k]] = b[k]
    b[k] = value
    const last = Math.min(k + lower, size - 1)
    for (let i = k + 1, at = i * width + lower - 1; i <= last; i++, at += width - 1) b[i] -= data[at] * value
  }
  for (let i = size - 1; i >= 0; i--) {
    const diagonal = i * width + lower
    let sum = b[i]
    for (let j = Math.min(lower + upper, size - 1 - i); j > 0; j--) sum -= data[diagonal + j] * b[i + j]
    b[i] = sum / data[diagonal]
  }
}
