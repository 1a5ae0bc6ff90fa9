/** Where the user wants values. */

import { LefflerError } from '../error.js'
import { readExpressions } from '../expr/reading/read.js'
import { evaluate } from '../expr/values/evaluate.js'
import { checkLimit, LIMITS } from '../limits.js'
import type { Resolution } from '../methods/options.js'
import { badValue, itemsIn, numberIn, recordOf } from '../methods/options.js'
import type { Axis } from '../problem/points.js'
import { axesOf, evenlyAlong } from '../problem/points.js'
import type { Problem } from '../problem/problem.js'
import { listOf } from '../wording.js'

/** One value, several, or text such as `'1/2, pi/4'`, which may use the problem's constants. */
type Coordinates = number | string | readonly number[]

/** By variable. If the problem has only one, its name may be left out. */
export type Places = Readonly<Record<string, Coordinates>> | Coordinates

export type ChosenPlaces = ReadonlyMap<string, readonly number[]>

/** For each coordinate, the values that it takes. The points are all their combinations. */
export type Lists = readonly (readonly number[])[]

export function readPlaces(given: unknown, problem: Problem): ChosenPlaces {
  const names = axesOf(problem).map(({ name }) => name)
  const isBare = typeof given === 'number' || itemsIn(given) !== undefined
  if (isBare && names.length > 1)
    throw new LefflerError('problem', `the places name no variable; give them by name, for ${listOf(names)}`)
  const read = ([name, values]: [string, unknown]): [string, number[]] => {
    if (!names.includes(name))
      throw new LefflerError('problem', `a point names ${name}; the problem has ${listOf(names)}`)
    const items =
      typeof values === 'string'
        ? readExpressions(values, problem.scope).map((node) => evaluate(node))
        : (itemsIn(values) ?? [values])
    if (items.length === 0) throw badValue(name, values, 'a number, or a list of at least one')
    return [name, items.map((item) => coordinateIn(item, name))]
  }
  return new Map(Object.entries(isBare ? { [names[0]]: given } : recordOf(given ?? {}, 'at')).map(read))
}

/** The chosen places, held to the domain, and along any other axis the `usual` ones. */
export function listsOf(problem: Problem, chosen: ChosenPlaces, usual: (axis: Axis) => readonly number[]): Lists {
  return axesOf(problem).map((axis) => chosen.get(axis.name)?.map((value) => within(axis, value)) ?? usual(axis))
}

/** A variable with no chosen place is taken at its end if it is time, else in the middle. */
export function listsOrEnds(problem: Problem, chosen: ChosenPlaces): Lists {
  return listsOf(problem, chosen, (axis) => [evenlyAlong(axis, 3)[axis.name === problem.time ? 2 : 1]])
}

/** Points along each axis of a printed table, by the number of axes. */
const USUAL_COUNTS = [11, 5, 3, 3, 3]

/** A variable with no chosen place gets evenly spaced ones, as many as `counts` says. */
export function listsOrEven(problem: Problem, chosen: ChosenPlaces, counts?: Resolution): Lists {
  const names = axesOf(problem).map(({ name }) => name)
  const stray = Object.keys(counts ?? {}).find((name) => !names.includes(name))
  if (stray) throw new LefflerError('problem', `a count of points names ${stray}; the problem has ${listOf(names)}`)
  const byVariable = new Map(Object.entries(counts ?? {}))
  const countAlong = (name: string): number =>
    chosen.get(name)?.length ??
    byVariable.get(name) ??
    (typeof counts === 'number' ? counts : USUAL_COUNTS[names.length - 1])
  const total = names.reduce((product, name) => product * countAlong(name), 1)
  checkLimit(total, LIMITS.points, 'points', 'ask for fewer')
  return listsOf(problem, chosen, (axis) => evenlyAlong(axis, countAlong(axis.name)))
}

/** The only time levels that a grid must keep to give values at these places. */
export function timesIn(lists: Lists, { kind, variables, time }: Problem): readonly number[] | undefined {
  return kind === 'partial' ? lists[variables.findIndex(({ name }) => name === time)] : undefined
}

/** A point may miss an end of the domain by this much of its length, as 3*0.1 misses 0.3. */
const END_SLACK = 1e-12

/** Refuses a coordinate outside the domain. */
export function within({ name, from, to }: Axis, given: unknown): number {
  const value = coordinateIn(given, name)
  const slack = Number.isFinite(to - from) ? END_SLACK * (to - from) : 0
  if (value >= from - slack && value <= to + slack) return Math.min(Math.max(value, from), to)
  throw new LefflerError(
    'problem',
    `${name} = ${value} lies outside [${from}, ${to}]; take a point inside, or widen the domain`,
  )
}

function coordinateIn(given: unknown, name: string): number {
  const value = numberIn(given)
  if (Number.isNaN(value)) throw badValue(name, given, 'a number')
  return value
}
