import { LefflerError } from '../../error.js'
import { checkLimit, LIMITS } from '../../limits.js'
import * as long from '../../number/long.js'
import type { LongComplex } from '../../number/long-complex.js'
import * as complex from '../../number/long-complex.js'
import { factorial } from '../../number/rational.js'
import { pi } from './constants.js'
import { cosSinPi, log, Pole } from './elementary.js'
import { isGammaPole } from './gamma.js'
import { stirlingFrom, stirlingTail } from './stirling.js'

/** The derivative of log Γ of order `order` + 1. */
export function polygamma(order: LongComplex, z: LongComplex, bits: number): LongComplex {
  const n = long.toDouble(order.re)
  if (!complex.isWhole(order) || n < 0)
    throw new LefflerError('problem', 'the order of polygamma is not a whole number from 0; use 0, 1, 2, ...')
  checkLimit(n, LIMITS.derivativeOrder, 'derivatives', 'use a lower order of polygamma')
  if (isGammaPole(z)) throw new Pole(`polygamma(${n}, ${long.toDouble(z.re)})`)
  if (complex.error(z) > -1) return complex.UNKNOWN
  const work = bits + 16
  const signed = (value: LongComplex): LongComplex => (n % 2 ? value : complex.neg(value))
  if (long.sign(z.re) >= 0) return signed(shifted(n, z, work))
  // ψ(z) = ψ(1 - z) - π cot πz, differentiated n times.
  return complex.neg(
    complex.add(shifted(n, complex.sub(complex.ONE, z, work), work), cotangentDerivative(n, z, work), work),
  )
}

/** (-1)^(n+1) ψ^(n)(z): n! Σ (z + k)^(-n-1) up to a w = z + k where Stirling's series holds. */
function shifted(n: number, z: LongComplex, bits: number): LongComplex {
  const count = Math.max(0, Math.ceil(stirlingFrom(bits) + n - long.toDouble(z.re)))
  const moved = (k: number): LongComplex => ({ re: long.add(z.re, long.fromInteger(k), bits), im: z.im })
  const w = moved(count)
  let sum = complex.shift(complex.wholePower(w, BigInt(-n - 1), bits), -1)
  for (let k = 0; k < count; k++) sum = complex.add(sum, complex.wholePower(moved(k), BigInt(-n - 1), bits), bits)
  const integral =
    n === 0
      ? complex.neg(log(w, bits))
      : complex.div(complex.wholePower(w, BigInt(-n), bits), complex.fromInteger(n), bits)
  const head = complex.scale(complex.add(sum, integral, bits), long.fromInteger(factorial(n)), bits)
  return complex.add(head, stirlingTail(n, w, bits), bits)
}

/** The n-th derivative of π cot πz is π^(n+1) P_n(cot πz), with P_0 = c and P_(n+1) = -(1 + c^2) P_n'. */
function cotangentDerivative(n: number, z: LongComplex, bits: number): LongComplex {
  let polynomial = [0n, 1n]
  for (let step = 0; step < n; step++) {
    const slope = polynomial.map((c, k) => c * BigInt(k))
    polynomial = Array.from({ length: slope.length + 1 }, (_, k) => -(slope[k + 1] ?? 0n) - (slope[k - 1] ?? 0n))
  }
  const { cos, sin } = cosSinPi(z, bits)
  const value = complex.polynomial(polynomial.map(complex.fromInteger), complex.div(cos, sin, bits), bits)
  return complex.scale(value, long.wholePower(pi(bits), BigInt(n + 1), bits), bits)
}
