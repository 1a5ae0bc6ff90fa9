import { EVEN_BERNOULLI, gamma, isGammaPole, STIRLING_FROM } from './gamma.js'
import { cosPi, sinPi } from './half-turns.js'
import { hurwitzZeta } from './zeta.js'

/** ψ^(n)(x), the derivative of order n + 1 of log Γ, for n = 0, 1, 2, ... NaN at the poles. */
export function polygamma(n: number, x: number): number {
  if (!Number.isInteger(n) || n < 0 || isGammaPole(x)) return Number.NaN
  if (n === 0) return digamma(x)
  return (n % 2 === 0 ? -1 : 1) * gamma(n + 1) * inversePowerSum(n + 1, x)
}

/** Σ (x + k)^-s over k ≥ 0, for a whole s and any x. */
function inversePowerSum(s: number, x: number): number {
  if (x > 0) return hurwitzZeta(s, x)
  const offset = x - Math.floor(x)
  const sign = s % 2 === 0 ? 1 : -1
  return hurwitzZeta(s, offset) + sign * hurwitzZeta(s, Math.ceil(x) - x) - sign * hurwitzZeta(s, 1 - x)
}

function digamma(x: number): number {
  if (x < 0) return digamma(1 - x) - (Math.PI * cosPi(x)) / sinPi(x)
  const count = Math.max(0, Math.ceil(STIRLING_FROM - x))
  const y = x + count
  let sum = 0
  for (let k = EVEN_BERNOULLI.length; k >= 1; k--) sum = (sum + EVEN_BERNOULLI[k - 1] / (2 * k)) / (y * y)
  sum += 0.5 / y
  for (let k = count - 1; k >= 0; k--) sum += 1 / (x + k)
  return Math.log(y) - sum
}
