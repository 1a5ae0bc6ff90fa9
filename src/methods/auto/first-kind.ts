import type { Approximation } from '../../engines/approximation.js'
import { LefflerError } from '../../error.js'
import type { Node } from '../../expr/node.js'
import { isIntegralOperator } from '../../expr/tree/operators.js'
import { dependsOn, findAll } from '../../expr/tree/search.js'
import { termsIn } from '../../problem/forms/terms.js'
import type { Problem } from '../../problem/problem.js'
import type { Run } from '../method.js'

/** True if an equation holds unknowns only under integrals. */
export function isOfFirstKind({ equations }: Problem): boolean {
  const isIntegral = (term: Node): boolean =>
    term.kind === 'fractional'
      ? isIntegralOperator(term.name)
      : term.kind === 'integral' && findAll(term, 'unknown').some((part) => dependsOn(part, term.variable))
  return equations.some(({ residual }) => termsIn(residual).every(isIntegral))
}

/**
 * A causal equation of the first kind is collocated, as steps magnify its rounding. They do better on some kernels that
 * are singular at the start, so they are tried if collocation fails or warns, and the smaller error wins.
 */
export async function solveFirstKind(problem: Problem, run: Run): Promise<Approximation> {
  const { solveBoundaryValue } = await import('./boundary-value.js')
  const collocating = solveBoundaryValue(problem, { ...run, monitor: run.monitor.part(0, 0.5) })
  const collocated = await unlessFailed(collocating)
  if (collocated?.warnings.length === 0) return collocated
  const { solveInitialValue } = await import('./initial-value.js')
  const stepped = await unlessFailed(solveInitialValue(problem, { ...run, monitor: run.monitor.part(0.5, 1) }))
  return stepped && largestError(stepped) < largestError(collocated) ? stepped : collocating
}

function largestError(solution: Approximation | undefined): number {
  return solution?.error ? Math.max(...Array.from(solution.error)) : Number.POSITIVE_INFINITY
}

async function unlessFailed(attempt: Promise<Approximation>): Promise<Approximation | undefined> {
  try {
    return await attempt
  } catch (error) {
    if (error instanceof LefflerError && ['diverged', 'unsupported'].includes(error.code)) return undefined
    throw error
  }
}
