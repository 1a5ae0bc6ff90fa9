import { LefflerError } from '../../error.js'
import type { Matrix } from '../matrix.js'

const MOST_SWEEPS = 60

/**
 * Replaces `diagonal` by the eigenvalues, unordered, of a symmetric tridiagonal matrix, by the implicit QL method.
 * `beside[i]` joins the rows i and i + 1; it is as long as `diagonal`, and is destroyed.
 * The rotations are applied to the rows of `basis`: starting from the identity, row k becomes eigenvector k.
 */
export function diagonalizeTridiagonal(diagonal: Float64Array, beside: Float64Array, basis?: Matrix): void {
  const n = diagonal.length
  for (let first = 0; first < n; first++) {
    for (let sweeps = 0; ; sweeps++) {
      let last = first
      while (last < n - 1 && !isNegligible(beside[last], diagonal[last], diagonal[last + 1])) last++
      if (last === first) break
      if (sweeps === MOST_SWEEPS) throw eigenvalueFailure()
      sweep(diagonal, beside, first, last, basis)
    }
  }
}

/** Whether an entry beside the diagonal is lost in the rounding of its two neighbours on it. */
export function isNegligible(entry: number, before: number, after: number): boolean {
  return Math.abs(entry) <= (Number.EPSILON / 2) * (Math.abs(before) + Math.abs(after))
}

export function eigenvalueFailure(): LefflerError {
  return new LefflerError('diverged', 'the eigenvalues of a matrix did not converge; check that all data are finite')
}

/** Rows p and q become c p - s q and s p + c q. */
function rotateRows({ columns, data }: Matrix, p: number, q: number, c: number, s: number): void {
  for (let j = 0; j < columns; j++) {
    const x = data[p * columns + j]
    const y = data[q * columns + j]
    data[p * columns + j] = c * x - s * y
    data[q * columns + j] = s * x + c * y
  }
}

/** sqrt(x² + y²). Math.hypot is many times slower, so it is kept for the ends of the range. */
function hypotenuse(x: number, y: number): number {
  const squares = x * x + y * y
  return squares > 1e-280 && squares < 1e280 ? Math.sqrt(squares) : Math.hypot(x, y)
}

/** Chases the bulge of Wilkinson's shift from row `last` up to row `first`. */
function sweep(d: Float64Array, e: Float64Array, first: number, last: number, basis?: Matrix): void {
  const gap = (d[first + 1] - d[first]) / (2 * e[first])
  let g = d[last] - d[first] + e[first] / (gap + (gap < 0 ? -1 : 1) * hypotenuse(gap, 1))
  let s = 1
  let c = 1
  let moved = 0
  for (let i = last - 1; i >= first; i--) {
    const bulge = s * e[i]
    const kept = c * e[i]
    const length = hypotenuse(bulge, g)
    e[i + 1] = length
    if (length === 0) {
      d[i + 1] -= moved
      e[last] = 0
      return
    }
    s = bulge / length
    c = g / length
    const lower = d[i + 1] - moved
    const mixed = (d[i] - lower) * s + 2 * c * kept
    moved = s * mixed
    d[i + 1] = lower + moved
    g = c * mixed - kept
    if (basis) rotateRows(basis, i, i + 1, c, s)
  }
  d[first] -= moved
  e[first] = g
  e[last] = 0
}
