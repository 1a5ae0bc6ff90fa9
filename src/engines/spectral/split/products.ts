/** The Jacobian as a sum of products of one matrix along each axis, which it is nearly if not exactly. */
import { identity, type Matrix, matrixOf } from '../../../numeric/matrix.js'
import { multiply } from '../../../numeric/product.js'
import type { Field } from '../form/graph.js'
import type { Path, Tangent } from '../solve/tangent.js'
import { type Block, type Grid, offsets, strideOf } from '../space/grid.js'

/** factor times the gains of the memories times the matrices. A missing matrix is the identity. */
export interface Product {
  readonly block: Block
  readonly unknown: number
  readonly factor: number
  readonly memories: readonly Field[]
  readonly matrices: readonly (Matrix | undefined)[]
  /** False if a slope had to be averaged. */
  readonly isExact: boolean
}

export function productsOf(tangent: Tangent): Product[] {
  const { grid } = tangent.evaluator
  return grid.blocks.flatMap((block, b) => tangent.paths[b].map((path) => productOf(tangent, block, path)))
}

/** A slope keeps how it varies along the first axis that has an operator, and is averaged over the others. */
function productOf(tangent: Tangent, block: Block, { unknown, legs }: Path): Product {
  const { grid } = tangent.evaluator
  const matrices: (Matrix | undefined)[] = grid.axes.map(() => undefined)
  const [own = -1] = legs.flatMap(({ field }) => (field.kind === 'space' ? [field.axis] : []))
  const axis = block.axis >= 0 ? block.axis : own
  let [factor, isExact] = [1, true]
  for (const { field, slope } of legs.toReversed()) {
    if (field.kind === 'space') {
      const [inner, matrix] = [matrices[field.axis], grid.matrixOf(field)]
      matrices[field.axis] = inner ? multiply(matrix, spread(inner, matrix.columns)) : matrix
    }
    if (!slope) continue
    const shape = grid.shapeOf(slope)
    const profile = profileOf(grid, tangent.typical(slope), shape, axis)
    isExact &&= shape.every((size, k) => size === 1 || k === axis)
    if (profile.length === 1) factor *= profile[0]
    else matrices[axis] = timesRows(profile, matrices[axis] ?? identity(profile.length))
  }
  const memories = legs.flatMap(({ field }) => (field.kind === 'memory' ? [field] : []))
  const full = matrices.map(
    (matrix, k) => matrix && spread(matrix, k === block.axis ? block.slots.length : grid.shape[k]),
  )
  return { block, unknown, factor, memories, matrices: full, isExact }
}

/** The mean over all other axes. The outermost points are left out, since a coefficient may be singular there. */
function profileOf(grid: Grid, values: Float64Array, shape: readonly number[], axis: number): Float64Array {
  const margin = (k: number): number => (shape[k] === grid.shape[k] ? 1 : 0)
  const others = offsets(
    shape.map((size, k) => (k === axis ? 1 : size - 2 * margin(k))),
    (k, i) => (k === axis ? 0 : (i + margin(k)) * strideOf(shape, k)),
  )
  const stride = axis < 0 ? 0 : strideOf(shape, axis)
  return Float64Array.from(
    { length: axis < 0 ? 1 : shape[axis] },
    (_, i) => others.reduce((sum, at) => sum + values[at + i * stride], 0) / others.length,
  )
}

/** A single row is repeated. */
function timesRows(factors: ArrayLike<number>, { rows, columns, data }: Matrix): Matrix {
  return matrixOf(factors.length, columns, (i, j) => factors[i] * data[(rows > 1 ? i * columns : 0) + j])
}

function spread(matrix: Matrix, rows: number): Matrix {
  return matrix.rows === rows ? matrix : timesRows(new Float64Array(rows).fill(1), matrix)
}
