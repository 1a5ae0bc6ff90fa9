import { checkPrecision } from '../backends/name.js'
import type { Approximation } from '../engines/approximation.js'
import { LefflerError } from '../error.js'
import type { Problem } from '../problem/problem.js'
import { cornerWarnings } from '../problem/traits/corners.js'
import { listOf } from '../wording.js'
import { estimateError } from './estimate.js'
import { refusalOf } from './fit.js'
import type { Request } from './request.js'

export async function runMethod(problem: Problem, { method, options, run, estimate }: Request): Promise<Approximation> {
  // The other methods are loaded only to name those that do fit.
  if (refusalOf(method, problem) !== undefined) (await import('./registry.js')).checkFit(method, problem)
  const backends = method.backends ?? ['js', 'wasm']
  if (run.backend && !backends.includes(run.backend))
    throw new LefflerError('backend', `${method.name} does not run on ${run.backend}; use ${listOf(backends, 'or')}`)
  checkPrecision(run)
  const refines = estimate && method.refine !== undefined
  const solution = await method.solve(problem, options, refines ? { ...run, monitor: run.monitor.part(0, 0.15) } : run)
  const warnings = [...cornerWarnings(problem), ...solution.warnings]
  if (estimate && !solution.error) {
    const rest = { ...run, monitor: run.monitor.part(0.15, 1) }
    const refinement = await estimateError(solution, problem, { method, options, run: rest })
    return Object.assign(solution, { error: refinement.error, warnings: [...warnings, ...refinement.warnings] })
  }
  // A series holds the terms that it leaves out to `tol`, and gives its own warning.
  if (run.tol !== undefined && !solution.error && !method.symbolic)
    warnings.push(`${method.name} does not refine until it meets tol. Ask for its error estimate, or use auto.`)
  return Object.assign(solution, { warnings })
}
