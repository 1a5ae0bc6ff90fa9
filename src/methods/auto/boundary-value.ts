import type { Approximation } from '../../engines/approximation.js'
import { adapt } from '../../engines/collocate/adapt/index.js'
import { perform } from '../../engines/collocate/solve.js'
import type { Problem } from '../../problem/problem.js'
import type { Run } from '../method.js'
import { solveInOneBasis } from './boundary-spectral.js'

/** Any crisp problem in one variable, by piecewise polynomials that adapt their cells and their degrees. */
export async function solveBoundaryValue(problem: Problem, run: Run): Promise<Approximation> {
  const { tol = 1e-10, guess, monitor } = run
  return (await solveInOneBasis(problem, run, tol)) ?? perform(adapt(problem, guess, tol), monitor)
}
