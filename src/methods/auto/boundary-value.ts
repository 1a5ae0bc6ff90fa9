import type { Approximation } from '../../engines/approximation.js'
import { adapt } from '../../engines/collocate/adapt/index.js'
import { perform } from '../../engines/collocate/solve.js'
import type { Problem } from '../../problem/problem.js'
import type { Run } from '../method.js'

/** Any crisp problem in one variable, by piecewise polynomials that adapt their cells and degrees. */
export function solveBoundaryValue(problem: Problem, { tol = 1e-10, guess, monitor }: Run): Promise<Approximation> {
  return perform(adapt(problem, guess, tol), monitor)
}
