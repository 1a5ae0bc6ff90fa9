import { Decimal } from 'decimal.js'
import type { Long } from './long.js'
import * as long from './long.js'
import type { Fraction } from './rational.js'

export { Decimal }

/** The constructor decides the precision of later arithmetic, so each result has a clone that keeps its digits. */
const withDigits = (digits: number): typeof Decimal => Decimal.clone({ defaults: true, precision: digits })

/** x, correctly rounded to `digits` significant digits. A tie goes away from zero. */
export function fractionToDecimal({ s, n, d }: Fraction, digits: number): Decimal {
  return withDigits(digits).div(String(s * n), String(d))
}

/** The midpoint of x, rounded to `digits` significant digits. */
export function longToDecimal(x: Long, digits: number): Decimal {
  const Rounded = withDigits(digits)
  if (x.mantissa === 0n) return new Rounded(0)
  // The leading digits, cut towards zero, round as the whole number does.
  const places = digits + 3 - Math.floor(x.size * Math.log10(2))
  const bits = Math.ceil(Math.max(long.bitsFor(digits), x.size - x.exponent)) * 2 + 64
  const power = long.wholePower(long.fromInteger(5), BigInt(Math.abs(places)), bits)
  const scaled = (places < 0 ? long.div : long.mul)(long.abs(long.midpoint(x)), power, bits)
  return new Rounded(`${x.mantissa < 0n ? '-' : ''}${long.toFixed(scaled, places)}e${-places}`).toSignificantDigits(
    digits,
  )
}

/** x to `digits` significant digits, if every number within its error bound rounds alike. */
export function certainDecimal(x: Long, digits: number): Decimal | undefined {
  if (x.error === -Infinity) return longToDecimal(x, digits)
  const bits = long.bitsFor(digits)
  if (!(x.size - x.error > bits)) return undefined
  const radius = long.make(1n, Math.ceil(Math.max(x.error, x.size - 3 * bits - 64)) + 1)
  const [low, high] = [long.sub, long.add].map((move) => longToDecimal(move(x, radius, 3 * bits + 80), digits))
  return low.eq(high) ? low : undefined
}
