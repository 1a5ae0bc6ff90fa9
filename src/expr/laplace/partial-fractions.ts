import { proposeFactors } from '../algebra/nerdamer.js'
import { isSurelyIrreducible } from '../polynomial/irreducible.js'
import {
  coefficientsOf,
  commonDivisor,
  degreeOf,
  divide,
  inverseModulo,
  monic,
  power,
  product,
  slopeOf,
  type Univariate,
  valueAt,
} from '../polynomial/univariate.js'
import { asPower, isZero, sym, wholeValue } from '../tree/arithmetic.js'
import { freeSymbols } from '../tree/search.js'

/** A monic polynomial to a whole power. */
export interface Factor {
  readonly base: Univariate
  readonly count: number
}

/** top/base^count, where the top has a lower degree than the base. */
export interface PartialFraction extends Factor {
  readonly top: Univariate
}

/** nerdamer is not asked to factor a higher degree. */
const HIGHEST_FACTORED = 8

export const isBinomial = (p: Univariate): boolean => p.slice(1, -1).every(isZero)

/** The same product, with bases that have simple roots and share none. Those that `isFinal` spares are not factored. */
export function coprimeFactors(factors: readonly Factor[], isFinal: (base: Univariate) => boolean): Factor[] {
  const open = factors.flatMap((factor) => (isFinal(factor.base) ? factor : proposed(factor)))
  const done: Factor[] = []
  for (let next = open.pop(); next; next = open.pop()) {
    const { base, count } = next
    if (degreeOf(base) === 0) continue
    const repeated = commonDivisor(base, slopeOf(base))
    if (degreeOf(repeated) > 0) {
      open.push({ base: repeated, count }, { base: divide(base, repeated).quotient, count })
      continue
    }
    const shared = done.map((other) => commonDivisor(base, other.base))
    const place = shared.findIndex((common) => degreeOf(common) > 0)
    if (place < 0) {
      done.push(next)
      continue
    }
    const [[other], common] = [done.splice(place, 1), shared[place]]
    open.push(
      { base: common, count: count + other.count },
      ...[next, other].map((each) => ({ ...each, base: divide(each.base, common).quotient })),
    )
  }
  return done
}

function proposed(factor: Factor): Factor[] {
  const degree = degreeOf(factor.base)
  const isPlainQuadratic =
    degree === 2 && (isBinomial(factor.base) || factor.base.every((each) => freeSymbols(each).size === 0))
  if (degree === 1 || isPlainQuadratic || degree > HIGHEST_FACTORED || isSurelyIrreducible(factor.base)) return [factor]
  const x = sym('#x')
  const parts = proposeFactors(valueAt(factor.base, x), x.name)
    .map(asPower)
    .map(({ base, exponent }) => {
      const [coefficients, count] = [coefficientsOf(base, x.name), wholeValue(exponent) ?? 0]
      if (coefficients?.length === 1) return []
      return coefficients && count > 0 ? [{ base: monic(coefficients), count: count * factor.count }] : undefined
    })
  return parts.every((part) => part !== undefined) ? parts.flat() : [factor]
}

/** A fraction over coprime factors, as a polynomial and partial fractions. */
export function partialFractions(
  numerator: Univariate,
  factors: readonly Factor[],
): { whole: Univariate; fractions: PartialFraction[] } {
  const powers = factors.map(({ base, count }) => power(base, count))
  const { quotient: whole, rest: proper } = divide(numerator, powers.reduce(product))
  const fractions = factors.flatMap(({ base, count }, k) => {
    const reduced = (a: Univariate, b: Univariate): Univariate => divide(product(a, b), powers[k]).rest
    let left = powers
      .toSpliced(k, 1)
      .map((other) => inverseModulo(other, powers[k]))
      .reduce(reduced, proper)
    return Array.from({ length: count }, (_, j) => {
      const { quotient, rest } = divide(left, base)
      left = quotient
      return { top: rest, base, count: count - j }
    })
  })
  return { whole, fractions: fractions.filter(({ top }) => top.length > 0) }
}
