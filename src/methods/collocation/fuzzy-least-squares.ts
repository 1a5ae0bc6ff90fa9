import type { Approximation } from '../../engines/approximation.js'
import { gradedPolynomials } from '../../engines/collocate/bases/mapped.js'
import { fromInitialValues } from '../../engines/collocate/forms/integrated.js'
import { fromZero, type Shifted } from '../../engines/collocate/forms/shift.js'
import { collocateNow } from '../../engines/collocate/index.js'
import { solveByLevel } from '../../engines/collocate/levels.js'
import { gaussQuadrature, gradedQuadrature } from '../../engines/collocate/quadrature.js'
import { pointsOf } from '../../engines/collocate/sampling/points.js'
import { expandedIn, testedAlong } from '../../engines/collocate/setting.js'
import { leastSquares, probesOf } from '../../engines/collocate/testing.js'
import type { CollocationPlan } from '../../engines/plan.js'
import { maxNorm } from '../../numeric/vector.js'
import { crispProblem } from '../../problem/fuzzy/crisp.js'
import { axesOf } from '../../problem/points.js'
import type { Problem } from '../../problem/problem.js'
import { featureBeyond } from '../../problem/traits/features.js'
import { defineMethod } from '../method.js'
import { whole } from '../options.js'
import { rootGrading } from './grading.js'

/** With plain polynomials the quadrature is still graded so, to tame fractional powers in the source. */
const SOURCE_GRADING = 5

/**
 * At each level, the polynomials for the two ends that make the integral form's residuals least in the mean square.
 * The ends are paired by interval arithmetic, not lower with lower as in the paper, and `grading` is not in it.
 */
export const fuzzyLeastSquares = defineMethod({
  name: 'fuzzy-least-squares',
  summary: 'Legendre least squares for fuzzy Caputo equations of order up to 1 with Volterra terms',
  source: 'Jameel, Karim, Jameel and Ashikin 2025, doi 10.18280/mmep.120722',
  convergence: 'spectral if the solution is smooth in the graded variable',
  options: {
    n: whole('degree of the polynomial', 8, { least: 0, most: 48 }),
    grading: rootGrading,
  },
  refusal(problem) {
    const feature = featureBeyond(problem, 'fuzzy', 'system', 'integral')
    if (!feature) fromInitialValues(problem.level ? crispProblem(problem, 0) : problem)
    return feature
  },
  async solve(problem, { n, grading }, run) {
    const { at, warnings, stats } = await solveByLevel(problem, run, (crisp, guess) =>
      solveLevel(fromZero(crisp, guess), n, grading),
    )
    return { at, warnings, stats }
  },
  plan(problem, { n, grading }) {
    const plan = levelPlan(fromZero(problem.level ? crispProblem(problem, 0) : problem).problem, n, grading)
    const note = problem.level && `Each level has a system of its own. This is that of ${problem.level} = 0.`
    return { ...plan, origin: problem.variables[0].from, note }
  },
  refine: (options) => ({ ...options, n: options.n + Math.max(2, Math.ceil(options.n / 2)) }),
})

function levelPlan(problem: Problem, n: number, grading: number): CollocationPlan {
  const [{ name, to }] = axesOf(problem)
  const rule = probesOf(gaussQuadrature(2 * n + 16), 0, 1).map((probe) => ({ ...probe, x: to * probe.x ** grading }))
  const { equations, starts } = fromInitialValues(problem)
  const quadrature = gradedQuadrature(Math.max(24, n + 12), grading > 1 ? grading : SOURCE_GRADING)
  return {
    kind: 'collocation',
    ...expandedIn(problem, [gradedPolynomials(0, to, n, grading)]),
    quadratures: new Map([[name, quadrature]]),
    equations: testedAlong(name, leastSquares(rule), equations),
    leastSquares: true,
    start: testedAlong(name, leastSquares(rule), starts),
  }
}

/** Its `error` is the largest residual, which is only of the error's size. */
function solveLevel({ problem, guess, toOld, restore }: Shifted, n: number, grading: number): Approximation {
  const [{ name, to }] = axesOf(problem)
  const plan = levelPlan(problem, n, grading)
  const solution = collocateNow({ ...plan, toOld }, guess)
  const ends = pointsOf([name], [[0], [to]])
  const residual = maxNorm(solution.reader(plan.equations.map((equation) => equation.residual))(ends))
  return restore({ ...solution, error: problem.unknowns.map(() => residual) })
}
