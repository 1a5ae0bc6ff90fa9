/** The numbers of a solution whose symbols all have values. */
import { LefflerError } from '../../error.js'
import { add, isZero, num, ONE, sub, sumOf, ZERO } from '../../expr/arithmetic.js'
import { asLine, gather } from '../../expr/calculus/switches.js'
import { toComplexDigits } from '../../expr/decimal.js'
import { evaluate, evaluatorAlong } from '../../expr/evaluate.js'
import { evaluateComplex } from '../../expr/evaluate-complex.js'
import { collect, expandIfSmall } from '../../expr/expand.js'
import type { Plane } from '../../expr/laplace/table.js'
import type { Node } from '../../expr/node.js'
import { findAll } from '../../expr/search.js'
import { substitute } from '../../expr/substitute.js'
import * as complex from '../../number/complex.js'
import { tanhSinh } from '../../special/tanh-sinh.js'
import { shortNumber } from '../../wording.js'
import { contourValue, isContourShort } from './contour.js'
import { leadingPower } from './initial-terms.js'
import type { Inverse, Response } from './solution.js'

/** Terms may exceed their sum by these factors, before doubles and before rounded roots lose digits that show. */
const MOST_CANCELLING = { doubles: 30, rounded: 1e13 }
export const CONVOLUTION_ERROR = 1e-10
const MOST_PARTS = 200
const DIGITS = 17
const SPARE_DIGITS = 400

/** One term of a part, with its coefficient worked out once. */
interface Term {
  readonly delay: Node
  readonly coefficient: complex.Complex
  readonly kernel: Node
}

export const holdsSeries = ({ parts }: Inverse): boolean =>
  [...parts].some(([, part]) => findAll(part, 'summation').length > 0)

function longValue(node: Node): complex.Complex {
  const { re, im } = toComplexDigits(node, DIGITS, SPARE_DIGITS)
  return complex.complex(re.value.toNumber(), im.value.toNumber())
}

function termsIn({ parts }: Inverse, t: string): Term[] {
  return [...parts].flatMap(([delay, part]) =>
    collect(expandIfSmall(part), t).map(({ coefficient, kernel }) => ({
      delay,
      coefficient: longValue(coefficient),
      kernel,
    })),
  )
}

const termAt = ({ coefficient, kernel }: Term, t: string, since: number): complex.Complex =>
  complex.mul(coefficient, evaluateComplex(kernel, [[t, complex.complex(since)]]))

/** The convolution as a function of time, by quadrature between the forcing's switches. */
function convolutionOf(
  { impulse, forcing }: Response['impulses'][number],
  t: string,
  start: number,
): (time: number) => number {
  const terms = holdsSeries(impulse) ? undefined : termsIn(impulse, t)
  const response = (lag: number): number =>
    terms
      ? terms.reduce((total, term) => total + termAt(term, t, lag).re, 0)
      : contourValue(impulse.quotients, num(lag))
  const f = evaluatorAlong(forcing, t, new Map())
  const switches = gather(forcing, t)
    .flatMap((part) => asLine(part, t)?.zero ?? [])
    .map((zero) => evaluate(zero))
  return (time) => {
    const cuts = [start, ...switches.filter((x) => start < x && x < time).sort((a, b) => a - b), time]
    const pieces = cuts
      .slice(1)
      .map((end, k) =>
        tanhSinh((x, _, toEnd) => response(time - end + toEnd) * f(x), cuts[k], end, CONVOLUTION_ERROR / 10),
      )
    if (pieces.every(({ value, error }) => error <= CONVOLUTION_ERROR * Math.abs(value)))
      return pieces.reduce((total, { value }) => total + value, 0)
    return Number.NaN
  }
}

/** An unknown as a function of time. Doubles are tried first, then long numbers. A series is taken from its transform. */
export function valuesOf(response: Response, plane: Plane, start: Node): (time: number) => number {
  const { t } = plane
  const { parts, quotients, convolutions, impulses, isRounded } = response
  const isSeries = holdsSeries(response)
  const terms = isSeries ? [] : termsIn(response, t)
  const memories = impulses.map((each) => convolutionOf(each, t, evaluate(start)))
  const memoryAt = (time: number): number => {
    const value = memories.reduce((total, memory) => total + memory(time), 0)
    // The general quadrature also finds curved switches and poles, but is too slow for a long formula.
    return Number.isNaN(value) && convolutions.parts < MOST_PARTS ? evaluate(convolutions, [[t, time]]) : value
  }
  const closedValue = (since: Node): number => {
    const hasBegun = (delay: Node): boolean => evaluate(sub(since, delay)) > 0
    const values = terms
      .filter(({ delay }) => hasBegun(delay))
      .map((term) => termAt(term, t, evaluate(sub(since, term.delay))))
    const size = values.reduce((total, value) => total + complex.abs(value), 0)
    const plain = values.reduce((total, { re }) => total + re, 0)
    if (Number.isFinite(size) && size <= MOST_CANCELLING.doubles * Math.abs(plain)) return plain
    if (isRounded && isContourShort(quotients, since)) return contourValue(quotients, since)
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
    const memory = isZero(since) ? 0 : memoryAt(time)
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
