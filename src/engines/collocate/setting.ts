/** A problem's own unknowns, equations and conditions as the parts of a collocation. */

import { outside } from '../../error.js'
import type { Node } from '../../expr/node.js'
import { toText } from '../../expr/printing/text.js'
import { NodeMap } from '../../expr/tree/node-map.js'
import { unknown } from '../../expr/tree/operators.js'
import { holdsUnknown } from '../../expr/tree/search.js'
import { equal } from '../../expr/tree/structure.js'
import { isolate } from '../../problem/forms/linear.js'
import { termsIn } from '../../problem/forms/terms.js'
import type { Problem } from '../../problem/problem.js'
import type { Basis } from './basis.js'
import type { Collocation, Equation } from './index.js'
import { pointIn } from './mesh.js'
import { atPoints, type Test } from './testing.js'

/** Every unknown of the problem in the same bases, one for each variable. */
export function expandedIn(
  problem: Problem,
  bases: readonly Basis[],
): Pick<Collocation, 'variables' | 'unknowns' | 'solution'> {
  const variables = problem.variables.map(({ name }) => name)
  return {
    variables,
    unknowns: problem.unknowns.map((name) => ({ name, bases })),
    solution: new Map(problem.unknowns.map((name) => [name, unknown(name, variables)])),
  }
}

export function testedAlong(variable: string, test: Test, equations: readonly Equation[]): Equation[] {
  return equations.map(({ residual, tests = [], span }) => ({
    residual,
    span,
    tests: new Map([...tests, [variable, test]]),
  }))
}

/** The points at the parts `fractions` of a basis's interval. */
export function nodesOn({ from, to }: Pick<Basis, 'from' | 'to'>, fractions: readonly number[]): number[] {
  return fractions.map((fraction) => pointIn([from, to], 0, fraction))
}

/**
 * One row for each unknown at each node of a grid, whose `nodes` follow the problem's variables. Along each variable,
 * the conditions take the outermost nodes and the equations the rest. At a shared node time wins, then the earlier
 * variable. A second condition at one end, such as an initial velocity, takes the rows of the other end.
 */
export function gridEquations(
  problem: Pick<Problem, 'variables' | 'time' | 'unknowns' | 'equations' | 'conditions'>,
  nodes: readonly (readonly number[])[],
): Equation[] {
  const axes = problem.variables.map(({ name, from }, k) => {
    const conditions = problem.conditions.filter(({ variable }) => variable === name)
    const count = Math.round(conditions.length / problem.unknowns.length)
    const isAtStart = conditions.some(({ points }) => points.some((point) => equal(point, from)))
    const first = (isAtStart ? Math.ceil : Math.floor)(count / 2)
    return { name, conditions, all: nodes[k], left: nodes[k].slice(first, nodes[k].length - (count - first)) }
  })
  axes.sort((a, b) => Number(b.name === problem.time) - Number(a.name === problem.time))
  const testsBeside = (place: number): Map<string, Test> =>
    new Map(axes.flatMap(({ name, all, left }, k) => (k === place ? [] : [[name, atPoints(k < place ? left : all)]])))
  return [
    ...problem.equations.map((equation) => ({ ...equation, tests: testsBeside(axes.length) })),
    ...axes.flatMap(({ conditions }, k) => conditions.map((condition) => ({ ...condition, tests: testsBeside(k) }))),
  ]
}

/** The terms, such as u(0), whose value a condition gives outright. */
export function givenValues({ conditions }: Problem): NodeMap<Node> {
  return new NodeMap(
    conditions.flatMap(({ residual }) => {
      const [term, ...others] = termsIn(residual)
      const value = others.length === 0 && isolate(residual, term)
      const sideless =
        term.kind === 'unknown' ? unknown(term.name, term.variables, { ...term, sides: undefined }) : term
      return value ? [[sideless, value] as const] : []
    }),
  )
}

/** The value that a condition gives to one such term. A problem that gives none is `unsupported`. */
export function givenValue(problem: Problem, term: Node): Node {
  const value = givenValues(problem).get(term)
  if (!value || holdsUnknown(value)) throw outside(`it does not give ${toText(term)}`)
  return value
}
