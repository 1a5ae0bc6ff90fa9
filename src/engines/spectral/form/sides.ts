/** Which rows of which equation give way to the conditions along an axis, and to those that join its cells. */
import { LefflerError } from '../../../error.js'
import type { DerivativeNode, Node } from '../../../expr/node.js'
import { isInfinite, mul, ONE, sumOf } from '../../../expr/tree/arithmetic.js'
import { derivative, unknown } from '../../../expr/tree/operators.js'
import { findAll } from '../../../expr/tree/search.js'
import { equal } from '../../../expr/tree/structure.js'
import { evaluate } from '../../../expr/values/evaluate.js'
import { linearForm } from '../../../problem/forms/linear.js'
import { termsIn } from '../../../problem/forms/terms.js'
import type { Condition, Problem, Variable } from '../../../problem/problem.js'
import { conditionsFor, largestOrder, occurrencesIn } from '../../../problem/traits/orders.js'
import { type Field, PROBE } from './graph.js'
import type { Lowering } from './lowering.js'
import { hasJump } from './space-terms.js'

/** What takes the place of one equation along one axis. */
export interface Sides {
  /** The residuals at the lower and the upper end, from the outermost point inwards. */
  readonly ends: readonly [Field[], Field[]]
  /** What must not jump between two cells. */
  readonly joints: readonly Field[]
}

/** The highest order of an unknown along a variable in a residual, or -Infinity if it is not there. */
function orderIn(problem: Problem, residual: Node, name: string, variable: string): number {
  const occurrences = occurrencesIn([residual], variable).filter(({ unknown: own }) => own === name)
  const isTwoSided = occurrences.some(({ looksLeft }) => looksLeft) && occurrences.some(({ looksRight }) => looksRight)
  const orders = occurrences.map(({ order, ranges }) => largestOrder(order, problem.variables, ranges) ?? 0)
  return Math.max(isTwoSided ? 2 : Number.NEGATIVE_INFINITY, ...orders)
}

/** For each unknown, the equation that is most its own: in time first, then in space. */
export function pairedEquations(problem: Problem): Node[] {
  const residuals = problem.equations.map(({ residual }) => residual)
  const scoreOf = (residual: Node, name: string): number =>
    problem.variables.reduce((score, variable) => {
      const order = orderIn(problem, residual, name, variable.name)
      return order === Number.NEGATIVE_INFINITY
        ? score
        : score + 0.01 + Math.max(order, 0) * (variable.name === problem.time ? 1000 : 1)
    }, 0)
  const scores = problem.unknowns.map((name) => residuals.map((residual) => scoreOf(residual, name)))
  return matching(scores).map((k) => residuals[k])
}

/** A column for each row, taken greedily from the highest score down. */
function matching(scores: readonly (readonly number[])[]): number[] {
  const pairs = scores.flatMap((row, i) => row.map((score, j) => ({ i, j, score: score + (i === j ? 1e-6 : 0) })))
  const chosen = scores.map(() => -1)
  for (const { i, j } of pairs.sort((a, b) => b.score - a.score))
    if (chosen[i] < 0 && !chosen.includes(j)) chosen[i] = j
  return chosen
}

/** The sides of each of the paired equations. */
export function sidesAlong(lowering: Lowering, residuals: readonly Node[], variable: Variable): Sides[] {
  const { problem, graph } = lowering
  const { name } = variable
  const axis = graph.names.indexOf(name)
  const orders = residuals.map((residual) =>
    problem.unknowns.map((own) => conditionsFor(Math.max(0, orderIn(problem, residual, own, name)))),
  )
  const leading = matching(orders)
  const counts = leading.map((j, e) => orders[e][j])
  const ends = residuals.map((): [Field[], Field[]] => [[], []])

  const conditions = problem.conditions.filter((condition) => condition.variable === name)
  for (const condition of conditions.toSorted((a, b) => rankOf(a, variable) - rankOf(b, variable))) {
    if (variable.periodic)
      throw new LefflerError('problem', `${name} is periodic, and takes no condition; remove this one`, condition.span)
    const held = findAll(condition.residual, 'unknown').map((part) => problem.unknowns.indexOf(part.name))
    const places = endsOf(condition, variable).flatMap((end) => residuals.map((_, e) => ({ e, end })))
    // Best is an unknown's own equation, at an end that has less than its half of the conditions.
    const merit = ({ e, end }: { e: number; end: number }): number =>
      (ends[e][end].length < counts[e] / 2 ? 4 : 0) + (held.includes(e) ? 2 : 0) - ends[e][end].length / 8
    const { e, end } = places.reduce((best, place) => (merit(place) > merit(best) ? place : best))
    ends[e][end].push(graph.fieldOf(lowering.formula(condition.residual)))
  }

  return residuals.map((residual, e) => {
    const value = lowering.values[leading[e]]
    const far = [variable.from, variable.to].map((end) => end !== undefined && isInfinite(end))
    // Far away the solution is flat. An odd order takes its last condition from the side of the given ones, or above.
    for (
      let missing = counts[e] - ends[e][0].length - ends[e][1].length;
      missing > 0 && far.includes(true);
      missing--
    ) {
      const end = far[1] && (!far[0] || ends[e][1].length <= ends[e][0].length) ? 1 : 0
      const place = (end === 0 ? variable.from : variable.to) ?? variable.from
      const action = unknown(PROBE, [name], { args: [place], orders: [ends[e][end].length + 1] })
      ends[e][end].push(graph.along(axis, { action }, value))
    }
    const fluxes = fluxesOf(residual, name, counts[e])
    const joints = Array.from({ length: counts[e] }, (_, k) => {
      const flux = fluxes[k - counts[e] + fluxes.length]
      const action = unknown(PROBE, [name], { orders: [flux ? 0 : k] })
      return graph.along(axis, { action, isJump: true }, flux ? lowering.formula(flux) : value)
    })
    return { ends: ends[e], joints }
  })
}

/** Conditions at one end come before those that may go to either, and values before derivatives. */
function rankOf(condition: Condition, variable: Variable): number {
  const orders = findAll(condition.residual, 'unknown').map(
    (part) => part.orders[part.variables.indexOf(variable.name)],
  )
  return 100 * endsOf(condition, variable).length + Math.max(0, ...orders)
}

function endsOf({ points, span, residual }: Condition, { name, from, to }: Variable): number[] {
  const isAt = (end: Node | undefined): boolean =>
    end !== undefined && points.every((point) => equal(point, end) || evaluate(point) === evaluate(end))
  if (isAt(from) || isAt(to)) return [isAt(from) ? 0 : 1]
  if (findAll(residual, 'unknown').some(({ sides }) => sides.some((side) => side !== 0)))
    throw new LefflerError(
      'unsupported',
      `the default solver takes no interface conditions in several variables; put the jump into a flux, as in diff(k(${name})*diff(u, ${name}), ${name})`,
      span,
    )
  return [0, 1]
}

/** Where the operand of a derivative jumps with its data, it is that flux which is continuous, and its derivatives. */
function fluxesOf(residual: Node, name: string, count: number): Node[] {
  const kept = termsIn(residual).filter(
    (term): term is DerivativeNode => term.kind === 'derivative' && term.variable === name,
  )
  const rough = kept.find(({ operand }) => hasJump(operand))
  if (!rough || count === 0) return []
  const lower = Array.from({ length: Math.min(rough.order, count) - 1 }, (_, k) => derivative(rough.operand, name, k))
  const form = kept.length > 1 ? linearForm(residual, kept) : undefined
  const parts = (form ? kept : [rough]).map((term) =>
    mul(form?.coefficients.get(term) ?? ONE, derivative(term.operand, name, term.order - 1)),
  )
  return [...lower, sumOf(parts)]
}
