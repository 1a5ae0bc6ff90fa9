/** Lubich's rule for an operator of constant order, on the operand less the Taylor polynomial of its initial data. */
import { powerWeights } from '../../../derive/weights/doubles.js'
import { consistencyOrder, type Generating } from '../../../derive/weights/generating.js'
import { differentiate } from '../../../expr/calculus/differentiate.js'
import type { Node } from '../../../expr/node.js'
import { ZERO } from '../../../expr/tree/arithmetic.js'
import { findAll } from '../../../expr/tree/search.js'
import { substitute, substituteUnknowns } from '../../../expr/tree/substitute.js'
import { type Fraction, rational, toNumber } from '../../../number/rational.js'
import { timeOf } from '../../../problem/forms/initial-value.js'
import { conditionsFor } from '../../../problem/traits/orders.js'
import { type PowerFit, startingWeights } from '../../march/memory/starting-weights.js'
import type { TimeGrid } from '../../march/time-grid.js'
import { type GridForm, type TimeTerm, taylorSum } from '../form/form.js'
import type { TermRule } from './term.js'
import { LOW_ORDER_ACCURACY, tailOf, type Weights } from './weights.js'

/** How many Taylor coefficients of a term's operand are taken out: none if the initial data do not give its value. */
export function taylorLength({ problem, initial }: GridForm, { operand, height }: TimeTerm): number {
  const isKnown = findAll(operand, 'unknown').every(({ name }) => initial[problem.unknowns.indexOf(name)].length > 0)
  return isKnown ? Math.max(1, conditionsFor(height)) : 0
}

export interface Multistep {
  readonly generating: Generating
  /** The powers on which the rule is to be exact. */
  readonly fit?: PowerFit
  /** The number of first levels that are solved together. No fit has more powers. */
  readonly coupled: number
}

export function multistepRule(form: GridForm, term: TimeTerm, multistep: Multistep, grid: TimeGrid): TermRule {
  return { weights: multistepWeights(term.height, multistep, grid), ...taylorParts(form, term) }
}

/** What is taken from a term's operand before the sum, and added in closed form after it. */
export function taylorParts(form: GridForm, term: TimeTerm): Omit<TermRule, 'weights'> {
  const length = taylorLength(form, term)
  const start = new Map(form.problem.unknowns.map((name, k) => [name, taylorSum(form, form.initial[k])]))
  const { name, from } = timeOf(form.problem)
  const coefficient = (k: number): Node =>
    substitute(differentiate(substituteUnknowns(term.operand, start), name, k), [[name, from]])
  const higher = Array.from({ length: Math.max(0, length - 1) }, (_, k) => coefficient(k + 1))
  return {
    base: length > 0 ? 'start' : 'none',
    drift: taylorSum(form, [ZERO, ...higher]),
    known: (base) => (term.name === 'rl' ? taylorSum(form, [base, ...higher], term.order) : ZERO),
  }
}

function multistepWeights(alpha: number, { generating, fit, coupled }: Multistep, { steps, h }: TimeGrid): Weights {
  const scale = h ** -alpha
  const plain = powerWeights(generating, alpha, steps + 1)
  const weights = plain.map((weight) => scale * weight)
  const writeStarting = fit && startingWeights(generating, -alpha, fit, plain)
  const starting = new Float64Array(fit?.exponents.length ?? 0)
  let startingAt = -1
  const startingWeight = (n: number, k: number): number => {
    if (!writeStarting || k >= starting.length) return 0
    if (n !== startingAt) {
      writeStarting(n + 1, starting)
      startingAt = n
    }
    return scale * starting[k]
  }
  // The weights of a derivative nearly cancel, which magnifies their errors by steps^alpha.
  const needed = 1e-3 * steps ** -(consistencyOrder(generating) + Math.max(0, alpha))
  const accuracy = Math.max(1e-13, Math.min(needed, LOW_ORDER_ACCURACY))
  const factor = (s: number): number => scale * secantSlope(generating, s) ** alpha
  return {
    at: (n, k) => (k <= n ? weights[n - k] : 0) + startingWeight(n, k),
    pinned: coupled,
    tail: tailOf({ mu: -alpha, weights, factor }, accuracy),
  }
}

/** -d(e^s)/s. The factor 1 - z is first divided out of d, by taking the partial sums of its coefficients. */
function secantSlope({ numerator, denominator }: Generating, s: number): number {
  const at = (polynomial: Generating['numerator']): number =>
    polynomial.reduceRight((sum, coefficient) => sum * Math.exp(s) + toNumber(coefficient), 0)
  const partialSum = (_: Fraction, j: number): Fraction =>
    numerator.slice(0, j + 1).reduce((sum, coefficient) => sum.add(coefficient), rational(0))
  return ((Math.expm1(s) / s) * at(numerator.map(partialSum))) / at(denominator)
}
