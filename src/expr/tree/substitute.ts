import { differentiate } from '../calculus/differentiate.js'
import type { DerivativeNode, FractionalNode, Node } from '../node.js'
import { sym } from './arithmetic.js'
import { valueAt } from './one-sided.js'
import { at, derivative, fractional } from './operators.js'
import { mapChildren, replace } from './rebuild.js'
import { dependsOn, freeSymbols, freshName, holdsUnknown } from './search.js'
import { children, seal } from './structure.js'

type Values = ReadonlyMap<string, Node>

/**
 * Puts values for symbols, all at once: `substitute(f, [['t', ZERO]])`. A bound variable is renamed rather than
 * capture anything, and an operator whose own variable gets a value becomes its value at that point.
 */
export function substitute(root: Node, entries: Iterable<readonly [string, Node]>): Node {
  const values: Values = entries instanceof Map ? entries : new Map(entries)
  return replace(root, (node) => {
    if (node.kind === 'symbol') return values.get(node.name) ?? node
    if (!touches(node, values)) return node
    if (!('variable' in node)) return undefined
    if (node.kind !== 'fractional' && node.kind !== 'derivative') return substituteInBinder(node, values)
    const point = values.get(node.variable)
    return point && moveOperator(node, point, values)
  })
}

function touches(node: Node, values: Values): boolean {
  for (const name of freeSymbols(node)) if (values.has(name)) return true
  return false
}

/** The values that reach a scope in which `variable` is bound, and a name for it that captures none of them. */
function enterScope(body: Node, variable: string, values: Values): { inner: Map<string, Node>; name: string } {
  const inner = new Map([...values].filter(([name]) => name !== variable && dependsOn(body, name)))
  const incoming = [...inner.values()]
  const captures = incoming.some((value) => dependsOn(value, variable))
  return { inner, name: captures ? freshName(variable, [body, ...incoming]) : variable }
}

function substituteInBinder(node: Exclude<Extract<Node, { variable: string }>, FractionalNode>, values: Values): Node {
  const { inner, name } = enterScope(node.operand, node.variable, values)
  if (name !== node.variable) inner.set(node.variable, sym(name))
  // A stand-in for the operand keeps it apart from a limit that happens to be the same node.
  const standIn = sym('')
  const open = seal({ ...node, variable: name, operand: standIn })
  return mapChildren(open, (child) => (child === standIn ? substitute(node.operand, inner) : substitute(child, values)))
}

function moveOperator(node: FractionalNode | DerivativeNode, point: Node, values: Values): Node {
  const { inner, name } = enterScope(node, node.variable, values)
  const takesName = point.kind === 'symbol' && !inner.has(point.name) && !dependsOn(node, point.name)
  const variable = takesName && ![...inner.values()].some((value) => dependsOn(value, point.name)) ? point.name : name
  inner.set(node.variable, sym(variable))
  const [operand, order, from, to, scale, weight] = children(node).map((child) => substitute(child, inner))
  const moved =
    node.kind === 'derivative'
      ? derivative(operand, variable, node.order)
      : fractional({ ...node, variable, operand, order, from, to, scale, weight })
  return at(moved, variable, point)
}

/** Puts a formula, in the unknown's own variables, for each unknown: u'(0) becomes the formula's slope at 0. */
export function substituteUnknowns(root: Node, formulas: ReadonlyMap<string, Node>): Node {
  return replace(root, (node) => {
    if (!holdsUnknown(node)) return node
    const formula = node.kind === 'unknown' && formulas.get(node.name)
    if (!formula) return undefined
    const derived = node.variables.reduce((f, variable, k) => differentiate(f, variable, node.orders[k]), formula)
    const points = node.args.map((arg) => substituteUnknowns(arg, formulas))
    return valueAt(
      derived,
      node.variables.map((variable, k) => ({ variable, point: points[k], side: node.sides[k] })),
    )
  })
}
