import type { Approximation } from '../../engines/approximation.js'
import { adapt } from '../../engines/collocate/adapt/index.js'
import { solveByLevel } from '../../engines/collocate/levels.js'
import { finish } from '../../engines/collocate/solve.js'
import type { Problem } from '../../problem/problem.js'
import type { Run } from '../method.js'

/** A fuzzy problem in one variable. Each level is solved to `tol` when it is first asked for. */
export function solveFuzzy(problem: Problem, run: Run): Promise<Approximation> {
  const { tol = 1e-10 } = run
  return solveByLevel(problem, run, (crisp, guess) => {
    const solution = finish(adapt(crisp, guess, tol))
    return { ...solution, error: solution.error.map((error, k) => Math.max(error, tol * solution.sizes[k])) }
  })
}
