import { LefflerError } from '../../../error.js'
import { differentiate } from '../../../expr/calculus/differentiate.js'
import type { Node } from '../../../expr/node.js'
import { toText } from '../../../expr/printing/text.js'
import { div, mul, sym } from '../../../expr/tree/arithmetic.js'
import { NodeMap } from '../../../expr/tree/node-map.js'
import { unknown } from '../../../expr/tree/operators.js'
import { replace } from '../../../expr/tree/rebuild.js'
import { holdsUnknown } from '../../../expr/tree/search.js'
import { substituteUnknowns } from '../../../expr/tree/substitute.js'
import { evaluate } from '../../../expr/values/evaluate.js'
import { initialData } from '../../../problem/forms/initial-value.js'
import type { Problem } from '../../../problem/problem.js'
import { ORDER_SLACK } from './circuit.js'
import type { Clock } from './clock.js'

/** The value at the start of an operator on some operand. An integral's order is negative. */
export interface Given {
  readonly kind: 'caputo' | 'rl'
  readonly order: number
  readonly value: number
  readonly term: Node
}

/** The initial conditions, and what follows from them. */
export class Conditions {
  private readonly problem: Problem
  private readonly clock: Clock
  private readonly byOperand = new NodeMap<Given[]>()
  /** The unknowns' ordinary derivatives, which differ from those by the clock if that is scaled. */
  private readonly ordinary = new NodeMap<number>()
  private readonly used = new NodeMap<true>()

  constructor(problem: Problem, clock: Clock) {
    this.problem = problem
    this.clock = clock
    for (const [term, formula] of initialData(problem)) {
      if (holdsUnknown(formula))
        throw new LefflerError('problem', `the conditions do not fix ${toText(term)}; give its value`)
      const value = evaluate(formula)
      if (!Number.isFinite(value))
        throw new LefflerError('problem', `${toText(term)} is not a finite real number; give it such a value`)
      if (term.kind === 'unknown') this.ordinary.set(term, value)
      else this.noteOperator(term, value)
    }
  }

  /** The conditions that hold an operator on this operand. */
  on(operand: Node): readonly Given[] {
    return this.byOperand.get(operand) ?? []
  }

  /** The k-th derivative by the clock of an expression at the start; NaN if the conditions do not tell it. */
  derivative(operand: Node, k: number): number {
    const { name, pace, start } = this.clock
    const given = this.find(operand, 'caputo', k)
    if (given !== undefined) return given
    if (operand.kind === 'unknown' && k === 0) return this.valueOf(operand)
    let formula = operand
    for (let j = 0; j < k; j++) formula = div(differentiate(formula, name), pace)
    const values: [string, number][] = [[name, start]]
    const pointwise = replace(formula, (part) => {
      if (part.kind !== 'unknown' && !('operand' in part)) return undefined
      values.push([`#start${values.length}`, this.valueOf(part)])
      return sym(values[values.length - 1][0])
    })
    return evaluate(pointwise, values)
  }

  /** Refuses a value that nothing has asked for. Zero is what the derivative has anyway, if it exists. */
  checkAllUsed(): void {
    const [term] = [...this.ordinary].find(([key, value]) => value !== 0 && !this.used.has(key)) ?? []
    if (term)
      throw new LefflerError(
        'problem',
        `${toText(term)} is no free initial value of these equations; give that of the inner operator, as in caputo(y, t, 1/2)(0) = 1`,
      )
  }

  /** A term at the start. An operator that no condition speaks of is 0 there, as it is on any smooth function. */
  private valueOf(term: Node): number {
    const { name, start } = this.clock
    if (term.kind === 'fractional') {
      const order = evaluate(term.order, [[name, start]])
      const signed = term.name === 'fracint' ? -order : order
      const isWhole = term.name === 'caputo' && Number.isInteger(order)
      if (isWhole) return this.derivative(term.operand, order)
      return this.find(term.operand, term.name === 'caputo' ? 'caputo' : 'rl', signed) ?? 0
    }
    if (term.kind === 'derivative') return this.find(term.operand, 'caputo', term.order) ?? Number.NaN
    if (term.kind !== 'unknown') return 0
    const isEarlier = !holdsUnknown(term.args[0]) && evaluate(term.args[0], [[name, start]]) < start
    if (!isEarlier) {
      const key = unknown(term.name, term.variables, { args: [this.clock.from], orders: term.orders })
      this.used.set(key, true)
      return this.ordinary.get(key) ?? Number.NaN
    }
    const past = substituteUnknowns(term, this.problem.histories)
    return holdsUnknown(past) ? Number.NaN : evaluate(past, [[name, start]])
  }

  private find(operand: Node, kind: Given['kind'], order: number): number | undefined {
    return this.on(operand).find((given) => given.kind === kind && Math.abs(given.order - order) < ORDER_SLACK)?.value
  }

  private noteOperator(term: Node, value: number): void {
    const operator = term.kind === 'at' ? term.operand : term
    if (operator.kind === 'derivative') {
      this.byOperand.obtain(operator.operand, () => []).push({ kind: 'caputo', order: operator.order, value, term })
    } else if (operator.kind === 'fractional' && ['caputo', 'rl', 'fracint'].includes(operator.name)) {
      const { name, operand, weight } = operator
      const order = evaluate(operator.order) * (name === 'fracint' ? -1 : 1)
      const weighted = value * evaluate(weight, [[operator.variable, this.clock.start]])
      const kind = name === 'caputo' ? 'caputo' : 'rl'
      this.byOperand.obtain(mul(weight, operand), () => []).push({ kind, order, value: weighted, term })
    } else {
      throw new LefflerError('unsupported', `${toText(term)} is no initial value; give the unknown's value itself`)
    }
  }
}
