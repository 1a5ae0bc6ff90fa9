/** The terms that need more of the past than an operator of constant order: variable orders, kernels and delays. */

import { compileFunction } from '../../../compile/compile.js'
import { LefflerError } from '../../../error.js'
import { add, div, isOne, isZero, mul, neg, num, ONE, pow, sub, sumOf, sym, ZERO } from '../../../expr/arithmetic.js'
import { call, comparison, piecewise } from '../../../expr/call.js'
import { evaluate } from '../../../expr/evaluate.js'
import type { FractionalNode, IntegralNode, Node, UnknownNode } from '../../../expr/node.js'
import { unknown } from '../../../expr/operators.js'
import { dependsOn, freeSymbols, holdsUnknown } from '../../../expr/search.js'
import { equal } from '../../../expr/structure.js'
import { substitute, substituteUnknowns } from '../../../expr/substitute.js'
import { toText } from '../../../expr/text.js'
import { conditionsFor, sampledValues, samplesBetween } from '../../../problem/orders.js'
import { collectAffine } from '../../adaptive/form/affine.js'
import { compileKernel, inLag, LAG, SOURCE } from '../../adaptive/form/kernel.js'
import { unsupported } from '../../adaptive/form/unsupported.js'
import { integrandOf, partsOf, powerAndRate } from '../../adaptive/form/volterra.js'
import { integrated } from './chain.js'
import { delayMemory, kernelMemory, resolventMemory, varyingMemory } from './memories.js'
import type { Timeline } from './timeline.js'

const DELAY_SAMPLES = 256

/** The least and the largest value of an order. */
export function orderRange({ lowering, clock }: Timeline, node: FractionalNode): [number, number] {
  if (holdsUnknown(node.order)) throw unsupported(node, 'make its order a function of the variables alone')
  const elapsed = sub(sym(clock.name), node.orderAt === 'lag' ? clock.from : ZERO)
  const values = sampledValues(
    substitute(node.order, [[clock.name, elapsed]]),
    lowering.problem.variables.map(({ name, from, to }) => [name, samplesBetween(from, to)]),
  )
  if (!values.every((value) => value >= 0))
    throw new LefflerError('problem', `the order of ${toText(node)} is not positive on the whole domain; make it so`)
  return [Math.min(...values), Math.max(...values)]
}

/** D^alpha u = I^(m - alpha) u^(m) while m - 1 < alpha <= m, and I^alpha u = I^(alpha - m + 1) I^(m-1) u. */
export function ofVaryingOrder(timeline: Timeline, node: FractionalNode): Node {
  const { lowering, clock } = timeline
  const { graph } = lowering
  const { name, operand, order, orderAt } = node
  const [least, most] = orderRange(timeline, node).map((value) => Math.max(1, conditionsFor(value)))
  if (name !== 'caputo' && name !== 'fracint') throw unsupported(node, 'use caputo or fracint for an order that varies')
  if (orderAt !== 'current') {
    if (name === 'caputo' && least < most) throw unsupported(node, 'keep the order between two whole numbers')
    const moved = substitute(order, [[clock.name, orderAt === 'lag' ? LAG : SOURCE]])
    const mu = name === 'caputo' ? sub(num(most), moved) : moved
    const kernel = div(pow(LAG, sub(mu, ONE)), call('gamma', mu))
    return againstKernel(timeline, kernel, timeline.derivative(operand, name === 'caputo' ? most : 0), node)
  }
  const names = graph.names.filter((other) => dependsOn(order, other))
  const part = (m: number): Node => {
    const source =
      name === 'caputo' ? timeline.derivative(operand, m) : integrated(graph, lowering.formula(operand), m - 1)
    const mu = compileFunction(name === 'caputo' ? sub(num(m), order) : sub(order, num(m - 1)), [clock.name, ...names])
    const coordinates = names.map((other) => graph.fieldOf(sym(other)))
    return graph.remembered(
      varyingMemory((time, place) => mu(clock.valueAt(time), ...place), coordinates),
      source,
    ).symbol
  }
  const lower = Array.from({ length: most - least }, (_, k) => least + k)
  return piecewise(
    lower.map((m) => ({ when: comparison([order, num(m)], ['<=']), value: part(m) })),
    part(most),
  )
}

/** An integral over the past. A power of the lag is a fractional integral, and an exponential a resolvent. */
export function volterra(timeline: Timeline, node: IntegralNode): Node {
  const { lowering, clock } = timeline
  const { graph } = lowering
  const time = sym(clock.name)
  const isWhole = equal(node.from, clock.from) && equal(node.to, time) && !clock.isScaled
  const parts = isWhole && partsOf(integrandOf(node, clock.name), clock.name)
  if (!parts)
    throw unsupported(node, `let it run from the start to ${clock.name}, with a kernel that is free of unknowns`)
  const convolved = (kernel: Node, source: Node): Node => {
    const form = isOne(kernel) ? { factor: ONE, power: ZERO, rate: ZERO } : powerAndRate(kernel)
    if (form && !(evaluate(form.power) > -1))
      throw new LefflerError(
        'problem',
        `${toText(node)} diverges at its upper limit; keep the power of its kernel above -1`,
      )
    if (form && isZero(form.rate)) {
      const order = add(form.power, ONE)
      return mul(form.factor, call('gamma', order), integrated(graph, source, evaluate(order)))
    }
    if (!form || !isZero(form.power)) return againstKernel(timeline, kernel, source, node)
    const memory = resolventMemory({ direct: 1, through: evaluate(neg(form.rate)), order: 1 }, graph.fieldOf(ZERO))
    return mul(form.factor, integrated(graph, graph.remembered(memory, source).symbol, 1))
  }
  return sumOf(
    parts.map(({ outer, kernel, inner }) => {
      const source = lowering.formula(substitute(inner, [[SOURCE.name, time]]))
      return mul(lowering.formula(outer), convolved(inLag(kernel, clock), source))
    }),
  )
}

function againstKernel({ lowering: { graph }, clock }: Timeline, kernel: Node, source: Node, term: Node): Node {
  if (clock.isScaled || graph.names.some((name) => dependsOn(kernel, name)))
    throw unsupported(term, 'give it a kernel in time alone, and no scale')
  return graph.remembered(kernelMemory(compileKernel(kernel, clock).kernel), source).symbol
}

/** An unknown at an earlier time: its history before the start, and a delay from then on. */
export function delayed(timeline: Timeline, node: UnknownNode): Node {
  const { lowering, clock } = timeline
  const { name, from, scale } = clock
  const k = node.variables.indexOf(name)
  const point = node.args[k]
  const present = unknown(node.name, node.variables, { ...node, args: node.args.with(k, sym(name)) })
  if (equal(point, from)) return timeline.startOf(present, 0)
  if (holdsUnknown(point) || [...freeSymbols(point)].some((symbol) => symbol !== name))
    throw unsupported(node, 'make the delay a function of time alone')
  const history = substituteUnknowns(node, lowering.problem.histories)
  const needsHistory = clock.sample(point, DELAY_SAMPLES).some((value) => value < clock.start)
  if (needsHistory && holdsUnknown(history))
    throw new LefflerError('problem', `${toText(node)} reaches before the start; give a history for ${node.name}`)
  const formula = collectAffine(sub(scale, substitute(scale, [[name, point]])), [name])
  const lag = clock.compileOne(formula)
  timeline.echoes.push({ lag: dependsOn(formula, name) ? lag : evaluate(formula), smoothing: 1 })
  const { symbol } = lowering.graph.remembered(delayMemory(lag), lowering.formula(present))
  return needsHistory ? piecewise([{ when: comparison([point, from], ['<']), value: history }], symbol) : symbol
}
