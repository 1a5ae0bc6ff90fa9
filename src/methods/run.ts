import { checkPrecision } from '../backends/name.js'
import type { Approximation } from '../engines/approximation.js'
import { LefflerError } from '../error.js'
import { cornerWarnings } from '../problem/corners.js'
import type { Problem } from '../problem/problem.js'
import { listOf, suggestion } from '../wording.js'
import { estimateError } from './estimate.js'
import type { Method, Run } from './method.js'
import type { OptionTable, OptionValues } from './options.js'
import { methodsThatFit, refusalOf } from './registry.js'

/** All that one solve needs besides its problem, checked. */
export interface Request {
  readonly method: Method
  readonly options: OptionValues<OptionTable>
  readonly run: Run
  readonly estimate: boolean
}

export async function runMethod(problem: Problem, { method, options, run, estimate }: Request): Promise<Approximation> {
  checkFit(method, problem)
  const backends = method.backends ?? ['js', 'wasm']
  if (run.backend && !backends.includes(run.backend))
    throw new LefflerError('backend', `${method.name} does not run on ${run.backend}; use ${listOf(backends, 'or')}`)
  checkPrecision(run)
  const refines = estimate && method.refine !== undefined
  const solution = await method.solve(problem, options, refines ? { ...run, monitor: run.monitor.part(0, 0.15) } : run)
  const warnings = [...cornerWarnings(problem), ...solution.warnings]
  if (!estimate || solution.error) return Object.assign(solution, { warnings })
  const refinement = await estimateError(solution, method, problem, options, {
    ...run,
    monitor: run.monitor.part(0.15, 1),
  })
  return Object.assign(solution, { error: refinement.error, warnings: [...warnings, ...refinement.warnings] })
}

/** Refuses a problem that lacks a value or a domain, or lies outside the method's class. */
export function checkFit(method: Method, problem: Problem): void {
  if (!method.symbolic) checkNumeric(problem)
  const refusal = refusalOf(method, problem)
  if (refusal === undefined) return
  const others = methodsThatFit(problem).map(({ name }) => name)
  const cure = others.length > 0 ? `use ${listOf(others, 'or')}` : 'no other method takes it either'
  throw new LefflerError('unsupported', `${method.name} cannot take this problem, since ${refusal}; ${cure}`)
}

export function checkNumeric({ symbols, variables, scope, unknowns }: Problem): void {
  for (const [name, span] of symbols) {
    const hint = suggestion(name, [...scope.definedNames, ...unknowns, ...scope.variables, 'pi'])
    throw new LefflerError(
      'problem',
      `${name} has no value; ${hint ?? `add a line such as ${name} = 1, or set it`}`,
      span,
    )
  }
  const open = variables.find(({ to }) => !to)
  if (open) throw new LefflerError('problem', `${open.name} has no domain; add a line such as ${open.name} in [0, 1]`)
}
