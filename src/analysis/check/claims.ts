import { LefflerError } from '../../error.js'
import { Assumptions, atMost, less, realRange } from '../../expr/algebra/assumptions.js'
import { areAlike } from '../../expr/algebra/expand.js'
import { differentiate } from '../../expr/calculus/differentiate.js'
import { beside, limit } from '../../expr/calculus/limit.js'
import { asLine, gather } from '../../expr/calculus/switches.js'
import type { Node, Side, UnknownNode } from '../../expr/node.js'
import { syntaxToText, toText } from '../../expr/printing/text.js'
import { INF, neg, ONE, sym, termsOf, ZERO } from '../../expr/tree/arithmetic.js'
import { comparison, piecewise } from '../../expr/tree/call.js'
import { distinct } from '../../expr/tree/node-map.js'
import { unknown } from '../../expr/tree/operators.js'
import { replace } from '../../expr/tree/rebuild.js'
import { dependsOn, findAll, freeSymbols, holdsUnknown } from '../../expr/tree/search.js'
import { substitute } from '../../expr/tree/substitute.js'
import { crispProblem } from '../../problem/fuzzy/crisp.js'
import type { Problem, Relation, Variable } from '../../problem/problem.js'
import { interfacesOf } from '../../problem/traits/condition-count.js'
import { conditionsFor, largestOrder, occurrencesByUnknown } from '../../problem/traits/orders.js'
import { listOf } from '../../wording.js'

/** Stands for the distance from a point at which the solution has no plain limit. No name of the user's is like it. */
export const GAP = '#gap'

/** One equation or condition, with the known solution put in. It holds if the terms add up to zero. */
export interface Claim {
  readonly statement: string
  readonly isEquation: boolean
  readonly terms: readonly Node[]
}

export interface Claims {
  readonly claims: readonly Claim[]
  readonly solutions: readonly Node[]
  /** The ranges of the variables, of the level and of the symbols. */
  readonly ranges: readonly Node[]
}

export function claimsOf(given: Problem): Claims {
  const missing = given.unknowns.filter((name) => !given.exact.has(name))
  if (missing.length > 0)
    throw new LefflerError(
      'problem',
      `there is no solution to check for ${listOf(missing)}; add a line such as exact ${missing[0]} = ...`,
    )
  const problem = given.level ? crispProblem(given) : given
  const solutions = [...problem.exact.values()]
  const ranges = rangesOf(given, solutions)
  const assumptions = new Assumptions(ranges)
  const put = (node: Node): Node => withSolution(node, problem, assumptions)
  const claim =
    (isEquation: boolean) =>
    ({ left, right, typed }: Relation, k: number): Claim => ({
      statement: `${syntaxToText(typed.left)} = ${syntaxToText(typed.right)}${given.level ? `, ${k % 2 === 0 ? 'lower' : 'upper'} end` : ''}`,
      isEquation,
      terms: [...termsOf(left), ...termsOf(right).map(neg)].map(put),
    })
  const unstated = problem.variables.flatMap((variable) => [
    ...periodicity(variable, problem),
    ...smoothness(variable, problem, assumptions),
  ])
  const claims = [
    ...problem.equations.map(claim(true)),
    ...problem.conditions.map(claim(false)),
    ...unstated.map(([left, right]) => ({
      statement: `${toText(left)} = ${toText(right)}`,
      isEquation: false,
      terms: [put(left), neg(put(right))],
    })),
  ]
  return { claims, solutions, ranges }
}

function rangesOf({ variables, level, assumptions, symbols }: Problem, solutions: readonly Node[]): Node[] {
  const names = new Set([...symbols.keys(), ...solutions.flatMap((node) => [...freeSymbols(node)])])
  return [
    ...variables.map(({ name, from, to = INF }) => comparison([from, sym(name), to], ['<', '<'])),
    ...(level ? [atMost(ZERO, sym(level)), atMost(sym(level), ONE)] : []),
    ...assumptions.map(({ comparison: chain }) => chain),
    ...[...names].map(realRange),
  ]
}

/** A derivative of an unknown along one variable, where that variable is held at a point. */
function onEdge(
  name: string,
  variables: readonly string[],
  along: string,
  order: number,
  point: Node,
  side: Side = 0,
): Node {
  return unknown(name, variables, {
    args: variables.map((variable) => (variable === along ? point : sym(variable))),
    orders: variables.map((variable) => (variable === along ? order : 0)),
    sides: variables.map((variable) => (variable === along ? side : 0)),
  })
}

/** A periodic solution has the same value and slope at both ends. */
function periodicity({ name, from, to = INF, periodic }: Variable, { unknowns, scope }: Problem): Node[][] {
  return (periodic ? unknowns : []).flatMap((each) =>
    [0, 1].map((order) => [from, to].map((end) => onEdge(each, scope.variables, name, order, end))),
  )
}

/**
 * The branches of a solution must join, as smoothly as the equations need, unless conditions say how they meet.
 * In a conservation form the slope may jump.
 */
function smoothness(variable: Variable, problem: Problem, assumptions: Assumptions): Node[][] {
  const { name, from, to = INF } = variable
  const { variables } = problem.scope
  const interfaces = interfacesOf(problem.conditions, variable)
  const isJoint = (point: Node): boolean =>
    variables.every((other) => !dependsOn(point, other)) &&
    assumptions.proves(comparison([from, point, to], ['<', '<'])) &&
    !interfaces.some((other) => areAlike(other, point))
  const isConservative = problem.equations.some(({ residual }) => findAll(residual, 'derivative').length > 0)
  return [...occurrencesByUnknown(problem, name)].flatMap(([each, occurrences]) => {
    const joints = distinct(
      gather(problem.exact.get(each) ?? ZERO, name).flatMap((part) => asLine(part, name)?.zero ?? []),
    )
    const orders = occurrences.map(({ order, ranges }) => largestOrder(order, problem.variables, ranges) ?? 1)
    const count = Math.min(conditionsFor(Math.max(...orders)), isConservative ? 1 : Number.POSITIVE_INFINITY)
    return joints
      .filter(isJoint)
      .flatMap((point) =>
        Array.from({ length: count }, (_, order) =>
          ([-1, 1] as const).map((side) => onEdge(each, variables, name, order, point, side)),
        ),
      )
  })
}

function withSolution(root: Node, problem: Problem, assumptions: Assumptions): Node {
  return replace(root, (node) => {
    if (!holdsUnknown(node)) return node
    if (node.kind !== 'unknown') return undefined
    return valueAt(
      node,
      node.args.map((arg) => withSolution(arg, problem, assumptions)),
      problem,
      assumptions,
    )
  })
}

/** A value at a fixed point is the limit from inside the domain, and one before the start is the history. */
function valueAt(node: UnknownNode, args: readonly Node[], problem: Problem, assumptions: Assumptions): Node {
  const { variables, orders, sides } = node
  const derived = (formula: Node): Node => variables.reduce((f, name, k) => differentiate(f, name, orders[k]), formula)
  let value = derived(problem.exact.get(node.name) ?? ZERO)
  const history = problem.histories.get(node.name)
  const time = problem.variables.findIndex(({ name }) => name === (problem.time ?? variables[0]))
  if (history && !areAlike(args[time], sym(variables[time])))
    value = piecewise(
      [{ when: less(sym(variables[time]), problem.variables[time].from), value: derived(history) }],
      value,
    )
  const moves = new Map(variables.map((name, k) => [name, args[k]]))
  for (const [k, { name, to }] of problem.variables.entries()) {
    if ([...freeSymbols(args[k])].some((symbol) => !problem.symbols.has(symbol))) continue
    const side = sides[k] || (to && areAlike(args[k], to) ? -1 : 1)
    const end = limit(value, name, args[k], side, assumptions)
    if (end) value = end
    else moves.set(name, beside(args[k], side, sym(GAP)))
  }
  return substitute(value, moves)
}
