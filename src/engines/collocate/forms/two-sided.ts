import { outside } from '../../../error.js'
import { expandDerivatives } from '../../../expr/calculus/differentiate.js'
import type { FractionalNode, Node } from '../../../expr/node.js'
import { toText } from '../../../expr/printing/text.js'
import { simplify } from '../../../expr/simplify/simplify.js'
import { add, div, isZero, mul, num, ONE, ZERO } from '../../../expr/tree/arithmetic.js'
import { fractional, unknown } from '../../../expr/tree/operators.js'
import { freeSymbols, holdsUnknown } from '../../../expr/tree/search.js'
import { equal } from '../../../expr/tree/structure.js'
import { evaluate } from '../../../expr/values/evaluate.js'
import * as complex from '../../../number/complex.js'
import { linearForm } from '../../../problem/forms/linear.js'
import { termsIn } from '../../../problem/forms/terms.js'
import type { Problem, Variable } from '../../../problem/problem.js'
import { occurrencesIn } from '../../../problem/traits/orders.js'
import { shortNumber } from '../../../wording.js'
import type { Exponents } from '../bases/weighted-jacobi.js'
import type { Equation } from '../index.js'
import { givenValues } from '../setting.js'
import { faceTerm, spaceVariables } from './faces.js'

export interface TwoSidedForm {
  /** How a solution with smooth data leaves each end. */
  readonly exponents: Exponents
  /** With the `riesz` of `weightedJacobiBasis` in place of the operator. It holds in that basis only. */
  readonly equation: Equation
}

/** An exponent this near to a whole number is that number, as for a one-sided operator. */
const ROUNDING = 1e-13

/**
 * An equation P u + lower terms = 0, where P is a constant combination of `rl`, `rl_right` and `riesz` of one order
 * alpha in (0, 2) along a variable. With p its symbol, of the sign that has Re p > 0, the exponents are
 * alpha/2 ± arg p(1)/pi (Grubb 2022). At order 1 a drift is a part of P. Any other equation is `unsupported`.
 */
function twoSidedForm(problem: Problem, { name: variable, from, to }: Variable): TwoSidedForm {
  const [{ residual: typed, span }] = problem.equations
  const residual = expandDerivatives(typed)
  const names = problem.variables.map(({ name }) => name)
  const u = unknown(problem.unknowns[0], names)
  const slope = unknown(u.name, names, { orders: names.map((name) => Number(name === variable)) })
  const along = termsIn(residual).filter((term) => occurrencesIn([term], variable).some(({ orders }) => orders.length))
  const operators = along.filter((term) => !equal(term, slope)).map((term) => operatorOn(u, term))
  const { order, alpha } = sharedOrder(operators, variable)
  const hasDrift = operators.length < along.length
  if (hasDrift && alpha < 1) throw outside('its drift is of a higher order than its fractional operator')

  const parts = hasDrift && alpha === 1 ? [...operators, slope] : operators
  const { common, ratios, rest } = combinationOf(residual, parts)
  const p = parts.map((part, k) => complex.scale(symbolAtOne(part, alpha), ratios[k])).reduce(complex.add)
  if (!(Math.abs(p.re) > ROUNDING * Math.max(...ratios.map(Math.abs))))
    throw outside('its operator is not strongly elliptic')
  const skew = Math.atan(p.im / p.re) / Math.PI
  const exponents = [snapped(alpha / 2 + skew), snapped(alpha / 2 - skew)] as const
  if (Math.min(...exponents) < 0)
    throw outside(`its solutions grow like the power ${shortNumber(Math.min(...exponents))} of the distance to an end`)
  const riesz = fractional({ name: 'riesz', operand: u, variable, order, from, to })
  const size = num(-Math.sign(p.re) * complex.abs(p))
  return { exponents, equation: { residual: add(mul(common, size, riesz), rest), span } }
}

/** The conditions in space must be just those that the basis meets: zero at each end whose exponent is positive. */
export function dirichletForm(problem: Problem): TwoSidedForm & { space: string } {
  const { variables, conditions } = problem
  const spaces = variables.length === 1 ? variables : spaceVariables(problem)
  if (spaces.length > 1) throw outside('it has several space variables')
  const [{ name: space, from, to = from }] = spaces
  const form = twoSidedForm(problem, spaces[0])
  const zeros = [from, to].filter((_, k) => form.exponents[k] > 0).map((end) => faceTerm(problem, space, end))
  const given = givenValues(problem)
  const lacking = zeros.find((zero) => !isZero(given.get(zero) ?? ONE))
  if (lacking) throw outside(`it lacks ${toText(lacking)} = 0`)
  if (conditions.filter(({ variable }) => variable === space).length > zeros.length)
    throw outside('it has a condition at an end that its operator leaves free')
  return { ...form, space }
}

const snapped = (x: number): number => (Math.abs(x - Math.round(x)) < ROUNDING ? Math.abs(Math.round(x)) : x)

function operatorOn(u: Node, term: Node): FractionalNode {
  if (term.kind === 'fractional' && ['rl', 'rl_right', 'riesz'].includes(term.name) && equal(term.operand, u))
    return term
  throw outside(`${toText(term)} is not rl, rl_right or riesz of the unknown`)
}

function sharedOrder(operators: readonly FractionalNode[], variable: string): { order: Node; alpha: number } {
  if (operators.length === 0) throw outside(`it has no rl, rl_right or riesz in ${variable}`)
  const [{ order }] = operators
  const alpha = evaluate(order)
  if (operators.some((operator) => evaluate(operator.order) !== alpha)) throw outside('its operators differ in order')
  if (!(alpha > 0 && alpha < 2)) throw outside(`the order ${toText(order)} is outside (0, 2)`)
  return { order, alpha }
}

/** residual = common (sum of ratios[k] parts[k]) + rest. */
function combinationOf(residual: Node, parts: readonly Node[]): { common: Node; ratios: number[]; rest: Node } {
  const form = linearForm(residual, parts)
  if (!form) throw outside('it is not linear in its fractional operator')
  const coefficients = parts.map((part) => form.coefficients.get(part) ?? ZERO)
  const common = coefficients.find((coefficient) => !isZero(coefficient)) ?? ONE
  const ratios = coefficients.map((coefficient) => simplify(div(coefficient, common)))
  if (ratios.some((ratio) => freeSymbols(ratio).size > 0 || holdsUnknown(ratio)))
    throw outside('the terms of its operator are not in a constant ratio')
  return { common, ratios: ratios.map((ratio) => evaluate(ratio)), rest: form.rest }
}

/** d/dx has the symbol i xi. */
function symbolAtOne(term: Node, alpha: number): complex.Complex {
  const name = term.kind === 'fractional' ? term.name : 'rl'
  return name === 'riesz' ? complex.complex(-1) : complex.polar(1, ((name === 'rl' ? 1 : -1) * Math.PI * alpha) / 2)
}
