import { expandIfSmall } from '../../../expr/algebra/expand.js'
import { differentiate } from '../../../expr/calculus/differentiate.js'
import type { IntegralNode, Node, UnknownNode } from '../../../expr/node.js'
import { factorsOf, isZero, mul, productOf, sumOf, sym, termsOf } from '../../../expr/tree/arithmetic.js'
import { at, fractional, heldDerivative, integral, unknown } from '../../../expr/tree/operators.js'
import { dependsOn, findAll, freeSymbols, holdsUnknown } from '../../../expr/tree/search.js'
import { equal } from '../../../expr/tree/structure.js'
import { substitute } from '../../../expr/tree/substitute.js'
import { unsupported } from '../../adaptive/form/unsupported.js'
import { PROBE } from './graph.js'
import type { Lowering } from './lowering.js'

type Lower = (operand: Node) => Node

/** The derivatives in space of an unknown, and its values at fixed places, as operators on the formula `value`. */
export function ofUnknown({ graph }: Lowering, node: UnknownNode, value: Node): Node {
  return graph.names.reduce((formula, name, axis) => {
    const action = probeOf(node, name)
    const [place] = action.args
    if (holdsUnknown(place) || [...freeSymbols(place)].some((symbol) => symbol !== name))
      throw unsupported(node, `take the unknown at a place that depends on ${name} alone`)
    return equal(action, unknown(PROBE, [name])) ? formula : graph.along(axis, { action }, formula).symbol
  }, value)
}

/** An operator in space on an operand that holds an unknown. `lower` gives the formula of what it acts on. */
export function spaceTerm(lowering: Lowering, node: Node, lower: Lower): Node {
  const { graph } = lowering
  if (node.kind === 'integral') return spaceIntegral(lowering, node, lower)
  const axis = 'variable' in node ? graph.names.indexOf(node.variable) : -1
  if (axis < 0 || (node.kind !== 'derivative' && node.kind !== 'fractional' && node.kind !== 'at'))
    throw unsupported(node, 'rewrite it with derivatives and integrals')
  // The product rule is exact where the nodal derivative of a product is not, but it would lose a jump.
  if (node.kind === 'derivative' && !hasJump(node.operand)) {
    const expanded = differentiate(node.operand, node.variable, node.order)
    if (expanded.kind !== 'derivative' || expanded.variable !== node.variable) return lower(expanded)
  }
  const { action, operand } = peel(node, node.variable)
  if ([...freeSymbols(action)].some((symbol) => symbol !== node.variable))
    throw unsupported(node, `let its order and terminals depend on ${node.variable} alone`)
  return graph.along(axis, { action }, lower(operand)).symbol
}

export function hasJump(node: Node): boolean {
  return findAll(node, 'compare').length > 0 || findAll(node, 'call').some(({ name }) => name === 'sign')
}

function probeOf({ variables, args, orders, sides }: UnknownNode, name: string): UnknownNode {
  const k = variables.indexOf(name)
  return unknown(PROBE, [name], { args: [args[k]], orders: [orders[k]], sides: [sides[k]] })
}

/** All that is done along one variable, with at most one fractional operator in it, and what that is done to. */
function peel(node: Node, name: string, isInner = false): { action: Node; operand: Node } {
  if (node.kind === 'unknown') {
    const k = node.variables.indexOf(name)
    const { args, orders, sides } = node
    const bare = { args: args.with(k, sym(name)), orders: orders.with(k, 0), sides: sides.with(k, 0) }
    return { action: probeOf(node, name), operand: unknown(node.name, node.variables, bare) }
  }
  const isOperator = node.kind === 'derivative' || node.kind === 'at' || (node.kind === 'fractional' && !isInner)
  if (!isOperator || node.variable !== name) return { action: unknown(PROBE, [name]), operand: node }
  const { action, operand } = peel(node.operand, name, isInner || node.kind === 'fractional')
  if (node.kind === 'at') return { action: at(action, name, node.point, node.side), operand }
  if (node.kind === 'derivative') return { action: heldDerivative(action, name, node.order), operand }
  return { action: fractional({ ...node, operand: action }), operand }
}

/** The variable in whose place an integral runs. */
export function integratedVariable({ operand, variable }: IntegralNode): string | undefined {
  const names = findAll(operand, 'unknown').flatMap(({ variables, args }) =>
    variables.filter((_, k) => dependsOn(args[k], variable)),
  )
  return names.every((name) => name === names[0]) ? names[0] : undefined
}

/** An integrand as a sum of outer(x) kernel(x, s) inner(s), where only the kernel is free of all else. */
function spaceIntegral(lowering: Lowering, node: IntegralNode, lower: Lower): Node {
  const { graph } = lowering
  const { variable, from, to } = node
  const name = integratedVariable(node)
  const axis = graph.names.indexOf(name ?? '')
  const refusal = unsupported(node, 'write its integrand as a kernel in one space variable times a function')
  if (!name || axis < 0) throw refusal
  const isKernel = (factor: Node): boolean =>
    !holdsUnknown(factor) && [...freeSymbols(factor)].every((symbol) => symbol === name || symbol === variable)
  const term = (part: Node): Node => {
    const moving = factorsOf(part).filter((factor) => dependsOn(factor, variable))
    const outer = productOf(factorsOf(part).filter((factor) => !moving.includes(factor)))
    const inner = productOf(moving.filter((factor) => !isKernel(factor)))
    if (!holdsUnknown(inner)) return mul(lowering.formula(outer), integral(productOf(moving), variable, from, to))
    const probe = unknown(PROBE, [name], { args: [sym(variable)] })
    const action = integral(productOf([...moving.filter(isKernel), probe]), variable, from, to)
    if ((variable !== name && dependsOn(inner, name)) || [...freeSymbols(action)].some((symbol) => symbol !== name))
      throw refusal
    const operand = lower(substitute(inner, [[variable, sym(name)]]))
    return isZero(action) ? action : mul(lowering.formula(outer), graph.along(axis, { action }, operand).symbol)
  }
  const isMixed = variable !== name && dependsOn(node.operand, name)
  return sumOf(termsOf(isMixed ? expandIfSmall(node.operand) : node.operand).map(term))
}
