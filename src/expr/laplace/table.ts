import { INVERSE_LAPLACE, LAPLACE } from '../../../rules/laplace.js'
import type { Rule } from '../../../rules/rule.js'
import type { Assumptions } from '../algebra/assumptions.js'
import type { Node } from '../node.js'
import { lookUp } from '../rewrite/rewrite.js'
import { sym } from '../tree/arithmetic.js'
import { transform } from '../tree/operators.js'

/** The names of the two variables of a transform, which differ, and what is known of the symbols. */
export interface Plane {
  readonly t: string
  readonly s: string
  readonly assumptions: Assumptions
}

let farRight: readonly Rule[] | undefined
let inverses: readonly Rule[] | undefined

function withoutRegion(rule: Rule): Rule {
  const kept = rule.when?.split(' and ').filter((condition) => !/\bs\b/.test(condition))
  return { ...rule, when: kept?.join(' and ') || undefined }
}

/** The engine calls the variable of a table t. */
function withNamesSwapped(rule: Rule): Rule {
  const swap = (text: string): string => text.replace(/\b[st]\b/g, (name) => (name === 's' ? 't' : 's'))
  return { ...rule, from: swap(rule.from), to: swap(rule.to) }
}

/** The transform of one term at `point`. Unless the point `isFarRight`, the integral must be proved to converge. */
export function transformByRow(kernel: Node, point: Node, plane: Plane, isFarRight: boolean): Node | undefined {
  farRight ??= LAPLACE.map(withoutRegion)
  const { t, assumptions } = plane
  return lookUp(transform('laplace', kernel, t, point), isFarRight ? farRight : LAPLACE, assumptions, t)
}

export function inverseByRow(kernel: Node, { t, s, assumptions }: Plane): Node | undefined {
  inverses ??= INVERSE_LAPLACE.map(withNamesSwapped)
  return lookUp(transform('ilaplace', kernel, s, sym(t)), inverses, assumptions, s)
}
