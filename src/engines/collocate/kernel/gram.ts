/** The linear algebra of symmetric collocation. A function is given by a weight for the kernel's section at each entry. */

import { LefflerError } from '../../../error.js'
import { createMatrix, type Matrix, multiplyVector, rowOf } from '../../../numeric/matrix.js'
import { addScaled, dot, maxNorm } from '../../../numeric/vector.js'
import { finish } from '../../../work.js'
import { solveSystem } from '../solve.js'
import type { System } from '../system.js'
import type { Functionals } from './functionals.js'
import { type Kernel, plainSite, type Site } from './sobolev-kernel.js'

export interface Gram {
  readonly starts: readonly number[]
  /** One entry applied to the section at each entry. The next call overwrites the result. */
  row(entry: number): Float64Array
  /** The values of a function under every entry. */
  atEntries(weights: Float64Array): Float64Array
  /** The same under one operator along each variable. */
  read(sites: readonly Site[], weights: Float64Array): number
  /** Its plain values, with the lift, at a few of the nodes. */
  watch(weights: Float64Array): Float64Array
}

const WATCHED_NODES = 13

/** The kernel is a product, so only a small table along each variable is kept. */
export function gramOf(
  { starts, terms, axes }: Functionals,
  kernels: readonly Kernel[],
  lift: (...point: number[]) => number,
): Gram {
  const tables = axes.map(({ sites }, k) => kernels[k](sites, sites))
  const product = (factors: readonly Float64Array[], into = new Float64Array(terms.length)): Float64Array => {
    into.fill(1)
    for (const [k, { numbers }] of axes.entries())
      for (let e = 0, factor = factors[k]; e < into.length; e++) into[e] *= factor[numbers[e]]
    return into
  }
  const scratch = new Float64Array(terms.length)
  const row = (entry: number): Float64Array =>
    product(
      axes.map(({ numbers }, k) => rowOf(tables[k], numbers[entry])),
      scratch,
    )
  const rowAt = (at: readonly Site[]): Float64Array =>
    product(axes.map(({ sites }, k) => kernels[k]([at[k]], sites).data))
  const watched = Array.from({ length: WATCHED_NODES }, (_, j) => {
    const entry = Math.floor(((j + 0.5) * terms.length) / WATCHED_NODES)
    const node = axes.map(({ sites, numbers }) => sites[numbers[entry]].x)
    return { lifted: lift(...node), sections: rowAt(node.map(plainSite)) }
  })
  return {
    starts,
    row,
    atEntries: (weights) => weights.map((_, entry) => dot(row(entry), weights)),
    read: (sites, weights) => dot(rowAt(sites), weights),
    watch: (weights) => Float64Array.from(watched, ({ lifted, sections }) => lifted + dot(sections, weights)),
  }
}

/**
 * A shift of the unit diagonal by a little more than its rounding keeps the matrix positive definite, and the solution
 * steady where the condition number passes 1e16. The rows then miss their data by the shift times the coefficients,
 * which is more than a small part of the data only if they have no solution. Both are tuned.
 */
const SHIFT = 2 ** -46
const LARGEST_MISS = 1e-4

/** The function of least norm on which the sum of each row's entries, times their `slopes`, is its datum. */
export function leastNorm(
  gram: Gram,
  slopes: Float64Array,
  data: Float64Array,
): { weights: Float64Array; roundingError: number } {
  const { starts } = gram
  const matrix = createMatrix(data.length, data.length)
  const combined = new Float64Array(slopes.length)
  for (let i = 0; i < data.length; i++) {
    combined.fill(0)
    for (let e = starts[i]; e < starts[i + 1]; e++) addScaled(combined, slopes[e], gram.row(e))
    const row = rowOf(matrix, i)
    for (let j = 0; j < data.length; j++)
      for (let f = starts[j]; f < starts[j + 1]; f++) row[j] += slopes[f] * combined[f]
  }
  const scales = toUnitDiagonal(matrix)
  const right = data.map((datum, i) => datum * scales[i])
  dropImplied(matrix, right)
  for (let i = 0; i < data.length; i++) matrix.data[i * (data.length + 1)] += SHIFT
  const weightsOf = (coefficients: Float64Array): Float64Array => {
    const weights = slopes.slice()
    for (let i = 0; i < data.length; i++)
      for (let e = starts[i]; e < starts[i + 1]; e++) weights[e] *= coefficients[i] * scales[i]
    return weights
  }
  const coefficients = new Float64Array(data.length)
  const work = solveSystem(systemOf(matrix, right), coefficients, (trial) => gram.watch(weightsOf(trial)), 'none')
  const { roundingError } = finish(work)
  const miss = (SHIFT * maxNorm(coefficients)) / (maxNorm(right) || 1)
  if (miss > LARGEST_MISS)
    throw new LefflerError('diverged', 'the equations contradict each other; check the conditions')
  // The errors of a row's terms add up like the root of their number, where the estimate takes their sum.
  return { weights: weightsOf(coefficients), roundingError: Math.max(miss, roundingError / Math.sqrt(data.length)) }
}

function toUnitDiagonal({ rows: n, data }: Matrix): Float64Array {
  const scales = new Float64Array(n).map((_, i) => (data[i * n + i] > 0 ? 1 / Math.sqrt(data[i * n + i]) : 1))
  for (let i = 0; i < n; i++) for (let j = 0; j < n; j++) data[i * n + j] *= scales[i] * scales[j]
  return scales
}

const ROUNDING = 16 * Number.EPSILON

/** Sets to zero the coefficient of a row that says 0 = 0, or repeats an earlier one. */
function dropImplied(matrix: Matrix, right: Float64Array): void {
  const slack = Math.sqrt(ROUNDING) * maxNorm(right)
  for (let i = 0; i < matrix.rows; i++) {
    const row = rowOf(matrix, i)
    const twin = row.findIndex((cosine) => Math.abs(cosine) >= 1 - ROUNDING)
    const implied = twin < 0 ? 0 : row[twin] * right[twin]
    if (twin === i || Math.abs(right[i] - implied) > slack) continue
    for (let j = 0; j < matrix.rows; j++) row[j] = matrix.data[j * matrix.rows + i] = Number(i === j)
    right[i] = 0
  }
}

function systemOf(matrix: Matrix, right: Float64Array): System {
  return {
    rows: matrix.rows,
    linear: true,
    residual: (coefficients, residual) => addScaled(multiplyVector(matrix, coefficients, residual), -1, right),
    *fillJacobian(jacobian) {
      jacobian.data.set(matrix.data)
      yield 1
    },
    notFinite: () => new LefflerError('diverged', 'the kernel matrix overflows; rescale the problem, or lower degree'),
  }
}
