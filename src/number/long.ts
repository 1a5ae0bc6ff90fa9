import { LefflerError } from '../error.js'
import { bitLength, type Fraction } from './rational.js'

/**
 * The number mantissa 2^exponent, with a bound on its error: a ball, as in Arb (Johansson 2017).
 * Each operation takes its precision in bits, and widens the bound by what it inherits and what it rounds off.
 * Import the module whole: `long.add(x, y, bits)`.
 */
export interface Long {
  readonly mantissa: bigint
  readonly exponent: number
  /** log2 of the absolute value. */
  readonly size: number
  /** log2 of the bound on the absolute error: -Infinity if exact, Infinity if nothing is known. */
  readonly error: number
}

/** The largest `size`. It keeps exponents whole in a double, and within the range of a Decimal. */
export const MAX_SIZE = 1e15

export const ZERO: Long = { mantissa: 0n, exponent: 0, size: -Infinity, error: -Infinity }
export const ONE: Long = { mantissa: 1n, exponent: 0, size: 0, error: -Infinity }
/** What an operation gives when its argument is too wide, such as a divisor that may be zero. */
export const UNKNOWN: Long = { ...ZERO, error: Infinity }

export const bitsFor = (digits: number): number => Math.ceil(digits * Math.log2(10))

export const overflow = (): LefflerError =>
  new LefflerError('limit', 'a value overflows, beyond 10^(3e14); use a smaller argument, or work with its logarithm')

/** log2(2^a + 2^b). */
export function logSum(a: number, b: number): number {
  const [high, gap] = [Math.max(a, b), Math.abs(a - b)]
  return gap < 50 ? high + Math.log1p(Math.exp(-gap * Math.LN2)) * Math.LOG2E : high
}

function sizeOf(n: bigint): number {
  const near = Math.abs(Number(n))
  if (near < Infinity) return Math.log2(near)
  const dropped = bitLength(n) - 64
  return dropped + sizeOf(n >> BigInt(dropped))
}

/** mantissa 2^exponent, cut to `bits` bits. */
export function make(mantissa: bigint, exponent: number, error = -Infinity, bits = Infinity): Long {
  if (Number.isNaN(error)) return make(mantissa, exponent, Infinity, bits)
  const length = sizeOf(mantissa)
  const size = length + exponent
  if (size > MAX_SIZE) throw overflow()
  if (size < -MAX_SIZE) return { ...ZERO, error: logSum(error, size) }
  const excess = Math.floor(length) - bits
  if (excess <= 0) return { mantissa, exponent, size, error }
  const isLossless = error === -Infinity && BigInt.asUintN(excess, mantissa) === 0n
  const last = exponent + excess
  return { mantissa: mantissa >> BigInt(excess), exponent: last, size, error: isLossless ? error : logSum(error, last) }
}

export const fromInteger = (n: bigint | number): Long => make(BigInt(n), 0)

/** The exact binary value of a finite double. */
export function fromDouble(x: number): Long {
  if (Number.isInteger(x)) return fromInteger(x)
  const exponent = Math.max(-1074, Math.floor(Math.log2(Math.abs(x))) - 53)
  return make(BigInt(x / 2 ** exponent), exponent)
}

export const fromFraction = ({ s, n, d }: Fraction, bits: number): Long => div(fromInteger(s * n), fromInteger(d), bits)

/** The double nearest to the midpoint. */
export function toDouble({ mantissa, exponent, size }: Long): number {
  const sign = mantissa < 0n ? -1 : 1
  if (size < -1080 || size > 1030) return size < 0 ? 0 : sign * Infinity
  const whole = mantissa < 0n ? -mantissa : mantissa
  const dropped = Math.max(bitLength(whole) - 53, -1074 - exponent)
  if (dropped <= 0) return Number(mantissa) * 2 ** exponent
  const kept = whole >> BigInt(dropped)
  const beyondHalf = BigInt.asUintN(dropped, whole) - (1n << BigInt(dropped - 1))
  const carry = beyondHalf === 0n ? kept & 1n : beyondHalf > 0n ? 1n : 0n
  return sign * Number(kept + carry) * 2 ** (exponent + dropped)
}

/** floor(x 2^bits). */
export const toFixed = (x: Long, bits: number): bigint =>
  x.mantissa === 0n ? 0n : x.mantissa << BigInt(x.exponent + bits)

export const nearestInteger = (x: Long): bigint => (toFixed(x, 1) + 1n) >> 1n

export const isZero = (x: Long): boolean => x.mantissa === 0n && x.error === -Infinity

/** Whether x is exactly a whole number. */
export const isWhole = (x: Long): boolean =>
  x.error === -Infinity &&
  (x.mantissa === 0n || x.exponent >= 0 || (x.size >= 0 && BigInt.asUintN(-x.exponent, x.mantissa) === 0n))

/** The sign where it is certain, else 0. */
export const sign = (x: Long): number => (x.size > x.error + 1 ? (x.mantissa < 0n ? -1 : 1) : 0)

/** log2 of a bound on the absolute value. */
export const bound = (x: Long): number => logSum(x.size, x.error)

/** x, with 2^error more error. */
export const widen = (x: Long, error: number): Long => ({ ...x, error: logSum(x.error, error) })

export const midpoint = (x: Long): Long => ({ ...x, error: -Infinity })

export const round = (x: Long, bits: number): Long => make(x.mantissa, x.exponent, x.error, bits)

export const neg = (x: Long): Long => ({ mantissa: -x.mantissa, exponent: x.exponent, size: x.size, error: x.error })

export const abs = (x: Long): Long => (x.mantissa < 0n ? neg(x) : x)

/** x 2^power. */
export const shift = (x: Long, power: number): Long => make(x.mantissa, x.exponent + power, x.error + power)

export function add(x: Long, y: Long, bits: number): Long {
  if (x.size < y.size) return add(y, x, bits)
  const error = logSum(x.error, y.error)
  if (y.mantissa === 0n || y.size < x.size - bits - 2) return make(x.mantissa, x.exponent, logSum(error, y.size), bits)
  const gap = x.exponent - y.exponent
  return gap > 0
    ? make((x.mantissa << BigInt(gap)) + y.mantissa, y.exponent, error, bits)
    : make(x.mantissa + (y.mantissa << BigInt(-gap)), x.exponent, error, bits)
}

export const sub = (x: Long, y: Long, bits: number): Long => add(x, neg(y), bits)

export function mul(x: Long, y: Long, bits: number): Long {
  const error = logSum(x.error + bound(y), y.error + x.size)
  return make(x.mantissa * y.mantissa, x.exponent + y.exponent, error, bits)
}

export function div(x: Long, y: Long, bits: number): Long {
  if (isZero(y)) throw new LefflerError('problem', 'division by zero; the expression has a pole here')
  if (y.mantissa === 0n) return UNKNOWN
  // |x/y - x'/y'| <= (dx + |x/y| dy) / (|y| - dy).
  const least = sign(y) === 0 ? -Infinity : y.size + Math.log2(1 - Math.exp((y.error - y.size) * Math.LN2))
  const error = logSum(x.error, x.size - y.size + y.error) - least
  if (x.mantissa === 0n) return make(0n, 0, error)
  const lift = Math.max(0, bits + 1 - Math.floor(x.size - x.exponent - (y.size - y.exponent)))
  const top = x.mantissa << BigInt(lift)
  const quotient = top / y.mantissa
  const exponent = x.exponent - y.exponent - lift
  const isExact = error === -Infinity && quotient * y.mantissa === top
  return make(quotient, exponent, isExact ? error : logSum(error, exponent), bits)
}

/** The square root of the part of x that is not negative. */
export function sqrt(x: Long, bits: number): Long {
  if (sign(x) <= 0) return make(0n, 0, bound(x) / 2)
  const exponent = Math.min(Math.floor(x.size / 2) - bits - 1, Math.floor(x.exponent / 2))
  const square = toFixed(x, -2 * exponent)
  const root = floorSqrt(square, Math.ceil(x.size) - 2 * exponent)
  const inherited = x.error - x.size / 2
  return make(root, exponent, root * root === square ? inherited : logSum(inherited, exponent), bits)
}

/** One Newton step doubles the digits of the root of the leading half. n has about `length` bits. */
function floorSqrt(n: bigint, length: number): bigint {
  if (length <= 50) return BigInt(Math.floor(Math.sqrt(Number(n))))
  const quarter = (length >> 2) - 2
  const guess = floorSqrt(n >> BigInt(2 * quarter), length - 2 * quarter) << BigInt(quarter)
  const root = (guess + n / guess) >> 1n
  return root * root > n ? root - 1n : root
}

/** x^k, by squaring. */
export function wholePower(x: Long, k: bigint, bits: number): Long {
  if (k < 0n) return div(ONE, wholePower(x, -k, bits + 2), bits)
  if (k < 2n) return k === 0n ? ONE : x
  const half = wholePower(x, k >> 1n, bits + 2)
  return mul(k & 1n ? mul(half, x, bits + 2) : half, half, bits)
}
