/** A partial differential equation, or a system of them, solved for its derivatives in time. */
import { outside, type Span } from '../../error.js'
import type { FractionalNode, Node } from '../../expr/node.js'
import { toText } from '../../expr/printing/text.js'
import { isZero, num } from '../../expr/tree/arithmetic.js'
import { isAtGeneralPoint, isUnscaled, unknown } from '../../expr/tree/operators.js'
import { freeSymbols } from '../../expr/tree/search.js'
import { equal } from '../../expr/tree/structure.js'
import { evaluate } from '../../expr/values/evaluate.js'
import { initialValues, timeOf } from '../../problem/forms/initial-value.js'
import { isolate } from '../../problem/forms/linear.js'
import { termsIn } from '../../problem/forms/terms.js'
import { type Axis, axesOf } from '../../problem/points.js'
import type { Problem, Relation, Variable } from '../../problem/problem.js'
import { occurrencesIn } from '../../problem/traits/orders.js'

/** caputo(u, t, order) = rate, where the rate holds no operator in time on an unknown. */
export interface Evolution {
  readonly name: string
  readonly order: Node
  readonly rate: Node
  /** The value at the start, and the derivatives in time that the order needs. */
  readonly initial: readonly Node[]
  readonly span: Span
}

export interface SpaceTime {
  readonly time: Axis
  /** The place of time among the problem's variables. */
  readonly slot: number
  /** The other axes, in the problem's order. */
  readonly space: readonly Axis[]
}

export function spaceTimeOf(problem: Problem): SpaceTime {
  const axes = axesOf(problem)
  const time = axes.find(({ name }) => name === problem.time)
  if (problem.kind !== 'partial' || !time) throw outside('it is not a partial differential equation with initial data')
  if (!Number.isFinite(time.to)) throw outside(`${time.name} has no end`)
  return { time, slot: axes.indexOf(time), space: axes.filter((axis) => axis !== time && axis.name !== problem.level) }
}

/** One for each unknown, in the problem's order. A problem with an order above `highest` is `unsupported`. */
export function evolutionsOf(problem: Problem, highest: number): Evolution[] {
  const solved = problem.equations.map((equation) => solvedForTime(equation, timeOf(problem)))
  const initial = initialValues(problem)
  return problem.unknowns.map((name) => {
    const own = solved.find((equation) => equation.name === name)
    if (!own) throw outside(`no equation gives the derivative of ${name} in ${problem.time}`)
    if (evaluate(own.order) > highest) throw outside(`its order in ${problem.time} is above ${highest}`)
    return { ...own, initial: initial.get(name) ?? [] }
  })
}

/** The same for a class of equations u_t = rate. */
export function firstOrderEvolutions(problem: Problem): Evolution[] {
  const evolutions = evolutionsOf(problem, 1)
  if (evolutions.some(({ order }) => evaluate(order) < 1)) throw outside(`its order in ${problem.time} is below 1`)
  return evolutions
}

const actsAlong = (node: Node, variable: string): boolean =>
  occurrencesIn([node], variable).some(({ orders }) => orders.length > 0)

/** True for an ordinary operator of constant order along this variable, from its start. */
export function isPlainAlong(node: FractionalNode, { name, from }: Variable): boolean {
  return node.variable === name && isUnscaled(node) && equal(node.from, from) && freeSymbols(node.order).size === 0
}

function solvedForTime({ residual, span }: Relation, time: Variable): Omit<Evolution, 'initial'> {
  const terms = termsIn(residual).filter((term) => actsAlong(term, time.name))
  if (terms.length !== 1)
    throw outside(`an equation has ${terms.length === 0 ? 'no operator' : 'several operators'} in ${time.name}`)
  const derivative = timeDerivativeOf(terms[0], time)
  if (!derivative) throw outside(`${toText(terms[0])} is not a Caputo derivative of constant order of an unknown`)
  const rate = isolate(residual, terms[0])
  if (!rate) throw outside(`it is not linear in ${toText(terms[0])}`)
  return { ...derivative, rate, span }
}

function timeDerivativeOf(term: Node, time: Variable): Pick<Evolution, 'name' | 'order'> | undefined {
  if (term.kind === 'unknown') {
    const isPure = term.orders.every((order, k) => order === 0 || term.variables[k] === time.name)
    return isPure && isAtGeneralPoint(term) ? { name: term.name, order: num(Math.max(...term.orders)) } : undefined
  }
  if (term.kind !== 'fractional' || term.name !== 'caputo' || !isPlainAlong(term, time)) return undefined
  const { operand, order } = term
  const isBare = operand.kind === 'unknown' && equal(operand, unknown(operand.name, operand.variables))
  return isBare && !isZero(order) ? { name: operand.name, order } : undefined
}
