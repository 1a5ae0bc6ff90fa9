/** The orthonormal Legendre polynomials phi_p of the whole time interval. */

import { type Matrix, matrixOf } from '../../../numeric/matrix.js'
import { unitGaussJacobi } from '../../../numeric/quadrature/gauss.js'
import { legendreValues } from '../../../numeric/quadrature/jacobi.js'
import type { Axis } from '../../../problem/points.js'
import { reciprocalGamma } from '../../../special/gamma.js'

export function modesAt({ from, to }: Axis, count: number, time: number): Float64Array {
  const values = legendreValues((2 * (time - from)) / (to - from) - 1, new Float64Array(count))
  return values.map((value, p) => value * Math.sqrt((2 * p + 1) / (to - from)))
}

/** a[p][q], the integral of phi_p J^alpha phi_q, as a product. Its sum over monomials fails from about 20 modes on. */
export function integralMatrix({ from, to }: Axis, count: number, alpha: number): Matrix {
  const factor = (to - from) ** alpha * reciprocalGamma(alpha + 2)
  return matrixOf(count, count, (p, q) => {
    const parity = (p + q) % 2
    let r = parity === 0 ? 1 : (Math.sign(p - q) * alpha) / (alpha + 2)
    for (let i = parity; i <= p + q - 2; i += 2) r *= (i + 1 - alpha) / (i + 3 + alpha)
    for (let i = parity; i <= Math.abs(p - q) - 2; i += 2) r *= (i - alpha) / (i + 2 + alpha)
    return factor * Math.sqrt((2 * p + 1) * (2 * q + 1)) * r
  })
}

/** Row p of `weights` turns a function's values at `times` into its coefficient p. */
export interface TimeRule {
  readonly times: Float64Array
  readonly weights: Matrix
}

export function projectionRule(axis: Axis, count: number): TimeRule {
  const { nodes, weights } = unitGaussJacobi(2 * count, 0, 0)
  const length = axis.to - axis.from
  const times = nodes.map((z) => axis.from + length * z)
  const rows = Array.from(times, (time) => modesAt(axis, count, time))
  return { times, weights: matrixOf(count, times.length, (p, q) => length * weights[q] * rows[q][p]) }
}
