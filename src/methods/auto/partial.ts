import type { Approximation } from '../../engines/approximation.js'
import { solveOnGrids } from '../../engines/spectral/index.js'
import type { Problem } from '../../problem/problem.js'
import type { Run } from '../method.js'

/** Any problem in several variables, on spectral grids that are refined until two agree. */
export function solvePartial(problem: Problem, { tol = 1e-7, guess, times, monitor }: Run): Promise<Approximation> {
  return solveOnGrids(problem, guess, { tol, times, monitor })
}
