import { Fraction } from 'fraction.js'
import { LefflerError } from '../error.js'
import { checkLimit, LIMITS } from '../limits.js'

export { Fraction }

/** How a user may give an exact value. */
export type Exact = string | number | Fraction

/** A Fraction whose conversions hold at any size. Those of the base class fail once a part passes 1e308. */
export class SafeFraction extends Fraction {
  /** numerator/denominator, known to be in lowest terms with a positive denominator: no gcd is taken. */
  static reduced(numerator: bigint, denominator: bigint): SafeFraction {
    const fraction: SafeFraction = Object.create(SafeFraction.prototype)
    fraction.s = numerator < 0n ? -1n : 1n
    fraction.n = numerator * fraction.s
    fraction.d = denominator
    return fraction
  }

  override valueOf(): number {
    return toNumber(this)
  }

  toJSON(): string {
    return this.toFraction()
  }
}

export function rational(numerator: bigint | number, denominator: bigint | number = 1n): Fraction {
  return new Fraction(BigInt(numerator), BigInt(denominator))
}

export const isWhole = (x: Fraction): boolean => x.d === 1n

export const signOf = (x: Fraction): number => (x.n === 0n ? 0 : Number(x.s))

export function bitLength(n: bigint): number {
  const hex = (n < 0n ? -n : n).toString(16)
  return 4 * (hex.length - 1) + 32 - Math.clz32(Number.parseInt(hex[0], 16))
}

/** Below this many bits, Euclid's steps cost less than looking ahead does. */
const LEHMER_BITS = 256
const LEHMER_FROM = 1n << BigInt(LEHMER_BITS)

export function gcd(a: bigint, b: bigint): bigint {
  let [x, y] = [a < 0n ? -a : a, b < 0n ? -b : b]
  if (y > LEHMER_FROM) [x, y] = [y, x % y]
  if (y > LEHMER_FROM) [x, y] = shortened(x, y)
  while (y !== 0n) [x, y] = [y, x % y]
  return x
}

/** A short pair with the same gcd, for x > y. Euclid's steps are found from the leading 50 bits, and taken at once (Lehmer 1938). */
function shortened(larger: bigint, smaller: bigint): [bigint, bigint] {
  let [x, y, bits] = [larger, smaller, bitLength(larger)]
  while (bits > LEHMER_BITS && y !== 0n) {
    const dropped = BigInt(bits - 50)
    let [u, v] = [Number(x >> dropped), Number(y >> dropped)]
    if (u < 2 ** 46) {
      bits = u === 0 ? bitLength(x) : bits - 49 + Math.floor(Math.log2(u))
      continue
    }
    let [a, b, c, d] = [1, 0, 0, 1]
    while (v + c > 0 && v + d > 0) {
      const q = Math.floor((u + a) / (v + c))
      if (q !== Math.floor((u + b) / (v + d))) break
      ;[a, b, c, d, u, v] = [c, d, a - q * c, b - q * d, v, u - q * v]
    }
    ;[x, y] = b === 0 ? [y, x % y] : [BigInt(a) * x + BigInt(b) * y, BigInt(c) * x + BigInt(d) * y]
  }
  return [x, y]
}

/** The double nearest to x, whatever the size of its parts. */
export function toNumber({ s, n, d }: Fraction): number {
  if (n <= Number.MAX_SAFE_INTEGER && d <= Number.MAX_SAFE_INTEGER) return Number(s * n) / Number(d)
  // A quotient of 64 bits, its last one set if anything is left over, rounds as the true value does.
  const shift = 64 - bitLength(n) + bitLength(d)
  const [top, bottom] = shift > 0 ? [n << BigInt(shift), d] : [n, d << BigInt(-shift)]
  const quotient = (top / bottom) | (top % bottom === 0n ? 0n : 1n)
  const half = Math.trunc(shift / 2)
  return Number(s * quotient) * 2 ** -half * 2 ** (half - shift)
}

/** Refuses a number so long that arithmetic on it would seem to hang. */
export function checkDigits(x: Fraction): Fraction {
  if (x.n < 1e300 && x.d < 1e300) return x
  const digits = Math.max(bitLength(x.n), bitLength(x.d)) * Math.log10(2)
  checkLimit(digits, LIMITS.exactDigits, 'digits in an exact number', 'use smaller numbers or powers')
  return x
}

/** `12`, `-0.5` or `2e-3`, exactly. */
export function fromDecimal(text: string): Fraction {
  const [mantissa, exponent = '0'] = text.toLowerCase().split('e')
  const [whole, decimals = ''] = mantissa.split('.')
  const scale = Number(exponent) - decimals.length
  checkLimit(mantissa.length + Math.abs(scale), LIMITS.exactDigits, 'digits', 'write a shorter number')
  const digits = BigInt(whole + decimals)
  return scale >= 0 ? rational(digits * 10n ** BigInt(scale)) : rational(digits, 10n ** BigInt(-scale))
}

const LARGEST_GUESSED_DENOMINATOR = 1000

/** A double means its shortest decimal, unless it is the nearest double to a fraction with a small denominator. */
export function fromNumber(x: number): Fraction {
  if (!Number.isFinite(x)) throw new LefflerError('problem', `${x} is not an exact value; give a finite number`)
  const decimal = fromDecimal(String(x))
  if (decimal.d <= LARGEST_GUESSED_DENOMINATOR) return decimal
  for (let denominator = 3; denominator <= LARGEST_GUESSED_DENOMINATOR; denominator++) {
    const numerator = Math.round(x * denominator)
    if (numerator / denominator === x) return rational(numerator, denominator)
  }
  return decimal
}

/** x^k for a whole k. Powers of coprime parts are coprime, so no gcd is needed. */
export function wholePower(x: Fraction, k: bigint): Fraction {
  if (k < 0n) return wholePower(x.inverse(), -k)
  const bits = Math.max(bitLength(x.n), bitLength(x.d))
  if (bits > 1)
    checkLimit(Number(k) * (bits - 1) * Math.LOG10E * Math.LN2, LIMITS.exactDigits, 'digits', 'use a smaller power')
  const exponent = bits > 1 || k === 0n ? k : 2n - (k % 2n)
  return SafeFraction.reduced((x.s * x.n) ** exponent, x.d ** exponent)
}

/** The largest whole r with r^k <= n. */
export function floorRoot(n: bigint, k: bigint): bigint {
  if (n < 2n) return n
  if (k >= bitLength(n)) return 1n
  let root = 1n << (BigInt(bitLength(n)) / k + 1n)
  for (;;) {
    const next = ((k - 1n) * root + n / root ** (k - 1n)) / k
    if (next >= root) return root
    root = next
  }
}

/** first (first + step) ..., `count` factors in all. It goes by halves, so that the two sides stay balanced. */
export function progressionProduct(first: bigint, step: bigint, count: number): bigint {
  if (count < 2) return count === 1 ? first : 1n
  const half = count >> 1
  return progressionProduct(first, step, half) * progressionProduct(first + BigInt(half) * step, step, count - half)
}

export const factorial = (n: number): bigint => progressionProduct(1n, 1n, n)

/** The binomial coefficient for a whole n >= 0. It is zero unless 0 <= k <= n. */
export const choose = (n: number, k: number): bigint =>
  k < 0 || k > n ? 0n : progressionProduct(BigInt(n - k + 1), 1n, k) / factorial(k)
