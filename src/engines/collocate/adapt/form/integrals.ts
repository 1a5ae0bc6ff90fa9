/** Operators that have no rows of their own, written out as integrals. */
import { add, div, mul, num, ONE, pow, sub, sumOf, sym, termsOf, ZERO } from '../../../../expr/arithmetic.js'
import { call, comparison, piecewise } from '../../../../expr/call.js'
import { differentiate } from '../../../../expr/differentiate.js'
import type { FractionalNode, Node } from '../../../../expr/node.js'
import { integral, isIntegralOperator, isRightSided } from '../../../../expr/operators.js'
import { mapUpwards } from '../../../../expr/rebuild.js'
import { dependsOn, freshName } from '../../../../expr/search.js'
import { equal } from '../../../../expr/structure.js'
import { substitute } from '../../../../expr/substitute.js'
import { unitGaussJacobi } from '../../../../numeric/gauss.js'
import { conditionsFor, largestOrder } from '../../../../problem/orders.js'
import { terminalOf } from '../../leaf.js'
import { cannotCollocate, held } from '../../operators.js'
import type { Restated } from './restated.js'

export function asIntegrals(root: Node, form: Restated, isChosen: (node: FractionalNode) => boolean): Node {
  return mapUpwards(root, (node) => {
    if (node.kind === 'at' && node.operand.kind !== 'fractional' && node.operand.kind !== 'derivative') return node
    return node.kind === 'fractional' && isChosen(node) ? writtenOut(node, form) : node
  })
}

/** 1/w (d/dz)^count (w f), in the direction in which the operator runs. */
export function scaledDerivative({ name, variable, scale, weight }: FractionalNode, f: Node, count: number): Node {
  const slope = mul(num(isRightSided(name) ? -1 : 1), differentiate(scale, variable))
  let result = mul(weight, f)
  for (let k = 0; k < count; k++) result = div(differentiate(result, variable), slope)
  return div(result, weight)
}

function writtenOut(node: FractionalNode, { from, to }: Restated): Node {
  const { name, variable, order, weight, scale, orderAt } = node
  const isRiemann = name.startsWith('rl')
  if (!(name.startsWith('caputo') || isIntegralOperator(name) || (isRiemann && !dependsOn(order, variable))))
    throw cannotCollocate(node, 'is beyond the default solver')
  const [x, past] = [sym(variable), freshName('s', [node])]
  const atPast = (part: Node): Node => substitute(part, [[variable, sym(past)]])
  const highest = largestOrder(order, [
    {
      name: variable,
      from: orderAt === 'lag' ? ZERO : from,
      to: orderAt === 'lag' ? sub(to, from) : to,
      periodic: false,
    },
  ])
  const count = isIntegralOperator(name) ? 0 : conditionsFor(highest ?? 1)
  const muOf = (point: Node): Node => {
    const value = substitute(order, [[variable, point]])
    return isIntegralOperator(name) ? value : sub(num(count), value)
  }
  const [terminal, isRight] = [terminalOf(node), isRightSided(name)]
  const lag = isRight ? sub(sym(past), x) : sub(x, sym(past))
  const mu = muOf({ current: x, lag, past: sym(past) }[orderAt])
  if (equal(mu, ZERO)) return scaledDerivative(node, node.operand, count)
  // The kernel is the power that it has at s = x, which quadrature takes as a weight, times a bounded rest.
  const nearMu = muOf(orderAt === 'lag' ? ZERO : x)
  const stretch = pow(meanSlope(scale, variable, past), sub(mu, ONE))
  const rest = equal(mu, nearMu) ? stretch : mul(stretch, held(pow(lag, sub(mu, nearMu)), past, sym(past)))
  const density = atPast(mul(differentiate(scale, variable), weight, scaledDerivative(node, node.operand, count)))
  const integrand = div(mul(pow(lag, sub(nearMu, ONE)), rest, density), call('gamma', mu))
  const memory = isRight ? integral(integrand, past, x, terminal) : integral(integrand, past, terminal, x)
  const distance = mul(num(isRight ? -1 : 1), sub(scale, substitute(scale, [[variable, terminal]])))
  const endTerms = Array.from({ length: isRiemann ? count : 0 }, (_, k) => {
    const value = held(mul(weight, scaledDerivative(node, node.operand, k)), variable, terminal, isRight ? -1 : 1)
    return div(mul(value, pow(distance, sub(num(k), order))), call('gamma', sub(num(k + 1), order)))
  })
  return div(add(memory, ...endTerms), weight)
}

/** Where z(x) - z(s) is less than this part of z(x), it would lose digits. */
const CANCELLING = 1e-2
const SLOPE_POINTS = 4

/** (z(x) - z(s))/(x - s); where that cancels, the mean of z' by Gauss's rule. */
function meanSlope(scale: Node, variable: string, past: string): Node {
  const [x, s] = [sym(variable), sym(past)]
  if (equal(scale, x)) return ONE
  const z = sumOf(termsOf(scale).filter((term) => dependsOn(term, variable)))
  const rise = sub(z, substitute(z, [[variable, s]]))
  const { nodes, weights } = unitGaussJacobi(SLOPE_POINTS, 0, 0)
  const slopeAt = (part: number): Node =>
    substitute(differentiate(z, variable), [[variable, add(s, mul(num(part), sub(x, s)))]])
  const mean = sumOf(Array.from(nodes, (part, k) => mul(num(weights[k]), slopeAt(part))))
  const size = add(call('abs', z), call('abs', mul(x, differentiate(z, variable))))
  const cancels = comparison([pow(rise, num(2)), pow(mul(num(CANCELLING), size), num(2))], ['<='])
  return piecewise([{ when: cancels, value: mean }], div(rise, sub(x, s)))
}
