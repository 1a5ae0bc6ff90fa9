import { LefflerError } from '../../../error.js'
import { differentiate } from '../../../expr/calculus/differentiate.js'
import type { DerivativeNode, FractionalNode, Node } from '../../../expr/node.js'
import { toText } from '../../../expr/printing/text.js'
import { add, div, isOne, isZero, mul, num, ONE, pow, sub, sumOf, sym, ZERO } from '../../../expr/tree/arithmetic.js'
import { call, comparison, piecewise } from '../../../expr/tree/call.js'
import { fractional, integral, isAtGeneralPoint, unknown } from '../../../expr/tree/operators.js'
import { mapUpwards } from '../../../expr/tree/rebuild.js'
import { dependsOn, findAll, holdsUnknown } from '../../../expr/tree/search.js'
import { equal } from '../../../expr/tree/structure.js'
import { substitute } from '../../../expr/tree/substitute.js'
import { evaluate } from '../../../expr/values/evaluate.js'
import { termsIn } from '../../../problem/forms/terms.js'
import type { Clock } from './clock.js'
import { expandDistributed } from './terms/distributed.js'
import { unsupported } from './unsupported.js'

/**
 * Rewrites the equations so that every operator starts where the interval does, has no weight and no distributed
 * order, and every derivative is one by the clock.
 */
export function plainEquations(residuals: readonly Node[], clock: Clock): Node[] {
  const rewrite = (node: Node): Node => {
    if (node.kind === 'integral') return expandDistributed(node, clock) ?? node
    if (node.kind === 'fractional')
      return fitsClock(node, clock) ? withoutWeight(fromStart(node, clock)) : asIntegral(fromStart(node, clock), clock)
    return clock.isScaled ? byScale(node, clock) : node
  }
  const plain = residuals.map((residual) => mapUpwards(residual, rewrite))
  if (clock.isScaled) return plain
  const orders = ownOrders(plain)
  return plain.map((root) =>
    mapUpwards(root, (node) =>
      node.kind === 'fractional' || node.kind === 'derivative' ? lowered(node, orders) : node,
    ),
  )
}

/** An operator from a later terminal c is the one from the start, on an operand that is zero until c. */
function fromStart(node: FractionalNode, clock: Clock): FractionalNode {
  if (equal(node.from, clock.from)) return node
  const { name, operand, variable, order, from, weight } = node
  const isRelative = name !== 'fracint' && name !== 'rl'
  if (!(evaluate(from) > clock.start) || (isRelative && (dependsOn(order, variable) || evaluate(order) > 1)))
    throw new LefflerError('unsupported', `${toText(node)} does not start where the interval does; remove its terminal`)
  const atTerminal = isRelative ? div(substitute(mul(weight, operand), [[variable, from]]), weight) : ZERO
  const before = { when: comparison([sym(variable), from], ['<']), value: ZERO }
  const moved = fractional({ ...node, from: clock.from, operand: piecewise([before], sub(operand, atTerminal)) })
  return moved.kind === 'fractional' ? moved : node
}

/** Whether the operator has the clock's scale, and a weight that doubles can hold all over the interval. */
function fitsClock({ variable, scale, weight }: FractionalNode, clock: Clock): boolean {
  const inTime = (part: Node): Node => substitute(part, [[variable, sym(clock.name)]])
  if (!equal(inTime(scale), clock.scale)) return false
  const last = evaluate(inTime(weight), [[clock.name, clock.valueAt(clock.end)]])
  return clock.isScaled || Math.abs(Math.log10(Math.abs(last))) < 100
}

/** The operator by its definition: a Volterra integral of u, or of (1/w) (d/dz)^n (w u) for a Caputo derivative. */
function asIntegral(node: FractionalNode, clock: Clock): Node {
  const { name, variable, order, scale, weight, from } = node
  if ((name !== 'caputo' && name !== 'fracint') || dependsOn(order, variable) || variable !== clock.name)
    throw unsupported(node, 'give all operators one scale, and keep their weights within the range of doubles')
  const count = name === 'caputo' ? Math.ceil(evaluate(order)) : 0
  const mu = name === 'caputo' ? sub(num(count), order) : order
  const [slope, growth] = [differentiate(scale, variable), div(differentiate(weight, variable), weight)]
  let operand = node.operand
  for (let k = 0; k < count; k++) operand = div(add(differentiate(operand, variable), mul(growth, operand)), slope)
  if (isZero(mu)) return operand
  const earlier = (part: Node): Node => substitute(part, [[variable, sym('#s')]])
  const kernel = mul(pow(sub(scale, earlier(scale)), sub(mu, ONE)), div(earlier(weight), weight))
  return div(integral(mul(kernel, earlier(mul(slope, operand))), '#s', from, sym(variable)), call('gamma', mu))
}

function withoutWeight(node: FractionalNode): Node {
  const { operand, weight } = node
  return isOne(weight) ? node : div(fractional({ ...node, operand: mul(weight, operand), weight: ONE }), weight)
}

/** An ordinary derivative in terms of those by the scale z: y' = z' dy/dz, y'' = z'' dy/dz + z'^2 d²y/dz², ... */
function byScale(node: Node, { name, from, scale, pace }: Clock): Node {
  const isDerivative = node.kind === 'derivative' || (node.kind === 'unknown' && isAtGeneralPoint(node))
  if (!isDerivative) return node
  const [variable] = node.kind === 'unknown' ? node.variables : [node.variable]
  const [operand, count] =
    node.kind === 'unknown' ? [unknown(node.name, node.variables), node.orders[0]] : [node.operand, node.order]
  if (count === 0 || variable !== name) return node
  let factors: Node[] = [ONE]
  for (let k = 0; k < count; k++)
    factors = [...factors, ZERO].map((factor, j, all) =>
      add(differentiate(factor, name), mul(pace, all[j - 1] ?? ZERO)),
    )
  const term = (factor: Node, j: number): Node =>
    j === 0 ? ZERO : mul(factor, fractional({ name: 'caputo', operand, variable, order: num(j), from, scale }))
  return sumOf(factors.map(term))
}

/** By unknown: the highest constant order that is applied to it directly. */
function ownOrders(roots: readonly Node[]): Map<string, number> {
  const orders = new Map<string, number>()
  const note = (name: string, order: number): unknown => orders.set(name, Math.max(order, orders.get(name) ?? 0))
  for (const node of findAll(roots, 'unknown')) note(node.name, node.orders[0])
  for (const { name, operand, order, variable } of findAll(roots, 'fractional'))
    if (name === 'caputo' && operand.kind === 'unknown' && !dependsOn(order, variable))
      note(operand.name, operand.orders[0] + evaluate(order))
  return orders
}

/**
 * Carries out as much of a derivative as the unknowns' own orders allow: beside y'', D^(3/2)(y^2) is D^(1/2)(2 y y').
 * What stays would otherwise be found by differentiating rounded values. D^(1/2) y' becomes D^(3/2) y.
 */
function lowered(node: FractionalNode | DerivativeNode, orders: ReadonlyMap<string, number>): Node {
  const { operand, variable } = node
  if (node.kind === 'fractional' && (node.name !== 'caputo' || dependsOn(node.order, variable))) return node
  if (operand.kind === 'unknown' && isAtGeneralPoint(operand)) {
    if (node.kind === 'derivative' || operand.orders[0] === 0) return node
    const order = add(node.order, num(operand.orders[0]))
    return fractional({ ...node, operand: unknown(operand.name, operand.variables), order })
  }
  const room = (term: Node): number =>
    term.kind === 'unknown' ? Math.floor((orders.get(term.name) ?? 0) - term.orders[0]) : 0
  const isSmooth = findAll(operand, 'compare').length === 0 && findAll(operand, 'fractional').length === 0
  const order = node.kind === 'derivative' ? node.order : evaluate(node.order)
  if (node.kind === 'fractional' && isSmooth && !holdsUnknown(operand)) {
    const count = Math.ceil(order)
    const slope = differentiate(operand, variable, count)
    return fractional({ ...node, name: 'fracint', operand: slope, order: sub(num(count), node.order) })
  }
  const count = isSmooth ? Math.min(Math.floor(order), ...termsIn(operand).map(room)) : 0
  if (count === 0) return node
  const rest = node.kind === 'derivative' ? num(order - count) : sub(node.order, num(count))
  const fields = node.kind === 'derivative' ? { name: 'caputo' as const, variable } : node
  return fractional({ ...fields, operand: differentiate(operand, variable, count), order: rest })
}
