/** Each function fills `values[k]` for the degrees k = 0 to `values.length - 1`, at one point x of [-1, 1]. */
import { reciprocalGamma } from '../../special/gamma.js'

/** The Jacobi polynomials P_k^(alpha, beta)(x), for alpha + beta > -2, by their recurrence (DLMF 18.9.1). */
export function jacobiValues(alpha: number, beta: number, x: number, values: Float64Array): Float64Array {
  const sum = alpha + beta
  if (values.length > 0) values[0] = 1
  if (values.length > 1) values[1] = (alpha - beta + (sum + 2) * x) / 2
  for (let k = 1; k + 1 < values.length; k++) {
    const s = 2 * k + sum
    const current = (s + 1) * (s * (s + 2) * x + (alpha - beta) * sum) * values[k]
    const previous = 2 * (k + alpha) * (k + beta) * (s + 2) * values[k - 1]
    values[k + 1] = (current - previous) / (2 * (k + 1) * (k + sum + 1) * s)
  }
  return values
}

/** The derivatives of a whole order m: (k + alpha + beta + 1)_m / 2^m times P_(k-m)^(alpha + m, beta + m)(x). */
export function jacobiDerivatives(
  alpha: number,
  beta: number,
  order: number,
  x: number,
  values: Float64Array,
): Float64Array {
  jacobiValues(alpha + order, beta + order, x, values)
  for (let k = values.length - 1; k >= order; k--) {
    let value = values[k - order]
    for (let j = 1; j <= order; j++) value *= (k + alpha + beta + j) / 2
    values[k] = value
  }
  return values.fill(0, 0, order)
}

/** The Legendre polynomials L_k(x). */
export function legendreValues(x: number, values: Float64Array): Float64Array {
  return jacobiValues(0, 0, x, values)
}

/**
 * The fractional integrals of order mu from -1 of the Legendre polynomials (Xu and Zheng 2019):
 *
 *     J^mu L_k (x) = k! / Gamma(k + 1 + mu) (1 + x)^mu P_k^(-mu, mu)(x).
 *
 * A negative mu gives the Riemann-Liouville derivative of order -mu. A caller who knows 1 + x to more digits than x
 * carries passes it as `distance`.
 */
export function legendreIntegrals(mu: number, x: number, values: Float64Array, distance = 1 + x): Float64Array {
  if (mu <= 0 && Number.isInteger(mu)) return jacobiDerivatives(0, 0, -mu, x, values)
  jacobiValues(-mu, mu, x, values)
  const power = distance ** mu
  let factor = reciprocalGamma(1 + mu)
  for (let k = 0; k < values.length; k++) {
    values[k] *= factor * power
    factor *= (k + 1) / (k + 1 + mu)
  }
  return values
}
