import { checkLimit, LIMITS } from '../../limits.js'
import { differentiate } from '../calculus/differentiate.js'
import type { FractionalNode, Node, Side, TransformNode, UnknownNode } from '../node.js'
import { INF, isOne, isZero, MINUS_INF, neg, num, ONE, sumOf, sym, wholeValue, ZERO } from './arithmetic.js'
import { checkExtent } from './extent.js'
import { dependsOn, holdsUnknown } from './search.js'
import { equal, seal } from './structure.js'
import { substitute } from './substitute.js'

/** The builders of unknowns and of the operators that act on them. */

/** u(x, t) by default; with `args`, `orders` or `sides`, a derivative or a value elsewhere. */
export function unknown(
  name: string,
  variables: readonly string[],
  { args, orders, sides }: Partial<Pick<UnknownNode, 'args' | 'orders' | 'sides'>> = {},
): UnknownNode {
  return seal({
    kind: 'unknown',
    name,
    variables,
    args: args ?? variables.map(sym),
    orders: orders ?? variables.map(() => 0),
    sides: sides ?? variables.map((): Side => 0),
  })
}

/** True for u(x, t) and its derivatives; false for u(0, t) and y(t - 1). */
export function isAtGeneralPoint({ variables, args }: UnknownNode): boolean {
  return args.every((arg, k) => arg.kind === 'symbol' && arg.name === variables[k])
}

/** diff(operand, variable, order). A conservation form such as diff(u^2/2, x) is kept; see `expandDerivatives`. */
export function derivative(operand: Node, variable: string, order = 1): Node {
  checkLimit(order, LIMITS.derivativeOrder, 'differentiations', 'use a lower order')
  const isKept = order > 0 && operand.kind !== 'unknown' && holdsUnknown(operand) && dependsOn(operand, variable)
  return isKept ? heldDerivative(operand, variable, order) : differentiate(operand, variable, order)
}

export function heldDerivative(operand: Node, variable: string, order: number): Node {
  if (operand.kind === 'derivative' && operand.variable === variable)
    return heldDerivative(operand.operand, variable, operand.order + order)
  return seal({ kind: 'derivative', operand, variable, order })
}

type FractionalFields = Pick<FractionalNode, 'name' | 'operand' | 'variable' | 'order'> & Partial<FractionalNode>

export const isRightSided = (name: FractionalNode['name']): boolean => name.endsWith('_right')

export const isIntegralOperator = (name: FractionalNode['name']): boolean => name.startsWith('fracint')

/** The order as that of a derivative: an integral's is negative. */
export const signedOrder = ({ name, order }: Pick<FractionalNode, 'name' | 'order'>): Node =>
  isIntegralOperator(name) ? neg(order) : order

/** The end from which a one-sided operator runs. */
export const terminalOf = (node: FractionalNode): Node => (isRightSided(node.name) ? node.to : node.from)

/** True if the operator has neither a scale nor a weight. */
export function isUnscaled({ scale, weight, variable }: FractionalNode): boolean {
  return equal(scale, sym(variable)) && isOne(weight)
}

/**
 * A fractional operator, from 0 unless `from` says otherwise. `fractional({ ...node, operand })` changes one field.
 * An ordinary left derivative of whole order becomes `derivative`.
 */
export function fractional(fields: FractionalFields): Node {
  const { name, operand, variable, order } = fields
  const node: FractionalNode = seal({
    kind: 'fractional',
    name,
    operand,
    variable,
    order,
    orderAt: dependsOn(order, variable) ? (fields.orderAt ?? 'current') : 'current',
    from: isRightSided(name) ? MINUS_INF : (fields.from ?? ZERO),
    to: isRightSided(name) || name === 'riesz' ? (fields.to ?? INF) : INF,
    scale: fields.scale ?? sym(variable),
    weight: fields.weight ?? ONE,
  })
  if (isZero(operand)) return ZERO
  if (isZero(order) && isIntegralOperator(name)) return operand
  const count = wholeValue(order) ?? -1
  const isOrdinary = (name === 'caputo' || name === 'rl') && count >= 0 && isUnscaled(node)
  return isOrdinary ? derivative(operand, variable, count) : node
}

export function integral(operand: Node, variable: string, from: Node, to: Node): Node {
  return isZero(operand) || equal(from, to) ? ZERO : seal({ kind: 'integral', operand, variable, from, to })
}

/** Written out if both limits are whole numbers. */
export function summation(operand: Node, variable: string, from: Node, to: Node): Node {
  const [first, last] = [wholeValue(from), wholeValue(to)]
  if (first === undefined || last === undefined) return seal({ kind: 'summation', operand, variable, from, to })
  checkLimit(last - first + 1, LIMITS.terms, 'terms', 'sum fewer, or sum to inf')
  checkExtent(operand, last - first + 1)
  const term = (_: unknown, k: number): Node => substitute(operand, [[variable, num(first + k)]])
  return sumOf(Array.from({ length: last - first + 1 }, term))
}

export function transform(name: TransformNode['name'], operand: Node, variable: string, point: Node): Node {
  return seal({ kind: 'transform', name, operand, variable, point })
}

/** The value of an operator where its variable tends to `point`. To move any other node, use `substitute`. */
export function at(operand: Node, variable: string, point: Node, side: Side = 0): Node {
  if (operand.kind !== 'fractional' && operand.kind !== 'derivative') return substitute(operand, [[variable, point]])
  if (!dependsOn(operand, variable) || equal(point, sym(variable))) return operand
  const isRenaming = point.kind === 'symbol' && side === 0 && !dependsOn(operand, point.name)
  return isRenaming ? substitute(operand, [[variable, point]]) : seal({ kind: 'at', operand, variable, point, side })
}
