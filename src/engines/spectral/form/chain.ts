import { LefflerError } from '../../../error.js'
import type { Node } from '../../../expr/node.js'
import { toText } from '../../../expr/printing/text.js'
import { add, div, isZero, mul, num, pow, sumOf, sym, ZERO } from '../../../expr/tree/arithmetic.js'
import type { NodeMap } from '../../../expr/tree/node-map.js'
import { unknown } from '../../../expr/tree/operators.js'
import { holdsUnknown } from '../../../expr/tree/search.js'
import { substitute } from '../../../expr/tree/substitute.js'
import { evaluate } from '../../../expr/values/evaluate.js'
import type { Problem } from '../../../problem/problem.js'
import { conditionsFor } from '../../../problem/traits/orders.js'
import { reciprocalGamma } from '../../../special/gamma.js'
import { ORDER_SLACK } from '../../adaptive/form/circuit.js'
import type { Clock } from '../../adaptive/form/clock.js'
import type { Field, Graph } from './graph.js'
import { integralMemory } from './memories.js'

/** start + I^order operand, for any order from 0 up. */
export function integrated(graph: Graph, operand: Node, order: number, start: Node = ZERO): Node {
  if (order < ORDER_SLACK) return operand
  const inner = order > 1 + ORDER_SLACK ? integrated(graph, operand, order - 1) : operand
  return graph.remembered(integralMemory(order > 1 - ORDER_SLACK ? 1 : order, graph.fieldOf(start)), inner).symbol
}

interface Setting {
  readonly problem: Problem
  readonly graph: Graph
  readonly clock: Clock
  /** The initial conditions, solved for their terms. */
  readonly data: NodeMap<Node>
}

/** An unknown and its derivatives by the clock, all made from the highest, which the stepper solves for. */
export class Chain {
  readonly order: number
  /** The whole derivatives at the start, as formulas in space. */
  readonly starts: readonly Node[]
  /** With a Riemann-Liouville condition: the b in u = I^q v + b t^(q-1)/Gamma(q). */
  readonly pole: Node | undefined
  private readonly setting: Setting
  private readonly top: Field
  private readonly whole: Node[] = []

  constructor(setting: Setting, name: string, top: Field, order: number) {
    this.setting = setting
    this.top = top
    this.order = order
    this.pole = poleOf(setting, name, order)
    this.starts = this.pole ? [ZERO] : startsOf(setting, name, conditionsFor(order))
    for (let k = conditionsFor(order) - 1; k >= 0; k--) {
      const above = this.whole[k + 1]
      this.whole[k] = integrated(setting.graph, above ?? top.symbol, above ? 1 : order - k, this.starts[k])
    }
  }

  /** The part that the steps must resolve. */
  get regularPart(): Field {
    return this.setting.graph.fieldOf(this.whole[0] ?? this.top.symbol)
  }

  /** The Caputo derivative of an order up to the chain's; with a pole, the Riemann-Liouville one. */
  derivative(order: number): Node {
    const { graph, clock } = this.setting
    const m = conditionsFor(order)
    const above = this.whole[m]
    const regular = integrated(graph, above ?? this.top.symbol, (above ? m : this.order) - order)
    return this.pole ? add(regular, clock.powerTerm(this.pole, this.order - order - 1)) : regular
  }

  /** The Taylor polynomial of the initial data, in the problem's own time. */
  taylor(): Node {
    const { elapsed } = this.setting.clock
    return sumOf(this.starts.map((value, k) => mul(value, num(reciprocalGamma(k + 1)), pow(elapsed, num(k)))))
  }
}

/** The value is taken wherever it is given, even if the order asks for none. */
function startsOf({ problem, clock, data }: Setting, name: string, count: number): Node[] {
  const variables = problem.variables.map((variable) => variable.name)
  const args = variables.map((variable) => (variable === clock.name ? clock.from : sym(variable)))
  const starts: Node[] = []
  for (let k = 0; k < Math.max(count, 1); k++) {
    const term = unknown(name, variables, { args, orders: variables.map((other) => (other === clock.name ? k : 0)) })
    const value = data.get(term)
    if (!value && count === 0) break
    if (!value || holdsUnknown(value) || (k > 1 && clock.isScaled))
      throw new LefflerError('problem', `the conditions do not fix ${toText(term)}; give its value`)
    const slope = k === 1 && substitute(clock.pace, [[clock.name, clock.from]])
    starts.push(slope && clock.isScaled && !isZero(value) ? div(value, slope) : value)
  }
  return starts
}

function poleOf({ data }: Setting, name: string, order: number): Node | undefined {
  for (const [term, value] of data) {
    if (term.kind === 'unknown') continue
    const operator = term.kind === 'at' ? term.operand : term
    const isOwn = operator.kind === 'fractional' && operator.name === 'fracint' && operator.operand.kind === 'unknown'
    if (isOwn && operator.operand.kind === 'unknown' && operator.operand.name !== name) continue
    if (isOwn && Math.abs(evaluate(operator.order) + order - 1) < ORDER_SLACK) return value
    throw new LefflerError(
      'unsupported',
      `${toText(term)} is no initial value that the default solver takes in several variables; give the unknown's own`,
    )
  }
  return undefined
}
