import type { Approximation } from '../../engines/approximation.js'
import { adapt } from '../../engines/collocate/adapt/index.js'
import { solveByLevel } from '../../engines/collocate/levels.js'
import type { Problem } from '../../problem/problem.js'
import type { Run } from '../method.js'

/**
 * A fuzzy problem in one variable. Each level is solved to `tol` when it is first asked for. No level is larger than
 * the widest, so `tol` times the size of that one covers them all.
 */
export function solveFuzzy(problem: Problem, run: Run): Promise<Approximation> {
  const { tol = 1e-10 } = run
  return solveByLevel(problem, run, function* (crisp, guess) {
    const { error, sizes, ...solution } = yield* adapt(crisp, guess, tol)
    // The ends come in pairs, and either may take any value between the two.
    const sizeOf = (k: number): number => Math.max(sizes[k], sizes[k % 2 === 0 ? k + 1 : k - 1])
    return { ...solution, error: error.map((own, k) => Math.max(own, tol * sizeOf(k))) }
  })
}
