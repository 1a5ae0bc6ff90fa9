/** The orders of the operators that a scheme in time acts on. */

import type { Node } from '../../expr/node.js'
import { add, num, ZERO } from '../../expr/tree/arithmetic.js'
import { comparison } from '../../expr/tree/call.js'
import { distinct } from '../../expr/tree/node-map.js'
import { dependsOn, freeSymbols } from '../../expr/tree/search.js'
import { conditionsFor } from '../../problem/traits/orders.js'

/** An order, and its value with any symbols at their typical values. One that varies counts with its largest value. */
export interface Order {
  readonly order: Node
  readonly height: number
}

export const isSymbolic = ({ order }: Order): boolean => freeSymbols(order).size > 0

/** Four digits are kept of the largest value of an order that varies. */
export function frozen({ order, height }: Order, time: string): Order {
  return { order: dependsOn(order, time) ? num(Number(height.toPrecision(4))) : order, height }
}

export const highestOf = (orders: readonly Order[]): Order =>
  orders.reduce((best, next) => (next.height > best.height ? next : best), orders[0] ?? { order: ZERO, height: 0 })

/** What is taken for granted where the symbolic orders of one unknown are compared at their typical values. */
export function presumedOf(orders: readonly Order[]): Node[] {
  const top = highestOf(orders)
  const derivatives = orders.filter(({ height }) => height > 0)
  const ranges = derivatives.filter(isSymbolic).map(({ order, height }) => {
    const ceiling = num(conditionsFor(height))
    return comparison([add(ceiling, num(-1)), order, ceiling], ['<', '<='])
  })
  const below = derivatives
    .filter((other) => other.height < top.height && conditionsFor(other.height) === conditionsFor(top.height))
    .filter((other) => isSymbolic(other) || isSymbolic(top))
    .map(({ order }) => comparison([order, top.order], ['<']))
  return distinct([...ranges, ...below])
}
