import { LefflerError } from '../../../error.js'
import type { AtNode, FractionalNode, Node, UnknownNode } from '../../../expr/node.js'
import { toText } from '../../../expr/printing/text.js'
import { add, isZero, mul, num, ONE, sub, sym } from '../../../expr/tree/arithmetic.js'
import { NodeMap } from '../../../expr/tree/node-map.js'
import { isAtGeneralPoint, unknown } from '../../../expr/tree/operators.js'
import { mapChildren, replace } from '../../../expr/tree/rebuild.js'
import { dependsOn, walk } from '../../../expr/tree/search.js'
import { substitute } from '../../../expr/tree/substitute.js'
import { evaluate } from '../../../expr/values/evaluate.js'
import type { Problem } from '../../../problem/problem.js'
import { DelayLink } from '../links/delay.js'
import { integralLink } from '../links/integral.js'
import { KernelLink } from '../links/kernel.js'
import type { Echo } from './breaks.js'
import { type Chain, type Context, chainFor, type Demand } from './chain.js'
import { Circuit, type Signal } from './circuit.js'
import type { Clock } from './clock.js'
import { Conditions } from './conditions.js'
import { ofIntegral } from './integrals.js'
import { plainEquations } from './plain.js'
import { ofDelayed } from './terms/delay.js'
import { compileKernel } from './terms/kernel.js'
import type { Past } from './terms/past.js'
import { ofVaryingOrder, orderRange, wholeAbove } from './terms/varying-order.js'
import { unsupported } from './unsupported.js'

/** Turns a problem's equations into a circuit: each term becomes a formula in signals. */
export class Translation implements Context, Past {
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

  derivative(operand: Node, order: number): Node {
    return this.chain(operand).derivative('caputo', order)
  }

  integral(source: Node, order: number, name?: string): Node {
    return this.circuit.integral(this.circuit.signalOf(source), order, 0, name).symbol
  }

  varyingIntegral(source: Node, formula: Node): Node {
    const order = this.clock.compileOne(formula)
    return this.circuit.linked([source], (nodes, wiring) => integralLink(nodes, { ...wiring, order, initial: [0] }))
      .symbol
  }

  /** The integral m has m' = rate m + source, which is one more equation. */
  exponentialIntegral(source: Node, rate: Node, name: string): Node {
    const { circuit } = this
    const input = circuit.signalOf(source)
    const slope = circuit.unknown()
    const memory = circuit.integral(slope, 1, 0, name).symbol
    circuit.equations.push(sub(slope.symbol, add(mul(rate, memory), input.symbol)))
    return memory
  }

  kernelIntegral(source: Node, formula: Node, term: Node, name?: string): Node {
    if (this.clock.isScaled) throw unsupported(term, 'use it without operators that have a scale')
    const { kernel } = compileKernel(formula, this.clock)
    const signal = this.circuit.linked(
      [source],
      (nodes, wiring, accuracy) => new KernelLink(nodes, wiring, kernel, accuracy),
    )
    signal.watchedAs = name
    return signal.symbol
  }

  delay(source: Node, echo: Echo): Node {
    this.echoes.push(echo)
    return this.circuit.linked([source], (nodes, wiring) => new DelayLink(nodes, wiring, echo.lag)).symbol
  }

  /** A formula with the user's terms back in the place of signals. */
  inUsersTerms(formula: Node): Node {
    const terms = new NodeMap([...this.formulas].reverse().map(([term, own]) => [own, term] as const))
    terms.set(this.clock.symbol, this.clock.elapsed)
    return replace(formula, (part) => terms.get(part))
  }

  private term(node: Node): Node | undefined {
    switch (node.kind) {
      case 'unknown':
        return isAtGeneralPoint(node) ? this.ofUnknown(node) : this.ofEarlier(node)
      case 'at':
        return this.ofEarlier(node)
      case 'derivative':
        return this.derivative(node.operand, node.order)
      case 'fractional':
        return this.ofOperator(node)
      case 'integral':
        return ofIntegral(this, node)
      default:
        return undefined
    }
  }

  private ofUnknown({ name, variables, orders }: UnknownNode): Node {
    const bare = unknown(name, variables)
    return this.demands.has(bare) ? this.derivative(bare, orders[0]) : this.circuit.unknown().symbol
  }

  /** An unknown or an operator at another time than the present. */
  private ofEarlier(term: UnknownNode | AtNode): Node {
    const { name, from } = this.clock
    const point = term.kind === 'at' ? term.point : term.args[0]
    const present =
      term.kind === 'at'
        ? substitute(term.operand, [[term.variable, sym(name)]])
        : unknown(term.name, term.variables, { orders: term.orders })
    const startValue = isZero(sub(point, from)) ? this.conditions.derivative(present, 0) : Number.NaN
    if (Number.isFinite(startValue)) return num(startValue)
    const smoothing =
      term.kind === 'at' ? 0 : (this.demands.get(unknown(term.name, term.variables))?.order ?? 0) - term.orders[0]
    this.hiddenData.push(point)
    return ofDelayed(this, { term, present, point, smoothing })
  }

  private ofOperator(node: FractionalNode): Node {
    const { name, operand } = node
    if (dependsOn(node.order, node.variable)) {
      this.hiddenData.push(node.order)
      return ofVaryingOrder(this, node)
    }
    const order = evaluate(node.order)
    if (!(order >= 0)) throw new LefflerError('problem', `the order of ${toText(node)} is not positive; make it so`)
    if (name === 'caputo' || name === 'rl') return this.chain(operand).derivative(name, order)
    if (name === 'fracint') return this.integral(this.formula(operand), order, toText(node))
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
      const highest = wholeAbove(orderRange(this, node)[1])
      demand(operand, variable, highest, false, evaluate(order, [[variable, orderAt === 'lag' ? 0 : this.clock.start]]))
    } else demand(operand, variable, evaluate(order), node.name === 'rl')
  }
}
