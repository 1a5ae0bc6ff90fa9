import type { Long } from './long.js'
import * as long from './long.js'
import { type Fraction, rational } from './rational.js'

/**
 * A complex long number. Each part has its own error bound, so a real number stays exactly real,
 * and costs little more than a `Long`. Import the module whole: `complex.add(z, w, bits)`.
 */
export interface LongComplex {
  readonly re: Long
  readonly im: Long
  /** The value itself, where it is known to be rational. It decides poles and ties, and opens faster routes. */
  readonly exact?: Fraction
}

export const ZERO: LongComplex = { re: long.ZERO, im: long.ZERO, exact: rational(0) }
export const ONE: LongComplex = { re: long.ONE, im: long.ZERO, exact: rational(1) }
export const I: LongComplex = { re: long.ZERO, im: long.ONE }
export const UNKNOWN: LongComplex = { re: long.UNKNOWN, im: long.UNKNOWN }

/** Arithmetic stays exact on fractions whose parts are below this, where a gcd is cheap. */
const EXACT_BELOW = 1n << 128n

const isShort = (x?: Fraction): x is Fraction => x !== undefined && x.n < EXACT_BELOW && x.d < EXACT_BELOW

export const real = (re: Long): LongComplex => ({ re, im: long.ZERO })

export const fromInteger = (n: bigint | number): LongComplex => ({ ...real(long.fromInteger(n)), exact: rational(n) })

export const fromFraction = (exact: Fraction, bits: number): LongComplex => ({
  re: long.fromFraction(exact, bits),
  im: long.ZERO,
  exact,
})

/** z at a higher precision, if its exact value is known. */
export const refine = (z: LongComplex, bits: number): LongComplex => (z.exact ? fromFraction(z.exact, bits) : z)

export const isReal = (z: LongComplex): boolean => long.isZero(z.im)

export const isZero = (z: LongComplex): boolean => isReal(z) && long.isZero(z.re)

export const isWhole = (z: LongComplex): boolean => isReal(z) && long.isWhole(z.re)

export const mayBeZero = (z: LongComplex): boolean => long.sign(z.re) === 0 && long.sign(z.im) === 0

/** log2 of the modulus. */
export const size = (z: LongComplex): number => long.logSum(2 * z.re.size, 2 * z.im.size) / 2

/** log2 of a bound on the absolute error. */
export const error = (z: LongComplex): number => long.logSum(z.re.error, z.im.error)

/** log2 of a bound on the modulus. */
export const bound = (z: LongComplex): number => long.logSum(size(z), error(z))

/** z, with 2^more more error. A real number stays real. */
export const widen = (z: LongComplex, more: number): LongComplex => ({
  re: long.widen(z.re, more),
  im: isReal(z) ? z.im : long.widen(z.im, more),
})

export const neg = (z: LongComplex): LongComplex => ({ re: long.neg(z.re), im: long.neg(z.im), exact: z.exact?.neg() })

export const timesI = (z: LongComplex): LongComplex => ({ re: long.neg(z.im), im: z.re })

export const overI = (z: LongComplex): LongComplex => ({ re: z.im, im: long.neg(z.re) })

/** z 2^power. */
export const shift = (z: LongComplex, power: number): LongComplex => ({
  re: long.shift(z.re, power),
  im: long.shift(z.im, power),
})

export function add(z: LongComplex, w: LongComplex, bits: number): LongComplex {
  if (isShort(z.exact) && isShort(w.exact)) return fromFraction(z.exact.add(w.exact), bits)
  return { re: long.add(z.re, w.re, bits), im: isReal(w) ? z.im : long.add(z.im, w.im, bits) }
}

export const sub = (z: LongComplex, w: LongComplex, bits: number): LongComplex => add(z, neg(w), bits)

export const scale = (z: LongComplex, x: Long, bits: number): LongComplex => ({
  re: long.mul(z.re, x, bits),
  im: isReal(z) ? z.im : long.mul(z.im, x, bits),
})

export function mul(z: LongComplex, w: LongComplex, bits: number): LongComplex {
  if (isShort(z.exact) && isShort(w.exact)) return fromFraction(z.exact.mul(w.exact), bits)
  if (isReal(w)) return scale(z, w.re, bits)
  if (isReal(z)) return scale(w, z.re, bits)
  return add(scale(z, w.re, bits), timesI(scale(z, w.im, bits)), bits)
}

const norm = ({ re, im }: LongComplex, bits: number): Long =>
  long.add(long.mul(re, re, bits), long.mul(im, im, bits), bits)

export function div(z: LongComplex, w: LongComplex, bits: number): LongComplex {
  if (isShort(z.exact) && isShort(w.exact) && !isZero(w)) return fromFraction(z.exact.div(w.exact), bits)
  if (isReal(w)) return { re: long.div(z.re, w.re, bits), im: isReal(z) ? z.im : long.div(z.im, w.re, bits) }
  return div(mul(z, { re: w.re, im: long.neg(w.im) }, bits), real(norm(w, bits)), bits)
}

export const abs = (z: LongComplex, bits: number): Long => (isReal(z) ? long.abs(z.re) : long.sqrt(norm(z, bits), bits))

/** z^k, by squaring. */
export function wholePower(z: LongComplex, k: bigint, bits: number): LongComplex {
  if (k < 0n) return div(ONE, wholePower(z, -k, bits + 2), bits)
  if (k < 2n) return k === 0n ? ONE : z
  const half = wholePower(z, k >> 1n, bits + 2)
  return mul(k & 1n ? mul(half, z, bits + 2) : half, half, bits)
}

/**
 * c_0 + c_1 z + ..., by Estrin's pairing. A complex product can widen a rectangular bound by sqrt 2:
 * Horner's rule would chain one such product for each term, and this chains one for each halving.
 */
export function polynomial(coefficients: readonly LongComplex[], z: LongComplex, bits: number): LongComplex {
  if (coefficients.length < 2) return coefficients[0] ?? ZERO
  const pairs: LongComplex[] = []
  for (let k = 0; k < coefficients.length; k += 2)
    pairs.push(
      k + 1 < coefficients.length ? add(coefficients[k], mul(coefficients[k + 1], z, bits), bits) : coefficients[k],
    )
  return pairs.length === 1 ? pairs[0] : polynomial(pairs, mul(z, z, bits), bits)
}
