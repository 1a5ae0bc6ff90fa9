/** Generating functions d(z) of linear multistep formulas: h D is replaced by d(z), z being one step back. */
import { type Fraction, factorial, rational } from '../../number/rational.js'
import {
  commonFactor,
  type DensePolynomial,
  derivative,
  divide,
  minus,
  plus,
  scaled,
  times,
} from './dense-polynomial.js'

/** A rational function of z, finite and not zero at z = 0. */
export interface Generating {
  readonly numerator: DensePolynomial
  readonly denominator: DensePolynomial
}

/** Past this order the Gear formulas are not zero-stable. */
export const HIGHEST_GEAR_ORDER = 6

const ONE: DensePolynomial = [rational(1)]
const BACKWARD_DIFFERENCE: DensePolynomial = [rational(1), rational(-1)]

/** sum (1 - z)^k / k over k = 1 ... order. Order 1 is Grünwald-Letnikov. */
export function gearGenerating(order: number): Generating {
  let numerator: DensePolynomial = []
  for (let k = order; k >= 1; k--) numerator = times(plus(numerator, [rational(1, k)]), BACKWARD_DIFFERENCE)
  return { numerator, denominator: ONE }
}

/** 2 (1 - z)/(1 + z). */
export function trapezoidGenerating(): Generating {
  return { numerator: scaled(BACKWARD_DIFFERENCE, rational(2)), denominator: [rational(1), rational(1)] }
}

/** d(0), whose power is the one irrational factor of the weights. */
export function leadingValue({ numerator, denominator }: Generating): Fraction {
  return numerator[0].div(denominator[0])
}

/** k! times the coefficient of h^k in a(e^-h). */
const moment = (a: DensePolynomial, k: number): Fraction =>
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

export function recurrenceOf({ numerator: a, denominator: b }: Generating): Recurrence {
  const [top, bottom] = [minus(times(derivative(a), b), times(a, derivative(b))), times(a, b)]
  const common = commonFactor(bottom, top)
  const [P, Q] = [divide(bottom, common).quotient, divide(top, common).quotient]
  const unit = [...P, ...Q].reduce((divisor, coefficient) => divisor.gcd(coefficient)).mul(P[0].s)
  const whole = (coefficient: Fraction = rational(0)): bigint => {
    const { s, n } = coefficient.div(unit)
    return s * n
  }
  return { P: P.map((coefficient) => whole(coefficient)), Q: P.slice(1).map((_, k) => whole(Q[k])) }
}
