/** A problem as u = g + J^alpha (L u + f), with L a linear operator in space that does not change in time. */
import { outside } from '../../../error.js'
import { expandDerivatives } from '../../../expr/calculus/differentiate.js'
import type { FractionalNode, Node } from '../../../expr/node.js'
import { toText } from '../../../expr/printing/text.js'
import {
  add,
  div,
  factorsOf,
  mul,
  num,
  pow,
  productOf,
  sub,
  sumOf,
  sym,
  termsOf,
} from '../../../expr/tree/arithmetic.js'
import { isAtGeneralPoint, unknown } from '../../../expr/tree/operators.js'
import { dependsOn, holdsUnknown } from '../../../expr/tree/search.js'
import { equal } from '../../../expr/tree/structure.js'
import { evaluate } from '../../../expr/values/evaluate.js'
import { timeOf } from '../../../problem/forms/initial-value.js'
import { isolate, linearForm } from '../../../problem/forms/linear.js'
import { termsIn } from '../../../problem/forms/terms.js'
import type { Axis } from '../../../problem/points.js'
import type { Problem, Variable } from '../../../problem/problem.js'
import { faceValues, spaceVariables } from '../../collocate/forms/faces.js'
import { evolutionsOf, isPlainAlong, type SpaceTime, spaceTimeOf } from '../evolution.js'

export interface Side extends Axis {
  /** The values at both ends; missing if the direction is periodic. */
  readonly faces?: readonly Node[]
}

/** coefficient(x) times the derivative of these orders along the directions. */
export interface SpaceTerm {
  readonly orders: readonly number[]
  readonly coefficient: Node
}

export interface IntegratedForm {
  readonly domain: SpaceTime
  readonly sides: readonly Side[]
  readonly alpha: number
  readonly g: Node
  readonly f: Node
  readonly terms: readonly SpaceTerm[]
}

export function integratedFormOf(problem: Problem): IntegratedForm {
  const domain = spaceTimeOf(problem)
  const time = timeOf(problem)
  const isIntegrated = termsIn(problem.equations[0].residual).some((term) => isTimeIntegral(term, time))
  const { order, g, rate } = (isIntegrated ? asTyped : integrated)(problem, time)
  const alpha = evaluate(order)
  if (!(alpha > 0 && alpha <= 2)) throw outside(`its order in ${time.name} is outside (0, 2]`)
  const form = linearForm(expandDerivatives(rate))
  if (!form) throw outside('it is not linear')
  const terms = [...form.coefficients].map(([term, coefficient]) => {
    const isPlain = term.kind === 'unknown' && isAtGeneralPoint(term) && term.orders[domain.slot] === 0
    if (!isPlain || term.orders.reduce((sum, count) => sum + count) > 2) throw outside(`it holds ${toText(term)}`)
    if (dependsOn(coefficient, time.name)) throw outside(`the coefficient of ${toText(term)} depends on ${time.name}`)
    return { orders: term.orders.toSpliced(domain.slot, 1), coefficient }
  })
  const sides = spaceVariables(problem).map((variable, k) => {
    if (variable.periodic && problem.conditions.some((condition) => condition.variable === variable.name))
      throw outside(`it has conditions along the periodic ${variable.name}`)
    return { ...domain.space[k], faces: variable.periodic ? undefined : faceValues(problem, variable) }
  })
  return { domain, sides, alpha, g, f: form.rest, terms }
}

interface Parts {
  readonly order: Node
  readonly g: Node
  readonly rate: Node
}

const isTimeIntegral = (node: Node, time: Variable): node is FractionalNode =>
  node.kind === 'fractional' && node.name === 'fracint' && isPlainAlong(node, time)

function integrated(problem: Problem, { name, from }: Variable): Parts {
  const [{ order, rate, initial }] = evolutionsOf(problem, 2)
  return { order, rate, g: sumOf(initial.map((value, k) => mul(value, pow(sub(sym(name), from), num(k))))) }
}

/** Integrals of the one order are gathered, each with a factor that does not change in time. */
function asTyped({ equations: [{ residual }], unknowns, variables, conditions }: Problem, time: Variable): Parts {
  const [{ order }] = termsIn(residual).filter((term) => isTimeIntegral(term, time))
  const u = unknown(
    unknowns[0],
    variables.map(({ name }) => name),
  )
  const value = isolate(residual, u)
  const form = value && linearForm(value)
  if (!form) throw outside(`it is not of the form ${unknowns[0]} = g + fracint(...)`)
  if (conditions.some(({ variable }) => variable === time.name))
    throw outside('it has an initial condition beside an integral form, which fixes the start itself')
  const underIntegral = (term: Node): Node | undefined => {
    const integral = factorsOf(term).find((factor) => isTimeIntegral(factor, time))
    const factor = integral && equal(integral.order, order) && div(term, integral)
    return factor && !dependsOn(factor, time.name) ? mul(factor, integral.operand) : undefined
  }
  const all = [...[...form.coefficients].map((pair) => productOf(pair)), ...termsOf(form.rest)]
  const g = all.filter((term) => !underIntegral(term))
  const stray = g.find(holdsUnknown)
  if (stray) throw outside(`it holds ${toText(stray)} beside the integral of order ${toText(order)}`)
  return { order, g: sumOf(g), rate: add(...all.flatMap((term) => underIntegral(term) ?? [])) }
}
