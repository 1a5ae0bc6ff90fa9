import { EVEN_BERNOULLI, gamma } from './gamma.js'
import { sinPi } from './half-turns.js'

/** ζ(s, a) = Σ (a + k)^-s over k ≥ 0, by the Euler-Maclaurin formula, for s > -1 and a > 0. */
export function hurwitzZeta(s: number, a: number): number {
  const count = Math.max(0, Math.ceil(Math.min(10 + s, 400) - a))
  let sum = eulerMaclaurinTail(s, a + count)
  for (let k = count - 1; k >= 0; k--) sum += (a + k) ** -s
  return sum
}

function eulerMaclaurinTail(s: number, x: number): number {
  const power = x ** -s
  if (power === 0) return x ** (1 - s) / (s - 1)
  let sum = 0.5
  let factor = s / (2 * x)
  for (let k = 1; k <= EVEN_BERNOULLI.length; k++) {
    sum += EVEN_BERNOULLI[k - 1] * factor
    factor *= ((s + 2 * k - 1) * (s + 2 * k)) / ((2 * k + 1) * (2 * k + 2) * x * x)
  }
  return power * (x / (s - 1) + sum)
}

/** Riemann's ζ(s), for any real s. Infinity at the pole s = 1. */
export function zeta(s: number): number {
  if (s > 60) return 1
  if (s > -0.01) return hurwitzZeta(s, 1)
  const sine = sinPi(s / 2)
  if (sine === 0) return 0
  // The functional equation. Γ(-s) is taken by the duplication formula, as it overflows long before ζ does.
  const halves = gamma(-s / 2) * Math.PI ** (s / 2) * (gamma(0.5 - s / 2) * Math.PI ** (s / 2))
  return (-s / (2 * Math.PI ** 1.5)) * sine * (s < -300 ? Number.POSITIVE_INFINITY : halves) * hurwitzZeta(1 - s, 1)
}
