import type { Basis } from '../basis.js'

/**
 * 1, and the cosine and the sine of each wave number up to `waves`, on one period. Its `riesz` is the periodic one:
 * the multiplier -abs(xi)^alpha.
 */
export function fourierBasis(from: number, to: number, waves: number): Basis {
  const size = 2 * waves + 1
  const rowOf = (order: number, x: number, multiplier: (xi: number) => number): Float64Array => {
    const row = new Float64Array(size)
    row[0] = order === 0 ? multiplier(0) : 0
    for (let k = 1; k <= waves; k++) {
      const xi = (2 * Math.PI * k) / (to - from)
      const [factor, angle] = [multiplier(xi) * xi ** order, xi * (x - from) + (order * Math.PI) / 2]
      row[2 * k - 1] = factor * Math.cos(angle)
      row[2 * k] = factor * Math.sin(angle)
    }
    return row
  }
  return {
    from,
    to,
    size,
    derivatives: (order, x) => rowOf(order, x, () => 1),
    fractional: (direction, terminal) =>
      direction === 'riesz' && !Number.isFinite(terminal)
        ? (integral, derivative, x) => rowOf(derivative, x, (xi) => -(xi ** -integral))
        : undefined,
  }
}
