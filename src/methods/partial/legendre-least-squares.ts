import { startingFromZero, vanishingAtEnds } from '../../engines/collocate/bases/integrated.js'
import { lifted, liftOf } from '../../engines/collocate/forms/lift.js'
import { collocate } from '../../engines/collocate/index.js'
import { kroneckerLeastSquares } from '../../engines/collocate/kronecker-least-squares.js'
import { gaussQuadrature } from '../../engines/collocate/quadrature.js'
import { expandedIn } from '../../engines/collocate/setting.js'
import { leastSquares, probesOf } from '../../engines/collocate/testing.js'
import { spaceTimeOf } from '../../engines/lines/evolution.js'
import type { CollocationPlan } from '../../engines/plan.js'
import type { Node } from '../../expr/node.js'
import { initialValues } from '../../problem/forms/initial-value.js'
import { linearForm } from '../../problem/forms/linear.js'
import { axesOf } from '../../problem/points.js'
import type { Problem } from '../../problem/problem.js'
import { featureBeyond } from '../../problem/traits/features.js'
import { defineMethod } from '../method.js'
import { mapResolution, type OptionValues, resolution, sizesAlong } from '../options.js'
import { beyondSecondOrder } from './refusals.js'

/** The Gauss rule of each variable has this many points more than the highest index. */
const SPARE_POINTS = 6

const OPTIONS = { n: resolution('highest Legendre index in each variable', 10, { least: 0, most: 1000 }) }

/**
 * The data are lifted, and the rest is the sum of integrated Legendre polynomials with the least L2 norm of the
 * residual. The paper solves the normal equations, which squares the condition number.
 */
export const legendreLeastSquares = defineMethod({
  name: 'legendre-least-squares',
  summary: 'space-time least squares in integrated Legendre bases, for linear equations with values given on a box',
  source: 'Mei, Wu and Lin, AIMS Mathematics 7 (2022)',
  convergence: 'spectral for a smooth solution',
  options: OPTIONS,
  refusal(problem) {
    spaceTimeOf(problem)
    const beyond = featureBeyond(problem, 'severalVariables', 'twoSided', 'variableOrder', 'integral', 'boundedKernel')
    if (beyond) return beyond
    if (!isLinear(problem.equations[0].residual)) return 'it is not linear'
    return beyondSecondOrder(problem) ?? void liftOf(problem)
  },
  async solve(problem, options, run) {
    const plan = planOf(problem, options)
    return (await kroneckerLeastSquares(plan, run.monitor)) ?? collocate(plan, run)
  },
  plan: planOf,
  refine: ({ n }) => ({ n: mapResolution(n, (highest) => highest + 2) }),
})

function planOf(problem: Problem, { n }: OptionValues<typeof OPTIONS>): CollocationPlan {
  const axes = axesOf(problem)
  const highest = sizesAlong(
    n,
    axes.map(({ name }) => name),
  )
  const [{ length: order }] = initialValues(problem).values()
  const bases = axes.map(({ name, from, to }, k) =>
    name === problem.time ? startingFromZero(from, to, highest[k], order) : vanishingAtEnds(from, to, highest[k]),
  )
  const rules = axes.map(({ from, to }, k) => probesOf(gaussQuadrature(highest[k] + SPARE_POINTS), from, to))
  const tests = new Map(axes.map(({ name }, k) => [name, leastSquares(rules[k])]))
  const { solution, rewrite } = lifted(problem, liftOf(problem))
  const [{ residual, span }] = problem.equations
  return {
    kind: 'collocation',
    ...expandedIn(problem, bases),
    solution,
    equations: [{ residual: rewrite(residual), tests, span }],
    leastSquares: true,
  }
}

function isLinear(node: Node): boolean {
  const terms = linearForm(node)?.coefficients.keys()
  return terms?.every((term) => !('operand' in term) || isLinear(term.operand)) ?? false
}
