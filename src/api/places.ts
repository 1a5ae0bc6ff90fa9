import { LefflerError } from '../error.js'
import { evaluate } from '../expr/evaluate.js'
import { readExpressions } from '../expr/read.js'
import { numbers, recordOf } from '../methods/options.js'
import { axesOf, evenlyAlong, gridOf } from '../problem/points.js'
import type { Problem } from '../problem/problem.js'
import { listOf } from '../wording.js'

/** By variable: one value, several, or text such as `'1/2, pi/4'`, which may use the problem's constants. */
export type Places = Readonly<Record<string, number | string | readonly number[]>>

export function valuesByVariable(places: unknown, problem: Problem): Map<string, readonly number[]> {
  const names = axesOf(problem).map(({ name }) => name)
  const read = ([name, given]: [string, unknown]): [string, readonly number[]] => {
    if (!names.includes(name))
      throw new LefflerError('problem', `a point names ${name}; the problem has ${listOf(names)}`)
    const list =
      typeof given === 'string' ? readExpressions(given, problem.scope).map((node) => evaluate(node)) : [given].flat()
    return [
      name,
      list.map((value) => (value === Number.POSITIVE_INFINITY ? value : (numbers('').read([value], name) ?? [])[0])),
    ]
  }
  return new Map(Object.entries(recordOf(places ?? {}, 'at')).map(read))
}

/** The grid of the given places. A variable that has none is taken at the end if it is time, else in the middle. */
export function pointsAt(places: unknown, problem: Problem): number[][] {
  const chosen = valuesByVariable(places, problem)
  return gridOf(
    axesOf(problem).map((axis) => chosen.get(axis.name) ?? [evenlyAlong(axis, 3)[axis.name === problem.time ? 2 : 1]]),
  )
}
