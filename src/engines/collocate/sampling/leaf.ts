import type { FractionalNode, Node, Side, UnknownNode } from '../../../expr/node.js'
import { sym } from '../../../expr/tree/arithmetic.js'
import { isRightSided, signedOrder, terminalOf } from '../../../expr/tree/operators.js'
import { dependsOn, freeSymbols } from '../../../expr/tree/search.js'
import { equal } from '../../../expr/tree/structure.js'
import { evaluate } from '../../../expr/values/evaluate.js'
import { scale } from '../../../numeric/vector.js'
import type { Basis, Direction, FractionalRows } from '../basis.js'
import { beside } from '../mesh.js'
import type { Space } from '../space.js'
import { type Column, columnOf, group } from './points.js'
import { type Band, bandOf, constantSampled, type Factor, type Sampler, tensorSampled } from './sampled.js'
import type { Lowering } from './sampler.js'

/** An unknown under operators for which its bases have rows: at most one along each argument. */
export interface Leaf {
  readonly unknown: UnknownNode
  readonly bases: readonly Basis[]
  readonly offset: number
  readonly operators: readonly (Operator | undefined)[]
}

interface Operator {
  readonly node: FractionalNode
  readonly rows: FractionalRows
}

export const directionOf = ({ name }: FractionalNode): Direction =>
  name === 'riesz' ? name : isRightSided(name) ? 'right' : 'left'

export function leafOf(node: Node, space: Space): Leaf | undefined {
  if (node.kind === 'unknown') {
    const placed = space.placed.get(node.name)
    return placed && { ...placed, unknown: node, operators: node.args.map(() => undefined) }
  }
  if (node.kind !== 'fractional') return undefined
  const inner = leafOf(node.operand, space)
  if (!inner || freeSymbols(terminalOf(node)).size > 0) return undefined
  const { args } = inner.unknown
  const slot = args.findIndex((arg) => equal(arg, sym(node.variable)))
  const others = [...args.toSpliced(slot, 1), ...inner.operators.flatMap((operator) => operator?.node.order ?? [])]
  if (slot < 0 || inner.operators[slot] || others.some((other) => dependsOn(other, node.variable))) return undefined
  const rows = inner.bases[slot].fractional?.(directionOf(node), evaluate(terminalOf(node)))
  return rows && { ...inner, operators: inner.operators.with(slot, { node, rows }) }
}

/** Along each argument, one row is made for each different point. */
export function leafSampler({ unknown, bases, offset, operators }: Leaf, lowering: Lowering): Sampler {
  const axes = bases.map((basis, slot) => ({
    places: lowering.coordinate(unknown.args[slot], unknown.sides[slot]),
    orders: operators[slot] && lowering.coordinate(signedOrder(operators[slot].node), 0),
    rowAt: rowsOf(basis, unknown.orders[slot], operators[slot]),
    size: basis.size,
  }))
  return (points) => {
    const factors = axes.map(({ places, orders, rowAt, size }): Factor => {
      const place = places(points)
      const order: Column = orders?.(points) ?? columnOf(new Float64Array(points.count))
      const { groupOf, firsts } = group(points.count, orders ? [order, place] : [place])
      const bands = firsts.map((i) => rowAt(order.values[i], place.values[i], place.sides[i] as Side))
      return { size, bands, numbers: groupOf }
    })
    const sampled = tensorSampled(points.count, factors, offset)
    if (!lowering.space.solved) return sampled
    sampled.update(lowering.space.solved)
    return constantSampled(sampled.values)
  }
}

/** Outside the basis's interval a row is NaN, which does no harm in a branch of `piecewise` that is not taken. */
function rowsOf(
  basis: Basis,
  derivative: number,
  operator: Operator | undefined,
): (order: number, x: number, side: Side) => Band {
  const reach = Math.max(...[basis.from, basis.to].filter(Number.isFinite).map(Math.abs), 0)
  const slack = beside(reach, 1) - reach
  return (order, x, side) => {
    if (!(x >= basis.from - slack && x <= basis.to + slack)) return bandOf(Float64Array.of(Number.NaN))
    if (!operator) return basis.band?.(derivative, x, side) ?? bandOf(basis.derivatives(derivative, x, side))
    const isWhole = order >= 0 && Number.isInteger(order) && operator.node.name !== 'riesz'
    if (!isWhole) return bandOf(operator.rows(-order, derivative, x, side))
    const row = basis.derivatives(derivative + order, x, side)
    if (isRightSided(operator.node.name)) scale(row, (-1) ** order)
    return bandOf(row)
  }
}
