import { LefflerError } from '../../error.js'
import type { Side } from '../../expr/node.js'
import { inverseOf, luOf } from '../../numeric/factor/lu.js'
import { type Matrix, matrixOf, multiplyTransposedVector } from '../../numeric/matrix.js'
import { type Rule, unitGaussJacobi } from '../../numeric/quadrature/gauss.js'
import { legendreValues } from '../../numeric/quadrature/jacobi.js'
import { forEachPart, type Mesh, pointIn, sideIn } from './mesh.js'

/** The factor abs(s - at)^power of an integrand. `at` is an end of the range, or lies outside it. */
export interface Singularity {
  readonly at: number
  readonly power: number
}

/** Takes one term, weight g(s), of a weighted sum. */
export type Visit = (s: number, weight: number, side: Side) => void

/** Gives `visit` the terms of a rule for the integral of abs(s - at)^power g(s) over [from, to], where from < to. */
export type Quadrature = (from: number, to: number, singularity: Singularity, visit: Visit) => void

export const NO_SINGULARITY: Singularity = { at: 0, power: 0 }

/** log(1e16): Gauss's error falls like rho^(-2 count), with a singularity on the ellipse rho. */
const LOG_PRECISION = 37

/**
 * The Gauss rule of `count` points, with a singularity at an end as its weight. For one outside the range, the range
 * is cut geometrically towards it and points are added, so that the same polynomials are integrated to rounding.
 */
export function gaussQuadrature(count: number): Quadrature {
  const plainRules: Rule[] = []
  return (from, to, { at, power }, visit) => {
    const length = to - from
    const gap = Math.max(at - to, from - at)
    if (power === 0 || gap <= 0) {
      if (power <= -1) return visit(at, Number.NaN, 0)
      const isRight = at > from + length / 2
      plainRules[0] ??= unitGaussJacobi(count, 0, 0)
      const { nodes, weights } =
        power === 0 ? plainRules[0] : unitGaussJacobi(count, isRight ? power : 0, isRight ? 0 : power)
      const factor = length ** (1 + power)
      for (let k = 0; k < count; k++) visit(from + length * nodes[k], factor * weights[k], 0)
      return
    }
    // `offset` runs from the nearer end, so that it keeps its digits beside a far larger gap.
    for (let offset = 0; offset < length; ) {
      const width = Math.min(length - offset, 3 * (gap + offset))
      const extra = Math.ceil(LOG_PRECISION / (2 * Math.acosh(1 + (2 * (gap + offset)) / width)))
      plainRules[extra] ??= unitGaussJacobi(count + extra, 0, 0)
      const { nodes, weights } = plainRules[extra]
      for (let k = 0; k < nodes.length; k++) {
        const inside = offset + width * nodes[k]
        visit(at > to ? to - inside : from + inside, width * weights[k] * (gap + inside) ** power, 0)
      }
      offset = width === length - offset ? length : offset + width
    }
  }
}

/** Another rule, on each cell of a mesh. */
export function compositeQuadrature(mesh: Mesh, quadrature: Quadrature): Quadrature {
  return (from, to, singularity, visit) =>
    forEachPart(mesh, from, to, (_, start, end) => quadrature(start, end, singularity, visit))
}

/** Gauss's rule in v, where s = from + (to - from) v^grading: powers of (s - from)^(1/grading) become smooth. */
export function gradedQuadrature(count: number, grading: number): Quadrature {
  const gauss = gaussQuadrature(count)
  return (from, to, singularity, visit) => {
    const { at, power } = singularity
    if (grading === 1 || (power !== 0 && at < to)) return gauss(from, to, singularity, visit)
    const length = to - from
    const top = power === 0 ? 1 : ((at - from) / length) ** (1 / grading)
    gauss(0, 1, { at: top, power }, (v, weight) => {
      const stretch = (length * (top ** grading - v ** grading)) / (top - v)
      visit(from + length * v ** grading, weight * length * grading * v ** (grading - 1) * stretch ** power, 0)
    })
  }
}

/** The integrals over [start, end] of the singular factor times each Legendre polynomial of the cell [left, right]. */
export function legendreMoments(
  size: number,
): (left: number, right: number, start: number, end: number, singularity: Singularity) => Float64Array {
  const gauss = gaussQuadrature(Math.ceil(size / 2))
  const values = new Float64Array(size)
  const moments = new Float64Array(size)
  let [origin, direction] = [0, 1]
  const add: Visit = (y, weight) => {
    legendreValues(2 * (origin + direction * y) - 1, values)
    for (let k = 0; k < size; k++) moments[k] += weight * values[k]
  }
  return (left, right, start, end, { at, power }) => {
    const width = right - left
    // y runs from the end that is nearer to the singularity, so that a small gap keeps its digits.
    direction = at > (start + end) / 2 ? -1 : 1
    const near = direction < 0 ? end : start
    const gap = direction * (near - at)
    if (start === left && end === right && gap > LEAST_FAR_GAP * width)
      return farMoments(gap, width, power, direction, moments)
    origin = (near - left) / width
    moments.fill(0)
    gauss(0, (end - start) / width, { at: (direction * (at - near)) / width, power }, add)
    const factor = width ** (1 + power)
    for (let k = 0; k < size; k++) moments[k] *= factor
    return moments
  }
}

/** Nearer than this part of a cell's width, the recurrence is slower than quadrature. Tuned. */
const LEAST_FAR_GAP = 1e-3

/**
 * The moments M_k of (y - t)^power on [-1, 1] are the minimal solution of
 * (k + power + 2) M_(k+1) = (2k + 1) y M_k - (k - power - 1) M_(k-1), so their ratios are found backwards.
 */
function farMoments(gap: number, width: number, power: number, direction: number, moments: Float64Array): Float64Array {
  const y = 1 + (2 * gap) / width
  const last = moments.length + Math.ceil(LOG_PRECISION / (2 * Math.acosh(y)))
  for (let k = last, ratio = 0; k > 0; k--) {
    ratio = (k - power - 1) / ((2 * k + 1) * y - (k + power + 2) * ratio)
    if (k < moments.length) moments[k] = -direction * ratio
  }
  const [raised, logarithm] = [power + 1, Math.log1p(width / gap)]
  moments[0] = raised === 0 ? logarithm : (gap ** raised * Math.expm1(raised * logarithm)) / raised
  for (let k = 1; k < moments.length; k++) moments[k] *= moments[k - 1]
  return moments
}

/**
 * Product integration: on each cell, g is replaced by its polynomial through the points `fractions` of that cell, and
 * the rest is exact. The fractions 0 and 1 give the trapezoidal rule.
 */
export function productQuadrature(mesh: Mesh, fractions: readonly number[]): Quadrature {
  const onCell = cellRule(fractions)
  return (from, to, singularity, visit) =>
    forEachPart(mesh, from, to, (cell, start, end) => onCell(mesh, cell, start, end, singularity, visit))
}

/** The same, with the range itself as the cell. Chebyshev extrema give the rule of Clenshaw and Curtis. */
export function interpolatoryQuadrature(fractions: readonly number[]): Quadrature {
  const onCell = cellRule(fractions)
  return (from, to, singularity, visit) => onCell([from, to], 0, from, to, singularity, visit)
}

function cellRule(
  fractions: readonly number[],
): (mesh: Mesh, cell: number, start: number, end: number, singularity: Singularity, visit: Visit) => void {
  const size = fractions.length
  const momentsOf = legendreMoments(size)
  const lagrange = lagrangeInLegendre(fractions)
  const weights = new Float64Array(size)
  return (mesh, cell, start, end, singularity, visit) => {
    const isPlain = singularity.power === 0 && start === mesh[cell] && end === mesh[cell + 1]
    if (isPlain) for (let j = 0; j < size; j++) weights[j] = (end - start) * lagrange.data[j]
    else multiplyTransposedVector(lagrange, momentsOf(mesh[cell], mesh[cell + 1], start, end, singularity), weights)
    for (let j = 0; j < size; j++) visit(pointIn(mesh, cell, fractions[j]), weights[j], sideIn(fractions[j]))
  }
}

/** Entry (k, j) is the k-th Legendre coefficient of the j-th Lagrange polynomial on these points of [0, 1]. */
export function lagrangeInLegendre(fractions: readonly number[]): Matrix {
  const rows = fractions.map((fraction) => legendreValues(2 * fraction - 1, new Float64Array(fractions.length)))
  const factors = luOf(matrixOf(rows.length, rows.length, (j, k) => rows[j][k]))
  if (!factors) throw new LefflerError('problem', 'two points of a cell coincide; give distinct points')
  return inverseOf(factors)
}

const STEP = 1 / 24
const REACH = 6 / STEP

/**
 * The tanh-sinh rule (Takahasi and Mori 1974), for known functions: it bears any power of the distance to an end.
 * What its points miss of the singular factor's mass, it gives to the one nearest to the singularity.
 */
export const tanhSinhQuadrature: Quadrature = (from, to, { at, power }, visit) => {
  const length = to - from
  const isRight = at >= to
  const gap = power === 0 ? 0 : Math.max(at - to, from - at, 0)
  let [mass, nearest] = [0, Number.NaN]
  for (let k = -REACH; k <= REACH; k++) {
    const growth = Math.exp(Math.PI * Math.sinh(k * STEP))
    const [near, far] = [length / (1 + growth), length / (1 + 1 / growth)]
    const s = k > 0 ? (isRight ? to - near : from + near) : isRight ? from + far : to - far
    if (s === (isRight ? from : to) || (s === (isRight ? to : from) && power >= 0)) continue
    const weight = STEP * Math.PI * Math.cosh(k * STEP) * (near / length) * far * (gap + near) ** power
    if (!Number.isFinite(weight)) continue
    visit(s, weight, s === to ? -1 : s === from ? 1 : 0)
    mass += weight
    nearest = s
  }
  if (power < 0 && gap === 0) visit(nearest, length ** (1 + power) / (1 + power) - mass, isRight ? -1 : 1)
}
