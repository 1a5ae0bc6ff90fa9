import { degreeOf, toFractions, type Univariate } from './univariate.js'

const PRIMES = [2, 3, 5, 7, 11, 13, 17, 19, 23, 29, 31]
/** Of one degree, modulo one prime. */
const MOST_DIVISORS = 1000

/**
 * A quick proof that a monic polynomial with rational coefficients has no such factor; false if none is found.
 * A factor would remain one, of the same degree, modulo each prime that divides no denominator. So a degree is ruled
 * out once no monic polynomial of that degree divides it modulo some prime.
 */
export function isSurelyIrreducible(p: Univariate): boolean {
  if (!p.every(({ kind }) => kind === 'number')) return false
  const fractions = toFractions(p)
  const unit = fractions.reduce((a, b) => a.gcd(b))
  const wholes = fractions.map((each) => each.div(unit)).map(({ s, n }) => s * n)
  const isRuledOut = (degree: number): boolean =>
    PRIMES.some((prime) => {
      const residues = wholes.map((each) => Number(each % BigInt(prime)))
      return residues.at(-1) !== 0 && prime ** degree <= MOST_DIVISORS && !hasDivisor(residues, degree, prime)
    })
  return Array.from({ length: degreeOf(p) >> 1 }, (_, k) => k + 1).every(isRuledOut)
}

/** Tries every monic divisor: its lower coefficients are the digits of a number in base `prime`. */
function hasDivisor(residues: readonly number[], degree: number, prime: number): boolean {
  for (let code = 0; code < prime ** degree; code++) {
    const rest = [...residues]
    while (rest.length > degree) {
      const lead = rest.pop() as number
      for (let j = 0, at = rest.length - degree; j < degree; j++, at++)
        rest[at] = (rest[at] - lead * Math.floor(code / prime ** j)) % prime
    }
    if (rest.every((each) => each === 0)) return true
  }
  return false
}
