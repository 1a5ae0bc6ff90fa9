/** The error functions are Mittag-Leffler functions, and inherit their series and asymptotic expansion. */
import * as long from '../../number/long.js'
import type { LongComplex } from '../../number/long-complex.js'
import * as complex from '../../number/long-complex.js'
import { rational } from '../../number/rational.js'
import { exp } from './elementary.js'
import { ml } from './mittag-leffler/index.js'

const halves = (count: number): LongComplex => complex.fromFraction(rational(count, 2), 2)

const isFarFromZero = (z: LongComplex, bits: number): boolean =>
  2 * z.re.size > Math.log2(bits) && z.re.size > z.im.size

/** erf z = z e^(-z^2) E_(1,3/2)(z^2). For a real z no terms cancel. */
export function erf(z: LongComplex, bits: number): LongComplex {
  if (isFarFromZero(z, bits)) return complex.sub(complex.ONE, erfc(z, bits), bits)
  // Near the imaginary axis the series cancels up to `bits` bits, and would magnify a rounded square as much.
  const square = complex.wholePower(complex.refine(z, 3 * bits), 2n, 3 * bits)
  const factor = complex.mul(z, exp(complex.neg(square), bits), bits)
  return complex.mul(factor, ml(complex.ONE, halves(3), complex.ONE, square, bits), bits)
}

/** erfc z = e^(-z^2) E_(1/2)(-z), for Re z > 0. */
export function erfc(z: LongComplex, bits: number): LongComplex {
  if (z.re.size < 1) return complex.sub(complex.ONE, erf(z, bits + 8), bits)
  if (long.sign(z.re) < 0) return complex.sub(complex.fromInteger(2), erfc(complex.neg(z), bits), bits)
  const decay = exp(complex.neg(complex.mul(z, z, bits)), bits)
  return complex.mul(decay, ml(halves(1), complex.ONE, complex.ONE, complex.neg(z), bits), bits)
}
