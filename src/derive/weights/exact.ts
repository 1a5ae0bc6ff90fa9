import { type Fraction, gcd, SafeFraction } from '../../number/rational.js'
import type { Ring } from '../power-series/ring.js'
import { type Generating, recurrenceOf } from './generating.js'

/** The first `count` coefficients g_j of (d(z)/d(0))^alpha, in any ring: long floats, or polynomials in alpha. */
export function* powerCoefficients<T>(ring: Ring<T>, generating: Generating, alpha: T, count: number): Generator<T> {
  const { P, Q } = recurrenceOf(generating)
  const whole = (n: bigint): T => ring.constant(SafeFraction.reduced(n, 1n))
  const alphaQ = Q.map((q) => ring.mul(alpha, whole(q)))
  const g = [ring.one]
  yield ring.one
  for (let j = 1; j < count; j++) {
    const factors = alphaQ.slice(0, j).map((value, i) => ring.add(value, whole(BigInt(i + 1 - j) * P[i + 1])))
    const recent = factors.map((_, i) => g[j - 1 - i])
    g.push(ring.div(ring.dot(factors, recent), whole(BigInt(j) * P[0])))
    yield g[j]
  }
}

/**
 * The same for a rational alpha = a/b, as reduced fractions. A denominator holds only primes of b P_0, so the rest of j
 * divides each new numerator exactly, and no gcd of two long numbers is ever taken.
 */
export function powerFractions(generating: Generating, alpha: Fraction, count: number): SafeFraction[] {
  const { P, Q } = recurrenceOf(generating)
  const primes = alpha.d * P[0]
  const [aQ, bP] = [Q.map((q) => alpha.s * alpha.n * q), P.map((p) => alpha.d * p)]
  const probe = largestPower(primes)
  const g = [SafeFraction.reduced(1n, 1n)]
  // g_(j-1), g_(j-2), ... over one denominator.
  const recent = Q.map((_, i): bigint => (i === 0 ? 1n : 0n))
  let denominator = 1n
  for (let j = 1; j < count; j++) {
    const sum = recent.reduce((total, value, i) => total + (aQ[i] + BigInt(i + 1 - j) * bP[i + 1]) * value, 0n)
    const divisor = BigInt(j) * primes
    const common = gcd(divisor, sum % divisor)
    const growth = divisor / common
    for (let i = recent.length - 1; i > 0; i--) recent[i] = recent[i - 1] * growth
    recent[0] = sum / common
    denominator *= growth
    g.push(lowestTerms(recent[0], denominator, probe))
  }
  return g
}

/** The largest power that fits one machine word, where a remainder is quickest. */
function largestPower(base: bigint): bigint {
  let power = base
  while (base > 1n && power * base < 2n ** 63n) power *= base
  return power
}

/** Every prime of the denominator divides `probe`. */
function lowestTerms(numerator: bigint, denominator: bigint, probe: bigint): SafeFraction {
  if (numerator === 0n) return SafeFraction.reduced(0n, 1n)
  let [top, bottom, common] = [numerator, denominator, probe]
  for (;;) {
    common = gcd(common, top % common)
    if (common > 1n) common = gcd(common, bottom % common)
    if (common === 1n) return SafeFraction.reduced(top, bottom)
    top /= common
    bottom /= common
  }
}
