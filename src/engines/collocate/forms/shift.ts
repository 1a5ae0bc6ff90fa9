import type { Node } from '../../../expr/node.js'
import { isZero, sub, ZERO } from '../../../expr/tree/arithmetic.js'
import { evaluate } from '../../../expr/values/evaluate.js'
import type { Problem, Relation } from '../../../problem/problem.js'
import type { Approximation } from '../../approximation.js'
import type { Guess } from '../index.js'
import { changed, shiftTo } from './change.js'

/** A problem in one variable, restated in the distance from its start. */
export interface Shifted {
  readonly problem: Problem
  readonly guess: Guess
  /** For a `Collocation`. */
  toOld(variable: string, x: number): number
  /** Its solution, in the old variable. */
  restore(solution: Approximation): Approximation
}

/** The distance keeps the variable's name. Doubles are dense only near 0, and a strongly graded mesh needs that. */
export function fromZero(problem: Problem, guess: Guess = new Map()): Shifted {
  const [variable] = problem.variables
  const { name, from, to } = variable
  if (isZero(from)) return { problem, guess, toOld: (_, x) => x, restore: (solution) => solution }
  const shift = (node: Node): Node => changed(node, shiftTo(from, name))
  const moved = <T extends Relation>(relation: T): T => ({
    ...relation,
    left: shift(relation.left),
    right: shift(relation.right),
    residual: shift(relation.residual),
  })
  const [start, length] = [evaluate(from), to ? evaluate(sub(to, from)) : Number.POSITIVE_INFINITY]
  return {
    problem: {
      ...problem,
      variables: [{ ...variable, from: ZERO, to: to && sub(to, from) }],
      equations: problem.equations.map(moved),
      conditions: problem.conditions.map((c) => ({ ...moved(c), points: c.points.map((point) => sub(point, from)) })),
    },
    guess: new Map([...guess].map(([key, node]) => [key, shift(node)])),
    toOld: (_, x) => start + x,
    restore: (solution) => ({ ...solution, at: ([x]) => solution.at([Math.min(x - start, length)]) }),
  }
}
