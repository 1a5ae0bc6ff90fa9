import { LefflerError } from '../../error.js'
import type { Node } from '../../expr/node.js'
import { longScope } from '../../expr/precise/evaluate.js'
import { num, pow } from '../../expr/tree/arithmetic.js'
import { holdsHeld } from '../../expr/tree/held.js'
import { substitute } from '../../expr/tree/substitute.js'
import { evaluate } from '../../expr/values/evaluate.js'
import * as long from '../../number/long.js'
import * as complex from '../../number/long-complex.js'
import { fromNumber } from '../../number/rational.js'
import { GAP } from './claims.js'
import type { Point } from './points.js'

/** The residual at one point. */
interface Measurement {
  /** Infinite or NaN where the claim has no value. */
  readonly value: number
  /** The digits to which the terms cancel. */
  readonly digits: number
}

const LONG_DIGITS = 30
const QUADRATURE_DIGITS = 13
const PRECISIONS = [160, 640, 2560]
/** A limit is taken this close: t^(1/10) is then down to 1e-30. */
const GAP_EXPONENT = -300

/**
 * The sum of the terms, against the sum of their sizes or `least`. Formulas are computed in long numbers with error
 * bounds, and what holds an operator with no closed form by quadrature in doubles.
 */
export function measure(terms: readonly Node[], point: Point, least: number): Measurement {
  try {
    return terms.some(holdsHeld) ? inDoubles(terms, point, least) : inLongNumbers(terms, point, least)
  } catch (error) {
    if (error instanceof LefflerError && (error.code === 'problem' || error.code === 'diverged'))
      return { value: Number.NaN, digits: 0 }
    throw error
  }
}

function inDoubles(terms: readonly Node[], point: Point, least: number): Measurement {
  const values = terms.map((term) => evaluate(term, [...point, [GAP, 1e-40]]))
  const value = values.reduce((sum, each) => sum + each, 0)
  const size = Math.max(
    least,
    values.reduce((sum, each) => sum + Math.abs(each), 0),
  )
  return {
    value,
    digits: value === 0 ? QUADRATURE_DIGITS : Math.min(QUADRATURE_DIGITS, Math.log10(size / Math.abs(value)) || 0),
  }
}

function inLongNumbers(given: readonly Node[], point: Point, least: number): Measurement {
  const terms = given.map((term) => substitute(term, [[GAP, pow(num(10), num(GAP_EXPONENT))]]))
  for (const bits of PRECISIONS) {
    const scope = longScope(
      bits,
      [...point].map(([name, x]) => [name, complex.fromFraction(fromNumber(x), bits)]),
    )
    const values = terms.map((term) => scope.value(term))
    const total = values.reduce((sum, each) => complex.add(sum, each, bits), complex.ZERO)
    const size = values
      .filter((each) => !complex.mayBeZero(each))
      .map(complex.size)
      .reduce(long.logSum, Math.log2(least))
    const digits = complex.isZero(total)
      ? LONG_DIGITS
      : ((Number.isFinite(size) ? size : 0) - complex.bound(total)) * Math.log10(2)
    const isSure = complex.size(total) > complex.error(total) + 24
    if (digits >= LONG_DIGITS || isSure)
      return {
        value: complex.isReal(total) ? long.toDouble(total.re) : 2 ** complex.size(total),
        digits: Math.min(digits, LONG_DIGITS),
      }
  }
  return { value: Number.NaN, digits: 0 }
}
