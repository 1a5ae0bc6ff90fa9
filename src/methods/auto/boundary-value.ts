import type { Approximation } from '../../engines/approximation.js'
import { breaksIn } from '../../engines/collocate/adapt/form/data.js'
import { adapt } from '../../engines/collocate/adapt/index.js'
import { perform } from '../../engines/collocate/solve.js'
import { LefflerError } from '../../error.js'
import { evaluate } from '../../expr/evaluate.js'
import { findAll } from '../../expr/search.js'
import { featuresOf } from '../../problem/features.js'
import { axesOf } from '../../problem/points.js'
import type { Problem } from '../../problem/problem.js'
import { transmissionJacobi } from '../kernel/transmission-jacobi.js'
import type { Run } from '../method.js'
import { byDoubling } from './boundary-spectral.js'

/** One basis is given up at this degree if cells can take over, and else at the second. Both are tuned. */
const TRIAL_DEGREE = 256
const MOST_DEGREE = 1024

/**
 * Any crisp problem in one variable, by piecewise polynomials that adapt their cells and degrees. A two-sided operator
 * with smooth data first tries the weighted Jacobi polynomials in which it is diagonal.
 */
export async function solveBoundaryValue(problem: Problem, run: Run): Promise<Approximation> {
  const { tol = 1e-10, guess, monitor } = run
  const residuals = problem.equations.map(({ residual }) => residual)
  if (suitsWeightedJacobi(problem)) {
    // At order 1 the two sides of `riesz` cancel, and cells have no rows for it.
    const isOnlyWay = findAll(residuals, 'fractional').some(({ order }) => evaluate(order) === 1)
    const [{ name, from, to }] = axesOf(problem)
    if (isOnlyWay || !breaksIn(residuals, name, from, to).some((x) => from < x && x < to)) {
      const part = { ...run, monitor: monitor.part(0, 0.1) }
      const solveAt = (n: number): ReturnType<typeof transmissionJacobi.solve> =>
        transmissionJacobi.solve(problem, { n }, part)
      const solution = await byDoubling(problem, solveAt, tol, isOnlyWay ? MOST_DEGREE : TRIAL_DEGREE)
      if (solution.isWithinTol || isOnlyWay) return solution
    }
  }
  return perform(adapt(problem, guess, tol), monitor)
}

function suitsWeightedJacobi(problem: Problem): boolean {
  if (!featuresOf(problem).has('twoSided')) return false
  try {
    return transmissionJacobi.refusal(problem) === undefined
  } catch (error) {
    if (error instanceof LefflerError && error.code === 'unsupported') return false
    throw error
  }
}
