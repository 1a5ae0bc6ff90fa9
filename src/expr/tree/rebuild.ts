import type { Branch, Node, PiecewiseNode } from '../node.js'
import { isZero, pow, productOf, sumOf } from './arithmetic.js'
import { call, comparison, piecewise } from './call.js'
import { NodeMap } from './node-map.js'
import { at, derivative, fractional, integral, summation, transform, unknown } from './operators.js'
import { children } from './structure.js'

/** The node with each child changed, canonical again. It pays no heed to bound variables: `substitute` does. */
export function mapChildren(node: Node, change: (child: Node) => Node): Node {
  if (node.kind === 'piecewise') return mapBranches(node, change)
  const before = children(node)
  const after = before.map((child) => change(child))
  return after.every((child, k) => child === before[k]) ? node : withChildren(node, after)
}

/** A value is changed only if its branch can still be taken: piecewise(x > 0, 1/x, 0) is 0 at x = 0. */
function mapBranches(node: PiecewiseNode, change: (child: Node) => Node): Node {
  const branches: Branch[] = []
  for (const branch of node.branches) {
    const when = change(branch.when)
    if (isZero(when)) continue
    if (when.kind === 'number') return piecewise(branches, change(branch.value))
    branches.push({ when, value: change(branch.value) })
  }
  return piecewise(branches, change(node.otherwise))
}

function withChildren(node: Exclude<Node, PiecewiseNode>, parts: readonly Node[]): Node {
  const [first, second, third] = parts
  switch (node.kind) {
    case 'number':
    case 'constant':
    case 'symbol':
      return node
    case 'sum':
      return sumOf(parts)
    case 'product':
      return productOf(parts)
    case 'power':
      return pow(first, second)
    case 'call':
      return call(node.name, ...parts)
    case 'compare':
      return comparison(parts, node.relations)
    case 'unknown':
      return unknown(node.name, node.variables, { ...node, args: parts })
    case 'derivative':
      return derivative(first, node.variable, node.order)
    case 'fractional': {
      const [operand, order, from, to, scale, weight] = parts
      return fractional({ ...node, operand, order, from, to, scale, weight })
    }
    case 'integral':
      return integral(first, node.variable, second, third)
    case 'summation':
      return summation(first, node.variable, second, third)
    case 'transform':
      return transform(node.name, first, node.variable, second)
    case 'at':
      return at(first, node.variable, second, node.side)
  }
}

/** Replaces, outside in, each part for which `replacement` gives a node. Equal parts are visited once. */
export function replace(root: Node, replacement: (node: Node) => Node | undefined): Node {
  const done = new NodeMap<Node>()
  const visit = (node: Node): Node => done.obtain(node, () => replacement(node) ?? mapChildren(node, visit))
  return visit(root)
}

/** Changes every part, children first. Equal parts are visited once. */
export function mapUpwards(root: Node, change: (node: Node) => Node): Node {
  const done = new NodeMap<Node>()
  const visit = (node: Node): Node => done.obtain(node, () => change(mapChildren(node, visit)))
  return visit(root)
}
