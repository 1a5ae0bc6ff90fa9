/** Caputo equations D^alpha u = G as integral equations, which have their conditions built in. */

import { outside } from '../../../error.js'
import { toText } from '../../../expr/printing/text.js'
import { add, div, mul, sub, sym, ZERO } from '../../../expr/tree/arithmetic.js'
import { fractional, unknown } from '../../../expr/tree/operators.js'
import { initialValues, timeOf } from '../../../problem/forms/initial-value.js'
import type { Problem } from '../../../problem/problem.js'
import { typicalValue, typicalValues } from '../../../problem/traits/symbolic-orders.js'
import type { Equation } from '../index.js'
import { held, sampledIntegral } from '../sampling/operators.js'
import { givenValue } from '../setting.js'
import { explicitEquations } from './explicit.js'

export interface IntegralEquations {
  readonly equations: readonly Equation[]
  /** The same with no integrals. Their solution meets the conditions, and Newton's method starts from it. */
  readonly starts: readonly Equation[]
}

/** u = u(a) + J^alpha G, for orders up to 1. */
export function fromInitialValues(problem: Problem): IntegralEquations {
  const { name: variable, from } = timeOf(problem)
  const explicit = explicitEquations(problem, variable, 1)
  const values = initialValues(problem)
  const starts = explicit.map(({ name }) => ({
    residual: sub(unknown(name, [variable]), values.get(name)?.[0] ?? ZERO),
  }))
  const equations = explicit.map(({ order, rate: operand, span }, k) => ({
    residual: sub(starts[k].residual, fractional({ name: 'fracint', operand, variable, order, from })),
    span,
  }))
  return { equations, starts }
}

/** u = A + (B - A) s + (J^alpha G)(x) - s (J^alpha G)(b), for orders in (1, 2), where s runs from 0 to 1. */
export function fromEndValues(problem: Problem): IntegralEquations {
  const [{ name: variable, from, to = from }] = problem.variables
  const s = div(sub(sym(variable), from), sub(to, from))
  const pairs = explicitEquations(problem, variable).map(({ name, order, rate, span }) => {
    const height = typicalValue(order, typicalValues(problem))
    if (!(height > 1 && height < 2)) throw outside(`the order ${toText(order)} is outside (1, 2)`)
    const [start, end] = [from, to].map((point) => givenValue(problem, unknown(name, [variable], { args: [point] })))
    const line = sub(unknown(name, [variable]), add(start, mul(sub(end, start), s)))
    const integral = sampledIntegral(rate, variable, order, from)
    return { line, span, residual: add(sub(line, integral), mul(s, held(integral, variable, to))) }
  })
  return { equations: pairs, starts: pairs.map(({ line }) => ({ residual: line })) }
}
