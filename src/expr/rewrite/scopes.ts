import { type Assumptions, atMost, less, realRange } from '../algebra/assumptions.js'
import type { Node } from '../node.js'
import { sym } from '../tree/arithmetic.js'
import { comparison } from '../tree/call.js'
import { NodeMap } from '../tree/node-map.js'
import { mapChildren } from '../tree/rebuild.js'
import { dependsOn } from '../tree/search.js'

/** What is known of a variable that runs from one limit to the other. */
export function between(variable: string, from: Node, to: Node, outer: Assumptions): Assumptions {
  const inner = outer.binding(variable)
  if (dependsOn(from, variable) || dependsOn(to, variable)) return inner
  const [low, high] = outer.proves(atMost(to, from)) ? [to, from] : [from, to]
  if (outer.proves(atMost(low, high))) return inner.with(less(low, sym(variable)), less(sym(variable), high))
  return outer.isReal(from) && outer.isReal(to) ? inner.with(realRange(variable)) : inner
}

/** What is known inside the operand of a node. An operator looks at the whole of its range, not at the point alone. */
function insideOperand(node: Node, outer: Assumptions): Assumptions {
  if (!('variable' in node) || node.kind === 'derivative') return outer
  if (node.kind === 'integral') return between(node.variable, node.from, node.to, outer)
  const inner = outer.binding(node.variable)
  if (node.kind !== 'fractional') return inner
  return inner.with(comparison([node.from, sym(node.variable), node.to], ['<', '<']))
}

type Change = (node: Node, assumptions: Assumptions) => Node

/** The node with each child changed under the assumptions that hold there. */
export function mapChildrenUnder(node: Node, assumptions: Assumptions, change: Change): Node {
  const inner = insideOperand(node, assumptions)
  let place = 0
  return mapChildren(node, (child) => change(child, place++ === 0 ? inner : assumptions))
}

/** A recursive change that visits equal parts once in each scope. */
export function memoised(change: Change): Change {
  const scopes = new Map<Assumptions, NodeMap<Node>>()
  return (node, assumptions) => {
    const done = scopes.get(assumptions) ?? new NodeMap<Node>()
    scopes.set(assumptions, done)
    return done.obtain(node, () => change(node, assumptions))
  }
}
