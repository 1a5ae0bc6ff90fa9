/** Linear least squares on a tensor grid, by conjugate gradients, with no matrix larger than one axis. */

import { LefflerError } from '../../error.js'
import type { Node } from '../../expr/node.js'
import { fractional, unknown } from '../../expr/tree/operators.js'
import { findAll, freeSymbols, holdsUnknown } from '../../expr/tree/search.js'
import type { Monitor } from '../../monitor.js'
import { symmetricEigensystem } from '../../numeric/factor/eigen.js'
import { unitScale } from '../../numeric/factor/equilibrate.js'
import { applyKronecker, sizeOf } from '../../numeric/kronecker.js'
import { createMatrix, type Matrix, transpose } from '../../numeric/matrix.js'
import { multiply } from '../../numeric/product.js'
import { addScaled, dot, maxNorm, norm, scale } from '../../numeric/vector.js'
import { linearForm } from '../../problem/forms/linear.js'
import { finish } from '../../work.js'
import type { Approximation } from '../approximation.js'
import { checkMemory } from '../memory-limit.js'
import type { Basis } from './basis.js'
import type { Collocation } from './index.js'
import { type Leaf, leafOf } from './sampling/leaf.js'
import { plainOperators } from './sampling/operators.js'
import { pointsOf } from './sampling/points.js'
import { samplerOf } from './sampling/sampler.js'
import { createSpace } from './space.js'
import { assemble, rowCount, testGrid } from './system.js'
import type { Test } from './testing.js'

/** A known factor at each point of the grid, times one operator along each axis. */
interface Term {
  readonly factor: Float64Array
  readonly matrices: readonly Matrix[]
}

const TOLERANCE = 1e-15
const MOST_ITERATIONS = 5000
const STOPPED = 'The iteration stopped short of the least residual, so the solution may be far off.'
/** A least residual of this part of the right side is told to the user, unless both are rounding. Tuned. */
const NOTABLE_RESIDUAL = 0.05
const ROUNDING = 1e-10
const UNRESOLVED = 'The least residual is not small, so the solution may be far off; raise n.'
/** Measured: a point of the grid costs this much while the data are sampled, and 8 more for each term. */
const BYTES_PER_POINT = 250

/**
 * Solves a collocation of one linear equation in one unknown, whose tests weight single points. It gives undefined if
 * a term is no product of operators along the axes.
 */
export async function kroneckerLeastSquares(
  collocation: Collocation,
  monitor: Monitor,
): Promise<Approximation | undefined> {
  const { variables, equations, solution } = collocation
  const [{ residual, tests = new Map<string, Test>(), span }] = equations
  const space = createSpace(collocation)
  const form = linearForm(plainOperators(residual, space))
  const leaves = [...(form?.coefficients ?? [])].map(([term, factor]) => ({ leaf: leafOf(term, space), factor }))
  const varies = findAll(residual, 'fractional').some((node) => holdsUnknown(node) && freeSymbols(node.order).size > 0)
  if (!form || varies || leaves.some(({ leaf }) => !leaf)) return undefined
  const count = rowCount(equations)
  checkMemory(count * (BYTES_PER_POINT + 8 * leaves.length), `${count.toLocaleString('en-US')} points`, 'lower n')

  const grid = testGrid(tests)
  const valuesOf = (node: Node): Float64Array => {
    const { values } = samplerOf(node, space)(grid.points)
    if (values.every(Number.isFinite)) return values
    throw new LefflerError('problem', 'this has no finite value at some point of the box; check its data', span)
  }
  const { bases } = collocation.unknowns[0]
  const rowsOf = (node: Node, k: number): Matrix => axisMatrix(node, variables[k], bases[k], tests)
  // These keep the highest derivatives of an integrated basis orthonormal, and make its values orthogonal too.
  const rotations = variables.map((name, k) => {
    const values = rowsOf(unknown('u', [name]), k)
    return symmetricEigensystem(multiply(values, values, { transposeA: true })).vectors
  })
  const terms = leaves.flatMap(({ leaf, factor }) => {
    const matrices = leaf && rotations.map((rotation, k) => multiply(rowsOf(alongAxis(leaf, k), k), rotation))
    return matrices ? [{ factor: valuesOf(factor), matrices }] : []
  })
  const target = valuesOf(form.rest).map((value, i) => -value * grid.weights[i])
  const dataSize = norm(target) + ROUNDING
  // The iteration squares the residual, which must neither underflow nor overflow.
  const unit = unitScale(maxNorm(target))
  scale(target, unit)
  const { x, iterations } = await conjugateGradients(terms, target, monitor)
  for (const values of [x, target]) scale(values, 1 / unit)
  const coefficients = applyKronecker(rotations, x)
  const samplers = [...solution.values()].map((node) => samplerOf(node, space))
  return {
    at: (point) =>
      samplers.map((sampler) => {
        const sampled = sampler(pointsOf(variables, [point]))
        sampled.update(coefficients)
        return sampled.values[0]
      }),
    warnings: [
      ...(iterations < MOST_ITERATIONS ? [] : [STOPPED]),
      ...(norm(target) <= NOTABLE_RESIDUAL * dataSize ? [] : [UNRESOLVED]),
    ],
    stats: { unknowns: space.size, iterations, residual: norm(target) },
  }
}

/** What a leaf does along one axis, done to a function of that variable alone. */
function alongAxis({ unknown: { variables, orders }, operators }: Leaf, k: number): Node {
  const operand = unknown('u', [variables[k]], { orders: [orders[k]] })
  const operator = operators[k]
  return operator ? fractional({ ...operator.node, operand }) : operand
}

function axisMatrix(residual: Node, variable: string, basis: Basis, tests: ReadonlyMap<string, Test>): Matrix {
  const own = new Map([...tests].filter(([name]) => name === variable))
  const system = assemble([{ residual, tests: own }], createSpace({ unknowns: [{ name: 'u', bases: [basis] }] }))
  const matrix = createMatrix(system.rows, basis.size)
  system.residual(new Float64Array(basis.size), new Float64Array(system.rows))
  finish(system.fillJacobian(matrix))
  return matrix
}

/** CGLS (Hestenes and Stiefel 1952), with the columns scaled. It leaves the residual in `residual`. */
async function conjugateGradients(
  terms: readonly Term[],
  residual: Float64Array,
  monitor: Monitor,
): Promise<{ x: Float64Array; iterations: number }> {
  const size = sizeOf(terms[0].matrices.map(({ columns }) => columns))
  const squared = (matrix: Matrix): Matrix => ({ ...matrix, data: matrix.data.map((value) => value * value) })
  const adjoints = terms.map(({ factor, matrices }) => ({ factor, matrices: matrices.map(transpose) }))
  const lengths = new Float64Array(size)
  for (const { factor, matrices } of adjoints)
    addScaled(lengths, 1, applyKronecker(matrices.map(squared), times(factor, factor)))
  const x = new Float64Array(size)
  const direction = new Float64Array(size)
  for (let iterations = 0, first = 0, last = 0; ; iterations++) {
    const gradient = new Float64Array(size)
    for (const { factor, matrices } of adjoints)
      addScaled(gradient, 1, applyKronecker(matrices, times(factor, residual)))
    const scaled = gradient.map((value, j) => value / lengths[j])
    const slope = dot(gradient, scaled)
    first ||= slope
    if (!(slope > TOLERANCE ** 2 * first) || iterations === MOST_ITERATIONS) return { x, iterations }
    if (monitor.due()) await monitor.report(Math.max(0, Math.log(slope / first) / Math.log(TOLERANCE ** 2)))
    scale(direction, iterations === 0 ? 0 : slope / last)
    addScaled(direction, 1, scaled)
    const image = new Float64Array(residual.length)
    for (const { factor, matrices } of terms) addScaled(image, 1, times(factor, applyKronecker(matrices, direction)))
    // The exact line search keeps the iteration from drifting once the gradient is all rounding.
    const length = dot(gradient, direction) / dot(image, image)
    addScaled(x, length, direction)
    addScaled(residual, -length, image)
    last = slope
  }
}

function times(a: Float64Array, b: Float64Array): Float64Array {
  const product = new Float64Array(a.length)
  for (let i = 0; i < a.length; i++) product[i] = a[i] * b[i]
  return product
}
