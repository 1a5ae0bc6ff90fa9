import { l1Weight, linearPart, quadraticPart } from '../derive/weights/l1.js'
import type { TimeFormula } from '../engines/network/loss.js'
import { checkTrainingSize, train } from '../engines/network/train.js'
import { outside } from '../error.js'
import { expandDerivatives } from '../expr/differentiate.js'
import { evaluate } from '../expr/evaluate.js'
import type { Node } from '../expr/node.js'
import { unknown } from '../expr/operators.js'
import { equal } from '../expr/structure.js'
import { matrixOf } from '../numeric/matrix.js'
import { featureBeyond } from '../problem/features.js'
import { timeOf } from '../problem/initial-value.js'
import { isolate } from '../problem/linear.js'
import { axesOf } from '../problem/points.js'
import type { Problem } from '../problem/problem.js'
import { termsIn } from '../problem/terms.js'
import { gamma } from '../special/gamma.js'
import { defineMethod } from './method.js'
import { choice, mapResolution, resolution, sizesAlong, whole } from './options.js'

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
    return featureBeyond(problem, 'severalVariables') ?? (evolutionOf(problem) && undefined)
  },
  solve(problem, { steps, n, scheme, iterations, seed }, { monitor }) {
    const { alpha, rate } = evolutionOf(problem)
    const axes = axesOf(problem)
    const time = axes.findIndex(({ name }) => name === problem.time)
    const intervals = sizesAlong(
      n,
      axes.toSpliced(time, 1).map(({ name }) => name),
    ).toSpliced(time, 0, steps)
    checkTrainingSize(intervals, steps, HIDDEN_LAYERS)
    const formula = timeFormula(scheme, alpha, steps, axes[time].to - axes[time].from)
    return train({ problem, rate, formula, intervals }, { hiddenLayers: HIDDEN_LAYERS, iterations, seed, monitor })
  },
  refine: (options) => ({
    ...options,
    steps: 2 * options.steps,
    n: mapResolution(options.n, (size) => size + 2),
    iterations: Math.ceil(1.5 * options.iterations),
  }),
})

/** The equation as D^alpha u = rate. */
function evolutionOf(problem: Problem): { alpha: number; rate: Node } {
  const time = timeOf(problem).name
  const residual = expandDerivatives(problem.equations[0].residual)
  const value = unknown(
    problem.unknowns[0],
    problem.variables.map(({ name }) => name),
  )
  const [derivative] = termsIn(residual).flatMap((term) =>
    term.kind === 'fractional' && term.name === 'caputo' && term.variable === time && equal(term.operand, value)
      ? [term]
      : [],
  )
  if (!derivative || !(evaluate(derivative.order) < 1))
    throw outside('it has no Caputo derivative of order below 1 in time')
  const rate = isolate(residual, derivative)
  const isLocal = (term: Node): boolean => term.kind === 'unknown' && term.orders[term.variables.indexOf(time)] === 0
  if (!rate || !termsIn([rate, ...problem.conditions.map((condition) => condition.residual)]).every(isLocal))
    throw outside('it is not D^alpha u = F, with only whole derivatives in space inside F')
  return { alpha: evaluate(derivative.order), rate }
}

/** The sum of c_k (u^(m-k) - u^(m-k-1)) over k < m, divided by c_0 so that the defect is one of u^m. */
export function timeFormula(scheme: 'l1' | 'l2-1sigma', alpha: number, steps: number, length: number): TimeFormula {
  const weight = (k: number, m: number): number => {
    if (k < 0 || k >= m) return 0
    if (scheme === 'l1') return l1Weight(alpha, k)
    return linearPart(alpha, k) - quadraticPart(alpha, k) + (k < m - 1 ? quadraticPart(alpha, k + 1) : 0)
  }
  return {
    history: matrixOf(
      steps,
      steps + 1,
      (row, j) => (weight(row + 1 - j, row + 1) - weight(row - j, row + 1)) / weight(0, row + 1),
    ),
    gains: Array.from(
      { length: steps },
      (_, row) => (gamma(2 - alpha) * (length / steps) ** alpha) / weight(0, row + 1),
    ),
    sigma: scheme === 'l1' ? 1 : 1 - alpha / 2,
  }
}
