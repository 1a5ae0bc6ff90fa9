import { createMatrix, identity, type Matrix, rowOf, transpose } from '../matrix.js'
import { dot, maxNorm, swapRanges } from '../vector.js'
import { eliminate } from './elimination.js'
import { equilibrateRows } from './equilibrate.js'

/** A square matrix A with room for its factors. Fill `data`, call `factorLu`, then `solveLu` any number of times. */
export interface Lu extends Matrix {
  /** Step k exchanged the rows k and `pivots[k]`. */
  readonly pivots: Int32Array
  readonly rowScales: Float64Array
}

export function createLu(size: number): Lu {
  const { data } = createMatrix(size, size)
  return { rows: size, columns: size, data, pivots: new Int32Array(size), rowScales: new Float64Array(size) }
}

/** The factors of a copy of `matrix`, or undefined where `factorLu` fails. */
export function luOf(matrix: Matrix): Lu | undefined {
  const lu = createLu(matrix.rows)
  lu.data.set(matrix.data)
  return factorLu(lu) ? lu : undefined
}

/**
 * P S A = L U in place, by partial pivoting after the row scaling S. False if a pivot is zero or an entry is not
 * finite. Rounding can hide a zero pivot: `conditionOf` tells a matrix that is singular to working precision.
 */
export function factorLu(lu: Lu): boolean {
  return equilibrateRows(lu.data, lu.rows, lu.rowScales) && eliminate(lu.data, lu.pivots)
}

/** Replaces b by the solution of A x = b. */
export function solveLu({ rows: n, data, pivots, rowScales }: Lu, b: Float64Array): void {
  for (let i = 0; i < n; i++) b[i] *= rowScales[i]
  for (let i = 0; i < n; i++) {
    const value = b[pivots[i]]
    b[pivots[i]] = b[i]
    b[i] = value
  }
  // Rows go in fours as far as they can. Each then takes the few terms that lie within its own four.
  const grouped = n - (n % 4)
  for (let i = 0; i < n; i++) {
    if (i % 4 === 0 && i < grouped) subtractFourRows(data, n, i, 0, i, b)
    let sum = b[i]
    for (let j = i < grouped ? i - (i % 4) : 0; j < i; j++) sum -= data[i * n + j] * b[j]
    b[i] = sum
  }
  for (let i = n - 1; i >= 0; i--) {
    if (i % 4 === 3) subtractFourRows(data, n, i - 3, i + 1, n, b)
    let sum = b[i]
    for (let j = i + 1, end = Math.min(n, (i | 3) + 1); j < end; j++) sum -= data[i * n + j] * b[j]
    b[i] = sum / data[i * n + i]
  }
}

/** b_i -= the sum of A_ij b_j over `from` <= j < `to`, for four rows from `top` on. Their sums do not wait for each other. */
function subtractFourRows(data: Float64Array, n: number, top: number, from: number, to: number, b: Float64Array): void {
  let first = b[top]
  let second = b[top + 1]
  let third = b[top + 2]
  let fourth = b[top + 3]
  for (let j = from, at = top * n + from; j < to; j++, at++) {
    const value = b[j]
    first -= data[at] * value
    second -= data[at + n] * value
    third -= data[at + 2 * n] * value
    fourth -= data[at + 3 * n] * value
  }
  b[top] = first
  b[top + 1] = second
  b[top + 2] = third
  b[top + 3] = fourth
}

/** Replaces b by the solution of A^T x = b. */
export function solveLuTransposed({ rows: n, data, pivots, rowScales }: Lu, b: Float64Array): void {
  for (let i = 0; i < n; i++) {
    const value = b[i] / data[i * n + i]
    b[i] = value
    for (let j = i + 1; j < n; j++) b[j] -= data[i * n + j] * value
  }
  for (let i = n - 1; i > 0; i--) {
    const value = b[i]
    for (let j = 0; j < i; j++) b[j] -= data[i * n + j] * value
  }
  for (let i = n - 1; i >= 0; i--) swapRanges(b, i, pivots[i], 1)
  for (let i = 0; i < n; i++) b[i] *= rowScales[i]
}

/** The solution X of A X = B. */
function solveLuMatrix(lu: Lu, b: Matrix): Matrix {
  const columns = transpose(b)
  for (let j = 0; j < columns.rows; j++) solveLu(lu, rowOf(columns, j))
  return transpose(columns)
}

export function inverseOf(lu: Lu): Matrix {
  return solveLuMatrix(lu, identity(lu.rows))
}

/**
 * An estimate of the condition number in the maximum norm, with every row scaled to a largest entry near 1: the norm
 * of (S A)^-1, by Hager's method (Hager 1984, with the extra vector of Higham 1988). It costs a few solves. A solution
 * loses about log10 of it in digits, so above 1e15 the matrix is singular to working precision.
 */
export function conditionOf(lu: Lu): number {
  const n = lu.rows
  const unscale = (x: Float64Array): Float64Array => x.map((value, i) => value / lu.rowScales[i])
  const image = (x: Float64Array): Float64Array => {
    solveLuTransposed(lu, x)
    return unscale(x)
  }
  const oneNorm = (x: Float64Array): number => dot(x, x.map(Math.sign))
  const alternating = new Float64Array(n).map((_, i) => ((-1) ** i * (1 + i / n)) / (1.5 * n))
  let estimate = oneNorm(image(alternating))
  let x = new Float64Array(n).fill(1 / n)
  for (let round = 0; round < 3; round++) {
    const y = image(x)
    estimate = Math.max(estimate, oneNorm(y))
    const gradient = unscale(y.map((value) => (value < 0 ? -1 : 1)))
    solveLu(lu, gradient)
    x = new Float64Array(n)
    x[gradient.map(Math.abs).indexOf(maxNorm(gradient))] = 1
  }
  return Number.isNaN(estimate) ? Number.POSITIVE_INFINITY : estimate
}
