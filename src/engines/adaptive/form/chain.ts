import { LefflerError } from '../../../error.js'
import type { Node } from '../../../expr/node.js'
import { toText } from '../../../expr/printing/text.js'
import { add, num, sumOf } from '../../../expr/tree/arithmetic.js'
import { conditionsFor } from '../../../problem/traits/orders.js'
import { shortNumber } from '../../../wording.js'
import { type Circuit, ORDER_SLACK, type Signal } from './circuit.js'
import type { Clock } from './clock.js'
import type { Conditions } from './conditions.js'

/** A function and its derivatives up to some order, all made from the highest, which is a new unknown. */
export interface Chain {
  /** A derivative as a formula. The function itself has the order 0. */
  derivative(kind: 'caputo' | 'rl', order: number): Node
}

export interface Context {
  readonly circuit: Circuit
  readonly clock: Clock
  readonly conditions: Conditions
}

/** The derivatives that the equations take of one operand. */
export interface Demand {
  order: number
  /** Whether the highest is a Riemann-Liouville derivative. */
  isRl: boolean
  /** Where the order varies: its value at the start, which decides how singular the solution is there. */
  startingOrder: number
}

export function chainFor(operand: Node, demand: Demand, context: Context): Chain {
  const { conditions } = context
  const count = conditionsFor(demand.order)
  const starts = Array.from({ length: count }, (_, k) => conditions.derivative(operand, k))
  const hasRlCondition = conditions.on(operand).some(({ kind }) => kind === 'rl')
  if (hasRlCondition || (demand.isRl && !starts.every(Number.isFinite)))
    return rlChain(operand, demand, starts, context)
  const missing = starts.findIndex((value) => !Number.isFinite(value))
  if (missing >= 0)
    throw new LefflerError(
      'problem',
      `the conditions give ${nameOf(operand, missing)} no finite value at the start; give the values of the unknowns there`,
    )
  return caputoChain(operand, demand, starts, context)
}

function nameOf(operand: Node, k: number): string {
  const text = operand.kind === 'unknown' ? operand.name + "'".repeat(operand.orders[0]) : toText(operand)
  return k === 0 || operand.kind === 'unknown' ? text + "'".repeat(k) : `(${text})${"'".repeat(k)}`
}

/** With v = D^q y and n = ceil(q): y^(n-1) = its initial value + I^(q-n+1) v, and so on down by whole integrals. */
function caputoChain(operand: Node, demand: Demand, starts: readonly number[], { circuit, clock }: Context): Chain {
  const top = circuit.unknown()
  const whole: Signal[] = []
  for (let k = starts.length - 1; k >= 0; k--) {
    const order = whole[k + 1] ? 1 : demand.order - k
    whole[k] = circuit.integral(whole[k + 1] ?? top, order, starts[k], nameOf(operand, k))
    whole[k].initial = starts[k]
    whole[k].order = Math.min(order, Math.max(demand.startingOrder - k, 0))
  }
  return {
    derivative(kind, order) {
      const m = conditionsFor(order)
      const caputo = whole[m] ? circuit.integral(whole[m], m - order) : circuit.integral(top, demand.order - order)
      if (kind === 'caputo') return caputo.symbol
      return add(caputo.symbol, ...starts.slice(0, m).map((value, k) => clock.powerTerm(num(value), k - order)))
    },
  }
}

/** With v = rl^q y and b_k = rl^(q-k) y at the start: y = I^q v + the sum of b_k t^(q-k)/Gamma(q-k+1). */
function rlChain(operand: Node, demand: Demand, starts: readonly number[], context: Context): Chain {
  const { circuit, clock, conditions } = context
  const { order: q } = demand
  const name = nameOf(operand, 0)
  const limits = starts.map(() => 0)
  for (const { kind, order, value, term } of conditions.on(operand)) {
    const k = Math.round(q - order)
    if (kind === 'rl' && demand.isRl && k >= 1 && k <= limits.length && Math.abs(q - k - order) < ORDER_SLACK)
      limits[k - 1] = value
    else throw misfit(toText(term), name, demand, clock)
  }
  const slope = starts.findIndex((value, k) => k > 0 && Number.isFinite(value) && (value !== 0 || limits[0] !== 0))
  if (slope > 0) throw misfit(`a value of ${nameOf(operand, slope)}`, name, demand, clock)
  const top = circuit.unknown()
  return {
    derivative(kind, order) {
      const powers = limits.map((value, k) => clock.powerTerm(num(value), q - order - k - 1))
      const isTooSingular = limits.some((value, k) => value !== 0 && q - order - k < 0 && !Number.isInteger(q - order))
      const needsValues =
        kind === 'caputo' && !Number.isInteger(order) && limits.slice(Math.floor(q - Math.floor(order))).some(Boolean)
      if (isTooSingular || needsValues)
        throw new LefflerError(
          'problem',
          `with these conditions ${name} is too singular at the start for its derivative of order ${shortNumber(order)}; set the condition of lowest order to 0`,
        )
      return sumOf([circuit.integral(top, q - order, 0, order === 0 ? name : undefined).symbol, ...powers])
    },
  }
}

function misfit(given: string, name: string, { order, isRl }: Demand, clock: Clock): LefflerError {
  const at = `(${toText(clock.from)})`
  const fitting = isRl
    ? `fracint(${name}, ${clock.name}, ${shortNumber(conditionsFor(order) - order)})${at}`
    : `${name}${at}`
  const derivative = `${isRl ? 'Riemann-Liouville' : 'Caputo'} derivative of order ${shortNumber(order)}`
  return new LefflerError(
    'problem',
    `${given} is no initial condition for a ${derivative}; give values such as ${fitting}`,
  )
}
