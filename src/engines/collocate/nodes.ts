/** Families of `count` rising points of [0, 1]. */
import { gaussLobatto, unitGaussJacobi } from '../../numeric/quadrature/gauss.js'

/** The zeros of a Legendre polynomial. */
export function gaussNodes(count: number): number[] {
  return [...unitGaussJacobi(count, 0, 0).nodes]
}

/** The ends, and the extrema of a Legendre polynomial. */
export function lobattoNodes(count: number): number[] {
  return Array.from(gaussLobatto(count).nodes, (x) => (1 + x) / 2)
}

/** The zeros of a Chebyshev polynomial. */
export function chebyshevNodes(count: number): number[] {
  return Array.from({ length: count }, (_, k) => Math.sin(((2 * k + 1) * Math.PI) / (4 * count)) ** 2)
}

/** The extrema of a Chebyshev polynomial, the ends among them. A single point is the middle. */
export function chebyshevLobattoNodes(count: number): number[] {
  if (count === 1) return [0.5]
  return Array.from({ length: count }, (_, k) => Math.sin((k * Math.PI) / (2 * count - 2)) ** 2)
}
