import { erf, erfc } from '../../special/erf.js'
import { beta, binomial, gamma, isGammaPole } from '../../special/gamma.js'
import { ml } from '../../special/mittag-leffler/index.js'
import { polygamma } from '../../special/polygamma.js'
import type { FunctionName } from '../node.js'

/** A built-in function. Its derivatives are rows of `rules/derivatives.ts`, its typography in `latex/functions.ts`. */
interface BuiltIn {
  /** The value at real arguments. NaN outside the domain; it never throws. */
  readonly value: (...args: number[]) => number
  /** f(-x) = parity f(x). */
  readonly parity?: 1 | -1
  /** A whole argument, and the whole value there. */
  readonly anchor?: readonly [number, number]
}

export const FUNCTIONS: Readonly<Record<FunctionName, BuiltIn>> = {
  sin: { value: Math.sin, parity: -1, anchor: [0, 0] },
  cos: { value: Math.cos, parity: 1, anchor: [0, 1] },
  tan: { value: Math.tan, parity: -1, anchor: [0, 0] },
  sinh: { value: Math.sinh, parity: -1, anchor: [0, 0] },
  cosh: { value: Math.cosh, parity: 1, anchor: [0, 1] },
  tanh: { value: Math.tanh, parity: -1, anchor: [0, 0] },
  asin: { value: Math.asin, parity: -1, anchor: [0, 0] },
  acos: { value: Math.acos, anchor: [1, 0] },
  atan: { value: Math.atan, parity: -1, anchor: [0, 0] },
  asinh: { value: Math.asinh, parity: -1, anchor: [0, 0] },
  acosh: { value: Math.acosh, anchor: [1, 0] },
  atanh: { value: Math.atanh, parity: -1, anchor: [0, 0] },
  log: { value: Math.log, anchor: [1, 0] },
  abs: { value: Math.abs, parity: 1 },
  sign: { value: Math.sign, parity: -1 },
  min: { value: Math.min },
  max: { value: Math.max },
  erf: { value: erf, parity: -1, anchor: [0, 0] },
  erfc: { value: erfc, anchor: [0, 1] },
  // Infinite at a pole, so that 1/Γ is 0 there.
  gamma: { value: (x) => (isGammaPole(x) ? Number.POSITIVE_INFINITY : gamma(x)) },
  polygamma: { value: polygamma },
  beta: { value: beta },
  binomial: { value: binomial },
  ml: { value: ml },
  // A fuzzy value is no number: `problem/fuzzy/crisp.ts` takes it apart into its two ends.
  fuzzy: { value: () => Number.NaN },
}
