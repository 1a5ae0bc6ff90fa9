import { compileFunction } from '../../../compile/compile.js'
import { LefflerError } from '../../../error.js'
import { differentiate } from '../../../expr/calculus/differentiate.js'
import type { FractionalNode, IntegralNode, Node, UnknownNode } from '../../../expr/node.js'
import { toText } from '../../../expr/printing/text.js'
import {
  add,
  div,
  factorsOf,
  isOne,
  mul,
  num,
  ONE,
  productOf,
  sumOf,
  sym,
  ZERO,
} from '../../../expr/tree/arithmetic.js'
import { fractional, unknown } from '../../../expr/tree/operators.js'
import { mapUpwards, replace } from '../../../expr/tree/rebuild.js'
import { dependsOn, freeSymbols, holdsUnknown } from '../../../expr/tree/search.js'
import { equal } from '../../../expr/tree/structure.js'
import { substitute, substituteUnknowns } from '../../../expr/tree/substitute.js'
import { evaluate } from '../../../expr/values/evaluate.js'
import { initialData } from '../../../problem/forms/initial-value.js'
import type { Problem } from '../../../problem/problem.js'
import { conditionsFor, occurrencesIn } from '../../../problem/traits/orders.js'
import type { Echo } from '../../adaptive/form/breaks.js'
import { ORDER_SLACK } from '../../adaptive/form/circuit.js'
import type { Clock } from '../../adaptive/form/clock.js'
import { ofDelayed } from '../../adaptive/form/terms/delay.js'
import { expandDistributed } from '../../adaptive/form/terms/distributed.js'
import { compileKernel } from '../../adaptive/form/terms/kernel.js'
import type { Past } from '../../adaptive/form/terms/past.js'
import { ofVaryingOrder, orderRange, wholeAbove } from '../../adaptive/form/terms/varying-order.js'
import { integrandOf, ofParts, partsOf } from '../../adaptive/form/terms/volterra.js'
import { unsupported } from '../../adaptive/form/unsupported.js'
import { Chain, integrated } from './chain.js'
import type { Field, Graph } from './graph.js'
import type { Lowering } from './lowering.js'
import { delayMemory, kernelMemory, resolventMemory, varyingMemory } from './memories.js'
import { integratedVariable, ofUnknown, spaceTerm } from './space-terms.js'

/** The terms in time of a problem in several variables. */
export class Timeline implements Past {
  readonly problem: Problem
  readonly clock: Clock
  /** One for each unknown. */
  readonly chains: readonly Chain[]
  readonly echoes: Echo[] = []
  /** The lowest order with which any operator starts, which tells how singular the solution may be there. */
  startingOrder = 1
  private readonly lowering: Lowering
  private readonly graph: Graph

  constructor(lowering: Lowering, clock: Clock, tops: readonly Field[]) {
    const { problem, graph } = lowering
    this.problem = problem
    this.lowering = lowering
    this.graph = graph
    this.clock = clock
    const setting = { problem, graph, clock, data: initialData(problem) }
    const occurrences = occurrencesIn(
      problem.equations.map(({ residual }) => this.forOrders(residual)),
      clock.name,
    )
    this.chains = problem.unknowns.map((name, k) => {
      const orders = occurrences.filter(({ unknown }) => unknown === name).map(({ order }) => evaluate(order))
      return new Chain(setting, name, tops[k], Math.max(0, ...orders))
    })
  }

  /** The formula of a term in time; undefined for any other node. */
  term(node: Node): Node | undefined {
    const { name } = this.clock
    if (node.kind === 'unknown') {
      const k = node.variables.indexOf(name)
      if (!equal(node.args[k], sym(name))) return this.ofEarlier(node, k)
      return node.orders[k] > 0 ? this.ordinary({ ...node, orders: node.orders.with(k, 0) }, node.orders[k]) : undefined
    }
    if (node.kind === 'integral' && holdsUnknown(node)) {
      const orders = expandDistributed(node, this.clock)
      if (orders) return this.formula(orders)
      return integratedVariable(node) === name ? this.ofIntegral(node) : undefined
    }
    if (node.kind === 'derivative' && node.variable === name) return this.ordinary(node.operand, node.order)
    return node.kind === 'fractional' && node.variable === name ? this.ofOperator(node) : undefined
  }

  formula(operand: Node): Node {
    return this.lowering.formula(operand)
  }

  /** It passes through all that is linear and constant in time. */
  derivative(operand: Node, order: number): Node {
    const { lowering, clock } = this
    if (order < ORDER_SLACK) return lowering.formula(operand)
    if (!dependsOn(operand, clock.name)) return ZERO
    if (operand.kind === 'sum') return sumOf(operand.terms.map((term) => this.derivative(term, order)))
    const fixed = factorsOf(operand).filter((factor) => !dependsOn(factor, clock.name))
    if (fixed.length > 0) {
      const moving = productOf(factorsOf(operand).filter((factor) => !fixed.includes(factor)))
      return mul(lowering.formula(productOf(fixed)), this.derivative(moving, order))
    }
    const own = operand.kind === 'unknown' ? this.fromChain(operand, order) : undefined
    if (own) return own
    const isInSpace =
      (operand.kind === 'derivative' || operand.kind === 'fractional' || operand.kind === 'at') &&
      operand.variable !== clock.name
    if (isInSpace && holdsUnknown(operand))
      return spaceTerm(lowering, operand, (inner) => this.derivative(inner, order))
    // A whole derivative is carried out if it can be: from rounded values, its noise would stay in the solution.
    const slope = order > 1 - ORDER_SLACK && operand.kind !== 'unknown' ? this.slopeOf(operand) : undefined
    if (slope) return this.derivative(slope, order - 1)
    const count = conditionsFor(order) - 1
    const resolvent = { direct: 0, through: 1, order: Math.min(order - count, 1) }
    const start = this.graph.fieldOf(this.startOf(operand, count))
    return this.graph.remembered(resolventMemory(resolvent, start), this.derivative(operand, count)).symbol
  }

  integral(source: Node, order: number): Node {
    return integrated(this.graph, source, order)
  }

  varyingIntegral(source: Node, order: Node): Node {
    const { graph, clock } = this
    const names = graph.names.filter((name) => dependsOn(order, name))
    const orderAt = compileFunction(order, [clock.name, ...names])
    const coordinates = names.map((name) => graph.fieldOf(sym(name)))
    const memory = varyingMemory((time, place) => orderAt(clock.valueAt(time), ...place), coordinates)
    return graph.remembered(memory, source).symbol
  }

  /** The slope g of the integral has g - rate I^1 g = source. */
  exponentialIntegral(source: Node, rate: Node): Node {
    const memory = resolventMemory({ direct: 1, through: -evaluate(rate), order: 1 }, this.graph.fieldOf(ZERO))
    return this.integral(this.graph.remembered(memory, source).symbol, 1)
  }

  kernelIntegral(source: Node, kernel: Node, term: Node): Node {
    const { graph, clock } = this
    if (clock.isScaled || graph.names.some((name) => dependsOn(kernel, name)))
      throw unsupported(term, 'give it a kernel in time alone, and no scale')
    return graph.remembered(kernelMemory(compileKernel(kernel, clock).kernel), source).symbol
  }

  delay(source: Node, echo: Echo): Node {
    this.echoes.push(echo)
    return this.graph.remembered(delayMemory(echo.lag), source).symbol
  }

  /** An unknown whose argument k, the time, is not the present. */
  private ofEarlier(term: UnknownNode, k: number): Node {
    const { name, from } = this.clock
    const point = term.args[k]
    const present = unknown(term.name, term.variables, { ...term, args: term.args.with(k, sym(name)) })
    return equal(point, from) ? this.startOf(present, 0) : ofDelayed(this, { term, present, point, smoothing: 1 })
  }

  private ofIntegral(node: IntegralNode): Node {
    const { name, from } = this.clock
    const parts = equal(node.from, from) && equal(node.to, sym(name)) && partsOf(integrandOf(node, name), name)
    if (!parts) throw unsupported(node, `let it run from the start to ${name}, with a kernel that is free of unknowns`)
    return ofParts(this, parts, node)
  }

  /** The k-th derivative by the clock at the start, as a formula in space. An operator in time is 0 there. */
  private startOf(operand: Node, k: number): Node {
    const { name, from, pace } = this.clock
    const { unknowns } = this.problem
    const local = replace(operand, (part) => (part.kind === 'fractional' && part.variable === name ? ZERO : undefined))
    const known = this.chains.flatMap((chain, j) =>
      chain.starts.length > 0 ? [[unknowns[j], chain.taylor()] as const] : [],
    )
    let formula = substituteUnknowns(local, new Map(known))
    if (holdsUnknown(formula))
      throw new LefflerError('problem', `the conditions do not fix ${toText(operand)} at the start; give its value`)
    for (let j = 0; j < k; j++) formula = div(differentiate(formula, name), pace)
    return substitute(formula, [[name, from]])
  }

  private slopeOf(operand: Node): Node | undefined {
    const { name, pace, isScaled } = this.clock
    if (isScaled && holdsUnknown(operand)) return undefined
    const slope = differentiate(operand, name)
    return slope.kind === 'derivative' && slope.variable === name ? undefined : div(slope, pace)
  }

  private fromChain(node: UnknownNode, order: number): Node | undefined {
    const { lowering, clock } = this
    const k = node.variables.indexOf(clock.name)
    const chain = this.chains[lowering.problem.unknowns.indexOf(node.name)]
    const total = order + node.orders[k]
    const fits = equal(node.args[k], sym(clock.name)) && !(clock.isScaled && node.orders[k] > 0)
    return fits && total < chain.order + ORDER_SLACK ? ofUnknown(lowering, node, chain.derivative(total)) : undefined
  }

  /** A derivative by the problem's own time. */
  private ordinary(operand: Node, order: number): Node {
    const { pace, isScaled } = this.clock
    const plain = operand.kind === 'unknown' ? unknown(operand.name, operand.variables, operand) : operand
    if (!isScaled) return this.derivative(plain, order)
    if (order > 1)
      throw unsupported(operand, 'take at most its first derivative in time beside an operator with a scale')
    return mul(pace, this.derivative(plain, 1))
  }

  private ofOperator(node: FractionalNode): Node {
    const { lowering, graph, clock } = this
    const { name, operand, weight } = node
    if (!equal(node.from, clock.from) || !equal(node.scale, clock.scale))
      throw unsupported(node, 'give all operators in time one scale, and start them where the interval does')
    if (!isOne(weight))
      return div(lowering.formula(fractional({ ...node, operand: mul(weight, operand), weight: ONE })), weight)
    if (freeSymbols(node.order).size > 0) return ofVaryingOrder(this, node)
    const order = evaluate(node.order)
    if (!(order >= 0)) throw new LefflerError('problem', `the order of ${toText(node)} is not positive; make it so`)
    if (name === 'fracint') return this.integral(lowering.formula(operand), order)
    if (name === 'caputo') return this.derivative(operand, order)
    if (name === 'rl') {
      const powers = Array.from({ length: conditionsFor(order) }, (_, k) =>
        clock.powerTerm(this.startOf(operand, k), k - order),
      )
      return add(this.derivative(operand, order), ...powers)
    }
    if ((name !== 'cf' && name !== 'abc') || order > 1) throw unsupported(node, 'use a left operator of order up to 1')
    // By the Laplace transform, g = abc(u) means u - u(0) = (1 - alpha) g + alpha I^alpha g; for cf the integral is I^1.
    const resolvent = { direct: 1 - order, through: order, order: name === 'cf' ? 1 : order }
    const start = graph.fieldOf(this.startOf(operand, 0))
    return graph.remembered(resolventMemory(resolvent, start), lowering.formula(operand)).symbol
  }

  /** The residual with the constant order that each operator asks of its operand's chain. */
  private forOrders(residual: Node): Node {
    const expanded = replace(residual, (node) =>
      node.kind === 'integral' ? expandDistributed(node, this.clock) : undefined,
    )
    return mapUpwards(expanded, (node) => {
      if (node.kind !== 'fractional' || node.variable !== this.clock.name) return node
      if (node.name === 'cf' || node.name === 'abc') return node.operand
      if (freeSymbols(node.order).size === 0) return node
      const [least, most] = orderRange(this, node)
      this.startingOrder = Math.min(this.startingOrder, least)
      return node.name === 'fracint' ? node.operand : fractional({ ...node, order: num(wholeAbove(most)) })
    })
  }
}
