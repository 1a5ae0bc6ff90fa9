import { LefflerError, unlessRefused } from '../../error.js'
import { abs, type Complex, complex } from '../../number/complex.js'
import { closeOperators } from '../calculus/close.js'
import type { Node } from '../node.js'
import { toText } from '../printing/text.js'
import { asIntegrals } from '../quadrature/as-integrals.js'
import { isInfinite, sumOf, termsOf } from '../tree/arithmetic.js'
import { holdsHeld } from '../tree/held.js'
import { findAll, freeSymbols } from '../tree/search.js'
import { equal } from '../tree/structure.js'
import { type ComplexDigits, toComplexDigits } from './decimal.js'
import { evaluate, missingValue } from './evaluate.js'
import { evaluateComplex } from './evaluate-complex.js'

/** The values of closed expressions, for users: by closed forms where there are any, and never a quiet NaN. */

const DOUBLE_DIGITS = 17
const MOST_CANCELLATION = 1000

function closed(node: Node): Node {
  for (const name of freeSymbols(node)) missingValue(name)
  for (const { name } of findAll(node, 'unknown'))
    throw new LefflerError('problem', `the function ${name} is not known; write a formula in its place`)
  return closeOperators(node)
}

/** Both parts, with every digit right. */
export const digitsOf = (node: Node, digits: number): ComplexDigits =>
  toComplexDigits(asIntegrals(closed(node)), digits)

/** Both parts in doubles. A formula goes through long numbers, so that nothing cancels or overflows on the way. */
export function complexValueOf(root: Node): Complex {
  const node = closed(root)
  if (isInfinite(node)) return complex(evaluate(node))
  if (!holdsHeld(node)) return byLongNumbers(node)
  const isSeries =
    findAll(node, 'summation').length > 0 && findAll(node, 'at').length + findAll(node, 'integral').length === 0
  try {
    // The terms of a series may cancel too far for doubles.
    if (isSeries) return byLongNumbers(node)
  } catch (error) {
    if (!(error instanceof LefflerError)) throw error
  }
  const value = byQuadrature(node)
  return cancels(node, value) && !equal(node, root) ? (unsplit(root) ?? value) : value
}

/** Taking out the part that has a closed form may leave two that cancel, as in the integral of tan(t) - t. */
function cancels(node: Node, value: Complex): boolean {
  const size = abs(evaluateComplex(sumOf(termsOf(node).filter((term) => !holdsHeld(term)))))
  return size > MOST_CANCELLATION * abs(value)
}

const unsplit = (root: Node): Complex | undefined => unlessRefused(() => byQuadrature(root))

function byLongNumbers(node: Node): Complex {
  const { re, im } = toComplexDigits(node, DOUBLE_DIGITS, 400)
  const value = complex(re.value.toNumber(), im.value.toNumber())
  if (Number.isFinite(value.re) && Number.isFinite(value.im)) return value
  throw new LefflerError('limit', `${toText(node)} overflows a double; ask for its digits, with --digits or toDecimal`)
}

function byQuadrature(node: Node): Complex {
  const real = evaluate(node)
  const value = Number.isNaN(real) ? evaluateComplex(node) : complex(real)
  if (Number.isFinite(value.re) && Number.isFinite(value.im)) return value
  if (Number.isFinite(real) || Number.isNaN(real))
    throw new LefflerError(
      'problem',
      `${toText(node)} has no value; take each operator inside its range, and away from poles`,
    )
  throw new LefflerError('diverged', `${toText(node)} is infinite or overflows; evaluate it at another point`)
}

export function realValueOf(node: Node): number {
  const { re, im } = complexValueOf(node)
  if (im === 0) return re
  throw notReal(node)
}

export function notReal(node: Node): LefflerError {
  return new LefflerError('problem', `${toText(node)} is complex; use evaluateComplex, or check the values`)
}
