import { LefflerError } from '../../error.js'
import type { Node } from '../../expr/node.js'
import { toText } from '../../expr/printing/text.js'
import { isInfinite } from '../../expr/tree/arithmetic.js'
import { distinct } from '../../expr/tree/node-map.js'
import { findAll } from '../../expr/tree/search.js'
import { equal } from '../../expr/tree/structure.js'
import { countOf, listOf } from '../../wording.js'
import { type Condition, type Problem, residualsOf, type Variable } from '../problem.js'
import { type Occurrence, occurrencesByUnknown } from './orders.js'
import { conditionCount, conditionsTaken } from './symbolic-orders.js'

interface Need {
  readonly least: number
  readonly most: number
}

export function checkConditionCount(problem: Problem): void {
  for (const variable of problem.variables) {
    const given = problem.conditions.filter((condition) => condition.variable === variable.name)
    const occurrences = occurrencesByUnknown(problem, variable.name)
    const needs = problem.unknowns.map((name) => needOf(occurrences.get(name) ?? [], problem))
    const { least, most } = totalNeed(needs, variable, given, problem)
    const finite = given.filter(({ points }) => !points.some(isInfinite))
    if (given.length < least) {
      const short = problem.unknowns.find((name, k) => conditionCount(problem, name, variable.name) < needs[k].least)
      throw tooFew(least, short ?? problem.unknowns[0], given, variable, problem)
    }
    if (finite.length <= most) continue
    const cause = `too many conditions${along(variable, problem)}: the problem takes ${most}, and has ${finite.length}`
    const cure = `remove ${finite.length - most}${most === 0 ? missingDerivative(variable, problem) : ''}`
    throw new LefflerError('problem', `${cause}; ${cure}`, finite[most].span)
  }
}

/** A derivative of order q needs ceil(q) conditions, and a two-sided one at least one at each end. */
function needOf(occurrences: readonly Occurrence[], problem: Problem): Need {
  const count = (order: Node, { ranges }: Occurrence): number => conditionsTaken(order, ranges, problem)
  const isTwoSided = occurrences.some(({ looksLeft }) => looksLeft) && occurrences.some(({ looksRight }) => looksRight)
  const floor = isTwoSided ? 2 : 0
  // Derivatives taken one after another, as in D^(1/2) D^(1/2) y, may each have conditions of their own.
  const inSequence = (occurrence: Occurrence): number =>
    occurrence.orders.reduce((total, order) => total + count(order, occurrence), 0)
  const least = Math.max(floor, ...occurrences.map((occurrence) => count(occurrence.order, occurrence)))
  return { least, most: Math.max(least, ...occurrences.map(inSequence)) }
}

function totalNeed(needs: readonly Need[], variable: Variable, given: readonly Condition[], problem: Problem): Need {
  const { name, from, to, periodic } = variable
  const pieces = 1 + interfacesOf(given, variable).length
  const sum = (key: keyof Need): number => pieces * needs.reduce((total, need) => total + need[key], 0)
  const largest = (key: keyof Need): number => Math.max(...needs.map((need) => need[key]))
  const isSpace = problem.variables.length > 1 && name !== problem.time
  // In a system of partial differential equations, one unknown may carry the conditions of another.
  const need =
    isSpace && needs.length > 1
      ? { least: largest('least'), most: pieces * needs.length * largest('most') }
      : { least: sum('least'), most: sum('most') }
  const infiniteEnds = [from, to].filter((end) => end && isInfinite(end)).length
  if (periodic || infiniteEnds === 2 || (isSpace && !to)) return { ...need, least: 0 }
  return infiniteEnds === 1 ? { ...need, least: Math.ceil(need.least / 2) } : need
}

/** The inner points at which conditions take one-sided values. */
export function interfacesOf(conditions: readonly Condition[], { name, from, to }: Variable): Node[] {
  const residuals = residualsOf(conditions)
  const points = [
    ...findAll(residuals, 'unknown').flatMap(({ variables, args, sides }) =>
      args.filter((_, k) => variables[k] === name && sides[k] !== 0),
    ),
    ...findAll(residuals, 'at').flatMap(({ variable, point, side }) =>
      variable === name && side !== 0 ? [point] : [],
    ),
  ]
  return distinct(points).filter((point) => !equal(point, from) && !(to && equal(point, to)))
}

const along = ({ name }: Variable, problem: Problem): string => (problem.variables.length > 1 ? ` in ${name}` : '')

/** A derivative in a notation that is not read, such as Dy or Δu, looks like a constant or a product. */
const missingDerivative = ({ name }: Variable, { unknowns }: Problem): string =>
  `, or write the derivative in ${name} that no equation holds, as in diff(${unknowns[0]}, ${name}, 2)`

function tooFew(
  least: number,
  unknown: string,
  given: readonly Condition[],
  variable: Variable,
  problem: Problem,
): LefflerError {
  const { name, from, to } = variable
  const isBare = (end: Node): boolean =>
    !isInfinite(end) && !given.some(({ points }) => points.some((point) => equal(point, end)))
  const bareEdges = to && name !== problem.time ? [from, to].filter(isBare) : []
  const order = bareEdges.length > 0 ? 0 : missingOrder(unknown, given, problem.variables.indexOf(variable))
  const point = problem.variables.map((other) => (other === variable ? toText(bareEdges[0] ?? from) : other.name))
  const derivative =
    point.length === 1 || order === 0 ? unknown + "'".repeat(order) : `diff(${unknown}, ${name}, ${order})`
  const places = problem.kind === 'partial' ? listOf(bareEdges.map((end) => `${name} = ${toText(end)}`)) : ''
  const counts = `needs ${countOf(least, 'condition')}, and has ${given.length}${places && `, with none at ${places}`}`
  return new LefflerError(
    'problem',
    `too few conditions${along(variable, problem)}: the problem ${counts}; add one such as ${derivative}(${point.join(', ')}) = 0`,
    problem.equations[0].span,
  )
}

/** The lowest derivative of the unknown that no condition holds. */
function missingOrder(unknown: string, given: readonly Condition[], place: number): number {
  const held = findAll(residualsOf(given), 'unknown').flatMap(({ name, orders }) =>
    name === unknown ? [orders[place]] : [],
  )
  let order = 0
  while (held.includes(order)) order++
  return order
}
