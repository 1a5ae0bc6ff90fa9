/**
 * Brings every operator to one form: a fractional integral, left or right, of an expression with no derivative left to
 * carry out. Only on a leaf may the order be negative, as `rl` or `riesz`. Values at a point are left as they are.
 */

import { LefflerError } from '../../../error.js'
import { closeOperators } from '../../../expr/calculus/close.js'
import { differentiate } from '../../../expr/calculus/differentiate.js'
import type { AtNode, FractionalNode, Node, Side } from '../../../expr/node.js'
import { toText } from '../../../expr/printing/text.js'
import {
  add,
  div,
  exp,
  factorsOf,
  INF,
  isOne,
  mul,
  neg,
  num,
  ONE,
  PI,
  pow,
  productOf,
  sub,
  sumOf,
  sym,
  TWO,
  termsOf,
  ZERO,
} from '../../../expr/tree/arithmetic.js'
import { call, comparison, piecewise } from '../../../expr/tree/call.js'
import { holdsHeld } from '../../../expr/tree/held.js'
import {
  at,
  fractional,
  heldDerivative,
  integral,
  isRightSided,
  signedOrder,
  terminalOf,
} from '../../../expr/tree/operators.js'
import { replace } from '../../../expr/tree/rebuild.js'
import { dependsOn, freeSymbols, freshName, holdsUnknown } from '../../../expr/tree/search.js'
import { equal, seal } from '../../../expr/tree/structure.js'
import { substitute } from '../../../expr/tree/substitute.js'
import { evaluate } from '../../../expr/values/evaluate.js'
import type { Space } from '../space.js'
import { directionOf, leafOf } from './leaf.js'

export function plainOperators(root: Node, space: Space): Node {
  return replace(root, (node) => {
    if (node.kind === 'fractional') return plainOperator(node, space)
    if (node.kind === 'derivative') return derivativeOf(node.operand, node.variable, node.order, space)
    return node.kind === 'at' ? node : undefined
  })
}

/**
 * The operand's value at a point, held as one piece: nothing is carried out in it, and no operator round it looks
 * inside. So `held(f, 'x', sym('x'))` makes a quadrature sample f as a whole.
 */
export function held(operand: Node, variable: string, point: Node, side: Side = 0): AtNode {
  return seal({ kind: 'at', operand, variable, point, side })
}

/** J^order of the operand as a whole, by the quadrature of its variable, also where a term has a closed form. */
export function sampledIntegral(operand: Node, variable: string, order: Node, from: Node = ZERO): Node {
  return fractional({ name: 'fracint', operand: held(operand, variable, sym(variable)), variable, order, from })
}

export function cannotCollocate(node: Node, reason: string): LefflerError {
  return new LefflerError('unsupported', `${toText(node)} ${reason}; rewrite it, or choose another method`)
}

/** A variable Caputo order may always rise to this. */
const HIGHEST_VARIABLE_ORDER = 3

function plainOperator(node: FractionalNode, space: Space): Node {
  const { name, variable, order, weight } = node
  const known = knownDerivative(node)
  if (known) return known
  if (!equal(node.scale, sym(variable))) throw cannotCollocate(node, 'has a scale that this method does not take')
  if (node.orderAt !== 'current') throw cannotCollocate(node, 'has an order that changes within its memory')
  if (!isOne(weight))
    return div(plainOperators(fractional({ ...node, operand: mul(weight, node.operand), weight: ONE }), space), weight)
  if (name === 'cf' || name === 'abc') return plainOperators(convolutionOf(node), space)
  const operand = plainOperators(node.operand, space)
  if (name === 'riesz') return rieszOf(node, operand, space)
  if (!name.startsWith('caputo')) return integralOf(node, neg(signedOrder(node)), operand, space)
  const withWhole = (whole: number): Node =>
    integralOf(node, sub(num(whole), order), slopeAlong(node, operand, whole, space), space)
  const value = constantValue(order)
  if (value !== undefined) return withWhole(Math.ceil(value))
  const branches = Array.from({ length: Math.max(HIGHEST_VARIABLE_ORDER, space.highestOrder ?? 0) }, (_, k) => ({
    when: comparison([order, num(k + 1)], ['<=']),
    value: withWhole(k + 1),
  }))
  return piecewise(branches, INF)
}

/** The closed form of `rl` of data, above order 1. By parts it would need their slope at the terminal, which may be infinite. */
function knownDerivative(node: FractionalNode): Node | undefined {
  if (!node.name.startsWith('rl') || holdsUnknown(node) || !((constantValue(node.order) ?? 0) > 1)) return undefined
  const closed = closeOperators(node)
  return holdsHeld(closed) ? undefined : closed
}

const constantValue = (node: Node): number | undefined => (freeSymbols(node).size === 0 ? evaluate(node) : undefined)

/** The whole derivative in the direction in which the operator `like` runs. */
function slopeAlong(like: FractionalNode, operand: Node, order: number, space: Space): Node {
  return mul(num(isRightSided(like.name) ? (-1) ** order : 1), derivativeOf(operand, like.variable, order, space))
}

function derivativeOf(raw: Node, variable: string, order: number, space: Space): Node {
  const operand = plainOperators(raw, space)
  if (order === 0) return operand
  const isOwn = operand.kind === 'fractional' && operand.variable === variable && operand.name !== 'riesz'
  if (isOwn && !dependsOn(operand.order, variable)) {
    const lowered = integralOf(operand, sub(num(-order), signedOrder(operand)), operand.operand, space)
    return mul(num(isRightSided(operand.name) ? (-1) ** order : 1), lowered)
  }
  if (operand.kind === 'at') return derivativeOf(chainRule(operand, variable), variable, order - 1, space)
  const result = differentiate(operand, variable)
  if (result.kind === 'derivative' && equal(result.operand, operand))
    throw cannotCollocate(result, 'is a derivative that cannot be carried out')
  return derivativeOf(result, variable, order - 1, space)
}

function chainRule({ operand, variable: bound, point, side }: AtNode, variable: string): Node {
  const along = (name: string): Node => at(heldDerivative(operand, name, 1), bound, point, side)
  const direct = bound !== variable && dependsOn(operand, variable) ? along(variable) : ZERO
  return add(direct, mul(along(bound), differentiate(point, variable)))
}

/** J^order of a plain operand, from the terminal of `like`. Terms that have a closed form are taken out of it. */
function integralOf(like: FractionalNode, order: Node, operand: Node, space: Space): Node {
  const value = constantValue(order)
  if (value !== undefined && value <= 0 && Number.isInteger(value)) return slopeAlong(like, operand, -value, space)
  const isDerivative = value !== undefined && value < 0
  const name = `${isDerivative ? 'rl' : 'fracint'}${isRightSided(like.name) ? '_right' : ''}` as const
  const applied = (inner: Node): Node =>
    fractional({ ...like, name, operand: inner, order: isDerivative ? neg(order) : order })
  const closedForm = (inner: Node): Node | undefined => {
    if (inner.kind === 'sum') return integralOf(like, order, inner, space)
    if (inner.kind === 'fractional' && composes(like, inner))
      return integralOf(like, sub(order, signedOrder(inner)), inner.operand, space)
    return leafOf(applied(inner), space) && applied(inner)
  }
  const [closed, rest]: Node[][] = [[], []]
  for (const term of termsOf(operand)) {
    const part = (moves: boolean): Node =>
      productOf(factorsOf(term).filter((factor) => dependsOn(factor, like.variable) === moves))
    const result = closedForm(part(true))
    if (result) closed.push(mul(part(false), result))
    else rest.push(term)
  }
  return add(...closed, isDerivative ? byParts(like, order, sumOf(rest), space) : applied(sumOf(rest)))
}

/** J^mu J^nu = J^(mu + nu), as long as the inner result can be integrated. */
function composes(outer: FractionalNode, inner: FractionalNode): boolean {
  const isAlike = inner.variable === outer.variable && directionOf(inner) === directionOf(outer)
  return isAlike && equal(terminalOf(inner), terminalOf(outer)) && (constantValue(signedOrder(inner)) ?? 1) < 1
}

/** J^mu f = f(a) (x - a)^mu/Gamma(1 + mu) + J^(mu + 1) f', which raises a negative order. */
function byParts(like: FractionalNode, order: Node, operand: Node, space: Space): Node {
  if (termsOf(operand).length === 0) return ZERO
  const { variable } = like
  const side = isRightSided(like.name) ? -1 : 1
  const start = held(operand, variable, terminalOf(like), side)
  const distance = mul(num(side), sub(sym(variable), terminalOf(like)))
  const raised = add(order, ONE)
  const endTerm = div(mul(start, pow(distance, order)), call('gamma', raised))
  return add(endTerm, integralOf(like, raised, slopeAlong(like, operand, 1, space), space))
}

function rieszOf(node: FractionalNode, operand: Node, space: Space): Node {
  const whole = fractional({ ...node, operand })
  if (leafOf(whole, space)) return whole
  if (constantValue(node.order) === 1) throw cannotCollocate(node, 'has the order 1, at which its two sides cancel')
  const sides = add(fractional({ ...node, name: 'rl' }), fractional({ ...node, name: 'rl_right' }))
  return div(neg(plainOperators(sides, space)), mul(TWO, call('cos', div(mul(PI, node.order), TWO))))
}

/** The Caputo-Fabrizio or Atangana-Baleanu derivative, by its definition. */
function convolutionOf(node: FractionalNode): Node {
  const { variable, order } = node
  const past = freshName('s', [node])
  const [lag, rate] = [sub(sym(variable), sym(past)), div(order, sub(order, ONE))]
  const kernel = node.name === 'cf' ? exp(mul(rate, lag)) : call('ml', order, ONE, ONE, mul(rate, pow(lag, order)))
  const change = substitute(differentiate(node.operand, variable), [[variable, sym(past)]])
  return div(integral(mul(kernel, change), past, node.from, sym(variable)), sub(ONE, order))
}
