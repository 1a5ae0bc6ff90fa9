import { LefflerError } from '../../error.js'
import type { Node } from '../../expr/node.js'
import { arrange } from '../../expr/printing/arrange.js'
import { toText } from '../../expr/printing/text.js'
import { num, sub } from '../../expr/tree/arithmetic.js'
import { findCalls, freeSymbols } from '../../expr/tree/search.js'
import { substitute } from '../../expr/tree/substitute.js'
import { evaluate } from '../../expr/values/evaluate.js'
import { isTerm } from '../forms/terms.js'
import { valueNames } from '../points.js'
import type { Problem, Relation } from '../problem.js'
import { occurrencesIn, samplesBetween } from '../traits/orders.js'
import { ENDS, endsOf } from './ends.js'
import type { Interval } from './intervals.js'

/**
 * A fuzzy problem as a crisp system for `y.lower` and `y.upper`, at one level or with the level as a symbol.
 * A derivative acts on each end (Hukuhara's, of the first kind), so it must stand alone on its side.
 */
export function crispProblem(problem: Problem, level?: number): Problem {
  const { scope, equations, conditions } = problem
  const name = problem.level ?? ''
  for (const equation of equations) checkDerivativeAlone(equation, problem)
  for (const relation of [...equations, ...conditions]) checkNested(relation, problem)
  const atLevel = (node: Node): Node => (level === undefined ? node : substitute(node, [[name, num(level)]]))
  const split = <T extends Relation>(relation: T): T[] => {
    const [left, right] = [relation.typed.left, relation.typed.right].map((side) => endsOf(side, scope).map(atLevel))
    return ENDS.map((_, k) => ({ ...relation, left: left[k], right: right[k], residual: sub(left[k], right[k]) }))
  }
  const splitFormulas = (formulas: ReadonlyMap<string, Node>): Map<string, Node> =>
    new Map([...formulas].flatMap(([unknown, formula]) => named(unknown, endsOf(arrange(formula), scope))))
  const named = (unknown: string, ends: Interval): [string, Node][] =>
    ENDS.map((end, k) => [`${unknown}.${end}`, atLevel(ends[k])])
  return {
    ...problem,
    level: undefined,
    unknowns: valueNames(problem),
    equations: equations.flatMap(split),
    conditions: conditions.flatMap(split),
    histories: splitFormulas(problem.histories),
    exact: splitFormulas(problem.exact),
  }
}

function checkDerivativeAlone({ left, right, span }: Relation, { variables }: Problem): void {
  const isDerivative = (order: Node): boolean => freeSymbols(order).size > 0 || evaluate(order) > 0
  const holdsDerivative = (side: Node): boolean =>
    variables.some(({ name }) => occurrencesIn([side], name).some(({ order }) => isDerivative(order)))
  const sides = [left, right].filter(holdsDerivative)
  if (sides.length === 0 || sides.some(isTerm)) return
  const reason = 'fuzzy terms cannot cross the equals sign; write the derivative alone on one side'
  throw new LefflerError('problem', reason, span)
}

const LEVELS = 16

/** The cuts of every fuzzy value must be nested: its lower end rises with the level, its upper end falls, and they never cross. */
function checkNested({ left, right, span }: Relation, { level = '', variables }: Problem): void {
  const [{ name, from, to }] = variables
  for (const value of findCalls([left, right], 'fuzzy')) {
    if ([...freeSymbols(value)].some((symbol) => symbol !== level && symbol !== name)) continue
    for (const x of freeSymbols(value).has(name) ? samplesBetween(from, to) : [0]) {
      const end = (k: number, r: number): number =>
        evaluate(value.args[k], [
          [level, r / LEVELS],
          [name, x],
        ])
      const levels = Array.from({ length: LEVELS + 1 }, (_, r) => r)
      const chain = [...levels.map((r) => end(0, r)), ...levels.map((r) => end(1, LEVELS - r))]
      const slack = 1e-12 * Math.max(...chain.map(Math.abs))
      const broken = chain.findIndex((entry, k) => entry < chain[k - 1] - slack)
      if (broken < 0) continue
      const cause =
        broken <= LEVELS
          ? `its lower end falls with ${level}`
          : broken === LEVELS + 1
            ? 'its ends cross'
            : `its upper end rises with ${level}`
      throw new LefflerError(
        'problem',
        `${toText(value)} is no fuzzy number, since ${cause}; make its cuts nested`,
        span,
      )
    }
  }
}
