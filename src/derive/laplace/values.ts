/** The numbers of an inverse transform whose symbols all have values. */

import { collect, expandIfSmall } from '../../expr/algebra/expand.js'
import type { Plane } from '../../expr/laplace/table.js'
import type { Node } from '../../expr/node.js'
import { add, isZero, num, ONE, sub, sumOf, ZERO } from '../../expr/tree/arithmetic.js'
import { findAll } from '../../expr/tree/search.js'
import { substitute } from '../../expr/tree/substitute.js'
import { toComplexDigits } from '../../expr/values/decimal.js'
import { evaluate } from '../../expr/values/evaluate.js'
import { evaluateComplex } from '../../expr/values/evaluate-complex.js'
import * as complex from '../../number/complex.js'
import { TOLERANCE as ML_ROUNDING } from '../../special/mittag-leffler/evaluator.js'
import { contourValue, isContourShort } from './contour.js'
import { leadingPower } from './initial-terms.js'
import type { Inverse } from './solution.js'

/** Terms may exceed their sum by these factors, before doubles and before rounded roots lose digits that show. */
const MOST_CANCELLING = { doubles: 30, rounded: 1e13 }
const DIGITS = 17
const SPARE_DIGITS = 400
/** The relative error of a term of elementary functions, and that of their arguments. */
const ELEMENTARY_ROUNDING = 4 * Number.EPSILON
/** The relative change of the time by which a term's sensitivity to its arguments is measured. */
const NUDGE = 2 ** -40

/** One term of a part, with its coefficient worked out once. */
interface Term {
  readonly delay: Node
  readonly coefficient: complex.Complex
  readonly kernel: Node
}

export const holdsSeries = ({ parts }: Inverse): boolean =>
  [...parts].some(([, part]) => findAll(part, 'summation').length > 0)

/** An inverse, at a time `since` the start. A series is taken from its transform, by a contour integral. */
export class InverseValues {
  private readonly isSeries: boolean
  private readonly terms: readonly Term[]

  constructor(
    private readonly inverse: Inverse,
    private readonly plane: Plane,
  ) {
    this.isSeries = holdsSeries(inverse)
    this.terms = (this.isSeries ? [] : [...inverse.parts]).flatMap(([delay, part]) =>
      collect(expandIfSmall(part), plane.t).map(({ coefficient, kernel }) => ({
        delay,
        coefficient: longValue(coefficient),
        kernel,
      })),
    )
  }

  /** The value, right relative to itself or to `scale`, whichever is larger. At a jump it is the limit from the right. */
  at(since: Node, scale = 0): number {
    const beginning = [...this.inverse.parts].filter(([delay]) => lagAfter(delay, since) === 0)
    const begun = this.isSeries ? contourValue(this.inverse.quotients, since) : this.sumOfTerms(since, scale)
    return beginning.reduce((total, [delay]) => total + this.firstValue(delay), begun)
  }

  /** The same for a positive time and no delays. It is quicker, for the nodes of a quadrature. */
  atLag(lag: number, scale: number): number {
    const { sum, size } = totalOf(this.terms.map((term) => this.termAt(term, lag)))
    return !this.isSeries && keepsDigits(sum, size, scale) ? sum : this.at(num(lag), scale)
  }

  /**
   * The rounding error near a time, where no value exceeds `largest`. Each term f loses its own rounding, and passes
   * on that of its arguments, magnified by t f'/f. Terms that cancel further than doubles may are summed in long numbers.
   */
  roundingNear(since: Node, largest: number): number {
    let [error, size] = [0, 0]
    for (const [term, lag] of this.begunTerms(since)) {
      const [value, nudged] = [lag, lag * (1 + NUDGE)].map((time) => this.termAt(term, time))
      const orders = findAll(term.kernel, 'call').flatMap(({ name, args }) => (name === 'ml' ? evaluate(args[0]) : []))
      // The argument of a Mittag-Leffler function moves as t^alpha.
      const slope = complex.abs(complex.sub(nudged, value)) / NUDGE / Math.min(1, ...orders)
      error += (orders.length > 0 ? ML_ROUNDING : ELEMENTARY_ROUNDING) * (complex.abs(value) + slope)
      size += complex.abs(value)
    }
    // A term that overflows is left to long numbers too.
    const inDoubles = error * Math.min(1, (MOST_CANCELLING.doubles * largest) / size) || 0
    return inDoubles + Number.EPSILON * largest
  }

  /** Each with the time since its delay. */
  private begunTerms(since: Node): [Term, number][] {
    return this.terms.map((term): [Term, number] => [term, lagAfter(term.delay, since)]).filter(([, lag]) => lag > 0)
  }

  private termAt({ coefficient, kernel }: Term, lag: number): complex.Complex {
    return complex.mul(coefficient, evaluateComplex(kernel, [[this.plane.t, complex.complex(lag)]]))
  }

  /** Doubles are tried first, then long numbers. Rounded roots have too few digits for those, if the terms cancel far. */
  private sumOfTerms(since: Node, scale: number): number {
    const { parts, quotients, isRounded } = this.inverse
    const { sum, size } = totalOf(this.begunTerms(since).map(([term, lag]) => this.termAt(term, lag)))
    if (keepsDigits(sum, size, scale)) return sum
    if (isRounded && isContourShort(quotients, since)) return contourValue(quotients, since)
    const begun = [...parts].filter(([delay]) => lagAfter(delay, since) > 0)
    const { re } = longValue(sumOf(begun.map(([delay, part]) => substitute(part, [[this.plane.t, sub(since, delay)]]))))
    return isRounded && size > MOST_CANCELLING.rounded * Math.abs(re) ? contourValue(quotients, since) : re
  }

  /** The limit of a part as it begins: that of s Y(s) as s grows. */
  private firstValue(delay: Node): number {
    const { quotients, parts } = this.inverse
    const own = quotients.filter((each) => isZero(sub(each.delay, delay))).map((each) => ({ ...each, delay: ZERO }))
    const lead = leadingPower(own, this.plane.assumptions)
    // Leading terms that cancel leave it to the formula.
    if (!lead) return longValue(substitute(parts.get(delay) ?? ZERO, [[this.plane.t, ZERO]])).re
    const [coefficient, excess] = [evaluate(lead.coefficient), evaluate(add(lead.exponent, ONE))]
    return excess < 0 ? 0 : excess === 0 ? coefficient : coefficient * Number.POSITIVE_INFINITY
  }
}

/** The difference is taken exactly, and then rounded. */
const lagAfter = (delay: Node, since: Node): number => evaluate(isZero(delay) ? since : sub(since, delay))

function totalOf(values: readonly complex.Complex[]): { sum: number; size: number } {
  return {
    sum: values.reduce((total, { re }) => total + re, 0),
    size: values.reduce((total, value) => total + complex.abs(value), 0),
  }
}

const keepsDigits = (sum: number, size: number, scale: number): boolean =>
  Number.isFinite(size) && size <= MOST_CANCELLING.doubles * Math.max(Math.abs(sum), scale)

function longValue(node: Node): complex.Complex {
  const { re, im } = toComplexDigits(node, DIGITS, SPARE_DIGITS)
  return complex.complex(re.value.toNumber(), im.value.toNumber())
}
