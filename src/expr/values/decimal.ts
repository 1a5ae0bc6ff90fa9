import { LefflerError } from '../../error.js'
import { checkLimit } from '../../limits.js'
import { certainDecimal, Decimal, fractionToDecimal, longToDecimal } from '../../number/decimal.js'
import * as long from '../../number/long.js'
import * as complex from '../../number/long-complex.js'
import type { Node } from '../node.js'
import { longScope } from '../precise/evaluate.js'
import { toText } from '../printing/text.js'
import { findAll, findCalls } from '../tree/search.js'

/** A real number with every digit right, or one that could not be told from zero. */
export interface Digits {
  readonly value: Decimal
  /** Set if `value` is 0 only as far as was computed: the true value is below 10^-zeroTo in size. */
  readonly zeroTo?: number
}

export interface ComplexDigits {
  readonly re: Digits
  readonly im: Digits
}

const MAX_DIGITS = 10_000
const GUARD_BITS = 48
/** The working precision rises to twice the digits asked for, plus these: fewer where a digit costs more. */
const SPARE_DIGITS = { closed: 2500, series: 600, integral: 60, otherPart: 60 }

function spareDigits(node: Node): number {
  if (findAll(node, 'integral').length > 0) return SPARE_DIGITS.integral
  const hasSeries = findAll(node, 'summation').length > 0 || findCalls(node, 'ml').length > 0
  return hasSeries ? SPARE_DIGITS.series : SPARE_DIGITS.closed
}

/**
 * Both parts of a closed expression, rounded to `digits` significant digits. The working precision is doubled
 * until the error bound leaves one rounding; `spare` limits the digits spent on that.
 */
export function toComplexDigits(node: Node, digits: number, spare = spareDigits(node)): ComplexDigits {
  if (!Number.isInteger(digits) || digits < 1)
    throw new LefflerError('problem', `${digits} is not a number of digits; give a whole number from 1`)
  checkLimit(digits, MAX_DIGITS, 'digits', 'ask for fewer')
  const bitsWith = (more: number): number => long.bitsFor(2 * digits + more) + GUARD_BITS
  const cap = bitsWith(spare)
  for (let bits = long.bitsFor(digits) + GUARD_BITS; ; bits = 3 * bits > cap ? cap : 2 * bits) {
    const value = longScope(bits, [], bits === cap).value(node)
    if (value.exact) return { re: { value: fractionToDecimal(value.exact, digits) }, im: { value: new Decimal(0) } }
    const [re, im] = [value.re, value.im].map((part) => certainDecimal(part, digits))
    if (re && im) return { re: { value: re }, im: { value: im } }
    // Conjugate terms leave a part that is truly zero. Beside a sure part, it is not chased up to the cap.
    const open = re ? value.im : value.re
    const isLopsided =
      (re ?? im)?.isZero() === false &&
      long.sign(open) === 0 &&
      open.error < Math.min(0, complex.size(value)) - bitsWith(SPARE_DIGITS.otherPart)
    if (bits === cap || isLopsided)
      return { re: lastWord(node, value.re, digits), im: lastWord(node, value.im, digits) }
  }
}

/** What can be said of one part at the highest working precision. */
function lastWord(node: Node, x: long.Long, digits: number): Digits {
  const certain = certainDecimal(x, digits)
  if (certain) return { value: certain }
  // So many digits, and still two roundings: it is a tie, which goes away from zero as that of a fraction does.
  if (x.size - x.error > long.bitsFor(digits) + GUARD_BITS / 2)
    return { value: longToDecimal(long.add(x, long.make(BigInt(long.sign(x)), Math.ceil(x.error)), Infinity), digits) }
  const refusal = (code: 'problem' | 'limit', reason: string): LefflerError =>
    new LefflerError(code, `${toText(node)} ${reason}`)
  if (x.error === Infinity)
    throw refusal('problem', 'has a pole here, or is too near one to tell; evaluate at another point')
  if (long.bound(x) < -long.MAX_SIZE / 2)
    throw refusal('limit', 'underflows, below 10^(-1e14); work with its logarithm')
  const zeroTo = Math.floor(-long.bound(x) * Math.log10(2))
  if (zeroTo >= digits) return { value: new Decimal(0), zeroTo }
  throw refusal('limit', 'loses too many digits to cancellation or to a branch cut; simplify it first')
}

/** The real value of a closed expression. An imaginary part that cannot be told from zero is dropped. */
export function toDigits(node: Node, digits: number, spare?: number): Digits {
  const { re, im } = toComplexDigits(node, digits, spare)
  if (im.value.isZero()) return re
  throw new LefflerError('problem', `${toText(node)} is complex; evaluate it as a complex number`)
}

/** The real value to `digits` significant digits, all right. It is 0 also for "zero to N digits": see `toDigits`. */
export const toDecimal = (node: Node, digits: number): Decimal => toDigits(node, digits).value
