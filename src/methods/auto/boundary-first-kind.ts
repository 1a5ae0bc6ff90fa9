import type { Node } from '../../expr/node.js'
import { isIntegralOperator } from '../../expr/operators.js'
import { dependsOn, findAll } from '../../expr/search.js'
import type { Problem } from '../../problem/problem.js'
import { termsIn } from '../../problem/terms.js'

/** True if an equation holds unknowns only under integrals. Steps would magnify its rounding, even if it is causal. */
export function isOfFirstKind({ equations }: Problem): boolean {
  const isIntegral = (term: Node): boolean =>
    term.kind === 'fractional'
      ? isIntegralOperator(term.name)
      : term.kind === 'integral' && findAll(term, 'unknown').some((part) => dependsOn(part, term.variable))
  return equations.some(({ residual }) => termsIn(residual).every(isIntegral))
}
