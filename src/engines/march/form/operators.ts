import { outside } from '../../../error.js'
import type { Node, OrderAt } from '../../../expr/node.js'
import { toText } from '../../../expr/printing/text.js'
import { neg, num } from '../../../expr/tree/arithmetic.js'
import { isAtGeneralPoint, unknown } from '../../../expr/tree/operators.js'
import { dependsOn, holdsUnknown } from '../../../expr/tree/search.js'
import { isTerm } from '../../../problem/forms/terms.js'

/** A left operator from the start. A whole derivative counts as `caputo`, and an integral as `rl` of negative order. */
export interface Operator {
  readonly name: 'caputo' | 'rl'
  readonly order: Node
  readonly orderAt: OrderAt
}

/** Peels the operators off a term, down to an unknown or to an expression that is no term. They come innermost first. */
export function unwrap(node: Node, variable: string): { operand: Node; operators: Operator[] } {
  const around = (inner: Node, operator: Operator): ReturnType<typeof unwrap> => {
    const { operand, operators } = unwrap(inner, variable)
    return { operand, operators: [...operators, operator] }
  }
  const whole = (order: number): Operator => ({ name: 'caputo', order: num(order), orderAt: 'current' })
  if (!isTerm(node)) return { operand: node, operators: [] }
  if (node.kind === 'derivative') return around(node.operand, whole(node.order))
  if (node.kind === 'unknown' && isAtGeneralPoint(node))
    return { operand: unknown(node.name, [variable]), operators: node.orders[0] > 0 ? [whole(node.orders[0])] : [] }
  if (node.kind === 'unknown' && dependsOn(node, variable)) throw outside(`it has the delayed value ${toText(node)}`)
  if (node.kind !== 'fractional') throw outside(`it holds ${toText(node)}`)
  const { name, operand, order, orderAt } = node
  if (name !== 'caputo' && name !== 'rl' && name !== 'fracint') throw outside(`it has the operator ${name}`)
  if (holdsUnknown(order)) throw outside('an order depends on an unknown')
  return around(operand, {
    name: name === 'caputo' ? name : 'rl',
    order: name === 'fracint' ? neg(order) : order,
    orderAt,
  })
}
