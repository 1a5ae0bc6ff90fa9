import { compile } from '../compile/compile.js'
import { sym } from '../expr/arithmetic.js'
import { crispProblem } from '../problem/fuzzy.js'
import { axesOf } from '../problem/points.js'
import type { Problem } from '../problem/problem.js'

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
