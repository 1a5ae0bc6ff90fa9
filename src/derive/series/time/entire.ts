import type { Node } from '../../../expr/node.js'
import { E, wholeValue } from '../../../expr/tree/arithmetic.js'
import { isAtGeneralPoint } from '../../../expr/tree/operators.js'
import { dependsOn, holdsUnknown } from '../../../expr/tree/search.js'
import { children, equal } from '../../../expr/tree/structure.js'
import { linearForm } from '../../../problem/forms/linear.js'
import type { InitialForm } from './initial-form.js'

const ENTIRE_FUNCTIONS = ['sin', 'cos', 'sinh', 'cosh', 'erf', 'erfc']

/**
 * True for ordinary linear equations with constant coefficients and entire sources. Their series converge at every
 * time, as those of the Mittag-Leffler functions that solve them do.
 */
export function isSurelyEntire({ problem, time, evolutions }: InitialForm): boolean {
  const isConstant = (node: Node): boolean => !dependsOn(node, time.name) && !holdsUnknown(node)
  const isEntire = (node: Node): boolean => {
    if (node.kind === 'symbol' || isConstant(node)) return true
    if (node.kind === 'call') return ENTIRE_FUNCTIONS.includes(node.name) && isEntire(node.args[0])
    if (node.kind !== 'power') return (node.kind === 'sum' || node.kind === 'product') && children(node).every(isEntire)
    return equal(node.base, E) ? isEntire(node.exponent) : (wholeValue(node.exponent) ?? 0) > 0 && isEntire(node.base)
  }
  const isPlain = (term: Node): boolean => {
    const operand = term.kind === 'fractional' ? term.operand : term
    return operand.kind === 'unknown' && isAtGeneralPoint(operand)
  }
  return (
    problem.variables.length === 1 &&
    evolutions.every(({ rate, euler }) => {
      const form = euler.length === 0 ? linearForm(rate) : undefined
      return form && isEntire(form.rest) && [...form.coefficients].every(([term, c]) => isPlain(term) && isConstant(c))
    })
  )
}
