/** Diffusion and dispersion along one direction as a matrix. The mass matrix is the identity. */
import { createMatrix, identity, type Matrix, matrixOf, transpose } from '../../../numeric/matrix.js'
import { multiply } from '../../../numeric/product.js'
import { addScaled } from '../../../numeric/vector.js'
import { type Cells, cellRow, potentialMatrix } from './blocks.js'
import type { Direction } from './form.js'

/** `dissipative` has A + A^T <= 0. `direct` applies K to a discrete second derivative, and its norm may rise briefly. */
export type Splitting = 'dissipative' | 'direct'

/**
 * With Dm and Dr the derivatives whose value on an interface comes from the left and from the right, each 0 outside,
 * J the symmetric part of Dr, G = K d/dx and E the product of the values at the right end:
 *
 *     diffusion                 -eps (Dm^T K Dm + E)/h^alpha
 *     dispersion, dissipative   (Dm^T (delta G + |delta| J) Dm - |delta| E)/h^(alpha + 1)
 *     dispersion, direct        delta (Dm^T K Dr Dm - E)/h^(alpha + 1), or its mirror image if delta < 0
 */
export function linearOperator(direction: Direction, cells: Cells, splitting: Splitting): Matrix {
  const size = cells.count * (cells.degree + 1)
  const h = (direction.to - direction.from) / cells.count
  const { dm, dr, e } = derivativesOn(cells)
  const result = createMatrix(size, size)
  const combined = (...terms: readonly (readonly [number, Matrix])[]): Matrix => {
    const sum = createMatrix(size, size)
    for (const [factor, { data }] of terms) addScaled(sum.data, factor, data)
    return sum
  }
  const weak = (inner: Matrix): Matrix =>
    combined([1, multiply(dm, multiply(inner, dm), { transposeA: true })], [-1, e])
  const k = (alpha: number): Matrix => (alpha === 2 ? identity(size) : potentialMatrix(cells, 2 - alpha, 0))
  const g = (alpha: number): Matrix =>
    alpha === 2 ? combined([0.5, dr], [-0.5, transpose(dr)]) : potentialMatrix(cells, 2 - alpha, 1)
  const dispersion = (alpha: number, sign: number): Matrix => {
    if (splitting === 'dissipative') return weak(combined([sign, g(alpha)], [0.5, dr], [0.5, transpose(dr)]))
    const direct = weak(multiply(k(alpha), dr))
    return sign > 0 ? direct : mirrored(direct, cells)
  }
  for (const { alpha, strength } of direction.diffusion)
    addScaled(result.data, strength / h ** alpha, weak(combined([-1, k(alpha)])).data)
  for (const { alpha, strength } of direction.dispersion)
    addScaled(result.data, Math.abs(strength) / h ** (alpha + 1), dispersion(alpha, Math.sign(strength)).data)
  return result
}

/** (D v, phi) = -(v, phi') + v^ phi at the right end of the cell - v^ phi at its left end. */
function derivativesOn({ count, degree, periodic }: Cells): { dm: Matrix; dr: Matrix; e: Matrix } {
  const each = degree + 1
  const [left, right] = [cellRow(degree, 0, 0), cellRow(degree, 0, 1)]
  const volume = (i: number, j: number): number => (i > j && (i + j) % 2 === 1 ? -2 * right[i] * right[j] : 0)
  const follows = (cell: number, other: number): boolean => cell === (periodic ? (other + 1) % count : other + 1)
  const isLast = (cell: number): boolean => !periodic && cell === count - 1
  const blockwise = (entry: (test: number, trial: number, i: number, j: number) => number): Matrix =>
    matrixOf(count * each, count * each, (row, column) =>
      entry(Math.floor(row / each), Math.floor(column / each), row % each, column % each),
    )
  return {
    dm: blockwise((test, trial, i, j) => {
      if (test === trial) return volume(i, j) + (isLast(test) ? 0 : right[i] * right[j])
      return follows(test, trial) ? -left[i] * right[j] : 0
    }),
    dr: blockwise((test, trial, i, j) => {
      if (test === trial) return volume(i, j) - left[i] * left[j]
      return follows(trial, test) ? right[i] * left[j] : 0
    }),
    e: blockwise((test, trial, i, j) => (test === trial && isLast(test) ? right[i] * right[j] : 0)),
  }
}

function mirrored({ rows, data }: Matrix, { count, degree }: Cells): Matrix {
  const each = degree + 1
  const image = (k: number): number => (count - 1 - Math.floor(k / each)) * each + (k % each)
  return matrixOf(rows, rows, (i, j) => (-1) ** ((i % each) + (j % each)) * data[image(i) * rows + image(j)])
}
