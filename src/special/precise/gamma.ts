import * as long from '../../number/long.js'
import type { LongComplex } from '../../number/long-complex.js'
import * as complex from '../../number/long-complex.js'
import { type Fraction, factorial, progressionProduct } from '../../number/rational.js'
import { pi } from './constants.js'
import { cosSinPi, exp, log, Pole } from './elementary.js'
import { stirlingFrom, stirlingTail } from './stirling.js'

/** Whole arguments up to this size are multiplied out. */
const LARGEST_PRODUCT = 2000
/** From here on the Bernoulli numbers cost more than the series for a fraction. Tuned. */
const FRACTION_SERIES_BITS = 2000

export const isGammaPole = (z: LongComplex): boolean => complex.isWhole(z) && z.re.mantissa <= 0n

/** z (z + 1) ... (z + count - 1). */
export function rising(z: LongComplex, count: number, bits: number): LongComplex {
  if (z.exact && z.exact.d < 1n << 64n) {
    const { s, n, d } = z.exact
    const top = long.fromInteger(progressionProduct(s * n, d, count))
    return complex.real(long.div(top, long.fromInteger(d ** BigInt(count)), bits))
  }
  const product = (from: number, to: number): LongComplex => {
    if (to - from === 1) return { re: long.add(z.re, long.fromInteger(from), bits), im: z.im }
    const middle = (from + to) >> 1
    return complex.mul(product(from, middle), product(middle, to), bits)
  }
  return count === 0 ? complex.ONE : product(0, count)
}

/** z as a count, if it is a whole number from 0 to LARGEST_PRODUCT. */
function smallCount(z: LongComplex): number | undefined {
  const count = complex.isWhole(z) ? long.toDouble(z.re) : -1
  return count >= 0 && count <= LARGEST_PRODUCT ? count : undefined
}

/** Γ(x) = N^x e^-N Σ N^k / (x)_(k+1), to within e^-N for 0 < x < 1 after 3N terms of short products. */
function fractionGamma(x: Fraction, bits: number): LongComplex {
  const cut = BigInt(Math.ceil(bits * Math.LN2))
  let [term, sum] = [(x.d << BigInt(bits)) / x.n, 0n]
  for (let k = 1n; k < 3n * cut; k++) {
    sum += term
    term = (term * (cut * x.d)) / (x.n + k * x.d)
  }
  const end = complex.fromInteger(cut)
  const factor = exp(complex.sub(complex.mul(complex.fromFraction(x, bits), log(end, bits), bits), end, bits), bits)
  const value = complex.scale(factor, long.make(sum, -bits), bits)
  return complex.widen(value, complex.size(value) - bits + 2 + Math.log2(bits))
}

/** Γ(z) for Re z >= 0: Stirling's series at w = z + n, divided by the rising factorial. */
function rightGamma(z: LongComplex, bits: number): LongComplex {
  const whole = smallCount(z)
  if (whole) return complex.real(long.make(factorial(whole - 1), 0, -Infinity, bits))
  if (complex.error(z) > -1) return complex.UNKNOWN
  const work = bits + 24 + Math.ceil(Math.min(64, Math.max(0, complex.size(z))))
  if (bits > FRACTION_SERIES_BITS && z.exact && z.exact.d > 1n && z.exact.d < 1n << 64n && z.exact.lt(bits)) {
    const part = z.exact.mod(1)
    const steps = rising(complex.fromFraction(part, work), Number(z.exact.n / z.exact.d), work)
    return complex.mul(fractionGamma(part, work), steps, bits)
  }
  const n = Math.max(0, Math.ceil(stirlingFrom(work) - long.toDouble(z.re)))
  const w = complex.add(complex.refine(z, work), complex.fromInteger(n), work)
  const power = complex.mul(complex.sub(w, complex.shift(complex.ONE, -1), work), log(w, work), work)
  const exponent = complex.add(complex.sub(power, w, work), stirlingTail(-1, w, work), work)
  const rootTwoPi = long.sqrt(long.shift(pi(work), 1), work)
  return complex.div(complex.scale(exp(exponent, work), rootTwoPi, work), rising(z, n, work), bits)
}

/** 1/Γ(z) = Γ(1 - z) sin(πz)/π. */
function reflected(z: LongComplex, bits: number): LongComplex {
  const mirror = rightGamma(complex.sub(complex.ONE, z, bits), bits)
  return complex.div(complex.mul(mirror, cosSinPi(z, bits).sin, bits), complex.real(pi(bits)), bits)
}

export function gamma(z: LongComplex, bits: number): LongComplex {
  if (isGammaPole(z)) throw new Pole(`gamma(${long.toDouble(z.re)})`)
  return long.sign(z.re) > 0 ? rightGamma(z, bits) : complex.div(complex.ONE, reflected(z, bits), bits)
}

/** 1/Γ(z), which is zero at 0, -1, -2, ... */
export function reciprocalGamma(z: LongComplex, bits: number): LongComplex {
  if (isGammaPole(z)) return complex.ZERO
  return long.sign(z.re) > 0 ? complex.div(complex.ONE, rightGamma(z, bits), bits) : reflected(z, bits)
}

/** B(a, b) = Γ(a) Γ(b)/Γ(a + b). With a whole b it is rational in a, and may be finite at a pole of Γ(a). */
export function beta(a: LongComplex, b: LongComplex, bits: number): LongComplex {
  const count = smallCount(b)
  if (count) return complex.div(gamma(b, bits), rising(a, count, bits), bits)
  if (smallCount(a)) return beta(b, a, bits)
  const top = complex.mul(gamma(a, bits), gamma(b, bits), bits)
  return complex.mul(top, reciprocalGamma(complex.add(a, b, bits), bits), bits)
}

/** Γ(n + 1)/(Γ(k + 1) Γ(n - k + 1)). With a whole k it is a polynomial in n, or zero. */
export function binomial(n: LongComplex, k: LongComplex, bits: number): LongComplex {
  const next = (z: LongComplex): LongComplex => complex.add(z, complex.ONE, bits)
  const [lower, rest] = [next(k), next(complex.sub(n, k, bits))]
  if (isGammaPole(lower)) return complex.ZERO
  const count = smallCount(k)
  if (count !== undefined) return complex.div(rising(rest, count, bits), gamma(lower, bits), bits)
  if (complex.isWhole(k) && isGammaPole(next(n))) {
    const positive = binomial(complex.neg(rest), k, bits)
    return long.isWhole(long.shift(k.re, -1)) ? positive : complex.neg(positive)
  }
  const bottom = complex.mul(reciprocalGamma(lower, bits), reciprocalGamma(rest, bits), bits)
  return complex.mul(gamma(next(n), bits), bottom, bits)
}
