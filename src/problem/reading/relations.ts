import { LefflerError, placed } from '../../error.js'
import type { Node } from '../../expr/node.js'
import { toText } from '../../expr/printing/text.js'
import { resolve } from '../../expr/reading/resolve.js'
import type { Scope } from '../../expr/reading/scope.js'
import { isInfinite, sub } from '../../expr/tree/arithmetic.js'
import { dependsOn, freeSymbols } from '../../expr/tree/search.js'
import { evaluate } from '../../expr/values/evaluate.js'
import { pointsReached, termsIn } from '../forms/terms.js'
import type { Condition, Relation } from '../problem.js'
import type { StatementOf } from '../statement.js'

/** An equation, or a condition if there is a variable along which none of its terms moves. */
export function readRelation({ left, right, span }: StatementOf<'relation'>, scope: Scope): Relation | Condition {
  const sides = { left: resolve(left, scope), right: resolve(right, scope) }
  const residual = placed(span, () => sub(sides.left, sides.right))
  const relation: Relation = { ...sides, residual, typed: { left, right }, span }
  const fault = (reason: string): LefflerError => new LefflerError('problem', reason, span)
  const terms = termsIn(residual)
  if (terms.length === 0) throw fault('this holds no unknown and defines nothing; check its names, or remove it')

  const fixed = scope.variables.filter((name) => !terms.some((term) => dependsOn(term, name)))
  const [variable] = fixed
  if (variable === undefined) return relation
  if (fixed.length > 1) throw fault(`this fixes both ${variable} and ${fixed[1]}; give a condition along a whole edge`)
  if (dependsOn(residual, variable))
    throw fault(`this condition fixes ${variable}, yet holds it; put its value for ${variable}`)
  const points = pointsReached(residual, variable)
  const outside = points.find((point) => liesOutside(point, variable, scope))
  if (outside)
    throw fault(`${variable} = ${toText(outside)} lies outside the domain; move the condition, or widen the domain`)
  return { ...relation, variable, points }
}

export const isCondition = (relation: Relation | Condition): relation is Condition => 'variable' in relation

function liesOutside(point: Node, variable: string, scope: Scope): boolean {
  const { from, to } = scope.domain(variable) ?? {}
  const precedes = (a: Node | undefined, b: Node | undefined): boolean => {
    if (!a || !b || freeSymbols(a).size + freeSymbols(b).size > 0) return false
    return evaluate(a) < evaluate(b) - (isInfinite(b) ? 0 : 4 * Number.EPSILON * Math.abs(evaluate(b)))
  }
  return to !== undefined && (precedes(point, from) || precedes(to, point))
}
