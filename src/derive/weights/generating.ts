/** Generating functions d(z) of linear multistep formulas: h D is replaced by d(z), z being one step back. */
import {
  commonDivisor,
  difference,
  divide,
  fromFractions,
  product,
  slopeOf,
  toFractions,
} from '../../expr/polynomial/univariate.js'
import { choose, type Fraction, factorial, rational } from '../../number/rational.js'

/** A rational function of z, finite and not zero at z = 0. The coefficients come lowest degree first. */
export interface Generating {
  readonly numerator: readonly Fraction[]
  readonly denominator: readonly Fraction[]
}

/** Past this order the Gear formulas are not zero-stable. */
export const HIGHEST_GEAR_ORDER = 6

/** sum (1 - z)^k / k over k = 1 ... order. Order 1 is Grünwald-Letnikov. */
export function gearGenerating(order: number): Generating {
  const later = Array.from({ length: order }, (_, j) => rational(choose(order, j + 1), j + 1).mul(j % 2 === 0 ? -1 : 1))
  // The coefficients add up to d(1) = 0.
  return { numerator: [later.reduce((a, b) => a.add(b)).neg(), ...later], denominator: [rational(1)] }
}

/** 2 (1 - z)/(1 + z). */
export function trapezoidGenerating(): Generating {
  return { numerator: [rational(2), rational(-2)], denominator: [rational(1), rational(1)] }
}

/** d(0), whose power is the one irrational factor of the weights. */
export function leadingValue({ numerator, denominator }: Generating): Fraction {
  return numerator[0].div(denominator[0])
}

/** k! times the coefficient of h^k in a(e^-h). */
const moment = (a: readonly Fraction[], k: number): Fraction =>
  a.reduce((sum, coefficient, j) => sum.add(coefficient.mul(BigInt(-j) ** BigInt(k))), rational(0))

/** The order p of the formula: d(e^-h) = h + O(h^(p+1)). It is 0 if d does not approximate a first derivative. */
export function consistencyOrder({ numerator, denominator }: Generating): number {
  if (moment(numerator, 0).n !== 0n || moment(denominator, 0).n === 0n) return 0
  let order = 0
  while (moment(numerator, order + 1).equals(moment(denominator, order).mul(order + 1))) order++
  return order
}

/** The c in d(e^-h) = h + c h^(p+1) + ..., for a formula of order p >= 1. */
export function errorConstant(generating: Generating): Fraction {
  const { numerator, denominator } = generating
  const k = consistencyOrder(generating) + 1
  const defect = moment(numerator, k).sub(moment(denominator, k - 1).mul(k))
  return defect.div(moment(denominator, 0).mul(factorial(k)))
}

/**
 * w = d^alpha solves P w' = alpha Q w, where Q/P = d'/d in lowest terms. So its coefficients obey
 *
 *     j P_0 w_j = sum over i >= 1 of (alpha Q_(i-1) - (j - i) P_i) w_(j-i).
 *
 * P and Q are whole, P_0 > 0, and Q has one entry fewer than P.
 */
export interface Recurrence {
  readonly P: readonly bigint[]
  readonly Q: readonly bigint[]
}

export function recurrenceOf({ numerator, denominator }: Generating): Recurrence {
  const [a, b] = [numerator, denominator].map(fromFractions)
  const [top, bottom] = [difference(product(slopeOf(a), b), product(a, slopeOf(b))), product(a, b)]
  const common = commonDivisor(bottom, top)
  const [P, Q] = [bottom, top].map((p) => toFractions(divide(p, common).quotient))
  const unit = [...P, ...Q].reduce((divisor, coefficient) => divisor.gcd(coefficient)).mul(P[0].s)
  const whole = (coefficient: Fraction = rational(0)): bigint => {
    const { s, n } = coefficient.div(unit)
    return s * n
  }
  return { P: P.map((coefficient) => whole(coefficient)), Q: P.slice(1).map((_, k) => whole(Q[k])) }
}
