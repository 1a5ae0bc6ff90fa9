/**
 * The default solver in several variables: a spectral grid in space, under the adaptive stepper in time.
 *
 * | part | where |
 * | --- | --- |
 * | the problem as a graph of fields: formulas, operators along an axis, and memories | `form/` |
 * | the points along each axis, their matrices, and which rows the conditions take | `space/` |
 * | the graph on a grid as a system for the stepper | `solve/` |
 * | the linear algebra of one shift: LU factors, or the eigenfunctions along each axis | `split/` |
 * | the choice of grids, and the error | `adapt/` |
 */

import type { Node } from '../../expr/node.js'
import { isInfinite } from '../../expr/tree/arithmetic.js'
import type { Problem } from '../../problem/problem.js'
import type { Approximation } from '../approximation.js'
import { type Goal, Search } from './adapt/search.js'
import { formOf } from './form/form.js'
import { readerOf } from './reader.js'
import { reportOn } from './report.js'

/** `goal.times` are the problem's own here. */
export async function solveOnGrids(
  problem: Problem,
  guess: ReadonlyMap<string, Node>,
  goal: Goal,
): Promise<Approximation> {
  const form = formOf(withoutEndlessTime(problem), guess)
  const times = form.clock && goal.times
  const found = await new Search(form, { ...goal, times: times?.map(form.clock?.reading ?? Number) }).run()
  return { at: readerOf(found.level, times), times, ...reportOn(found, goal.tol) }
}

/** A half-line with conditions at its start alone looks like time. Unless it is named so, it is space. */
function withoutEndlessTime(problem: Problem): Problem {
  const isEndless = problem.variables.some(
    ({ name, to }) => name === problem.time && name !== 't' && to && isInfinite(to),
  )
  return isEndless ? { ...problem, time: undefined } : problem
}
