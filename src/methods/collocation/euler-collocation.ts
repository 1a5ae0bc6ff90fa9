import { legendreBasis } from '../../engines/collocate/bases/legendre.js'
import { branchesAtZero } from '../../engines/collocate/forms/branches.js'
import { orderValues, ownersOf } from '../../engines/collocate/forms/highest.js'
import { collocate, type Equation } from '../../engines/collocate/index.js'
import { chebyshevNodes, gaussNodes } from '../../engines/collocate/nodes.js'
import { pointsOf } from '../../engines/collocate/sampling/points.js'
import { expandedIn, nodesOn, testedAlong } from '../../engines/collocate/setting.js'
import { atPoints } from '../../engines/collocate/testing.js'
import type { CollocationPlan } from '../../engines/plan.js'
import { ONE, sub } from '../../expr/tree/arithmetic.js'
import { unknown } from '../../expr/tree/operators.js'
import { findAll, holdsUnknown } from '../../expr/tree/search.js'
import { unitGaussJacobi } from '../../numeric/quadrature/gauss.js'
import { maxNorm } from '../../numeric/vector.js'
import { axesOf } from '../../problem/points.js'
import type { Problem } from '../../problem/problem.js'
import { featureBeyond } from '../../problem/traits/features.js'
import { defineMethod } from '../method.js'
import { badValue, choice, type OptionValues, optional, whole } from '../options.js'

const SPARE_DEGREES = 16

/** The `count` nodes on [0, 1] for an equation of the given order. */
const NODES = {
  chebyshev: chebyshevNodes,
  uniform: (count: number, order: number): number[] =>
    Array.from({ length: count }, (_, k) => k / (count + order - 1 || 1)),
  jacobi: (count: number, order: number): number[] => [...unitGaussJacobi(count, order / 2, order / 2).nodes],
}

const OPTIONS = {
  n: optional(whole(`degree of the polynomial; by default the order plus ${SPARE_DEGREES}`, 0, { most: 1000 })),
  nodes: choice('where the equation is imposed', ['chebyshev', 'uniform', 'jacobi']),
}

/**
 * A polynomial of degree n that meets the M conditions, and the equation at n + 1 - M nodes. It does not depend on the
 * basis, so Legendre polynomials stand in for Euler's, which are nearly dependent from degree 20 on.
 */
export const eulerCollocation = defineMethod({
  name: 'euler-collocation',
  summary: 'polynomial collocation for boundary value problems of any whole order',
  source: 'doi 10.1007/s40324-017-0136-y',
  convergence: 'spectral for a smooth solution',
  options: OPTIONS,
  refusal(problem) {
    const residuals = problem.equations.map(({ residual }) => residual)
    const isFractional = findAll(residuals, 'fractional').some(holdsUnknown)
    return featureBeyond(problem, 'system') ?? (isFractional ? 'it has a fractional operator' : undefined)
  },
  async solve(problem, options, run) {
    const [[axis], plan] = [axesOf(problem), planOf(problem, options)]
    const solution = await collocate(plan, run)
    const between = nodesOn(axis, gaussNodes(2 * plan.unknowns[0].bases[0].size)).map((x) => [x])
    const residuals = solution.reader(problem.equations.map(({ residual }) => residual))(pointsOf([axis.name], between))
    return { ...solution, stats: { ...solution.stats, residual: maxNorm(residuals) } }
  },
  plan: planOf,
  refine: (options, problem) => ({
    ...options,
    n: (options.n ?? Math.max(...orderValues(problem)) + SPARE_DEGREES) + 4,
  }),
})

function planOf(problem: Problem, options: OptionValues<typeof OPTIONS>): CollocationPlan {
  const [axis] = axesOf(problem)
  const orders = orderValues(problem)
  const highest = Math.max(...orders)
  const n = options.n ?? highest + SPARE_DEGREES
  if (n < highest) throw badValue('n', n, `at least the order, ${highest}`)
  const imposed = (equation: Equation, order: number): Equation[] =>
    testedAlong(axis.name, atPoints(nodesOn(axis, NODES[options.nodes](n + 1 - order, order))), [equation])
  const owners = ownersOf(problem, orders)
  const flat = problem.unknowns.flatMap((name, k) => {
    const top = unknown(name, [axis.name], { orders: [orders[k]] })
    return imposed({ residual: branchesAtZero(problem.equations, top) ? sub(top, ONE) : top }, orders[k])
  })
  return {
    kind: 'collocation',
    ...expandedIn(problem, [legendreBasis([axis.from, axis.to], n)]),
    equations: [...problem.equations.flatMap((one, k) => imposed(one, orders[owners[k]])), ...problem.conditions],
    start: [...flat, ...problem.conditions],
  }
}
