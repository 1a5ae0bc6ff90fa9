import type { FractionalNode, Node } from '../../../expr/node.js'
import { div, mul, num, productOf, sub, sumOf } from '../../../expr/tree/arithmetic.js'
import { fractional } from '../../../expr/tree/operators.js'
import { mapUpwards } from '../../../expr/tree/rebuild.js'
import { freeSymbols } from '../../../expr/tree/search.js'
import { evaluate } from '../../../expr/values/evaluate.js'

/** In thousandths. With this spacing d, interpolation errs by about d^4, and rounding by 1e-16/d. */
const ORDERS = [998, 999, 1001, 1002]
const NEAR = 1e-4

function isRieszAtOne(node: Node): node is FractionalNode {
  if (node.kind !== 'fractional' || node.name !== 'riesz') return false
  return freeSymbols(node.order).size === 0 && Math.abs(evaluate(node.order) - 1) < NEAR
}

/**
 * As -(rl + rl_right)/(2 cos(pi alpha/2)), `riesz` is 0/0 at order 1. It is analytic in its order, though, so there
 * it is taken from the cubic through four orders beside 1.
 */
export function withoutRieszAtOne(root: Node): Node {
  return mapUpwards(root, (node) => {
    if (!isRieszAtOne(node)) return node
    const orders = ORDERS.map((thousandths) => num(thousandths, 1000))
    const weightOf = (own: Node): Node =>
      productOf(orders.filter((other) => other !== own).map((other) => div(sub(node.order, other), sub(own, other))))
    return sumOf(orders.map((order) => mul(weightOf(order), fractional({ ...node, order }))))
  })
}
