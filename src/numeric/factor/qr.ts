import { type Matrix, rowOf, transpose } from '../matrix.js'
import { dot, norm, scale, swapRanges } from '../vector.js'
import { triangulateByBlocks } from './blocked-qr.js'
import { unitScale } from './equilibrate.js'
import { makeReflector, reflect } from './householder.js'

/** A S P = Q R, where S scales each column to a length near 1 and P orders the columns. */
export interface Qr {
  /** Row k holds column k of R, and after the diagonal the reflection that made it. */
  readonly factors: Matrix
  readonly taus: Float64Array
  /** Column k of R belongs to column `order[k]` of A. */
  readonly order: Int32Array
  readonly columnScales: Float64Array
  /** How many columns are independent. It is 0 if an entry is not finite. */
  readonly rank: number
  /** An estimate of the condition number of the independent columns of A S: the norm of R^-1. */
  readonly condition: number
}

export interface QrOptions {
  /** A column counts as dependent once less than this part of its length is outside the span of the others. */
  readonly rankTolerance?: number
}

/** From this many multiplications on, the blocked form pays for loading the assembler. */
const LEAST_FOR_BLOCKS = 1.5e7
/** How far the estimate of the condition must stay from a loss of rank for pivoting to be needless. */
const RANK_MARGIN = 100

/**
 * Householder QR of a matrix of any shape, with column pivoting (Businger and Golub 1965). A large, tall matrix is first
 * tried without pivoting, which is several times faster, and that stands if its columns prove independent.
 */
export function qrOf(matrix: Matrix, { rankTolerance = 8 * Number.EPSILON }: QrOptions = {}): Qr {
  const { rows, columns } = matrix
  const factors = transpose(matrix)
  const columnScales = new Float64Array(columns).map((_, j) => unitScale(norm(rowOf(factors, j))))
  for (const [j, factor] of columnScales.entries()) scale(rowOf(factors, j), factor)
  const order = Int32Array.from(columnScales.keys())
  const taus = new Float64Array(Math.min(rows, columns))
  if (rows >= columns && rows * columns * columns >= LEAST_FOR_BLOCKS) {
    const copy = { ...factors, data: factors.data.slice() }
    const condition = triangulateByBlocks(copy, taus) ? inverseNorm(copy, columns) : Number.NaN
    if (condition * rankTolerance * RANK_MARGIN < 1)
      return { factors: copy, taus, order, columnScales, rank: columns, condition }
  }
  const rank = Number.isFinite(norm(factors.data)) ? triangulate(factors, taus, order, rankTolerance) : 0
  return {
    factors,
    taus,
    order,
    columnScales,
    rank,
    condition: rank > 0 ? inverseNorm(factors, rank) : Number.POSITIVE_INFINITY,
  }
}

/** An estimate of the norm of R^-1, by inverse iteration from a vector with no pattern. */
function inverseNorm(factors: Matrix, rank: number): number {
  const { columns: height, data } = factors
  const y = new Float64Array(rank).map((_, k) => Math.cos(k * k))
  for (let round = 0; round < 2; round++) {
    for (let k = 0; k < rank; k++)
      y[k] = (y[k] - dot(data.subarray(k * height, k * height + k), y)) / data[k * height + k]
    scale(y, 1 / norm(y))
    substituteBack(factors, rank, y)
  }
  return norm(y)
}

function substituteBack({ columns: height, data }: Matrix, rank: number, y: Float64Array): void {
  for (let k = rank - 1; k >= 0; k--) {
    const value = y[k] / data[k * height + k]
    y[k] = value
    for (let i = 0; i < k; i++) y[i] -= value * data[k * height + i]
  }
}

/** Reflects the longest remaining column at each step, until none is longer than `least`. Returns the rank. */
function triangulate(factors: Matrix, taus: Float64Array, order: Int32Array, least: number): number {
  const { rows: count, columns: height, data } = factors
  const tail = (j: number, from: number): Float64Array => data.subarray(j * height + from, (j + 1) * height)
  const squares = new Float64Array(count).map((_, j) => norm(tail(j, 0)) ** 2)
  const lastComputed = squares.slice()
  for (let k = 0; k < taus.length; k++) {
    let best = k
    for (let j = k + 1; j < count; j++) if (squares[order[j]] > squares[order[best]]) best = j
    if (squares[order[best]] <= least * least) return k
    swapRanges(data, k * height, best * height, height)
    ;[order[k], order[best]] = [order[best], order[k]]
    const v = tail(k, k)
    taus[k] = makeReflector(v)
    for (let j = k + 1; j < count; j++) {
      reflect(v, taus[k], data, j * height + k)
      const column = order[j]
      squares[column] -= data[j * height + k] ** 2
      // The running length is taken anew before cancellation has used up its digits.
      if (squares[column] < 1e-8 * lastComputed[column])
        squares[column] = lastComputed[column] = norm(tail(j, k + 1)) ** 2
    }
  }
  return taus.length
}

/** The x that minimizes the length of A x - b. Its entries for dependent columns are zero. */
export function solveQr({ factors, taus, order, columnScales, rank }: Qr, b: Float64Array): Float64Array {
  const { rows: count, columns: height, data } = factors
  const y = b.slice()
  for (let k = 0; k < rank; k++) reflect(data.subarray(k * height + k, (k + 1) * height), taus[k], y, k)
  substituteBack(factors, rank, y)
  const x = new Float64Array(count)
  for (let k = 0; k < rank; k++) x[order[k]] = y[k] * columnScales[order[k]]
  return x
}
