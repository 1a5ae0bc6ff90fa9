import { add, isInfinite, isZero, sub, ZERO } from '../../expr/arithmetic.js'
import { evaluate } from '../../expr/evaluate.js'
import type { Node } from '../../expr/node.js'
import { at, fractional, integral, unknown } from '../../expr/operators.js'
import { replace } from '../../expr/rebuild.js'
import type { Problem, Relation } from '../../problem/problem.js'
import type { Approximation } from '../approximation.js'
import type { Guess } from './index.js'

/** A problem in one variable, restated in the distance from its start. */
export interface Shifted {
  readonly problem: Problem
  readonly guess: Guess
  /** Its solution, in the old variable. */
  restore(solution: Approximation): Approximation
}

/** The distance keeps the variable's name. Doubles are dense only near 0, and a strongly graded mesh needs that. */
export function fromZero(problem: Problem, guess: Guess = new Map()): Shifted {
  const [variable] = problem.variables
  const { name, from, to } = variable
  if (isZero(from)) return { problem, guess, restore: (solution) => solution }
  const shift = (node: Node): Node => shifted(node, from, new Set([name]))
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
    restore: (solution) => ({ ...solution, at: ([x]) => solution.at([Math.min(x - start, length)]) }),
  }
}

/** Each of `names`, and each bound variable, is counted from `origin`. */
function shifted(root: Node, origin: Node, names: ReadonlySet<string>): Node {
  const value = (node: Node, bound?: string): Node =>
    shifted(node, origin, bound === undefined ? names : new Set([...names, bound]))
  const place = (point: Node): Node => (isInfinite(point) ? point : sub(value(point), origin))
  return replace(root, (node) => {
    switch (node.kind) {
      case 'symbol':
        return names.has(node.name) ? add(node, origin) : node
      case 'unknown':
        return unknown(node.name, node.variables, { ...node, args: node.args.map(place) })
      case 'integral':
        return integral(value(node.operand, node.variable), node.variable, place(node.from), place(node.to))
      case 'at':
        return at(value(node.operand, node.variable), node.variable, place(node.point), node.side)
      case 'fractional': {
        const [operand, order, weight] = [node.operand, node.order, node.weight].map((part) => value(part))
        const ends = { from: place(node.from), to: place(node.to) }
        return fractional({ ...node, ...ends, operand, order, weight, scale: place(node.scale) })
      }
      default:
        return undefined
    }
  })
}
