import { LefflerError } from '../../error.js'
import * as long from '../../number/long.js'
import type { LongComplex } from '../../number/long-complex.js'
import * as complex from '../../number/long-complex.js'
import * as elementary from '../../special/precise/elementary.js'
import { erf, erfc } from '../../special/precise/erf.js'
import { beta, binomial, gamma } from '../../special/precise/gamma.js'
import { ml } from '../../special/precise/mittag-leffler/index.js'
import { polygamma } from '../../special/precise/polygamma.js'
import type { FunctionName } from '../node.js'
import { realPart } from './scope.js'

type LongFunction = (args: readonly LongComplex[], bits: number) => LongComplex

const unary =
  (f: (z: LongComplex, bits: number) => LongComplex): LongFunction =>
  ([z], bits) =>
    f(z, bits)

function sign(z: LongComplex, bits: number): LongComplex {
  if (complex.mayBeZero(z)) return complex.isZero(z) ? z : complex.UNKNOWN
  return complex.isReal(z)
    ? complex.fromInteger(long.sign(z.re))
    : complex.div(z, complex.real(complex.abs(z, bits)), bits)
}

const { sqrt, log } = elementary

/** asinh z = log(z + sqrt(z^2 + 1)), taken on the right half plane, where the sum does not cancel. */
function asinh(z: LongComplex, bits: number): LongComplex {
  if (long.sign(z.re) < 0) return complex.neg(asinh(complex.neg(z), bits))
  if (!complex.isReal(z)) return complex.overI(elementary.asin(complex.timesI(z), bits))
  return log(complex.add(z, sqrt(complex.add(complex.mul(z, z, bits), complex.ONE, bits), bits), bits), bits)
}

/** acosh z = log(z + sqrt(z + 1) sqrt(z - 1)). */
function acosh(z: LongComplex, bits: number): LongComplex {
  const [above, below] = [complex.add, complex.sub].map((join) => sqrt(join(z, complex.ONE, bits), bits))
  return log(complex.add(z, complex.mul(above, below, bits), bits), bits)
}

/** atanh z = (log(1 + z) - log(1 - z))/2. */
function atanh(z: LongComplex, bits: number): LongComplex {
  const [plus, minus] = [complex.add, complex.sub].map((join) => join(complex.ONE, z, bits))
  if (complex.isZero(plus) || complex.isZero(minus)) throw new elementary.Pole('atanh(±1)')
  return complex.shift(complex.sub(log(plus, bits), log(minus, bits), bits), -1)
}

/** The larger argument for the direction 1, and the smaller for -1. */
const extreme =
  (direction: 1 | -1): LongFunction =>
  ([a, b], bits) => {
    const [x, y] = [a, b].map((z) => realPart(z, 'an argument of min or max'))
    const gap = long.sub(x, y, bits)
    if (long.sign(gap) === 0) return complex.real(long.widen(x, long.bound(gap)))
    return long.sign(gap) === direction ? a : b
  }

export const LONG_FUNCTIONS: Record<FunctionName, LongFunction> = {
  sin: unary(elementary.sin),
  cos: unary(elementary.cos),
  tan: unary(elementary.tan),
  sinh: unary(elementary.sinh),
  cosh: unary(elementary.cosh),
  tanh: unary(elementary.tanh),
  asin: unary(elementary.asin),
  acos: unary(elementary.acos),
  atan: unary(elementary.atan),
  asinh: unary(asinh),
  acosh: unary(acosh),
  atanh: unary(atanh),
  log: unary(log),
  abs: ([z], bits) => ({ ...complex.real(complex.abs(z, bits)), exact: z.exact?.abs() }),
  sign: unary(sign),
  min: extreme(-1),
  max: extreme(1),
  erf: unary(erf),
  erfc: unary(erfc),
  gamma: unary(gamma),
  polygamma: ([order, z], bits) => polygamma(order, z, bits),
  beta: ([a, b], bits) => beta(a, b, bits),
  binomial: ([n, k], bits) => binomial(n, k, bits),
  ml: ([a, b, c, z], bits) => ml(a, b, c, z, bits),
  fuzzy: () => {
    throw new LefflerError('unsupported', 'a fuzzy number has no single value; evaluate its lower or upper end')
  },
}
