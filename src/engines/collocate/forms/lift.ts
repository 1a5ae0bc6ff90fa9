/** Known functions that carry a problem's data, so that what is left of the unknown has none. */

import { compileFunction } from '../../../compile/compile.js'
import { outside } from '../../../error.js'
import { differentiate } from '../../../expr/calculus/differentiate.js'
import type { Node } from '../../../expr/node.js'
import { toText } from '../../../expr/printing/text.js'
import { add, div, mul, num, pow, sub, sumOf, sym, wholeValue, ZERO } from '../../../expr/tree/arithmetic.js'
import { unknown } from '../../../expr/tree/operators.js'
import { dependsOn, findAll } from '../../../expr/tree/search.js'
import { substitute, substituteUnknowns } from '../../../expr/tree/substitute.js'
import { initialValues, timeOf } from '../../../problem/forms/initial-value.js'
import { axesOf, gridOf } from '../../../problem/points.js'
import type { Problem, Variable } from '../../../problem/problem.js'
import { chebyshevNodes } from '../nodes.js'
import { breaksAlong, breaksOf, isJump } from '../sampling/integrand.js'
import { givenValue, nodesOn } from '../setting.js'
import { faceTerm, faceValues, spaceVariables } from './faces.js'

/** `lift`, plus the linear function of the variable that gives it these values at the two ends. */
export function withEndValues(lift: Node, { name, from, to = from }: Variable, [atFrom, atTo]: readonly Node[]): Node {
  const correction = (value: Node, end: Node, other: Node): Node =>
    mul(sub(value, substitute(lift, [[name, end]])), div(sub(sym(name), other), sub(end, other)))
  return add(lift, correction(atFrom, from, to), correction(atTo, to, from))
}

/** The one unknown as the lift plus a new unknown of the same name, and any expression written in that. */
export function lifted(
  { unknowns: [name], variables }: Problem,
  lift: Node,
): { solution: ReadonlyMap<string, Node>; rewrite: (node: Node) => Node } {
  const names = variables.map((variable) => variable.name)
  const solution = new Map([[name, add(unknown(name, names), lift)]])
  return { solution, rewrite: (node) => substituteUnknowns(node, solution) }
}

/** The Taylor polynomial of the initial data, blended with the values on each pair of faces in turn. */
export function liftOf(problem: Problem): Node {
  const time = timeOf(problem)
  const initial = initialValues(problem).get(problem.unknowns[0]) ?? []
  const taylor = sumOf(initial.map((value, k) => mul(value, pow(sub(sym(time.name), time.from), num(k)))))
  const faces = spaceVariables(problem).map((variable) => ({ variable, values: faceValues(problem, variable) }))
  const lift = faces.reduce((sum, { variable, values }) => withEndValues(sum, variable, values), taylor)
  // The equation is applied to the lift, and would miss the deltas in the derivatives of a kink or a jump.
  const bendsInSpace = (node: Node): boolean => faces.some(({ variable }) => dependsOn(node, variable.name))
  const roots = findAll(lift, 'power').filter(({ base }) => base.kind === 'power' && wholeValue(base.exponent) === 2)
  if ([...breaksOf(lift), ...roots].some((part) => isJump(part) || bendsInSpace(part) || initial.length > 1))
    throw outside('its data have a kink or a jump')
  const data = [
    ...initial.map((value, k) => ({ name: time.name, end: 0, value, got: differentiate(lift, time.name, k) })),
    ...faces.flatMap(({ variable: { name }, values }) => values.map((value, end) => ({ name, end, value, got: lift }))),
  ]
  if (!data.every((datum) => holdsOnFace(problem, datum))) throw outside('its data disagree where two faces meet')
  return lift
}

/**
 * In one space variable: the initial value, plus the line through the change of each end's value since the start.
 * Unlike `liftOf`, it bears data that disagree at a corner, and then keeps the initial ones.
 */
export function liftFromStart(problem: Problem): Node {
  const [time, [space]] = [timeOf(problem), spaceVariables(problem)]
  const valueOn = (variable: string, end: Node): Node => {
    const term = faceTerm(problem, variable, end)
    const value = givenValue(problem, term)
    const breaks =
      variable === time.name ? breaksAlong(value, space.name) : breaksAlong(value, time.name).filter(isJump)
    if (breaks.length > 0) throw outside(`${toText(term)} is given in pieces, and may not be smooth`)
    return value
  }
  const changes = [space.from, space.to ?? space.from]
    .map((end) => valueOn(space.name, end))
    .map((value) => sub(value, substitute(value, [[time.name, time.from]])))
  return add(valueOn(time.name, time.from), withEndValues(ZERO, space, changes))
}

interface Datum {
  /** The face on which this variable is at its start (0) or end (1). */
  readonly name: string
  readonly end: number
  readonly value: Node
  readonly got: Node
}

const AGREEMENT = 1e-8

function holdsOnFace(problem: Problem, { name, end, value, got }: Datum): boolean {
  const axes = axesOf(problem)
  const names = axes.map((axis) => axis.name)
  const points = gridOf(axes.map((axis) => nodesOn(axis, axis.name === name ? [end] : chebyshevNodes(5))))
  const [wanted, found] = [value, got].map((node) => compileFunction(node, names))
  const inside = gridOf(axes.map((axis) => nodesOn(axis, chebyshevNodes(5))))
  const size = Math.max(1e-6, ...inside.map((point) => Math.abs(found(...point))))
  return !points.some((point) => Math.abs(wanted(...point) - found(...point)) > AGREEMENT * size)
}
