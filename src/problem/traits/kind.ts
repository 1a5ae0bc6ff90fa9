import type { Node } from '../../expr/node.js'
import { isInfinite } from '../../expr/tree/arithmetic.js'
import { isIntegralOperator, isRightSided } from '../../expr/tree/operators.js'
import { findAll, freeSymbols, holdsUnknown } from '../../expr/tree/search.js'
import { equal } from '../../expr/tree/structure.js'
import { evaluate } from '../../expr/values/evaluate.js'
import { pointsReached } from '../forms/terms.js'
import { type Problem, type ProblemKind, residualsOf, type Variable } from '../problem.js'
import { samplesBetween } from './orders.js'

type Outline = Pick<Problem, 'variables' | 'equations' | 'conditions'>

export function kindOf(outline: Outline): { kind: ProblemKind; time?: string } {
  const { variables, equations, conditions } = outline
  const candidate = variables.find(({ name }) => name === 't') ?? variables[variables.length - 1]
  const residuals = residualsOf(equations)
  const isUnconditioned = !conditions.some(({ variable }) => variable === candidate.name)
  // With no condition along it, a variable of a partial differential equation is time only by its name.
  const isPlausible = variables.length === 1 || candidate.name === 't' || !isUnconditioned
  const time = isPlausible && evolvesAlong(candidate, outline) ? candidate.name : undefined
  if (variables.length > 1) return { kind: 'partial', time }
  if (!holdsDerivative(residuals)) return { kind: 'integral', time }
  return { kind: time ? 'initial-value' : 'boundary-value', time }
}

function holdsDerivative(residuals: readonly Node[]): boolean {
  return (
    findAll(residuals, 'unknown').some(({ orders }) => orders.some((order) => order > 0)) ||
    findAll(residuals, 'derivative').some(holdsUnknown) ||
    findAll(residuals, 'fractional').some((node) => holdsUnknown(node) && !isIntegralOperator(node.name))
  )
}

function evolvesAlong(variable: Variable, { equations, conditions }: Outline): boolean {
  if (variable.periodic || isInfinite(variable.from)) return false
  const startsThere = conditions.every(
    (condition) =>
      condition.variable !== variable.name || condition.points.every((point) => equal(point, variable.from)),
  )
  return startsThere && !equations.some(({ residual }) => looksAhead(residual, variable))
}

/** True if the node needs an unknown later than the general point. */
function looksAhead(root: Node, variable: Variable): boolean {
  const { name, from, to } = variable
  const isLater = (point: Node): boolean => {
    if (point.kind === 'symbol' && point.name === name) return false
    if (equal(point, from) || holdsUnknown(point)) return false
    // A symbolic constant is taken as positive, as the tau in y(t - tau) is.
    const others = [...freeSymbols(point)].map((symbol): [string, number] => [symbol, 0.5])
    return samplesBetween(from, to).some((t) => evaluate(point, [...others, [name, t]]) > t + 1e-12 * Math.abs(t))
  }
  const operators = findAll(root, 'fractional').filter((node) => node.variable === name && holdsUnknown(node))
  return (
    operators.some((node) => isRightSided(node.name) || node.name === 'riesz') ||
    pointsReached(root, name).some(isLater)
  )
}
