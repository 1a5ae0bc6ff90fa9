import type { Basis } from '../basis.js'
import { legendreBasis } from './legendre.js'
import { mappedBasis } from './mapped.js'

/** The polynomials of a degree in z = 1 - exp(-(x - from)/length), on [from, inf]. */
export function exponentialBasis(from: number, length: number, degree: number): Basis {
  const derivative = (order: number, x: number): number =>
    order === 0 ? -Math.expm1((from - x) / length) : -Math.exp((from - x) / length) / (-length) ** order
  const basis = mappedBasis(legendreBasis([0, 1], degree), { from, to: Number.POSITIVE_INFINITY, derivative })
  return { ...basis, family: { name: 'exponential', length } }
}

/** The points of the half line at which z has these values. */
export function exponentialNodes(from: number, length: number, zs: readonly number[]): number[] {
  return zs.map((z) => from - length * Math.log1p(-z))
}
