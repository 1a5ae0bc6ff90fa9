import type { Long } from '../../../number/long.js'
import * as long from '../../../number/long.js'
import type { LongComplex } from '../../../number/long-complex.js'
import * as complex from '../../../number/long-complex.js'
import { pi } from '../constants.js'
import { exp, log, pow } from '../elementary.js'
import { reciprocalGamma } from '../gamma.js'
import { coefficients, MAX_TERMS, type Parameters, termSizes } from './coefficients.js'

/** The remainder of an asymptotic series is taken to be within 2^MARGIN of its first omitted terms. */
const MARGIN = 12
const LARGEST_PHASE_BITS = 10_000

/**
 * E^γ_(α,β)(z) for a large R = |z|^(1/α), or undefined if the terms do not get small enough.
 * It inverts the Laplace transform s^-β (1 - z s^-α)^-γ at its singular points: an algebraic series from s = 0,
 * and an exponential one from each root of s^α = z on the principal sheet. What is left is of order e^-R.
 */
export function mlAsymptotic(parameters: Parameters, z: LongComplex, bits: number): LongComplex | undefined {
  const alpha = long.toDouble(parameters.alpha.re)
  let sum = algebraicPart(parameters, z, bits)
  if (!sum) return undefined
  const radius = complex.size(z) / alpha
  const work = bits + Math.ceil(Math.min(radius, LARGEST_PHASE_BITS))
  const logarithm = leftSafeLog(complex.refine(z, work), work)
  const halfTurns = long.toDouble(logarithm.im) / Math.PI
  const algebraicGrowth = [parameters.gamma, parameters.gamma, parameters.beta]
    .map(({ re }) => (Math.abs(long.toDouble(re)) + 1) * (radius + Math.abs(Math.log2(alpha))))
    .reduce((a, b) => a + b)
  let local: LongComplex[] | undefined
  for (let j = Math.floor((-alpha - halfTurns) / 2) + 1; halfTurns + 2 * j <= alpha; j++) {
    const growth = 2 ** radius * Math.LOG2E * (Math.cos((Math.PI * (halfTurns + 2 * j)) / alpha) + 1e-12)
    if (growth + algebraicGrowth < complex.error(sum) - MARGIN) continue
    local ??= localSeries(parameters, radius, bits)
    if (!local) return undefined
    const turned = {
      re: logarithm.re,
      im: long.add(logarithm.im, long.mul(long.fromInteger(2 * j), pi(work), work), work),
    }
    const logRoot = complex.div(turned, complex.refine(parameters.alpha, work), work)
    sum = complex.add(sum, exponentialPart(parameters, logRoot, local, work), bits)
  }
  return complex.isReal(z) ? complex.real(sum.re) : sum
}

/** A logarithm of z that has no cut near z. Any branch serves, since all the roots are visited. */
function leftSafeLog(z: LongComplex, bits: number): LongComplex {
  if (long.sign(z.re) >= 0) return log(z, bits)
  return complex.add(log(complex.neg(z), bits), { re: long.ZERO, im: pi(bits) }, bits)
}

/** (-z)^-γ Σ (γ)_k z^-k / (k! Γ(β - α(γ + k))). */
function algebraicPart({ alpha, beta, gamma }: Parameters, z: LongComplex, bits: number): LongComplex | undefined {
  const sequence = { start: complex.sub(beta, complex.mul(alpha, gamma, bits), bits), step: complex.neg(alpha), gamma }
  // With whole numbers here the transform has no cut, and the series ends.
  const ends = complex.isWhole(sequence.start) && complex.isWhole(alpha)
  const smallestAt = -(2 ** (complex.size(z) / long.toDouble(alpha.re)))
  const next = termSizes(sequence, -complex.size(z), bits)
  let previous = -Infinity
  for (let count = 0; count < MAX_TERMS; count++) {
    const { x, size, leading } = next()
    if (x < smallestAt) break
    const tail = ends ? -Infinity : size + MARGIN - Math.log2(1 - 2 ** (size - previous))
    previous = size
    if (ends ? x > 0 : !(tail < leading - bits)) continue
    const sum = complex.polynomial(coefficients(sequence, count, bits), complex.div(complex.ONE, z, bits), bits)
    return complex.mul(complex.widen(sum, tail), pow(complex.neg(z), complex.neg(gamma), bits), bits)
  }
  return undefined
}

/** e^s s^(γ-β) Σ d_k s^-k / (α^γ Γ(γ)), at the root s = e^logRoot. */
function exponentialPart(
  parameters: Parameters,
  logRoot: LongComplex,
  local: LongComplex[],
  bits: number,
): LongComplex {
  const { alpha, beta, gamma } = parameters
  const root = exp(logRoot, bits)
  const exponent = complex.add(root, complex.mul(complex.sub(gamma, beta, bits), logRoot, bits), bits)
  const series = complex.polynomial(local, complex.div(complex.ONE, root, bits), bits)
  const factor = complex.div(reciprocalGamma(gamma, bits), pow(alpha, gamma, bits), bits)
  return complex.mul(complex.mul(exp(exponent, bits), series, bits), factor, bits)
}

/**
 * d_k = (γ - 1) ... (γ - k) c_k, where Σ c_k w^k = (1 + w)^-β f(w)^-γ and f = (1 - (1 + w)^-α)/(αw).
 * The list ends at k = γ for a whole γ. Otherwise its first member carries the error of cutting it.
 */
function localSeries({ alpha, beta, gamma }: Parameters, radius: number, bits: number): LongComplex[] | undefined {
  const plus = (x: Long, k: number): Long => long.add(x, long.fromInteger(k), bits)
  const over = (x: Long, y: Long, k: number): Long => long.div(long.mul(x, y, bits), long.fromInteger(k), bits)
  const total = (terms: Long[]): Long => terms.reduce((sum, term) => long.add(sum, term, bits))
  const [f, power, binomial, d] = [[long.ONE], [long.ONE], [long.ONE], [long.ONE]]
  let falling = long.ONE
  for (let k = 1; k <= bits; k++) {
    falling = long.mul(falling, plus(gamma.re, -k), bits)
    if (long.isZero(falling)) return d.map(complex.real)
    f[k] = over(f[k - 1], plus(alpha.re, k), -k - 1)
    binomial[k] = over(binomial[k - 1], plus(beta.re, k - 1), -k)
    // Miller's recurrence for g = f^-γ: -k g_k = Σ (i + γ (k - i)) g_i f_(k-i), over i < k.
    const weights = power.map((_, i) => plus(long.mul(gamma.re, long.fromInteger(k - i), bits), i))
    const products = power.map((g, i) => long.mul(long.mul(g, f[k - i], bits), weights[i], bits))
    power[k] = long.div(total(products), long.fromInteger(-k), bits)
    d[k] = long.mul(falling, total(power.map((g, i) => long.mul(g, binomial[k - i], bits))), bits)
    const last = Math.max(...[k - 2, k - 1, k].map((i) => long.bound(d[Math.max(i, 0)]) - i * radius))
    if (k > 2 && last + MARGIN < -bits) return [long.widen(long.ONE, last + MARGIN), ...d.slice(1)].map(complex.real)
  }
  return undefined
}
