import { systemOf } from '../../engines/adaptive/form/system.js'
import { integrate } from '../../engines/adaptive/integrate.js'
import type { Approximation } from '../../engines/approximation.js'
import type { Problem } from '../../problem/problem.js'
import type { Run } from '../method.js'

/** Any causal problem in one variable, by adaptive Radau steps with a sum-of-exponentials memory. */
export async function solveInitialValue(
  problem: Problem,
  { tol = 1e-10, guess, monitor }: Run,
): Promise<Approximation> {
  const { system, clock } = systemOf(problem, guess)
  const { at, error, warnings, stats } = await integrate(system, { end: clock.end, tol, monitor })
  return { at: ([value]) => at(clock.reading(value)), error, warnings, stats }
}
