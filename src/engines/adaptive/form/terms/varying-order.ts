import { LefflerError } from '../../../../error.js'
import type { FractionalNode, Node } from '../../../../expr/node.js'
import { toText } from '../../../../expr/printing/text.js'
import { div, num, ONE, pow, sub, sym, ZERO } from '../../../../expr/tree/arithmetic.js'
import { call, comparison, piecewise } from '../../../../expr/tree/call.js'
import { holdsUnknown } from '../../../../expr/tree/search.js'
import { substitute } from '../../../../expr/tree/substitute.js'
import { conditionsFor, sampledValues, samplesBetween } from '../../../../problem/traits/orders.js'
import { unsupported } from '../unsupported.js'
import { LAG, SOURCE } from './kernel.js'
import type { Past } from './past.js'

const SAMPLES = 256

/** The least and the largest value of an operator's order. */
export function orderRange({ problem, clock }: Past, node: FractionalNode): [number, number] {
  if (holdsUnknown(node.order)) throw unsupported(node, 'make its order a function of the variables alone')
  const argument = sub(sym(clock.name), node.orderAt === 'lag' ? clock.from : ZERO)
  const order = substitute(node.order, [[node.variable, argument]])
  const axes = problem.variables.map(({ name, from, to }) => [name, samplesBetween(from, to)] as const)
  const values = axes.length === 1 ? clock.sample(order, SAMPLES) : sampledValues(order, axes)
  if (!values.every((value) => value >= 0))
    throw new LefflerError('problem', `the order of ${toText(node)} is not positive on the whole domain; make it so`)
  return [Math.min(...values), Math.max(...values)]
}

/** The m with m - 1 < order <= m, and 1 for the order 0. */
export const wholeAbove = (order: number): number => Math.max(1, conditionsFor(order))

/** D^alpha y = I^(m - alpha) y^(m) while m - 1 < alpha <= m, and I^alpha y = I^(alpha - m + 1) I^(m-1) y. */
export function ofVaryingOrder(past: Past, node: FractionalNode): Node {
  const { name, operand, order, orderAt } = node
  const [least, most] = orderRange(past, node).map(wholeAbove)
  if (name !== 'caputo' && name !== 'fracint') throw unsupported(node, 'use caputo or fracint for an order that varies')
  const isDerivative = name === 'caputo'
  if (orderAt !== 'current') {
    if (isDerivative && least < most) throw unsupported(node, 'keep the order between two whole numbers')
    const moved = substitute(order, [[past.clock.name, orderAt === 'lag' ? LAG : SOURCE]])
    const mu = isDerivative ? sub(num(most), moved) : moved
    const source = isDerivative ? past.derivative(operand, most) : past.formula(operand)
    return past.kernelIntegral(source, div(pow(LAG, sub(mu, ONE)), call('gamma', mu)), node)
  }
  const below = (m: number): Node =>
    isDerivative
      ? past.varyingIntegral(past.derivative(operand, m), sub(num(m), order))
      : past.varyingIntegral(past.integral(past.formula(operand), m - 1), sub(order, num(m - 1)))
  const crossed = Array.from({ length: most - least }, (_, k) => least + k)
  return piecewise(
    crossed.map((m) => ({ when: comparison([order, num(m)], ['<=']), value: below(m) })),
    below(most),
  )
}
