import { blockAt, type Workspace, workspaceIfWorthwhile } from '../../backends/wasm/workspace.js'
import { swapRanges } from '../vector.js'

/** Columns that are eliminated, and rows that are substituted, without a matrix product. */
const PANEL = 4
const LEAST_FOR_BLOCKS = 32

/** Gaussian elimination with partial pivoting, in place, of a square matrix by rows. False at a zero pivot. */
export function eliminate(data: Float64Array, pivots: Int32Array): boolean {
  const n = pivots.length
  const space = n < LEAST_FOR_BLOCKS ? undefined : workspaceIfWorthwhile(n * n, n ** 3 / 3)
  if (!space) return eliminatePanel(data, pivots, 0, n)
  space.data.set(data)
  const regular = eliminateByHalves(space, pivots, 0, n)
  data.set(space.data.subarray(0, n * n))
  return regular
}

/** Eliminates the columns `first` up to `end`, and updates only these. Rows are exchanged whole. */
function eliminatePanel(data: Float64Array, pivots: Int32Array, first: number, end: number): boolean {
  const n = pivots.length
  let best = first
  let largest = 0
  for (let i = first, at = first * n + first; i < n; i++, at += n) {
    if (Math.abs(data[at]) <= largest) continue
    best = i
    largest = Math.abs(data[at])
  }
  for (let k = first; k < end; k++) {
    if (largest === 0) return false
    pivots[k] = best
    if (best !== k) swapRanges(data, k * n, best * n, n)
    const diagonal = k * n + k
    const pivot = data[diagonal]
    largest = 0
    for (let i = k + 1, row = diagonal + n; i < n; i++, row += n) {
      const factor = data[row] / pivot
      data[row] = factor
      if (factor !== 0) for (let j = 1; j < end - k; j++) data[row + j] -= factor * data[diagonal + j]
      // The next pivot is sought in the same pass, since walking down a column is slow.
      if (Math.abs(data[row + 1]) <= largest) continue
      best = i
      largest = Math.abs(data[row + 1])
    }
  }
  return true
}

/**
 * The same by recursion (Toledo 1997), which leaves nearly all the work to matrix products. Each entry receives its
 * updates in the same order, so the factors agree to the last bit.
 */
function eliminateByHalves(space: Workspace, pivots: Int32Array, first: number, end: number): boolean {
  if (end - first <= PANEL) return eliminatePanel(space.data, pivots, first, end)
  const n = pivots.length
  const middle = halfway(first, end)
  /** Takes the multiples of the rows `top` up to `from` off the rows `from` up to `to`, in the right half. */
  const update = (top: number, from: number, to: number): void => {
    const [target, multipliers] = [blockAt(from * n + middle, n), blockAt(from * n + top, n)]
    space.addProduct(target, multipliers, blockAt(top * n + middle, n), to - from, end - middle, from - top, -1)
  }
  const substitute = (top: number, bottom: number): void => {
    if (bottom - top <= PANEL) {
      substitutePanel(space.data, n, top, middle, end)
      return
    }
    const split = halfway(top, bottom)
    substitute(top, split)
    update(top, split, bottom)
    substitute(split, bottom)
  }
  if (!eliminateByHalves(space, pivots, first, middle)) return false
  substitute(first, middle)
  update(first, middle, n)
  return eliminateByHalves(space, pivots, middle, end)
}

/** Forward substitution within the panel of rows from `top`, for the columns `first` up to `end`. */
function substitutePanel(data: Float64Array, n: number, top: number, first: number, end: number): void {
  for (let i = top + 1; i < top + PANEL; i++)
    for (let k = top; k < i; k++) {
      const factor = data[i * n + k]
      for (let j = first; j < end; j++) data[i * n + j] -= factor * data[k * n + j]
    }
}

/** The middle, moved so that the first part is made of whole panels. */
function halfway(first: number, end: number): number {
  return first + PANEL * Math.ceil((end - first) / (2 * PANEL))
}
