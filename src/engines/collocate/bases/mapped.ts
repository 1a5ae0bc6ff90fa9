import { addScaled } from '../../../numeric/vector.js'
import { binomial } from '../../../special/gamma.js'
import type { Basis } from '../basis.js'
import { legendreBasis } from './legendre.js'

/** A rising function z(x) on [from, to]. */
export interface CoordinateMap {
  readonly from: number
  readonly to: number
  /** z itself for the order 0. */
  derivative(order: number, x: number): number
}

/** The functions of `basis`, taken at z(x). Their derivatives follow from Faà di Bruno's formula. */
export function mappedBasis(basis: Basis, map: CoordinateMap): Basis {
  return {
    from: map.from,
    to: map.to,
    size: basis.size,
    isSpectral: basis.isSpectral,
    band: (order, x, side) => (order === 0 ? basis.band?.(0, map.derivative(0, x), side) : undefined),
    derivatives(order, x, side) {
      if (order === 0) return basis.derivatives(0, map.derivative(0, x), side)
      const z = Array.from({ length: order + 1 }, (_, k) => map.derivative(k, x))
      const row = new Float64Array(basis.size)
      for (const [k, factor] of bellPolynomials(z).entries())
        if (factor !== 0) addScaled(row, factor, basis.derivatives(k, z[0], side))
      return row
    },
  }
}

/** Polynomials in ((x - from)/(to - from))^(1/grading). */
export function gradedPolynomials(from: number, to: number, degree: number, grading: number): Basis {
  if (grading === 1) return legendreBasis([from, to], degree)
  const derivative = (order: number, x: number): number => {
    let factor = 1
    for (let k = 0; k < order; k++) factor *= (1 / grading - k) / (to - from)
    return factor * (Math.max(0, x - from) / (to - from)) ** (1 / grading - order)
  }
  return {
    ...mappedBasis(legendreBasis([0, 1], degree), { from, to, derivative }),
    family: { name: 'graded', grading },
  }
}

/** B_(n,k)(z_1, z_2, ...) for k = 0 to n, where z_n is the last entry. */
function bellPolynomials(z: readonly number[]): number[] {
  const table = [[1]]
  for (let n = 1; n < z.length; n++) {
    table[n] = new Array(n + 1).fill(0)
    for (let k = 1; k <= n; k++)
      for (let i = 1; i <= n - k + 1; i++) table[n][k] += binomial(n - 1, i - 1) * z[i] * table[n - i][k - 1]
  }
  return table[z.length - 1]
}
