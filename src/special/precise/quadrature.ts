import type { Long } from '../../number/long.js'
import * as long from '../../number/long.js'
import type { LongComplex } from '../../number/long-complex.js'
import * as complex from '../../number/long-complex.js'
import { exp } from './real.js'

/** A function of the distance u from an end of its range. */
export type Integrand = (u: Long, bits: number) => LongComplex

/** Half of a range, from its middle at t = 0 to one end. `place` maps e^(3 sinh t) to u and |du/d(3 sinh t)|. */
interface Ray {
  readonly integrand: Integrand
  readonly place: (growth: Long, bits: number) => { u: Long; weight: Long }
  /** Whether u tends to zero. The far end of a half-line is left as soon as it can be, before anything overflows. */
  readonly isNear: boolean
}

/** The tanh-sinh map of a finite range. */
export function segment(fromStart: Integrand, fromEnd: Integrand, length: Long): Ray[] {
  const place: Ray['place'] = (growth, bits) => {
    const total = long.add(long.ONE, growth, bits)
    const u = long.div(length, total, bits)
    return { u, weight: long.div(long.mul(u, growth, bits), total, bits) }
  }
  return [fromStart, fromEnd].map((integrand) => ({ integrand, place, isNear: true }))
}

/** The exp-sinh map of a half-line. */
export function halfLine(integrand: Integrand): Ray[] {
  const at = (u: Long): { u: Long; weight: Long } => ({ u, weight: u })
  return [
    { integrand, place: (growth, bits) => at(long.div(long.ONE, growth, bits)), isNear: true },
    { integrand, place: at, isNear: false },
  ]
}

const FIRST_LEVEL = 3
/** Two sums may agree by missing the same narrow peak, so none is trusted before this level. */
const FIRST_TRUSTED_LEVEL = 6
/** At t = 16, u is near 2^(-2e7): an integrand still alive there is as good as divergent. */
const LAST_T = 16
/** Far out, points grow costly. The integrand must have died by u = 2^(FAR_DEPTH bits). */
const FAR_DEPTH = 64
/** The rounding in a sum of many points is allowed this many bits. */
const SLACK = 20

/**
 * The double-exponential rule (Takahasi and Mori 1974): the trapezoidal rule in t, its step halved until two sums
 * agree. Their difference is taken as the error, though each halving about doubles the digits.
 * Integrable singularities at the ends do no harm. Undefined if the sums do not settle.
 */
export function quadrature(rays: readonly Ray[], bits: number): LongComplex | undefined {
  const reaches = rays.map(() => 0)
  let [sum, previous, peak] = [complex.ZERO, complex.UNKNOWN, -Infinity]
  for (let level = FIRST_LEVEL; level <= Math.log2(bits) + 4; level++) {
    const [first, stride] = level === FIRST_LEVEL ? [0, 1] : [1, 2]
    for (const [index, ray] of rays.entries()) {
      for (let k = first; ; k += stride) {
        const t = k / 2 ** level
        if (t > LAST_T) return undefined
        const { term, depth } = sample(ray, t, bits, peak)
        if (!ray.isNear && depth > FAR_DEPTH * bits) return undefined
        if (complex.error(term) === Infinity) return complex.UNKNOWN
        sum = complex.add(sum, k === 0 ? complex.shift(term, -1) : term, bits)
        peak = Math.max(peak, complex.size(term))
        const isNegligible = complex.size(term) <= Math.max(peak - bits, complex.error(sum))
        if (!isNegligible) reaches[index] = Math.max(reaches[index], t)
        else if (t > reaches[index] + 0.125 && (depth > bits || (!ray.isNear && peak > -Infinity))) break
      }
    }
    const value = complex.shift(sum, -level)
    const change = complex.size(complex.sub(value, previous, bits))
    const noise = Math.max(peak - bits + SLACK, complex.error(value) + 2)
    if (level >= FIRST_TRUSTED_LEVEL && change <= noise) return complex.widen(value, noise + 1)
    previous = value
  }
  return undefined
}

/** The weighted integrand at t, and how many bits deep into the end that is. */
function sample(
  { integrand, place }: Ray,
  t: number,
  bits: number,
  peak: number,
): { term: LongComplex; depth: number } {
  const work = bits + 32
  const up = long.mul(exp(long.fromDouble(t), work), long.fromDouble(1.5), work)
  const down = long.div(long.fromDouble(2.25), up, work)
  const growth = exp(long.sub(up, down, work), work)
  const { u, weight } = place(growth, work)
  const factor = long.mul(weight, long.add(up, down, work), work)
  const at = (precision: number): LongComplex => complex.scale(integrand(long.midpoint(u), precision), factor, bits)
  const term = at(bits)
  // Digits that cancel near an end, as in 1 - x^2, are bought back.
  const isBlurred = growth.size > SLACK && complex.error(term) > Math.max(peak, complex.size(term)) - bits + SLACK / 2
  return { term: isBlurred ? at(bits + Math.ceil(Math.min(2 * growth.size, 24 * bits))) : term, depth: growth.size }
}
