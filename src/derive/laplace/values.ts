/** The numbers of a solution whose symbols all have values. */
import { LefflerError } from '../../error.js'
import { add, isZero, num, ONE, sub, sumOf, ZERO } from '../../expr/arithmetic.js'
import { toComplexDigits } from '../../expr/decimal.js'
import { evaluate } from '../../expr/evaluate.js'
import { evaluateComplex } from '../../expr/evaluate-complex.js'
import { collect, expandIfSmall } from '../../expr/expand.js'
import type { Plane } from '../../expr/laplace/table.js'
import type { Node } from '../../expr/node.js'
import { findAll } from '../../expr/search.js'
import { substitute } from '../../expr/substitute.js'
import * as complex from '../../number/complex.js'
import { shortNumber } from '../../wording.js'
import { contourValue } from './contour.js'
import { leadingPower } from './initial-terms.js'
import type { Response } from './solution.js'

/** Terms may exceed their sum by these factors, before doubles and before rounded roots lose digits that show. */
const MOST_CANCELLING = { doubles: 30, rounded: 1e13 }
const DIGITS = 17
const SPARE_DIGITS = 400

/** One term of a part, with its coefficient worked out once. */
interface Term {
  readonly delay: Node
  readonly coefficient: complex.Complex
  readonly kernel: Node
}

export const holdsSeries = ({ parts }: Response): boolean =>
  [...parts].some(([, part]) => findAll(part, 'summation').length > 0)

function longValue(node: Node): complex.Complex {
  const { re, im } = toComplexDigits(node, DIGITS, SPARE_DIGITS)
  return complex.complex(re.value.toNumber(), im.value.toNumber())
}

/** An unknown as a function of time. Doubles are tried first, then long numbers. A series is taken from its transform. */
export function valuesOf(response: Response, plane: Plane, start: Node): (time: number) => number {
  const { t } = plane
  const { parts, quotients, convolutions, isRounded } = response
  const isSeries = holdsSeries(response)
  const terms = [...(isSeries ? [] : parts)].flatMap(([delay, part]): Term[] =>
    collect(expandIfSmall(part), t).map(({ coefficient, kernel }) => ({
      delay,
      coefficient: longValue(coefficient),
      kernel,
    })),
  )
  const closedValue = (since: Node): number => {
    const hasBegun = (delay: Node): boolean => evaluate(sub(since, delay)) > 0
    const values = terms
      .filter(({ delay }) => hasBegun(delay))
      .map(({ delay, coefficient, kernel }) =>
        complex.mul(coefficient, evaluateComplex(kernel, [[t, complex.complex(evaluate(sub(since, delay)))]])),
      )
    const size = values.reduce((total, value) => total + complex.abs(value), 0)
    const plain = values.reduce((total, { re }) => total + re, 0)
    if (Number.isFinite(size) && size <= MOST_CANCELLING.doubles * Math.abs(plain)) return plain
    const { re } = longValue(
      sumOf([...parts].map(([delay, part]) => (hasBegun(delay) ? substitute(part, [[t, sub(since, delay)]]) : ZERO))),
    )
    return isRounded && size > MOST_CANCELLING.rounded * Math.abs(re) ? contourValue(quotients, since) : re
  }
  return (time) => {
    const since = time === evaluate(start) ? ZERO : sub(num(time), start)
    const jumps = [...parts].map(([delay]) =>
      evaluate(sub(since, delay)) === 0 ? firstValue(response, delay, plane) : 0,
    )
    const memory = isZero(since) ? 0 : evaluate(convolutions, [[t, time]])
    const value = memory + (isSeries ? contourValue(quotients, since) : closedValue(since))
    if (Number.isFinite(value) || Number.isNaN(value)) return jumps.reduce((a, b) => a + b, value)
    throw new LefflerError(
      'limit',
      `the solution overflows a double at ${t} = ${shortNumber(time)}; take digits of its formula, with toDecimal`,
    )
  }
}

/** The limit of a part as it begins: that of s Y(s) as s grows. */
function firstValue({ quotients, parts }: Response, delay: Node, { t, assumptions }: Plane): number {
  const own = quotients.filter((each) => isZero(sub(each.delay, delay))).map((each) => ({ ...each, delay: ZERO }))
  const lead = leadingPower(own, assumptions)
  // Leading terms that cancel leave it to the formula.
  if (!lead) return longValue(substitute(parts.get(delay) ?? ZERO, [[t, ZERO]])).re
  const [coefficient, excess] = [evaluate(lead.coefficient), evaluate(add(lead.exponent, ONE))]
  return excess < 0 ? 0 : excess === 0 ? coefficient : coefficient * Number.POSITIVE_INFINITY
}
