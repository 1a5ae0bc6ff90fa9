import { checkProblem, type Finding, type Verdict } from '../analysis/check/check.js'
import { toText } from '../expr/text.js'
import { readOptions } from '../methods/options.js'
import { Expr } from './expr.js'
import { checkedProblem, type ProblemLike, type ProblemOptions, SET_OPTION } from './problem.js'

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
  const problem = checkedProblem(subject, readOptions({ set: SET_OPTION }, options, 'check').set)
  const statements = checkProblem(problem).map(({ residual, ...rest }) =>
    residual ? { ...rest, residual: new Expr(residual) } : rest,
  )
  const verdict =
    (['fails', 'holds'] as const).find((weak) => statements.some((each) => each.verdict === weak)) ?? 'proved'
  const digits = Math.min(...statements.flatMap((each) => each.digits ?? []))
  const assumptions = problem.assumptions.map(({ comparison }) => toText(comparison))
  return { verdict, ...(verdict === 'holds' && { digits }), assumptions, statements }
}
