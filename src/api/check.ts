import { checkProblem, type Finding, overallVerdict, type Verdict } from '../analysis/check/check.js'
import type { Problem } from '../problem/problem.js'
import { assumptionsOf } from '../render/results/heading.js'
import { Expr } from './expr.js'
import type { ProblemLike, ProblemOptions } from './problem.js'
import { problemFor } from './problem.js'

export interface CheckResult {
  /** The weakest verdict of any statement. */
  readonly verdict: Verdict
  /** With the verdict `holds`: the fewest digits of any statement. */
  readonly digits?: number
  /** The ranges of the symbolic constants, stated or implied, within which the verdict stands. */
  readonly assumptions: readonly string[]
  /** The equations, then the conditions. */
  readonly statements: readonly Finding<Expr>[]
}

/** Whether the `exact` lines really solve the problem. */
export async function check(subject: ProblemLike, options?: ProblemOptions): Promise<CheckResult> {
  const problem = problemFor('check', subject, options)
  return checkResultOf(problem, checkProblem(problem))
}

export function checkResultOf(problem: Problem, findings: readonly Finding[]): CheckResult {
  const statements = findings.map(({ residual, ...rest }) =>
    residual ? { ...rest, residual: new Expr(residual) } : rest,
  )
  return { ...overallVerdict(findings), assumptions: assumptionsOf(problem), statements }
}
