/** Integrals that no row closes, by an antiderivative that is proposed, proved, and continuous over the range. */

import type { Assumptions } from '../algebra/assumptions.js'
import { expandIfSmall } from '../algebra/expand.js'
import { proposeAntiderivative, proposePartialFractions } from '../algebra/nerdamer.js'
import type { IntegralNode, Node } from '../node.js'
import { coefficientsOf } from '../polynomial/univariate.js'
import { between, mapChildrenUnder, memoised } from '../rewrite/scopes.js'
import {
  add,
  asPower,
  div,
  factorsOf,
  isInfinite,
  mul,
  neg,
  ONE,
  sqrt,
  sub,
  sumOf,
  sym,
  TWO,
  wholeValue,
  ZERO,
} from '../tree/arithmetic.js'
import { call } from '../tree/call.js'
import { holdsHeld } from '../tree/held.js'
import { mapUpwards } from '../tree/rebuild.js'
import { dependsOn, freshName, holdsUnknown } from '../tree/search.js'
import { children } from '../tree/structure.js'
import { substitute } from '../tree/substitute.js'
import { limit } from './limit.js'

const ENTIRE = ['sin', 'cos', 'sinh', 'cosh', 'erf']
const SMOOTH_ON_REALS = ['tanh', 'atan', 'asinh']

export function closeByProposals(root: Node, assumptions: Assumptions): Node {
  const visit = memoised((given, known) => {
    if (!holdsHeld(given)) return given
    const node = mapChildrenUnder(given, known, visit)
    return (node.kind === 'integral' && !holdsUnknown(node) && known.attempt(() => close(node, known))) || node
  })
  return visit(root, assumptions)
}

function close(node: IntegralNode, outer: Assumptions): Node | undefined {
  const { from, to } = node
  const variable = freshName('sigma', [node.operand, from, to])
  const operand = substitute(node.operand, [[node.variable, sym(variable)]])
  const inside = between(variable, from, to, outer)
  const direction = isInfinite(to) ? outer.sign(to) : outer.sign(sub(to, from))
  if (!isContinuous(operand, variable, inside)) return undefined
  const proposed = antiderivative(operand, variable, inside)
  const real = proposed && withRealLogarithms(proposed, variable, inside)
  if (!real || !isContinuous(real, variable, inside)) return undefined
  const side = direction < 0 ? -1 : 1
  const [start, end] = [limit(real, variable, from, side, outer), limit(real, variable, to, side > 0 ? -1 : 1, outer)]
  return start && end && !isInfinite(start) && !isInfinite(end) ? sub(end, start) : undefined
}

function antiderivative(operand: Node, variable: string, inside: Assumptions): Node | undefined {
  const whole = proposeAntiderivative(operand, variable, inside)
  if (whole || !factorsOf(operand).some((factor) => asPower(factor).base.kind === 'sum')) return whole
  // nerdamer is right about a quadratic once its square is complete.
  const parts = proposePartialFractions(operand, variable).map((part) => {
    const centre =
      factorsOf(part)
        .map((factor) => vertexOf(asPower(factor).base, variable))
        .find(Boolean) ?? ZERO
    const centred = expandIfSmall(substitute(part, [[variable, add(sym(variable), centre)]]))
    const found = proposeAntiderivative(centred, variable, inside.binding(variable))
    return found && expandIfSmall(substitute(found, [[variable, sub(sym(variable), centre)]]))
  })
  return parts.every((part) => part !== undefined) ? sumOf(parts) : undefined
}

function vertexOf(quadratic: Node, variable: string): Node | undefined {
  const coefficients = coefficientsOf(quadratic, variable)
  return coefficients?.length === 3 ? div(neg(coefficients[1]), mul(TWO, coefficients[2])) : undefined
}

/** 1 or -1 if the node is proved to keep that sign, else 0. */
function steadySign(node: Node, variable: string, inside: Assumptions): number {
  const sign = (part: Node): number => Math.trunc(inside.sign(part) / 2)
  const vertex = vertexOf(node, variable)
  if (sign(node) !== 0 || !vertex || !inside.isReal(node)) return sign(node)
  // The quadratic is lead ((x - vertex)^2 - square).
  const [, , lead] = coefficientsOf(node, variable) ?? []
  const square = expandIfSmall(neg(div(substitute(node, [[variable, vertex]]), lead)))
  if (sign(square) <= 0) return -sign(square) * sign(lead)
  const [left, right] = [add, sub].map((join) => sign(sub(sym(variable), join(vertex, sqrt(square)))))
  return sign(lead) * left * right
}

/** log(-u) has the derivative of log(u). */
function withRealLogarithms(root: Node, variable: string, inside: Assumptions): Node {
  return mapUpwards(root, (node) =>
    node.kind === 'call' && node.name === 'log' && steadySign(node.args[0], variable, inside) < 0
      ? call('log', neg(node.args[0]))
      : node,
  )
}

/** True if no part can meet a pole or a branch cut inside the range. */
function isContinuous(node: Node, variable: string, inside: Assumptions): boolean {
  if (!dependsOn(node, variable) || node.kind === 'symbol') return true
  if (!children(node).every((child) => isContinuous(child, variable, inside))) return false
  const sign = (part: Node): number => steadySign(part, variable, inside)
  if (node.kind === 'power') {
    const count = wholeValue(node.exponent)
    return count === undefined ? sign(node.base) > 0 : count > 0 || sign(node.base) !== 0
  }
  if (node.kind !== 'call') return node.kind === 'sum' || node.kind === 'product'
  const [x] = node.args
  if (node.name === 'log') return sign(x) > 0
  if (node.name === 'tan') return sign(call('cos', x)) !== 0
  if (node.name === 'asin' || node.name === 'acos') return sign(sub(ONE, x)) > 0 && sign(add(ONE, x)) > 0
  return ENTIRE.includes(node.name) || (SMOOTH_ON_REALS.includes(node.name) && inside.isReal(x))
}
