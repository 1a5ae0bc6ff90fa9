import { exponentialRates, kernelWeights } from '../../../numeric/quadrature/exponential-sum.js'
import { type ExponentialSum, shortened, termOf } from '../../../numeric/quadrature/shortened-sum.js'

/** The weights of a sum over the past, y_n = sum over k <= n of `at`(n, k) x_k. */
export interface Weights {
  at(n: number, k: number): number
  /** The first inputs, which have weights of their own for ever and are never part of the tail. */
  readonly pinned: number
  readonly tail: Tail
}

/** From the lag n - k = `reach` on, a weight is the sum of `readout`(n) `intake`(k) exp(-`rates` (n - k - `reach`)). */
export interface Tail {
  readonly reach: number
  readonly rates: Float64Array
  readout(n: number): Float64Array
  intake(k: number): Float64Array
}

/** The accuracy of a tail that adds nothing that counts to the error of a scheme of order 2 or less. */
export const LOW_ORDER_ACCURACY = 1e-10

/** Weights that are 0 from the lag `reach` on. With no such lag, the whole past is kept. */
export const endingAt = (reach: number): Tail =>
  constantTail(reach, { rates: new Float64Array(0), weights: new Float64Array(0) })

function constantTail(reach: number, { rates, weights }: ExponentialSum): Tail {
  const ones = rates.map(() => 1)
  return { reach, rates, readout: () => weights, intake: () => ones }
}

/** A rule for the kernel r^(mu-1)/Γ(mu), with the step 1. */
export interface PowerRule {
  readonly mu: number
  /** The weight of each lag, as many as there are inputs. */
  readonly weights: Float64Array
  /** On the kernel exp(-s r), the rule's weight at the lag j is `factor`(s) exp(-s j). */
  factor(s: number): number
}

/** The ladder of rates goes down to this part of 1/steps. All slower ones are then as good as one. */
const FOOT = 2 ** -24
/** The lags after the reach at which the sum is checked against the weights. Further on, it only gets better. */
const CHECKED_LAGS = 32
const LONGEST_REACH = 512

/**
 * The tail of a rule, each weight to the relative `accuracy`. Its reach is the first at which the rule's own modes,
 * such as the other roots of a Gear polynomial, have died away. If they never do, the whole past is kept.
 */
export function tailOf(rule: PowerRule, accuracy: number): Tail {
  const { mu, weights } = rule
  const last = weights.findLastIndex((weight) => Math.abs(weight) > 1e-30 * Math.abs(weights[0]))
  for (
    let reach = 3;
    mu <= 1 && reach <= LONGEST_REACH && reach + CHECKED_LAGS < last;
    reach = Math.ceil(1.25 * reach)
  ) {
    const sum = ladder(rule, reach, accuracy / 4)
    const holds = (weight: number, j: number): boolean =>
      Math.abs(termOf(sum, j) - weight) <= accuracy * Math.abs(weight) + Number.EPSILON * Math.abs(weights[0])
    if (weights.subarray(reach, reach + CHECKED_LAGS).every(holds))
      return constantTail(reach, shortened(sum, weights.length, accuracy))
  }
  return endingAt(Math.max(2, last + 1))
}

function ladder({ mu, weights, factor }: PowerRule, reach: number, accuracy: number): ExponentialSum {
  // A factor grows no faster than exp(2s).
  const all = exponentialRates(reach - 2, weights.length / FOOT, accuracy)
  const { values, slowCount } = all
  const kernel = kernelWeights(all, mu)
  const slow = kernel.subarray(0, slowCount)
  const total = slow.reduce((sum, weight) => sum + weight, 0)
  const rates = values.slice(slowCount - 1)
  rates[0] = Math.max(0, slow.reduce((sum, weight, l) => sum + weight * values[l], 0) / total) || FOOT ** 4
  const scaled = rates.map((s, l) => (l === 0 ? total : kernel[slowCount - 1 + l]) * factor(s) * Math.exp(-s * reach))
  const lost = scaled.findIndex((weight) => !Number.isFinite(weight))
  const end = lost < 0 ? rates.length : lost
  return { rates: rates.subarray(0, end), weights: scaled.subarray(0, end) }
}
