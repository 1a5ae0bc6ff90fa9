import { LefflerError } from '../../../error.js'
import { add, div, mul, num, ONE, pow, sub, sym } from '../../../expr/arithmetic.js'
import { call, comparison, piecewise } from '../../../expr/call.js'
import { evaluate } from '../../../expr/evaluate.js'
import type { FractionalNode, Node, UnknownNode } from '../../../expr/node.js'
import { NodeMap } from '../../../expr/node-map.js'
import { isAtGeneralPoint, unknown } from '../../../expr/operators.js'
import { mapChildren, replace } from '../../../expr/rebuild.js'
import { dependsOn, findAll, walk } from '../../../expr/search.js'
import { substitute } from '../../../expr/substitute.js'
import { toText } from '../../../expr/text.js'
import { conditionsFor } from '../../../problem/orders.js'
import type { Problem } from '../../../problem/problem.js'
import { integralLink } from '../links/integral.js'
import type { Echo } from './breaks.js'
import { type Chain, type Context, chainFor, type Demand } from './chain.js'
import { Circuit, type Signal } from './circuit.js'
import type { Clock } from './clock.js'
import { Conditions } from './conditions.js'
import { delayed } from './delayed.js'
import { kernelIntegral, LAG, SOURCE } from './kernel.js'
import { plainEquations } from './plain.js'
import { unsupported } from './unsupported.js'
import { volterra } from './volterra.js'

const ORDER_SAMPLES = 256

/** Turns a problem's equations into a circuit: each term becomes a formula in signals. */
export class Translation implements Context {
  readonly problem: Problem
  readonly clock: Clock
  readonly conditions: Conditions
  readonly circuit = new Circuit()
  /** The signal of each of the problem's unknowns. */
  readonly outputs: readonly Signal[]
  readonly echoes: Echo[] = []
  /** Functions of time that only links see. Their switches are breaks too. */
  readonly hiddenData: Node[] = []
  private readonly demands = new NodeMap<Demand>()
  private readonly chains = new NodeMap<Chain>()
  private readonly formulas = new NodeMap<Node>()

  constructor(problem: Problem, clock: Clock) {
    this.problem = problem
    this.clock = clock
    this.conditions = new Conditions(problem, clock)
    const equations = plainEquations(
      problem.equations.map(({ residual }) => residual),
      clock,
    )
    walk(equations, (node) => this.noteDemand(node))
    for (const equation of equations) this.circuit.equations.push(this.formula(equation))
    this.outputs = problem.unknowns.map((name) => {
      const term = unknown(name, [clock.name])
      const signal = this.signal(term)
      signal.watchedAs = name
      signal.initial = this.conditions.derivative(term, 0)
      return signal
    })
    this.conditions.checkAllUsed()
  }

  /** The node as a function of signals and of time, point by point. */
  formula(node: Node): Node {
    return this.formulas.obtain(node, () => this.term(node) ?? mapChildren(node, (child) => this.formula(child)))
  }

  signal(node: Node): Signal {
    return this.circuit.signalOf(this.formula(node))
  }

  /** A formula with the user's terms back in the place of signals. */
  inUsersTerms(formula: Node): Node {
    const terms = new NodeMap([...this.formulas].reverse().map(([term, own]) => [own, term] as const))
    terms.set(
      this.clock.symbol,
      sub(this.clock.scale, substitute(this.clock.scale, [[this.clock.name, this.clock.from]])),
    )
    return replace(formula, (part) => terms.get(part))
  }

  /** The order of the highest derivative that is taken of an operand. */
  highestOrder(operand: Node): number {
    return this.demands.get(operand)?.order ?? 0
  }

  private term(node: Node): Node | undefined {
    switch (node.kind) {
      case 'unknown':
        return isAtGeneralPoint(node) ? this.ofUnknown(node) : delayed(this, node)
      case 'at':
        return delayed(this, node)
      case 'derivative':
        return this.chain(node.operand).derivative('caputo', node.order)
      case 'fractional':
        return this.ofOperator(node)
      case 'integral':
        return volterra(this, node)
      default:
        return undefined
    }
  }

  private ofUnknown({ name, variables, orders }: UnknownNode): Node {
    const bare = unknown(name, variables)
    return this.demands.has(bare) ? this.chain(bare).derivative('caputo', orders[0]) : this.circuit.unknown().symbol
  }

  private ofOperator(node: FractionalNode): Node {
    const { name, operand } = node
    if (dependsOn(node.order, node.variable)) return this.ofVaryingOrder(node)
    const order = evaluate(node.order)
    if (!(order >= 0)) throw new LefflerError('problem', `the order of ${toText(node)} is not positive; make it so`)
    if (name === 'caputo' || name === 'rl') return this.chain(operand).derivative(name, order)
    if (name === 'fracint') return this.circuit.integral(this.signal(operand), order, 0, toText(node)).symbol
    if ((name !== 'cf' && name !== 'abc') || order > 1) throw unsupported(node, 'use a left operator of order up to 1')
    // By the Laplace transform, g = abc(u) means u - u(0) = (1 - alpha) g + alpha I^alpha g; for cf the integral is I^1.
    const start = this.conditions.derivative(operand, 0)
    if (!Number.isFinite(start))
      throw new LefflerError('problem', `the conditions do not fix ${toText(operand)} at the start; give its value`)
    const g = this.circuit.unknown()
    const memory = this.circuit.integral(g, name === 'cf' ? 1 : order, 0, toText(node))
    const change = add(mul(sub(ONE, node.order), g.symbol), mul(node.order, memory.symbol))
    this.circuit.equations.push(sub(sub(this.formula(operand), num(start)), change))
    return g.symbol
  }

  /** D^alpha y = I^(m - alpha) y^(m) while m - 1 < alpha <= m, and I^alpha y = I^(alpha - m + 1) I^(m-1) y. */
  private ofVaryingOrder(node: FractionalNode): Node {
    const { name, operand, order, orderAt } = node
    const { circuit, clock } = this
    const [least, most] = this.rangeOf(node).map((value) => Math.max(1, conditionsFor(value)))
    if (name !== 'caputo' && name !== 'fracint')
      throw unsupported(node, 'use caputo or fracint for an order that varies')
    const derivative = (m: number): Signal => circuit.signalOf(this.chain(operand).derivative('caputo', m))
    this.hiddenData.push(order)
    if (orderAt !== 'current') {
      if (name === 'caputo' && least < most) throw unsupported(node, 'keep the order between two whole numbers')
      const moved = substitute(order, [[clock.name, orderAt === 'lag' ? LAG : SOURCE]])
      const mu = name === 'caputo' ? sub(num(most), moved) : moved
      const kernel = div(pow(LAG, sub(mu, ONE)), call('gamma', mu))
      return kernelIntegral(this, kernel, name === 'caputo' ? derivative(most) : this.signal(operand), node)
    }
    const part = (m: number): Node => {
      const source = name === 'caputo' ? derivative(m) : circuit.integral(this.signal(operand), m - 1)
      const mu = clock.compileOne(name === 'caputo' ? sub(num(m), order) : sub(order, num(m - 1)))
      const clamped = (time: number): number => Math.min(Math.max(mu(time), 0), 1)
      return circuit.linked([source], (nodes, sources, target) =>
        integralLink(nodes, { sources, targets: [target], order: clamped, initial: [0] }),
      ).symbol
    }
    const lower = Array.from({ length: most - least }, (_, k) => least + k)
    return piecewise(
      lower.map((m) => ({ when: comparison([order, num(m)], ['<=']), value: part(m) })),
      part(most),
    )
  }

  /** The least and the largest value of an order. */
  private rangeOf(node: FractionalNode): [number, number] {
    const { clock } = this
    const order = substitute(node.order, [[node.variable, node.orderAt === 'lag' ? clock.symbol : sym(clock.name)]])
    if (findAll(order, 'unknown').length > 0) throw unsupported(node, 'make its order a function of time alone')
    const values = clock.sample(order, ORDER_SAMPLES)
    if (!values.every((value) => value >= 0))
      throw new LefflerError(
        'problem',
        `the order of ${toText(node)} is not positive on the whole interval; make it so`,
      )
    return [Math.min(...values), Math.max(...values)]
  }

  private chain(operand: Node): Chain {
    const known = this.chains.get(operand)
    if (known) return known
    const demand = this.demands.get(operand) ?? { order: 0, isRl: false, startingOrder: 0 }
    const chain = chainFor(operand, demand, this)
    this.chains.set(operand, chain)
    const isBare = operand.kind === 'unknown' && isAtGeneralPoint(operand) && operand.orders[0] === 0
    if (!isBare) this.circuit.equations.push(sub(chain.derivative('caputo', 0), this.formula(operand)))
    return chain
  }

  private noteDemand(node: Node): void {
    const { name } = this.clock
    const demand = (operand: Node, variable: string, order: number, isRl = false, startingOrder = order): void => {
      const general = variable === name ? operand : substitute(operand, [[variable, sym(name)]])
      const known = this.demands.obtain(general, () => ({ order, isRl, startingOrder }))
      if (order > known.order) Object.assign(known, { order, isRl })
      known.startingOrder = Math.max(known.startingOrder, startingOrder)
    }
    if (node.kind === 'unknown' && node.orders[0] > 0) demand(unknown(node.name, node.variables), name, node.orders[0])
    if (node.kind === 'derivative') demand(node.operand, node.variable, node.order)
    if (node.kind !== 'fractional' || (node.name !== 'caputo' && node.name !== 'rl')) return
    const { operand, variable, order, orderAt } = node
    if (dependsOn(order, variable)) {
      const highest = Math.max(1, conditionsFor(this.rangeOf(node)[1]))
      demand(operand, variable, highest, false, evaluate(order, [[variable, orderAt === 'lag' ? 0 : this.clock.start]]))
    } else demand(operand, variable, evaluate(order), node.name === 'rl')
  }
}
