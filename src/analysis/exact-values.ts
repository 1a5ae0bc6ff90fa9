import { compile } from '../compile/compile.js'
import { sym } from '../expr/tree/arithmetic.js'
import type { Points, Values } from '../methods/estimate.js'
import { crispProblem } from '../problem/fuzzy/crisp.js'
import { axesOf, valueNames } from '../problem/points.js'
import type { Problem } from '../problem/problem.js'
import type { ByName } from './readout.js'
import { byName } from './readout.js'

/** The known solution as a function of a point, in the order of `valueNames`; undefined unless every unknown has one. */
export function exactValues(problem: Problem): ((point: readonly number[]) => Float64Array) | undefined {
  if (problem.exact.size < problem.unknowns.length) return undefined
  const { unknowns, exact } = problem.level ? crispProblem(problem) : problem
  const formulas = unknowns.flatMap((name) => exact.get(name) ?? [])
  const kernel = compile(
    axesOf(problem).map(({ name }) => sym(name)),
    formulas,
  )
  return (point) => {
    const values = new Float64Array(formulas.length)
    kernel(Float64Array.from(point), values)
    return values
  }
}

/** Without the points at which a formula has only a limit, as t log t has at 0; but never none. */
export function whereDefined(values: Values, points: Points): Points {
  const defined = points.filter((point) => !Array.from(values(point)).some(Number.isNaN))
  return defined.length > 0 ? defined : points
}

/** For each value, the largest gap between the `rows` of a readout and the known solution, if there is one. */
export function exactErrorIn(rows: readonly ByName[], problem: Problem): ByName | undefined {
  const exact = rows.length > 0 && exactValues(problem)
  if (!exact) return undefined
  const [axes, names] = [axesOf(problem), valueNames(problem)]
  const gaps = names.map(() => Number.NaN)
  for (const row of rows)
    for (const [k, truth] of exact(axes.map(({ name }) => row[name])).entries())
      if (!Number.isNaN(truth))
        gaps[k] = Math.max(gaps[k] || 0, row[names[k]] === truth ? 0 : Math.abs(row[names[k]] - truth))
  return byName(names, gaps)
}
