import * as long from '../../../number/long.js'
import type { LongComplex } from '../../../number/long-complex.js'
import * as complex from '../../../number/long-complex.js'
import { progressionProduct } from '../../../number/rational.js'
import { logGamma } from '../../gamma.js'
import { isGammaPole, reciprocalGamma, rising } from '../gamma.js'

/** The real parameters of E^γ_(α,β). */
export interface Parameters {
  readonly alpha: LongComplex
  readonly beta: LongComplex
  readonly gamma: LongComplex
}

/** The sequence (γ)_k / (k! Γ(start + k step)). The power series and the asymptotic expansion both have this form. */
export interface Sequence {
  readonly start: LongComplex
  readonly step: LongComplex
  readonly gamma: LongComplex
}

export const MAX_TERMS = 1_000_000

const argumentOf = ({ start, step }: Sequence, k: number, bits: number): LongComplex =>
  complex.add(start, complex.mul(step, complex.fromInteger(k), bits), bits)

/** An estimate in doubles of one term of Σ c_k z^k. */
export interface TermSize {
  /** The argument of Γ. */
  readonly x: number
  /** log2 of a bound on the term. It is smooth: it does not dip at the zeros of 1/Γ. */
  readonly size: number
  /** The size of the first term that does not vanish, once that is met. */
  readonly leading: number
}

/** The terms for |z| = 2^modulus, one a call. */
export function termSizes(sequence: Sequence, modulus: number, bits: number): () => TermSize {
  const [start, step, gamma] = [sequence.start, sequence.step, sequence.gamma].map(({ re }) => long.toDouble(re))
  // A double cannot tell a whole γ from one very near it.
  const leastFactor = complex.isWhole(sequence.gamma) ? 0 : 1e-9
  let [k, power, leading] = [0, 0, -Infinity]
  return () => {
    const x = start + k * step
    const size = power + Math.LOG2E * (x > 0.5 ? -logGamma(x) : logGamma(1 - x) - Math.log(Math.PI))
    if (leading === -Infinity && !isGammaPole(argumentOf(sequence, k, bits))) leading = size
    power += modulus + Math.log2((Math.abs(gamma + k) + leastFactor) / (k + 1))
    k++
    return { x, size, leading }
  }
}

interface Table {
  readonly bits: number
  readonly reciprocals: LongComplex[]
  readonly coefficients: LongComplex[]
  /** (γ)_k / k! for the next k. */
  weight: long.Long
}

/** Plots and quadratures ask for one function at many points, so the latest few tables are kept. */
const tables = new Map<string, Table>()
const KEPT_TABLES = 8
const LARGEST_KEPT_BITS = 2 ** 26

const keyOf = ({ re, exact }: LongComplex): string =>
  exact?.toFraction() ?? `${re.mantissa.toString(32)} ${re.exponent} ${re.error}`

/** The first `count` members of the sequence. */
export function coefficients(sequence: Sequence, count: number, bits: number): LongComplex[] {
  const key = [sequence.start, sequence.step, sequence.gamma].map(keyOf).join()
  let table = tables.get(key)
  if (!table || table.bits < bits || table.bits > 4 * bits)
    table = { bits: 64 * Math.ceil(bits / 64), reciprocals: [], coefficients: [], weight: long.ONE }
  extend(table, sequence, count)
  tables.delete(key)
  if (table.bits * table.coefficients.length <= LARGEST_KEPT_BITS) tables.set(key, table)
  for (const stale of [...tables.keys()].slice(0, -KEPT_TABLES)) tables.delete(stale)
  return table.coefficients.slice(0, count)
}

function extend(table: Table, sequence: Sequence, count: number): void {
  const { bits, reciprocals, coefficients } = table
  const gamma = complex.refine(sequence.gamma, bits).re
  const isWeighted = !sequence.gamma.exact?.equals(1)
  const recur = recurrence(sequence, reciprocals, bits)
  for (let k = coefficients.length; k < count; k++) {
    reciprocals[k] = recur(k) ?? reciprocalGamma(argumentOf(sequence, k, bits), bits)
    coefficients[k] = isWeighted ? complex.scale(reciprocals[k], table.weight, bits) : reciprocals[k]
    if (!isWeighted) continue
    const grown = long.mul(table.weight, long.add(gamma, long.fromInteger(k), bits), bits)
    table.weight = long.div(grown, long.fromInteger(k + 1), bits)
  }
}

/** With a step ±p/q, the argument of Γ moves by the whole number p every q terms: Γ(x + p) = (x)_p Γ(x). */
function recurrence(sequence: Sequence, known: LongComplex[], bits: number): (k: number) => LongComplex | undefined {
  const [start, step] = [sequence.start.exact, sequence.step.exact]
  if (!step || step.n > bits) return () => undefined
  const [p, q] = [Number(step.n), Number(step.d)]
  const denominator = (start?.d ?? 1n) * step.d
  const scale = long.fromInteger(start ? denominator ** step.n : 1n)
  /** (x_k)_p, times `scale`. */
  const product = (k: number): long.Long => {
    if (!start) return rising(argumentOf(sequence, k, bits), p, bits).re
    const numerator = start.s * start.n * step.d + BigInt(k) * step.s * step.n * start.d
    return long.fromInteger(progressionProduct(numerator, denominator, p))
  }
  return (k) => {
    if (k < q) return undefined
    const [top, bottom] = step.s > 0n ? [scale, product(k - q)] : [product(k), scale]
    return long.sign(bottom) === 0
      ? undefined
      : complex.real(long.div(long.mul(known[k - q].re, top, Infinity), bottom, bits))
  }
}
