/** Central differences of second order for any expression in unknowns and their space derivatives. */

import type { Node } from '../expr/node.js'
import { add, div, HALF, mul, num, pow, sub } from '../expr/tree/arithmetic.js'
import { replace } from '../expr/tree/rebuild.js'
import { holdsUnknown } from '../expr/tree/search.js'
import { substitute } from '../expr/tree/substitute.js'

export interface StencilAxis {
  readonly name: string
  readonly spacing: Node
  /** The coordinate at `shift` spacings from the node. */
  coordinate(shift: number): Node
}

type Shift = readonly number[]

/**
 * The expression at a node, in the values that `valueAt` gives at whole offsets from it. Each derivative is a
 * difference across half a spacing either way, and a value between nodes is their mean. So a conservation form
 * stays one: diff(k(x) diff(u, x), x) becomes (k(x + h/2) (u_1 - u_0) - k(x - h/2) (u_0 - u_-1))/h^2.
 */
export function discretise(
  root: Node,
  axes: readonly StencilAxis[],
  valueAt: (unknown: string, offset: Shift) => Node,
): Node {
  const axisOf = (name: string): number => axes.findIndex((axis) => axis.name === name)
  const moved = (shift: Shift, axis: number, by: number): Shift => shift.with(axis, shift[axis] + by)

  const difference = (orders: Shift, shift: Shift, value: (shift: Shift) => Node): Node => {
    const axis = orders.findIndex((order) => order > 0)
    if (axis < 0) return value(shift)
    const side = (by: number): Node => difference(moved(orders, axis, -1), moved(shift, axis, by), value)
    return sub(side(1 / 2), side(-1 / 2))
  }
  const quotient = (orders: Shift, shift: Shift, value: (shift: Shift) => Node): Node =>
    div(difference(orders, shift, value), mul(...axes.map(({ spacing }, axis) => pow(spacing, num(orders[axis])))))
  const mean = (name: string, shift: Shift): Node => {
    const axis = shift.findIndex((part) => !Number.isInteger(part))
    if (axis < 0) return valueAt(name, shift)
    return mul(HALF, add(mean(name, moved(shift, axis, 1 / 2)), mean(name, moved(shift, axis, -1 / 2))))
  }

  const none = axes.map(() => 0)
  const at = (part: Node, shift: Shift): Node =>
    replace(part, (node) => {
      if (!holdsUnknown(node))
        return substitute(
          node,
          axes.map((axis, k) => [axis.name, axis.coordinate(shift[k])]),
        )
      if (node.kind === 'derivative' && axisOf(node.variable) >= 0)
        return quotient(none.with(axisOf(node.variable), node.order), shift, (place) => at(node.operand, place))
      if (node.kind !== 'unknown') return undefined
      const orders = axes.map(({ name }) => node.orders[node.variables.indexOf(name)])
      return quotient(orders, shift, (place) => mean(node.name, place))
    })
  return at(root, none)
}
