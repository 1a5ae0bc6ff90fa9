/** Quotients whose divisors are polynomials in one power x = s^unit, inverted by partial fractions in x. */
import { factorial } from '../../number/rational.js'
import { atMost, less } from '../algebra/assumptions.js'
import { expand, expandIfSmall } from '../algebra/expand.js'
import type { Node } from '../node.js'
import { degreeOf, type Univariate, univariate } from '../polynomial/univariate.js'
import { asFraction } from '../simplify/fraction.js'
import {
  add,
  div,
  exp,
  I,
  isZero,
  mul,
  neg,
  num,
  ONE,
  pow,
  sub,
  sumOf,
  sym,
  wholeValue,
  ZERO,
} from '../tree/arithmetic.js'
import { call } from '../tree/call.js'
import { NodeMap } from '../tree/node-map.js'
import { freeSymbols } from '../tree/search.js'
import { coprimeFactors, type Factor, isBinomial, type PartialFraction, partialFractions } from './partial-fractions.js'
import { exactPoles, type Pole, rootOf } from './poles.js'
import type { Power, Quotient } from './quotient.js'
import { inverseByRow, type Plane } from './table.js'

/** The poles of a fraction whose base has real numbers for coefficients, where no radicals give them. */
export type PoleFinder = (fraction: PartialFraction) => Pole[]

/** Past these degrees in x the expansion is too long to be of use. Coefficients that are not rational swell sooner. */
const HIGHEST_DEGREE = { rational: 48, other: 12 }

/** The inverse as a finite sum, but for the delay; undefined if there is no common unit, or the roots are not found. */
export function invertCommensurate(quotient: Quotient, plane: Plane, findPoles?: PoleFinder): Node | undefined {
  const isOrdinary = [quotient.top, ...quotient.divisors.map(({ powers }) => powers)]
    .flat()
    .every(({ exponent }) => wholeValue(exponent) !== undefined)
  const unit = isOrdinary ? ONE : commonUnit(quotient)
  const lift = isOrdinary ? Math.max(0, ...quotient.top.map(({ exponent }) => -(wholeValue(exponent) ?? 0))) : 0
  const given = unit && factorsIn(quotient, unit, lift)
  if (!unit || !given) return undefined
  const factors = coprimeFactors(given, (base) => !isOrdinary && isBinomial(base))
  const isNumeric = (base: Univariate): boolean =>
    findPoles !== undefined && base.every((each) => freeSymbols(each).size === 0)
  if (!factors.every(({ base }) => degreeOf(base) <= 2 || isBinomial(base) || isNumeric(base))) return undefined
  const degree = factors.reduce((total, { base, count }) => total + count * degreeOf(base), 0)
  const top = quotient.top.map(({ coefficient, exponent }) => ({ coefficient, exponent: add(exponent, num(lift)) }))
  const terms = [...numerators(top, unit, degree, plane)].flatMap(([outside, numerator]) => {
    const { whole, fractions } = partialFractions(univariate(numerator), factors)
    const frame = { unit, outside, plane }
    const poles = (fraction: PartialFraction): Pole[] =>
      findPoles && degreeOf(fraction.base) > 2 ? findPoles(fraction) : exactPoles(fraction, plane.assumptions)
    const invert = (fraction: PartialFraction): (Node | undefined)[] => {
      if (isBinomial(fraction.base) && (!isOrdinary || degreeOf(fraction.base) > 2)) return byRows(fraction, frame)
      if (isOrdinary) return [expand(sumOf(poles(fraction).map((pole) => exponentialOf(pole, sym(plane.t)))))]
      return poles(fraction).flatMap((pole) =>
        byRows({ top: [pole.coefficient], base: [neg(rootOf(pole)), ONE], count: pole.count }, frame),
      )
    }
    return [...byRows({ top: whole, base: [ONE], count: 0 }, frame), ...fractions.flatMap(invert)]
  })
  return terms.every((term) => term !== undefined) ? sumOf(terms) : undefined
}

/** Each term of s^outside top(x)/(x^n + c)^count has a row. */
function byRows(
  { top, base, count }: PartialFraction,
  { unit, outside, plane }: { unit: Node; outside: Node; plane: Plane },
): (Node | undefined)[] {
  const s = sym(plane.s)
  const below = pow(add(pow(s, mul(num(degreeOf(base)), unit)), base[0]), num(count))
  return top.map((coefficient, j) => {
    const value = isZero(coefficient) ? ZERO : inverseByRow(div(pow(s, add(outside, mul(num(j), unit))), below), plane)
    return value && mul(coefficient, value)
  })
}

/** The largest exponent of which all those in the divisors are whole multiples. */
function commonUnit({ divisors }: Quotient): Node | undefined {
  const exponents = divisors.flatMap(({ powers }) => powers.map(({ exponent }) => exponent))
  const ratios = exponents.map((exponent) => asFraction(div(exponent, exponents[0])))
  if (!ratios.every((ratio) => ratio.kind === 'number')) return undefined
  return mul(exponents[0], num(ratios.map(({ value }) => value).reduce((a, b) => a.gcd(b))))
}

/** The divisors and x^lift as polynomials in x, if their degree is in reach. */
function factorsIn({ divisors }: Quotient, unit: Node, lift: number): Factor[] | undefined {
  const degreeIn = ({ exponent }: Power): number => wholeValue(asFraction(div(exponent, unit))) as number
  const counts = divisors.map(({ count }) => wholeValue(count) ?? 0)
  const isRational = divisors.every(({ powers }) => powers.every(({ coefficient }) => coefficient.kind === 'number'))
  const degree = divisors.reduce((total, { powers }, k) => total + counts[k] * degreeIn(powers[0]), lift)
  if (counts.some((count) => count < 1) || degree > HIGHEST_DEGREE[isRational ? 'rational' : 'other']) return undefined
  const factors = divisors.map(({ powers }, k) => {
    const coefficients: Node[] = []
    for (const each of powers) coefficients[degreeIn(each)] = each.coefficient
    return { base: univariate(coefficients), count: counts[k] }
  })
  return lift > 0 ? [...factors, { base: [ZERO, ONE], count: lift }] : factors
}

/**
 * The top as polynomials in x, by the power of s that stays outside each. As much goes inside as it takes to make each
 * term of the inverse finite at t = 0, and terms that differ by a power of x share a polynomial, so that they can cancel.
 */
function numerators(top: readonly Power[], unit: Node, degree: number, { assumptions }: Plane): NodeMap<Node[]> {
  const outsides = top.map(({ exponent }) => {
    const outside = (m: number): Node => expandIfSmall(sub(exponent, mul(num(m), unit)))
    // Where the sum itself may be infinite there, it is enough that each term is integrable.
    const isBounded = (m: number): boolean => assumptions.proves(atMost(outside(m + 1), neg(ONE)))
    const isEnough = isBounded(degree - 1)
      ? isBounded
      : (m: number): boolean => assumptions.proves(less(outside(m + 1), ZERO))
    let m = 0
    while (m < degree - 1 && !isEnough(m)) m++
    return outside(m)
  })
  const byOutside = new NodeMap<Node[]>()
  for (const [k, { coefficient, exponent }] of top.entries()) {
    const steps = outsides.map((outside) => wholeValue(asFraction(div(sub(exponent, outside), unit))) ?? -1)
    const m = Math.max(steps[k], ...steps.filter((step) => step <= HIGHEST_DEGREE.rational))
    byOutside.obtain(outsides[steps.indexOf(m)], () => [])[m] = coefficient
  }
  return byOutside
}

/** Written with a cosine and a sine, so that i cancels between conjugate poles. */
function exponentialOf({ coefficient, centre, turn, count }: Pole, t: Node): Node {
  const wave = add(call('cos', mul(turn, t)), mul(I, call('sin', mul(turn, t))))
  return div(mul(coefficient, pow(t, num(count - 1)), exp(mul(centre, t)), wave), num(factorial(count - 1)))
}
