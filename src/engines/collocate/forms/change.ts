import { differentiate } from '../../../expr/calculus/differentiate.js'
import type { FractionalNode, IntegralNode, Node, OperatorName, Side, UnknownNode } from '../../../expr/node.js'
import { add, div, E, exp, isInfinite, mul, neg, ONE, sub, sym, TWO } from '../../../expr/tree/arithmetic.js'
import { call } from '../../../expr/tree/call.js'
import { derivative, fractional, integral, unknown } from '../../../expr/tree/operators.js'
import { replace } from '../../../expr/tree/rebuild.js'
import { dependsOn, findAll } from '../../../expr/tree/search.js'
import { equal } from '../../../expr/tree/structure.js'
import { substitute } from '../../../expr/tree/substitute.js'
import { held } from '../sampling/operators.js'

/** The new variable keeps the name of the old. It is sign (scale - origin). */
export interface Change {
  readonly variable: string
  readonly scale: Node
  readonly origin: Node
  readonly isMirror: boolean
  /** The old variable in terms of the new. */
  readonly old: Node
}

/** To the distance from `origin`. */
export function shiftTo(origin: Node, variable: string): Change {
  return { variable, scale: sym(variable), origin, isMirror: false, old: add(sym(variable), origin) }
}

/** The expression in the new variable. */
export function changed(root: Node, change: Change): Node {
  return changedIn(root, change, new Set([change.variable]))
}

/** Hadamard's e^z as 1 + 2 e^(z/2) sinh(z/2), so that data in x - 1 keep their digits near the start. */
function withoutCancellation(old: Node): Node {
  if (old.kind !== 'power' || !equal(old.base, E) || old.exponent.kind !== 'symbol') return old
  const half = div(old.exponent, TWO)
  return add(ONE, mul(TWO, exp(half), call('sinh', half)))
}

/** The new variable at a value of the old. */
export function placeOf(point: Node, { variable, scale, origin, isMirror }: Change): Node {
  if (isInfinite(point) && equal(scale, sym(variable))) return isMirror ? neg(point) : point
  if (isInfinite(point)) return point
  const distance = sub(substitute(scale, [[variable, point]]), origin)
  return isMirror ? neg(distance) : distance
}

/** Each of `names` stands for the new variable. */
function changedIn(root: Node, change: Change, names: ReadonlySet<string>): Node {
  const { variable, scale, origin, isMirror, old } = change
  const named = (node: Node, name: string): Node => substitute(node, [[variable, sym(name)]])
  const value = (node: Node, bound?: string): Node =>
    changedIn(node, change, bound ? new Set([...names, bound]) : names)
  const place = (point: Node): Node => value(placeOf(point, change))
  const sided = (side: Side): Side => (isMirror && side !== 0 ? (-side as Side) : side)
  const stretch = (name: string): Node => named(differentiate(old, variable), name)
  const unknownOf = (node: UnknownNode): Node => {
    let result: Node = unknown(node.name, node.variables, { sides: node.sides.map(sided) })
    for (let k = 0; k < node.orders[0]; k++) result = div(differentiate(result, variable), stretch(variable))
    return substitute(result, [[variable, place(node.args[0])]])
  }
  const operatorOf = (node: FractionalNode): Node => {
    const [operand, order, weight] = [node.operand, node.order, node.weight].map((part) => value(part, node.variable))
    const [from, to] = (isMirror ? [node.to, node.from] : [node.from, node.to]).map(place)
    const isOwn = equal(node.scale, named(scale, node.variable))
    const name = isMirror ? onOtherSide(node.name) : node.name
    return fractional({
      ...node,
      name,
      operand,
      order,
      weight,
      from,
      to,
      scale: isOwn ? sym(node.variable) : value(node.scale),
    })
  }
  // Data are integrated in their own variable, unless a moving limit would lose its digits beside the origin.
  const movesAlong = (node: IntegralNode): boolean =>
    findAll(node.operand, 'unknown').some((part) => dependsOn(part, node.variable)) ||
    (equal(scale, sym(variable)) && [...names].some((name) => dependsOn(node.from, name) || dependsOn(node.to, name)))
  return replace(root, (node) => {
    const scaled = [...names].find((name) => equal(node, named(scale, name)))
    if (scaled) return isMirror ? sub(origin, sym(scaled)) : add(origin, sym(scaled))
    switch (node.kind) {
      case 'symbol':
        return names.has(node.name) ? named(withoutCancellation(old), node.name) : node
      case 'unknown':
        return unknownOf(node)
      case 'derivative': {
        let result = value(node.operand)
        for (let k = 0; k < node.order; k++) result = div(derivative(result, node.variable), stretch(node.variable))
        return result
      }
      case 'fractional':
        return operatorOf(node)
      case 'at':
        return held(value(node.operand, node.variable), node.variable, place(node.point), sided(node.side))
      case 'integral': {
        if (!movesAlong(node)) return undefined
        const [from, to] = (isMirror ? [node.to, node.from] : [node.from, node.to]).map(place)
        const operand = mul(value(node.operand, node.variable), isMirror ? ONE : stretch(node.variable))
        return integral(operand, node.variable, from, to)
      }
      default:
        return undefined
    }
  })
}

function onOtherSide(name: OperatorName): OperatorName {
  const pairs = [
    ['caputo', 'caputo_right'],
    ['rl', 'rl_right'],
    ['fracint', 'fracint_right'],
  ] as const
  return pairs.find((pair) => pair.some((member) => member === name))?.find((member) => member !== name) ?? name
}
