import type { Approximation } from '../../engines/approximation.js'
import { adapt } from '../../engines/collocate/adapt/index.js'
import { withoutRieszAtOne } from '../../engines/spectral/space/riesz-at-one.js'
import type { Problem } from '../../problem/problem.js'
import { perform } from '../../work.js'
import type { Run } from '../method.js'
import { solveInOneBasis } from './one-basis.js'

/** Any crisp problem in one variable, by piecewise polynomials that adapt their cells and their degrees. */
export async function solveBoundaryValue(problem: Problem, run: Run): Promise<Approximation> {
  const { tol = 1e-10, guess, monitor } = run
  const inOneBasis = await solveInOneBasis(problem, run, tol)
  if (inOneBasis) return inOneBasis
  const equations = problem.equations.map((equation) => ({
    ...equation,
    residual: withoutRieszAtOne(equation.residual),
  }))
  return perform(adapt({ ...problem, equations }, guess, tol), monitor)
}
