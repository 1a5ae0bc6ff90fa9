import { checkLimit } from '../../../limits.js'
import * as long from '../../../number/long.js'
import type { LongComplex } from '../../../number/long-complex.js'
import * as complex from '../../../number/long-complex.js'
import { coefficients, MAX_TERMS, type Parameters, type Sequence, termSizes } from './coefficients.js'

/** Terms times working bits: a few hundred megabytes. */
const MAX_TABLE_BITS = 2 ** 31
const CURE = 'ask for fewer digits, or use milder parameters of ml'

/** Σ (γ)_k z^k / (k! Γ(αk + β)), with as many more bits as the largest term will cancel. */
export function mlSeries({ alpha, beta, gamma }: Parameters, z: LongComplex, bits: number): LongComplex {
  const sequence = { start: beta, step: alpha, gamma }
  const mayCancel = !(complex.isReal(z) && long.sign(z.re) > 0 && long.sign(gamma.re) > 0 && long.sign(beta.re) > 0)
  const { count, tail, cancelled } = plan(sequence, complex.bound(z), mayCancel, bits)
  const work = bits + Math.ceil(cancelled + 2 * Math.log2(count + 1)) + 4
  checkLimit(count * work, MAX_TABLE_BITS, 'bits of memory', CURE)
  const sum = complex.polynomial(coefficients(sequence, count, work), complex.refine(z, work), work)
  return complex.isReal(z) ? complex.widen(sum, tail) : { re: long.widen(sum.re, tail), im: long.widen(sum.im, tail) }
}

/** How many terms to take, log2 of a bound on the rest, and the bits between the largest term and the first. */
function plan(
  sequence: Sequence,
  modulus: number,
  mayCancel: boolean,
  bits: number,
): { count: number; tail: number; cancelled: number } {
  const [alpha, gamma] = [sequence.step, sequence.gamma].map(({ re }) => long.toDouble(re))
  const next = termSizes(sequence, modulus, bits)
  let peak = -Infinity
  for (let count = 0; ; count++) {
    checkLimit(count, MAX_TERMS, 'terms', CURE)
    const { x, size, leading } = next()
    if (size === -Infinity) return { count, tail: size, cancelled: leading > size ? peak - leading : 0 }
    peak = Math.max(peak, size)
    const scale = mayCancel ? leading : peak
    if (x <= 0.5 || size > scale - bits) continue
    // Γ(x)/Γ(x + α) <= e^(-α ψ(x)) and ψ(x) > log x - 1/x, so every later ratio of terms is below this one.
    const ratio =
      Math.max(1, (Math.abs(gamma) + count) / (count + 1)) * 2 ** (modulus - alpha * (Math.log2(x) - Math.LOG2E / x))
    if (ratio < 1) return { count, tail: size + 1 - Math.log2(1 - ratio), cancelled: peak - scale }
  }
}
