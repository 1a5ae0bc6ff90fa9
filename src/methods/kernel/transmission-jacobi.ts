import { legendreBasis } from '../../engines/collocate/bases/legendre.js'
import { adjointNodes, weightedJacobiBasis } from '../../engines/collocate/bases/weighted-jacobi.js'
import { dirichletForm } from '../../engines/collocate/forms/two-sided.js'
import { checkSystemSize, collocate } from '../../engines/collocate/index.js'
import { lobattoNodes } from '../../engines/collocate/nodes.js'
import { expandedIn, gridEquations, nodesOn } from '../../engines/collocate/setting.js'
import type { CollocationPlan } from '../../engines/plan.js'
import { axesOf } from '../../problem/points.js'
import type { Problem } from '../../problem/problem.js'
import { featureBeyond } from '../../problem/traits/features.js'
import { defineMethod } from '../method.js'
import { mapResolution, type OptionValues, resolution, sizesAlong } from '../options.js'

const OPTIONS = { n: resolution('degree of the polynomial in each variable', 32, { least: 0, most: 2000 }) }

/**
 * Jacobi polynomials times the powers of the distance to each end that the operator's transmission condition gives.
 * The operator is diagonal in them. The paper has the exponents, and no solver. Time, if any, takes one polynomial.
 */
export const transmissionJacobi = defineMethod({
  name: 'transmission-jacobi',
  summary: 'weighted Jacobi collocation for Riesz and two-sided operators of order in (0, 2), with zero outside',
  source: 'Grubb 2022, Mathematics in Engineering 4(4), 1-33',
  convergence: 'spectral if the operator of the solution is smooth; else a high algebraic order',
  options: OPTIONS,
  refusal(problem) {
    const feature = featureBeyond(problem, 'twoSided', 'severalVariables')
    if (!feature) dirichletForm(problem)
    return feature
  },
  async solve(problem, options, run) {
    const [leftExponent, rightExponent] = dirichletForm(problem).exponents
    const solution = await collocate(planOf(problem, options), run)
    return { ...solution, stats: { ...solution.stats, leftExponent, rightExponent } }
  },
  plan: planOf,
  refine: ({ n }) => ({ n: mapResolution(n, (degree) => Math.ceil(1.5 * degree) + 2) }),
})

function planOf(problem: Problem, { n }: OptionValues<typeof OPTIONS>): CollocationPlan {
  const { space, exponents, equation } = dirichletForm(problem)
  const axes = axesOf(problem)
  const degrees = sizesAlong(
    n,
    axes.map(({ name }) => name),
  )
  checkSystemSize(degrees.reduce((size, degree) => size * (degree + 1), 1))
  const bases = axes.map(({ name, from, to }, k) =>
    name === space
      ? weightedJacobiBasis(from, to, exponents, degrees[k])
      : legendreBasis([from, to], Math.max(2, degrees[k])),
  )
  const nodes = bases.map((basis, k) =>
    axes[k].name === space ? adjointNodes(basis, exponents) : nodesOn(basis, lobattoNodes(basis.size)),
  )
  const conditions = problem.conditions.filter(({ variable }) => variable !== space)
  const equations = gridEquations(
    { ...problem, equations: [{ ...problem.equations[0], ...equation }], conditions },
    nodes,
  )
  const note =
    exponents[0] === exponents[1]
      ? undefined
      : 'The Riesz derivative here is the skewed one, which equals the two-sided operator of the problem.'
  return { kind: 'collocation', ...expandedIn(problem, bases), equations, note }
}
