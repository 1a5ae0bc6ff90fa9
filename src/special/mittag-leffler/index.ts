/**
 * The Mittag-Leffler function E^γ_{α,β}(z) = Σ (γ)_k z^k/(k! Γ(αk + β)), for α > 0 and real β and γ.
 * Wherever the value is a normal double, its relative error is within 1e-13 max(1, |z E'(z)/E(z)|).
 * Nothing here throws: bad parameters give NaN, and an overflow gives Infinity.
 */
import { type Complex, complex } from '../../number/complex.js'
import { Evaluator } from './evaluator.js'
import { Interpolant } from './interpolant.js'

/** A kernel may hold several Mittag-Leffler terms, so a few sets of parameters are kept ready. */
const KEPT = 16
/** From this length on, an array pays for the samples that its interpolants need. */
const LONG_ARRAY = 256

const recent: Evaluator[] = []
let oldest = 0
let interpolants: WeakMap<Evaluator, Interpolant> | undefined

function evaluatorFor(alpha: number, beta: number, gamma: number): Evaluator {
  for (let k = 0; k < recent.length; k++) {
    const known = recent[k]
    if (known.alpha === alpha && known.beta === beta && known.gamma === gamma) return known
  }
  const evaluator = new Evaluator(alpha, beta, gamma)
  recent[oldest] = evaluator
  oldest = (oldest + 1) % KEPT
  return evaluator
}

export function ml(alpha: number, beta: number, gamma: number, x: number): number {
  const evaluator = evaluatorFor(alpha, beta, gamma)
  evaluator.evaluate(x, 0)
  return evaluator.re
}

export function mlComplex(alpha: number, beta: number, gamma: number, z: Complex): Complex {
  const evaluator = evaluatorFor(alpha, beta, gamma)
  evaluator.evaluate(z.re, z.im)
  return complex(evaluator.re, evaluator.im)
}

/** As `ml` at each of `xs`, to the same accuracy though not to the same last bits. */
export function mlArray(alpha: number, beta: number, gamma: number, xs: Float64Array): Float64Array {
  const at = (x: number): number => ml(alpha, beta, gamma, x)
  if (xs.length < LONG_ARRAY) return xs.map(at)
  const evaluator = evaluatorFor(alpha, beta, gamma)
  interpolants ??= new WeakMap()
  const interpolant = interpolants.get(evaluator) ?? new Interpolant(at)
  interpolants.set(evaluator, interpolant)
  return interpolant.map(xs)
}
