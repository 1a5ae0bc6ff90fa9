import { outside, type Span } from '../../../error.js'
import type { Node } from '../../../expr/node.js'
import { toText } from '../../../expr/printing/text.js'
import { isolate } from '../../../problem/forms/linear.js'
import { termsIn } from '../../../problem/forms/terms.js'
import type { Problem } from '../../../problem/problem.js'
import { largestOrder, occurrencesIn } from '../../../problem/traits/orders.js'

/** derivative = rate, where the derivative is the Caputo or whole one of the unknown `name`, and the rate holds none. */
export interface ExplicitEquation {
  readonly name: string
  readonly derivative: Node
  readonly order: Node
  readonly rate: Node
  readonly span: Span
}

/** Each equation solved for its one derivative along `variable`. A problem that has no such form is `unsupported`. */
export function explicitEquations(
  { equations }: Pick<Problem, 'equations'>,
  variable: string,
  highestOrder = Number.POSITIVE_INFINITY,
): ExplicitEquation[] {
  const explicit = equations.map(({ residual, span }) => {
    const derivatives = termsIn(residual).filter((term) => isDerivative(term, variable))
    if (derivatives.length !== 1)
      throw outside(
        `an equation has ${derivatives.length === 0 ? 'no derivative' : 'several derivatives'} in ${variable}`,
      )
    const [derivative] = derivatives
    const [{ unknown: name, order, orders }] = occurrencesIn([derivative], variable)
    const bare = derivative.kind === 'fractional' && derivative.name === 'caputo' ? derivative.operand : derivative
    const isPlain =
      bare.kind === 'unknown' &&
      orders.length === 1 &&
      bare.orders.every((count, k) => count === 0 || bare.variables[k] === variable)
    if (!isPlain) throw outside(`${toText(derivative)} is not a Caputo derivative of an unknown`)
    if ((largestOrder(order, []) ?? 0) > highestOrder)
      throw outside(`the order ${toText(order)} is above ${highestOrder}`)
    const rate = isolate(residual, derivative)
    if (!rate) throw outside(`it is not linear in ${toText(derivative)}`)
    return { name, derivative, order, rate, span }
  })
  if (new Set(explicit.map(({ name }) => name)).size < explicit.length)
    throw outside('two equations hold the derivative of one unknown')
  return explicit
}

function isDerivative(term: Node, variable: string): boolean {
  return occurrencesIn([term], variable).some(({ orders }) =>
    orders.some((order) => (largestOrder(order, []) ?? 1) > 0),
  )
}
