/** Elementary functions of complex long numbers, on their principal branches. A real value is exactly real. */
import { LefflerError } from '../../error.js'
import type { Long } from '../../number/long.js'
import * as long from '../../number/long.js'
import type { LongComplex } from '../../number/long-complex.js'
import * as complex from '../../number/long-complex.js'
import { pi } from './constants.js'
import * as real from './real.js'

/** Whole exponents up to this size go by squaring. */
const SQUARING_BITS = 64

export class Pole extends LefflerError {
  constructor(what: string) {
    super('problem', `${what} is a pole, and has no value; evaluate at another point`)
  }
}

export function exp({ re, im }: LongComplex, bits: number): LongComplex {
  const { cos, sin } = real.cosSin(im, bits)
  return complex.scale({ re: cos, im: sin }, real.exp(re, bits), bits)
}

export function log(z: LongComplex, bits: number): LongComplex {
  if (complex.isZero(z)) throw new Pole('log(0)')
  return { re: real.log(complex.abs(z, bits), bits), im: real.atan2(z.im, z.re, bits) }
}

export function sqrt(z: LongComplex, bits: number): LongComplex {
  if (complex.mayBeZero(z)) return around(complex.bound(z) / 2)
  // The larger part is free of cancellation, and gives the other.
  const large = long.sqrt(long.shift(long.add(complex.abs(z, bits), long.abs(z.re), bits), -1), bits)
  const small = long.shift(long.div(z.im, large, bits), -1)
  if (z.re.mantissa >= 0n) return { re: large, im: small }
  if (!complex.isReal(z) && long.sign(z.im) === 0) return around(long.bound(large) + 1)
  return { re: long.abs(small), im: z.im.mantissa < 0n ? long.neg(large) : large }
}

/** Some complex number of modulus at most 2^size. */
const around = (size: number): LongComplex => ({ re: long.make(0n, 0, size), im: long.make(0n, 0, size) })

export function pow(base: LongComplex, exponent: LongComplex, bits: number): LongComplex {
  const doubled = complex.shift(exponent, 1)
  if (complex.isWhole(doubled) && doubled.re.size < SQUARING_BITS) {
    const halves = long.nearestInteger(doubled.re)
    const work = bits + Math.max(0, Math.ceil(doubled.re.size))
    return halves & 1n
      ? complex.wholePower(sqrt(base, work), halves, bits)
      : complex.wholePower(base, halves / 2n, bits)
  }
  if (complex.mayBeZero(base)) return powerOfZero(base, exponent)
  if (complex.isWhole(exponent) && complex.isReal(base) && long.sign(base.re) < 0) {
    const magnitude = pow(complex.neg(base), exponent, bits)
    return long.isWhole(long.shift(exponent.re, -1)) ? magnitude : complex.neg(magnitude)
  }
  return exp(complex.mul(exponent, log(base, bits), bits), bits)
}

function powerOfZero(base: LongComplex, exponent: LongComplex): LongComplex {
  const sign = long.sign(exponent.re)
  if (complex.isZero(base) && sign < 0) throw new Pole('a negative power of 0')
  if (complex.isZero(base) && sign > 0) return complex.ZERO
  const reach = complex.bound(base)
  if (sign <= 0 || reach > 0) return complex.UNKNOWN
  const least = long.toDouble(exponent.re) - 2 ** exponent.re.error
  return around(reach * least + Math.PI * Math.LOG2E * 2 ** long.bound(exponent.im))
}

function coshSinh(x: Long, bits: number): { cosh: Long; sinh: Long } {
  const reach = long.bound(x)
  if (2 * reach < -bits) return { cosh: long.widen(long.ONE, 2 * reach), sinh: long.widen(x, 3 * reach) }
  const work = bits + Math.max(0, Math.ceil(-reach))
  const up = real.exp(x, work)
  const down = real.exp(long.neg(x), work)
  return { cosh: long.shift(long.add(up, down, bits), -1), sinh: long.shift(long.sub(up, down, bits), -1) }
}

export function cosSin(z: LongComplex, bits: number): { cos: LongComplex; sin: LongComplex } {
  const { cos, sin } = real.cosSin(z.re, bits)
  if (complex.isReal(z)) return { cos: complex.real(cos), sin: complex.real(sin) }
  const { cosh, sinh } = coshSinh(z.im, bits)
  return {
    cos: { re: long.mul(cos, cosh, bits), im: long.neg(long.mul(sin, sinh, bits)) },
    sin: { re: long.mul(sin, cosh, bits), im: long.mul(cos, sinh, bits) },
  }
}

/** cos πz and sin πz. The whole part of z is taken off exactly, so the sine is exactly zero at whole numbers. */
export function cosSinPi(z: LongComplex, bits: number): { cos: LongComplex; sin: LongComplex } {
  if (z.re.size > 2 * bits) return { cos: complex.UNKNOWN, sin: complex.UNKNOWN }
  const whole = long.nearestInteger(z.re)
  const { cos, sin } = cosSin(complex.scale(complex.sub(z, complex.fromInteger(whole), bits), pi(bits), bits), bits)
  return whole & 1n ? { cos: complex.neg(cos), sin: complex.neg(sin) } : { cos, sin }
}

export const cos = (z: LongComplex, bits: number): LongComplex => cosSin(z, bits).cos

export const sin = (z: LongComplex, bits: number): LongComplex => cosSin(z, bits).sin

export function tan(z: LongComplex, bits: number): LongComplex {
  // Far from the real axis the quotient would overflow, and is ±i to within 4 e^(-2 |Im z|).
  if (long.sign(z.im) !== 0 && z.im.size > Math.log2(bits) + 2)
    return { re: long.isZero(z.re) ? z.re : long.make(0n, 0, -bits), im: long.make(BigInt(long.sign(z.im)), 0, -bits) }
  const { cos, sin } = cosSin(z, bits)
  return complex.div(sin, cos, bits)
}

export const cosh = (z: LongComplex, bits: number): LongComplex => cos(complex.timesI(z), bits)

export const sinh = (z: LongComplex, bits: number): LongComplex => complex.overI(sin(complex.timesI(z), bits))

export const tanh = (z: LongComplex, bits: number): LongComplex => complex.overI(tan(complex.timesI(z), bits))

/** sqrt(1 - z^2), with its cuts on the real axis beyond ±1. */
const cofunction = (z: LongComplex, bits: number): LongComplex =>
  complex.mul(sqrt(complex.sub(complex.ONE, z, bits), bits), sqrt(complex.add(complex.ONE, z, bits), bits), bits)

/** The angle with this cosine and sine: -i log(cos + i sin), or i log(cos - i sin) where that cancels less. */
function angle(cos: LongComplex, sin: LongComplex, bits: number): LongComplex {
  if (complex.isReal(cos) && complex.isReal(sin)) return complex.real(real.atan2(sin.re, cos.re, bits))
  const [ahead, back] = [complex.add, complex.sub].map((join) => join(cos, complex.timesI(sin), bits))
  return complex.size(ahead) < complex.size(back) ? complex.timesI(log(back, bits)) : complex.overI(log(ahead, bits))
}

export const asin = (z: LongComplex, bits: number): LongComplex => angle(cofunction(z, bits), z, bits)

export function acos(z: LongComplex, bits: number): LongComplex {
  // The reflection keeps the logarithm off its cut.
  if (long.sign(z.re) < 0) return complex.sub(complex.real(pi(bits)), acos(complex.neg(z), bits), bits)
  return angle(z, cofunction(z, bits), bits)
}

/** atan z = i (log(1 - iz) - log(1 + iz))/2. */
export function atan(z: LongComplex, bits: number): LongComplex {
  if (complex.isReal(z)) return complex.real(real.atan2(z.re, long.ONE, bits))
  const [minus, plus] = [complex.sub, complex.add].map((join) => join(complex.ONE, complex.timesI(z), bits))
  if (complex.isZero(minus) || complex.isZero(plus)) throw new Pole('atan(±i)')
  return complex.shift(complex.timesI(complex.sub(log(minus, bits), log(plus, bits), bits)), -1)
}
