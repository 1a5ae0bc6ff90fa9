import { boundedCache } from '../../../cache.js'
import type { Matrix } from '../../../numeric/matrix.js'
import { gaussLegendre } from '../../../numeric/quadrature/gauss.js'
import type { Nodes } from '../nodes.js'

/** Quadrature from a node back to the start of its step, for integrands that may be weakly singular at the node. */
export interface GradedRule {
  /** The distances from the node, as parts of the whole. The last two are tiny, and serve `endWeight`. */
  readonly lags: Float64Array
  readonly weights: Float64Array
  /** For each node: a row of Lagrange polynomials for each lag. */
  readonly bases: readonly Matrix[]
}

/** Panels in -log(lag), where a power of the lag is an exponential. Tuned for 1e-14. */
const EDGES = [0, 0.7, 1.8, 3.5, 6, 10, 16, 25, 36]
const POINTS_PER_PANEL = 14
const END_RATIO = 16

const rules = boundedCache<number, GradedRule>(32)

export function gradedRule(nodes: Nodes): GradedRule {
  return rules(nodes.count, () => {
    const gauss = gaussLegendre(POINTS_PER_PANEL)
    const points = EDGES.slice(1).flatMap((edge, panel) =>
      Array.from(gauss.nodes, (x, q) => {
        const half = (edge - EDGES[panel]) / 2
        const lag = Math.exp(half * (1 - x) - edge)
        return { lag, weight: half * gauss.weights[q] * lag }
      }),
    )
    const least = Math.exp(-EDGES[EDGES.length - 1])
    points.push({ lag: END_RATIO * least, weight: 0 }, { lag: least, weight: least })
    const lags = Float64Array.from(points, ({ lag }) => lag)
    const bases = Array.from(nodes.points, (u) => nodes.basesAt(lags.map((lag) => u * (1 - lag))))
    return { lags, weights: Float64Array.from(points, ({ weight }) => weight), bases }
  })
}

/**
 * Turns an integrand's values at the lags into the terms of its integral over [0, 1]. Below the least lag it is taken
 * as the power that fits the last two values, which for lag^-0.99 holds most of the integral. NaN if that diverges.
 */
export function weigh({ weights }: GradedRule, values: Float64Array): Float64Array {
  const last = values.length - 1
  const exponent = Math.log(values[last - 1] / values[last]) / Math.log(END_RATIO)
  const grows = Math.abs(values[last]) > 2 * Math.max(Math.abs(values[0]), Math.abs(values[POINTS_PER_PANEL]))
  if (grows && Number.isFinite(exponent)) values[last] /= exponent > -1 + 1e-12 ? 1 + exponent : Number.NaN
  for (let q = 0; q <= last; q++) values[q] *= weights[q]
  return values
}
