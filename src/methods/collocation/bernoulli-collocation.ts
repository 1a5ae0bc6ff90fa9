import { legendreBasis } from '../../engines/collocate/bases/legendre.js'
import { collocate } from '../../engines/collocate/index.js'
import { chebyshevLobattoNodes } from '../../engines/collocate/nodes.js'
import { expandedIn, gridEquations, nodesOn } from '../../engines/collocate/setting.js'
import type { CollocationPlan } from '../../engines/plan.js'
import { findAll, holdsUnknown } from '../../expr/tree/search.js'
import { evaluate } from '../../expr/values/evaluate.js'
import { axesOf } from '../../problem/points.js'
import type { Problem } from '../../problem/problem.js'
import { featureBeyond } from '../../problem/traits/features.js'
import { occurrencesIn } from '../../problem/traits/orders.js'
import { defineMethod } from '../method.js'
import { mapResolution, type OptionValues, optional, resolution, sizesAlong } from '../options.js'

const OPTIONS = {
  n: optional(
    resolution('degree in each variable; by default 12, or 6 in three dimensions', 0, { least: 2, most: 1000 }),
  ),
}

/**
 * A polynomial in space and time together, with one row for each node of a Chebyshev-Lobatto grid. It does not depend
 * on the basis, so Legendre polynomials stand in for Bernoulli's, which are nearly dependent from degree 12 on.
 */
export const bernoulliCollocation = defineMethod({
  name: 'bernoulli-collocation',
  summary: 'space-time polynomial collocation for diffusion and wave equations on a box',
  source: 'Advances in Mathematical Physics 2017, article 5691452',
  convergence: 'spectral for a smooth solution',
  options: OPTIONS,
  refusal(problem) {
    if (problem.kind !== 'partial' || !problem.time)
      return 'it is not a partial differential equation with initial data'
    const residuals = problem.equations.map(({ residual }) => residual)
    if (findAll(residuals, 'fractional').some(holdsUnknown)) return 'it has a fractional operator'
    const steep = problem.variables.find(({ name }) =>
      occurrencesIn(residuals, name).some(({ order }) => evaluate(order) > 2),
    )
    return featureBeyond(problem, 'severalVariables') ?? (steep && `its order in ${steep.name} is above 2`)
  },
  solve: (problem, options, run) => collocate(planOf(problem, options), run),
  plan: planOf,
  refine: ({ n }, problem) => ({
    n: mapResolution(n ?? defaultDegree(problem), (degree) => degree + (problem.variables.length > 3 ? 1 : 2)),
  }),
})

function planOf(problem: Problem, { n = defaultDegree(problem) }: OptionValues<typeof OPTIONS>): CollocationPlan {
  const axes = axesOf(problem)
  const degrees = sizesAlong(
    n,
    axes.map(({ name }) => name),
  )
  const bases = axes.map(({ from, to }, k) => legendreBasis([from, to], degrees[k]))
  const nodes = bases.map((basis) => nodesOn(basis, chebyshevLobattoNodes(basis.size)))
  return { kind: 'collocation', ...expandedIn(problem, bases), equations: gridEquations(problem, nodes) }
}

const defaultDegree = ({ variables }: Problem): number => (variables.length > 3 ? 6 : 12)
