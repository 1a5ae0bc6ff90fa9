/** The Galerkin matrices of K = (fracint + fracint_right)/(2 cos(pi s/2)) and of K d/dx, on cells of width 1. */

import { type Matrix, matrixOf } from '../../../numeric/matrix.js'
import { multiply } from '../../../numeric/product.js'
import { unitGaussJacobi } from '../../../numeric/quadrature/gauss.js'
import { addScaled, scale } from '../../../numeric/vector.js'
import { reciprocalGamma } from '../../../special/gamma.js'
import { hurwitzZeta } from '../../../special/zeta.js'
import { legendreBasis } from '../../collocate/bases/legendre.js'

export interface Cells {
  readonly count: number
  readonly degree: number
  readonly periodic: boolean
}

/** The derivatives at z of p_j(z) = sqrt(2j + 1) P_j(2z - 1), which are orthonormal on [0, 1]. */
export function cellRow(degree: number, order: number, z: number): Float64Array {
  return legendreBasis([0, 1], degree)
    .derivatives(order, z, 0)
    .map((value, j) => value * Math.sqrt(2 * j + 1))
}

/** A kernel that is smooth for a cell's width all round is integrated to rounding by this many points. */
const SMOOTH_POINTS = 16

/** K for `slopes` = 0, which is symmetric; K d/dx with the jumps included for `slopes` = 1, which is skew. */
export function potentialMatrix({ count, degree, periodic }: Cells, s: number, slopes: 0 | 1): Matrix {
  const [size, order, sign] = [degree + 1, s - slopes, (-1) ** slopes]
  const smooth = smoothBlocks(degree)
  const oneSided = (c: number): Matrix =>
    c < 2 ? nearBlock(degree, order, c) : smooth((gap) => (c + gap) ** (order - 1) * reciprocalGamma(order))
  // The images of the kernel in all other periods, summed by analytic continuation.
  const images = (z: number): number =>
    count ** (order - 1) *
    reciprocalGamma(order) *
    (hurwitzZeta(1 - order, 1 + z) + sign * hurwitzZeta(1 - order, 1 - z))
  const blocks = Array.from({ length: periodic ? Math.floor(count / 2) + 1 : count }, (_, c) => {
    const { data } = oneSided(c)
    const block = data.map((value, k) => value + (c === 0 ? sign * data[(k % size) * size + Math.floor(k / size)] : 0))
    if (periodic) addScaled(block, 1, smooth((gap) => images((c + gap) / count)).data)
    scale(block, 1 / (2 * Math.cos((Math.PI * s) / 2)))
    return block
  })
  return matrixOf(count * size, count * size, (row, column) => {
    const apart = Math.floor(row / size) - Math.floor(column / size)
    const c = periodic && Math.abs(apart) >= blocks.length ? apart - Math.sign(apart) * count : apart
    const [i, j] = [row % size, column % size]
    return c >= 0 ? blocks[c][i * size + j] : sign * blocks[-c][j * size + i]
  })
}

/** The integrals of p_i(x) p_j(y) kernel(x - y). */
function smoothBlocks(degree: number): (kernel: (gap: number) => number) => Matrix {
  const { nodes, weights } = unitGaussJacobi(SMOOTH_POINTS, 0, 0)
  const rows = Array.from(nodes, (z) => cellRow(degree, 0, z))
  const tests = matrixOf(degree + 1, SMOOTH_POINTS, (j, q) => weights[q] * rows[q][j])
  return (kernel) => {
    const values = matrixOf(SMOOTH_POINTS, SMOOTH_POINTS, (p, q) => kernel(nodes[p] - nodes[q]))
    return multiply(multiply(tests, values), tests, { transposeB: true })
  }
}

/** The same for the kernel (c + x - y)_+^(order - 1)/Gamma(order), by parts. It would cancel for c > 1. */
function nearBlock(degree: number, order: number, c: number): Matrix {
  const [left, right] = [0, 1].map((z) => Array.from({ length: degree + 1 }, (_, a) => cellRow(degree, a, z)))
  return matrixOf(degree + 1, degree + 1, (i, j) => {
    let sum = 0
    for (let a = 0; a <= i; a++)
      for (let b = 0; b <= j; b++) {
        const q = order + a + b + 1
        const inner = (z: number): number => left[b][j] * Math.max(z, 0) ** q - right[b][j] * Math.max(z - 1, 0) ** q
        sum += (-1) ** a * (right[a][i] * inner(c + 1) - left[a][i] * inner(c)) * reciprocalGamma(q + 1)
      }
    return sum
  })
}
