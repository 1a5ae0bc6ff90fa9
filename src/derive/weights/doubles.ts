import { toNumber } from '../../number/rational.js'
import { productError, sumError } from '../../number/rounding.js'
import { type Generating, leadingValue, recurrenceOf } from './generating.js'

/**
 * The first `count` coefficients w_j of d(z)^alpha, the factor d(0)^alpha included. With them
 * D^alpha v(t_n) ~ h^-alpha sum w_j v_(n-j), and a negative alpha gives the integral (Lubich 1986).
 *
 * The plain recurrence loses up to j roundings by term j. Here each step's rounding errors are found exactly and
 * sent through the same recurrence, so that the weights are right to a few units in the last place at any j.
 */
export function powerWeights(generating: Generating, alpha: number, count: number): Float64Array {
  const recurrence = recurrenceOf(generating)
  const P = Float64Array.from(recurrence.P, Number)
  const Q = Float64Array.from(recurrence.Q, Number)
  const alphaQ = Q.map((q) => alpha * q)
  const alphaQError = Q.map((q, i) => productError(alpha, q, alphaQ[i]))
  const factor = toNumber(leadingValue(generating)) ** alpha
  const weights = new Float64Array(count).fill(factor, 0, 1)
  // g_(j-1), g_(j-2), ... as rounded values and their errors.
  const recent = new Float64Array(Q.length).fill(1, 0, 1)
  const recentError = new Float64Array(Q.length)
  const end = Math.min(count, lengthOfPower(generating, alpha))
  for (let j = 1; j < end; j++) {
    let sum = 0
    let error = 0
    for (let i = Q.length - 1; i >= 0; i--) {
      const whole = (i + 1 - j) * P[i + 1]
      const coefficient = whole + alphaQ[i]
      const term = coefficient * recent[i]
      const next = sum + term
      error +=
        (sumError(whole, alphaQ[i], coefficient) + alphaQError[i]) * recent[i] +
        productError(coefficient, recent[i], term) +
        sumError(sum, term, next) +
        coefficient * recentError[i]
      sum = next
      if (i > 0) {
        recent[i] = recent[i - 1]
        recentError[i] = recentError[i - 1]
      }
    }
    const divisor = j * P[0]
    const inverse = 1 / divisor
    const value = sum * inverse
    const back = value * divisor
    recent[0] = value
    recentError[0] = (sum - back - productError(value, divisor, back) + error) * inverse
    weights[j] = factor * (value + recentError[0])
  }
  return weights
}

/** A whole power of a polynomial ends, and its later coefficients are exactly zero. */
function lengthOfPower({ numerator, denominator }: Generating, alpha: number): number {
  const [top, bottom] = alpha < 0 ? [denominator, numerator] : [numerator, denominator]
  const ends = alpha === 0 || (Number.isInteger(alpha) && bottom.length === 1) || top.length + bottom.length === 2
  return ends ? Math.abs(alpha) * (top.length - 1) + 1 : Number.POSITIVE_INFINITY
}
