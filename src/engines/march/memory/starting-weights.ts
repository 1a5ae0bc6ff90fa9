/**
 * Lubich's convolution quadrature for I^beta, with starting weights that make it exact on given powers of t - t_0
 * (Lubich 1986, section 4). Rather than find the weights at each node, we fit x_1 ... x_s by a sum of c_k j^γ_k once,
 * and add what the plain rule misses on that sum. The two are the same rule.
 */
import { powerWeights } from '../../../derive/weights/doubles.js'
import type { Generating } from '../../../derive/weights/generating.js'
import { conditionOf, type Lu, luOf, solveLu, solveLuTransposed } from '../../../numeric/factor/lu.js'
import { createMatrix, type Matrix, matrixOf, rowOf } from '../../../numeric/matrix.js'
import { scale } from '../../../numeric/vector.js'
import type { TimeGrid } from '../time-grid.js'
import type { Quadrature } from './convolution-memory.js'
import { quadratureDefects } from './quadrature-defect.js'

/** Past this condition number, a further power adds more round-off than it removes error. It is tuned. */
const WORST_CONDITION = 1e10

/** The factors of the matrix of j^γ_k, for j = 1 ... s. */
export interface PowerFit {
  readonly exponents: readonly number[]
  readonly factors: Lu
}

/**
 * The fit by as many of the first `exponents` as doubles can tell apart; undefined if there are none.
 * `growth` is the factor by which the run magnifies the round-off of a power, relative to the scheme's own error.
 */
export function powerFit(
  exponents: readonly number[],
  growth: (exponent: number) => number = () => 0,
): PowerFit | undefined {
  let fit: PowerFit | undefined
  for (let count = 1; count <= exponents.length; count++) {
    const factors = luOf(matrixOf(count, count, (j, k) => (j + 1) ** exponents[k]))
    const worst = Math.min(WORST_CONDITION, 1 / (Number.EPSILON * growth(exponents[count - 1])))
    if (factors === undefined || conditionOf(factors) > worst) break
    fit = { exponents: exponents.slice(0, count), factors }
  }
  return fit
}

/** The c_k with x_j = sum of c_k j^γ_k, from x_1 ... x_s. */
export function fitPowers({ factors }: PowerFit, values: Float64Array): Float64Array {
  const coefficients = values.slice()
  solveLu(factors, coefficients)
  return coefficients
}

export function lubichRule(
  generating: Generating,
  beta: number,
  fit: PowerFit | undefined,
  grid: TimeGrid,
): Quadrature {
  const weights = powerWeights(generating, -beta, grid.steps + 1)
  const factor = grid.h ** beta
  const start = fit && {
    last: fit.exponents.length,
    count: fit.exponents.length,
    coefficients: (values: Float64Array) => fitPowers(fit, values.subarray(1)).map((value) => factor * value),
    shapes: quadratureDefects(generating, beta, fit.exponents, weights),
  }
  scale(weights, factor)
  return { weights, start }
}

/** Writes the starting weights of x_1 ... x_s at a node, for h = 1. `weights` are those of d(z)^-beta up to that node. */
export function startingWeights(
  generating: Generating,
  beta: number,
  { exponents, factors }: PowerFit,
  weights: Float64Array,
): (node: number, row: Float64Array) => void {
  const defects = quadratureDefects(generating, beta, exponents, weights)
  return (node, row) => {
    defects(node, row)
    solveLuTransposed(factors, row)
  }
}

/** The rule at the nodes 1 ... s, which it couples: the matrix that takes x_1 ... x_s to z_1 ... z_s. */
export function startingBlock(generating: Generating, beta: number, fit: PowerFit, { h }: TimeGrid): Matrix {
  const count = fit.exponents.length
  const weights = powerWeights(generating, -beta, count + 1)
  const writeRow = startingWeights(generating, beta, fit, weights)
  const block = createMatrix(count, count)
  for (let n = 0; n < count; n++) {
    const row = rowOf(block, n)
    writeRow(n + 1, row)
    for (let j = 0; j < count; j++) row[j] = h ** beta * (row[j] + (j <= n ? weights[n - j] : 0))
  }
  return block
}
