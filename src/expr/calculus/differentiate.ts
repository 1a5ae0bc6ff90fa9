import { DERIVATIVES } from '../../../rules/derivatives.js'
import type { AtNode, CallNode, IntegralNode, Node, PowerNode, UnknownNode } from '../node.js'
import { readExpression } from '../reading/read.js'
import { add, E, isInfinite, isZero, mul, ONE, pow, productOf, sub, sumOf, ZERO } from '../tree/arithmetic.js'
import { call, piecewise } from '../tree/call.js'
import { checkExtent } from '../tree/extent.js'
import { NodeMap } from '../tree/node-map.js'
import { at, fractional, heldDerivative, integral, summation, unknown } from '../tree/operators.js'
import { mapUpwards } from '../tree/rebuild.js'
import { dependsOn, findAll, findCalls } from '../tree/search.js'
import { children, equal } from '../tree/structure.js'
import { substitute } from '../tree/substitute.js'

type Slope = (node: Node) => Node

/** The derivative by a symbol. Where no rule applies, as for a Caputo derivative in its own variable, it stays held. */
export function differentiate(root: Node, variable: string, order = 1): Node {
  const known = new NodeMap<Node>()
  const slope: Slope = (node) =>
    dependsOn(node, variable)
      ? known.obtain(node, () => applyRule(node, variable, slope) ?? heldDerivative(node, variable, 1))
      : ZERO
  let result = root
  // A high derivative can swell without end; all the steps so far count towards the limit.
  for (let k = 0; k < order; k++) result = slope(k > 1 ? checkExtent(result, k) : result)
  return result
}

/** Carries out every kept derivative that can be: diff(u^2/2, x) becomes u diff(u, x). */
export function expandDerivatives(root: Node): Node {
  return mapUpwards(root, (node) =>
    node.kind === 'derivative' ? differentiate(node.operand, node.variable, node.order) : node,
  )
}

function applyRule(node: Node, variable: string, slope: Slope): Node | undefined {
  switch (node.kind) {
    case 'number':
    case 'constant':
    case 'compare':
      return ZERO
    case 'symbol':
      return ONE
    case 'sum':
      return sumOf(node.terms.map(slope))
    case 'product':
      return sumOf(
        node.factors.map((factor, k) =>
          dependsOn(factor, variable) ? productOf(node.factors.with(k, slope(factor))) : ZERO,
        ),
      )
    case 'power':
      return powerRule(node, slope)
    case 'call':
      return chainRule(node, slope, (k) => partialOfCall(node, k))
    case 'unknown':
      return chainRule(node, slope, (k) => partialOfUnknown(node, k))
    case 'piecewise':
      return piecewise(
        node.branches.map(({ when, value }) => ({ when, value: slope(value) })),
        slope(node.otherwise),
      )
    case 'derivative':
      return node.variable === variable ? undefined : commute(slope(node.operand), node.variable, node.order)
    case 'fractional': {
      const commutes =
        node.variable !== variable &&
        !children(node)
          .slice(1)
          .some((part) => dependsOn(part, variable))
      return commutes ? fractional({ ...node, operand: slope(node.operand) }) : undefined
    }
    case 'integral':
      return leibnizRule(node, variable, slope)
    case 'summation':
      if (dependsOn(node.from, variable) || dependsOn(node.to, variable)) return undefined
      return summation(slope(node.operand), node.variable, node.from, node.to)
    case 'at':
      return node.holdsUnknown ? undefined : movingPointRule(node, variable, slope)
    case 'transform':
      return undefined
  }
}

/** Mixed derivatives commute. One that stays held must not be sent round again. */
function commute(operand: Node, variable: string, order: number): Node {
  return operand.kind === 'derivative'
    ? heldDerivative(operand, variable, order)
    : differentiate(operand, variable, order)
}

/** The chain rule for an operator at a point that moves. Without it, an operator of an operator needs differences. */
function movingPointRule({ operand, variable, point, side }: AtNode, by: string, slope: Slope): Node {
  const there = (node: Node): Node => at(node, variable, point, side)
  const alongPoint = mul(there(differentiate(operand, variable)), slope(point))
  return variable === by ? alongPoint : add(alongPoint, there(slope(operand)))
}

function powerRule(node: PowerNode, slope: Slope): Node {
  const { base, exponent } = node
  if (equal(base, E)) return mul(node, slope(exponent))
  const [baseSlope, exponentSlope] = [slope(base), slope(exponent)]
  return add(
    isZero(baseSlope) ? ZERO : mul(exponent, pow(base, sub(exponent, ONE)), baseSlope),
    isZero(exponentSlope) ? ZERO : mul(node, call('log', base), exponentSlope),
  )
}

function chainRule(
  { args }: CallNode | UnknownNode,
  slope: Slope,
  partial: (k: number) => Node | undefined,
): Node | undefined {
  const terms: Node[] = []
  for (const [k, inner] of args.map(slope).entries()) {
    const outer = isZero(inner) ? ZERO : partial(k)
    if (!outer) return undefined
    terms.push(mul(outer, inner))
  }
  return sumOf(terms)
}

function partialOfUnknown(node: UnknownNode, k: number): Node {
  return unknown(node.name, node.variables, { ...node, orders: node.orders.with(k, node.orders[k] + 1) })
}

const parsedRules = new Map<string, Node>()

function partialOfCall({ name, args }: CallNode, k: number): Node | undefined {
  for (const { from, by, to } of DERIVATIVES) {
    if (!from.startsWith(`${name}(`)) continue
    const parameters = from.slice(name.length + 1, -1).split(', ')
    if (parameters[k] !== by) continue
    const formula = parsedRules.get(to) ?? readExpression(to)
    parsedRules.set(to, formula)
    return substitute(
      formula,
      parameters.map((parameter, j) => [parameter, args[j]]),
    )
  }
  return undefined
}

/** Leibniz's rule, unless a kernel such as (x - s)^(-1/2) or sign(x - s) would make it false. */
function leibnizRule(node: IntegralNode, variable: string, slope: Slope): Node | undefined {
  const { operand, from, to } = node
  const isInside = node.variable !== variable
  if (isInside && hasMovingSingularity(operand, variable, node.variable)) return undefined
  const endTerm = (end: Node): Node =>
    isInfinite(end) || !dependsOn(end, variable) ? ZERO : mul(substitute(operand, [[node.variable, end]]), slope(end))
  return add(sub(endTerm(to), endTerm(from)), isInside ? integral(slope(operand), node.variable, from, to) : ZERO)
}

function hasMovingSingularity(kernel: Node, outer: string, inner: string): boolean {
  const roots = findAll(kernel, 'power').filter(({ exponent }) => exponent.kind !== 'number' || exponent.value.lt(1))
  const jumps = findCalls(kernel, 'log', 'sign')
  const suspects = [...roots.map(({ base }) => base), ...jumps, ...findAll(kernel, 'compare')]
  return suspects.some((part) => dependsOn(part, outer) && dependsOn(part, inner))
}
