import { type Fraction, floorRoot, isWhole, rational, wholePower } from '../../number/rational.js'

/** base^exponent, for a positive rational base. */
export interface Radical {
  readonly base: Fraction
  readonly exponent: Fraction
}

const LARGEST_TRIAL_DIVISOR = 1000n

/**
 * The one form of a product of radicals: a rational, times coprime whole bases with different exponents in (0, 1).
 * So sqrt(8) is 2 sqrt(2), 1/sqrt(2) is sqrt(2)/2, and sqrt(2) sqrt(3) is sqrt(6).
 */
export function reduceRadicals(radicals: readonly Radical[]): { coefficient: Fraction; radicals: Radical[] } {
  const exponents = new Map<bigint, Fraction>()
  const include = (n: bigint, exponent: Fraction): void => {
    for (const [factor, count] of factorise(n, exponent.d))
      exponents.set(factor, exponent.mul(count).add(exponents.get(factor) ?? 0))
  }
  for (const { base, exponent } of radicals) {
    include(base.n, exponent)
    include(base.d, exponent.neg())
  }
  let coefficient = rational(1)
  const byExponent = new Map<string, Radical>()
  for (const [factor, total] of exponents) {
    const whole = total.floor()
    coefficient = coefficient.mul(wholePower(rational(factor), whole.s * whole.n))
    if (isWhole(total)) continue
    const exponent = total.sub(whole)
    const key = exponent.toFraction()
    byExponent.set(key, { base: rational(factor).mul(byExponent.get(key)?.base ?? 1), exponent })
  }
  return { coefficient, radicals: [...byExponent.values()] }
}

/** The small primes of n with their counts, then what is left: as a `degree`-th power if it is one. */
function factorise(n: bigint, degree: bigint): [bigint, bigint][] {
  const factors: [bigint, bigint][] = []
  let rest = n
  for (let p = 2n; p <= LARGEST_TRIAL_DIVISOR && p * p <= rest; p += p === 2n ? 1n : 2n) {
    let count = 0n
    while (rest % p === 0n) {
      // Squaring the divisor strips a high power in few steps.
      let [divisor, step] = [p, 1n]
      while (rest % (divisor * divisor) === 0n) [divisor, step] = [divisor * divisor, 2n * step]
      rest /= divisor
      count += step
    }
    if (count > 0n) factors.push([p, count])
  }
  if (rest === 1n) return factors
  const root = floorRoot(rest, degree)
  return [...factors, root > 1n && root ** degree === rest ? [root, degree] : [rest, 1n]]
}
