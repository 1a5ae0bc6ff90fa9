import { differentiate } from '../../../expr/calculus/differentiate.js'
import type { Node } from '../../../expr/node.js'
import { isZero, sym, wholeValue, ZERO } from '../../../expr/tree/arithmetic.js'
import { replace } from '../../../expr/tree/rebuild.js'
import { findAll } from '../../../expr/tree/search.js'
import { equal } from '../../../expr/tree/structure.js'
import { substitute } from '../../../expr/tree/substitute.js'
import type { Equation } from '../index.js'

/** Stands for the term. No name of the user's can clash with it. */
const TERM = '#term'

/**
 * True if an equation is flat in `term` where that is 0, as (u'')^2 = f is in u''. If Newton's method started there,
 * rounding would choose a branch at each point.
 */
export function branchesAtZero(equations: readonly Equation[], term: Node): boolean {
  return equations.some(({ residual }) => {
    const marked = replace(residual, (node) => (equal(node, term) ? sym(TERM) : 'operand' in node ? node : undefined))
    const powers = findAll(marked, 'power').filter(({ base }) => equal(base, sym(TERM)))
    const isPolynomial = powers.every(({ exponent }) => (wholeValue(exponent) ?? 0) > 1)
    return powers.length > 0 && isPolynomial && isZero(substitute(differentiate(marked, TERM), [[TERM, ZERO]]))
  })
}
