import { l1Factor, l1Weight, l21SigmaWeight } from '../derive/weights/l1.js'
import { evolutionsOf } from '../engines/lines/evolution.js'
import type { TimeFormula } from '../engines/network/loss.js'
import { checkTrainingSize, train } from '../engines/network/train.js'
import { outside } from '../error.js'
import { expandDerivatives } from '../expr/calculus/differentiate.js'
import type { Node } from '../expr/node.js'
import { evaluate } from '../expr/values/evaluate.js'
import { matrixOf } from '../numeric/matrix.js'
import { timeOf } from '../problem/forms/initial-value.js'
import { termsIn } from '../problem/forms/terms.js'
import { axesOf } from '../problem/points.js'
import type { Problem } from '../problem/problem.js'
import { featureBeyond } from '../problem/traits/features.js'
import { defineMethod } from './method.js'
import { choice, mapResolution, resolution, sizesAlong, whole } from './options.js'
import { jumpUnderDerivative } from './partial/refusals.js'

const HIDDEN_LAYERS = [20, 20, 20, 20, 20]

export const pmnn = defineMethod({
  name: 'pmnn',
  summary: 'a neural network trained on the L1 or L2-1sigma scheme, for one Caputo equation of order below 1',
  source: 'Ma, Hou, Zhu, Peng and Li 2023',
  convergence: 'that of its time formula, down to what training leaves',
  options: {
    steps: whole('the number of time steps', 40),
    n: resolution('the number of intervals along each space variable', 10),
    scheme: choice('the time formula', ['l1', 'l2-1sigma']),
    iterations: whole('the most iterations of L-BFGS', 800),
    seed: whole('the seed of the first weights', 1, { least: 0 }),
  },
  refusal(problem) {
    return featureBeyond(problem, 'severalVariables') ?? jumpUnderDerivative(problem) ?? void evolutionOf(problem)
  },
  solve(problem, { steps, n, scheme, iterations, seed }, { monitor }) {
    const { alpha, rate, initial } = evolutionOf(problem)
    const axes = axesOf(problem)
    const time = axes.findIndex(({ name }) => name === problem.time)
    const intervals = sizesAlong(
      n,
      axes.toSpliced(time, 1).map(({ name }) => name),
    ).toSpliced(time, 0, steps)
    checkTrainingSize(intervals, steps, HIDDEN_LAYERS)
    const formula = timeFormula(scheme, alpha, steps, axes[time].to - axes[time].from)
    const typical = evaluate(
      initial,
      axes.map(({ name, from, to }) => [name, (from + to) / 2]),
    )
    return train(
      { problem, rate, formula, intervals },
      { hiddenLayers: HIDDEN_LAYERS, iterations, seed, typical, monitor },
    )
  },
  refine: (options) => ({
    ...options,
    steps: 2 * options.steps,
    n: mapResolution(options.n, (size) => size + 2),
    iterations: Math.ceil(1.5 * options.iterations),
  }),
})

/** The equation as D^alpha u = rate. */
function evolutionOf(problem: Problem): { alpha: number; rate: Node; initial: Node } {
  const time = timeOf(problem).name
  const [{ order, rate: typed, initial }] = evolutionsOf(problem, 1)
  if (!(evaluate(order) < 1)) throw outside('it has no Caputo derivative of order below 1 in time')
  const rate = expandDerivatives(typed)
  const isLocal = (term: Node): boolean => term.kind === 'unknown' && term.orders[term.variables.indexOf(time)] === 0
  if (!termsIn([rate, ...problem.conditions.map((condition) => condition.residual)]).every(isLocal))
    throw outside('it is not D^alpha u = F, with only whole derivatives in space inside F')
  return { alpha: evaluate(order), rate, initial: initial[0] }
}

/** The sum of c_k (u^(m-k) - u^(m-k-1)) over k < m, divided by c_0 so that the defect is one of u^m. */
export function timeFormula(scheme: 'l1' | 'l2-1sigma', alpha: number, steps: number, length: number): TimeFormula {
  const weight = (k: number, m: number): number => {
    if (k < 0 || k >= m) return 0
    return scheme === 'l1' ? l1Weight(alpha, k) : l21SigmaWeight(alpha, k, m)
  }
  return {
    history: matrixOf(
      steps,
      steps + 1,
      (row, j) => (weight(row + 1 - j, row + 1) - weight(row - j, row + 1)) / weight(0, row + 1),
    ),
    gains: Array.from({ length: steps }, (_, row) => 1 / (l1Factor(alpha, length / steps) * weight(0, row + 1))),
    sigma: scheme === 'l1' ? 1 : 1 - alpha / 2,
  }
}
