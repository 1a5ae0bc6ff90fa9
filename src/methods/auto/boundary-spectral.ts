/** One basis for the whole interval, where it has the operator's own behaviour built in. */
import type { Approximation } from '../../engines/approximation.js'
import { shortfall } from '../../engines/collocate/adapt/report.js'
import { chebyshevLobattoNodes } from '../../engines/collocate/nodes.js'
import { nodesOn } from '../../engines/collocate/setting.js'
import { maxNorm } from '../../numeric/vector.js'
import { axesOf } from '../../problem/points.js'
import type { Problem } from '../../problem/problem.js'

export interface Doubled extends Approximation {
  readonly isWithinTol: boolean
}

const FIRST_DEGREE = 16
/** The difference of two solves bounds the error of the finer if doubling gains a factor of 1.5. */
const SAFETY = 2

/** Doubles the degree until two solves agree, or until it is `mostDegree`. */
export async function byDoubling(
  problem: Problem,
  solveAt: (degree: number) => Approximation | Promise<Approximation>,
  tol: number,
  mostDegree: number,
): Promise<Doubled> {
  const [axis] = axesOf(problem)
  let coarse = await solveAt(FIRST_DEGREE)
  for (let degree = 2 * FIRST_DEGREE; ; degree *= 2) {
    const fine = await solveAt(degree)
    const points = nodesOn(axis, chebyshevLobattoNodes(4 * degree))
    const [before, after] = [coarse, fine].map((solution) => points.map((x) => solution.at([x])))
    const largest = (value: (k: number) => number): number => maxNorm(Float64Array.from(points.keys(), value))
    const sizes = problem.unknowns.map((_, j) => largest((k) => after[k][j]))
    const errors = sizes.map(
      (size, j) => SAFETY * largest((k) => after[k][j] - before[k][j]) + degree * Number.EPSILON * size,
    )
    const warnings = shortfall(problem.unknowns, { errors, sizes }, tol)
    if (warnings.length === 0 || degree >= mostDegree)
      return {
        at: fine.at,
        error: errors,
        warnings,
        stats: { ...fine.stats, degree },
        isWithinTol: warnings.length === 0,
      }
    coarse = fine
  }
}
