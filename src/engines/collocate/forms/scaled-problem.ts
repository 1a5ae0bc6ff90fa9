/** A problem whose operators share a scale and a weight, restated for w u in that scale (Xu and Zheng 2019). */

import { compileFunction } from '../../../compile/compile.js'
import { outside } from '../../../error.js'
import type { FractionalNode, Node } from '../../../expr/node.js'
import { toText } from '../../../expr/printing/text.js'
import { add, div, isZero, mul, neg, ONE, pow, sub, sym, ZERO } from '../../../expr/tree/arithmetic.js'
import { call } from '../../../expr/tree/call.js'
import { fractional, unknown } from '../../../expr/tree/operators.js'
import { findAll } from '../../../expr/tree/search.js'
import { substitute } from '../../../expr/tree/substitute.js'
import { evaluate } from '../../../expr/values/evaluate.js'
import { initialValues, timeOf } from '../../../problem/forms/initial-value.js'
import { isolate } from '../../../problem/forms/linear.js'
import { termsIn } from '../../../problem/forms/terms.js'
import { type Axis, axesOf } from '../../../problem/points.js'
import type { Problem, Relation } from '../../../problem/problem.js'
import { occurrencesByUnknown } from '../../../problem/traits/orders.js'
import type { Approximation } from '../../approximation.js'
import { explicitEquations } from './explicit.js'
import { inScale, type ScaledAxis, type Scaling } from './scaling.js'
/** The problem for g = w u in the scale. */
export interface ScaledForm extends Pick<Problem, 'equations' | 'conditions'> {
  /** The initial values of u, if they are given. */
  readonly initial?: readonly Node[]
  /** The equations g = its initial value, from which Newton's method starts. */
  readonly constants?: readonly Relation[]
  /** w u, if that is not g itself. */
  readonly solution?: ReadonlyMap<string, Node>
  /** True if `solution` holds at the start only as a limit. */
  readonly isOpen?: boolean
  readonly warnings?: readonly string[]
}

export function scaledForm(problem: Problem, scaling: Scaling, grading: number): ScaledForm {
  const scaled = <T extends Relation>(one: T): T => ({ ...one, residual: inScale(one.residual, scaling) })
  const edges = problem.conditions.filter(({ variable }) => variable !== scaling.variable).map(scaled)
  if (edges.length < problem.conditions.length) {
    const form = caputoForm(problem, scaling, grading > 1)
    return { ...form, equations: form.equations.map(scaled), conditions: [...form.conditions, ...edges] }
  }
  const [first, ...others] = termsIn(problem.equations.map(({ residual }) => residual))
  if (first.kind === 'fractional' && others.length === 0) return firstKindForm(problem, first, scaling, grading)
  const occurrences = [...occurrencesByUnknown(problem, scaling.variable).values()]
  if (occurrences.some((list) => list.every(({ orders }) => orders.length > 0)))
    throw outside('it is of the first kind, with more than one operator')
  return { equations: problem.equations.map(scaled), conditions: edges }
}

/** The initial conditions for g, and the equations for u: as they stand, or as u = w(a) u(a)/w + J^alpha F. */
function caputoForm(problem: Problem, { variable, scale, weight }: Scaling, isGraded: boolean): ScaledForm {
  const [names, { from }] = [problem.variables.map(({ name }) => name), timeOf(problem)]
  const explicit = explicitEquations(problem, variable, 1)
  const values = initialValues(problem)
  const initialOf = (name: string): Node => values.get(name)?.[0] ?? ZERO
  const startOf = (name: string): Node => mul(substitute(weight, [[variable, from]]), initialOf(name))
  const relations = (residual: (equation: (typeof explicit)[number]) => Node): Relation[] =>
    explicit.map((equation, k) => ({ ...problem.equations[k], residual: residual(equation) }))
  const shared = {
    initial: problem.unknowns.map(initialOf),
    constants: relations(({ name }) => sub(unknown(name, names), startOf(name))),
  }
  if (isGraded) {
    const integrated = relations(({ name, order, rate: operand }) => {
      const integral = fractional({ name: 'fracint', operand, variable, order, from, scale, weight })
      return sub(unknown(name, names), add(div(startOf(name), weight), integral))
    })
    return { ...shared, equations: integrated, conditions: [] }
  }
  const args = names.map((name) => (name === variable ? ZERO : sym(name)))
  const starts = relations(({ name }) => sub(unknown(name, names, { args }), startOf(name)))
  const conditions = starts.map((start) => ({ ...start, variable, points: [from] }))
  return { ...shared, equations: problem.equations, conditions }
}

/** J^alpha u = r. Here g interpolates w r, and w u is its Riemann-Liouville derivative at the very point asked for. */
function firstKindForm(problem: Problem, term: FractionalNode, scaling: Scaling, grading: number): ScaledForm {
  const [equation] = problem.equations
  const { operand, variable, order, from } = term
  const right = isolate(equation.residual, term)
  const isPlain = problem.kind === 'integral' && term.name === 'fracint' && operand.kind === 'unknown'
  if (!right || !isPlain || !(evaluate(order) < 1))
    throw outside('it is of the first kind, but not an integral of order below 1 of the unknown')
  const start = substitute(mul(scaling.weight, right), [[variable, from]])
  const singular = div(mul(start, pow(sym(variable), neg(order))), call('gamma', sub(ONE, order)))
  const place = `${variable} = ${toText(from)}`
  const rise = sub(mul(scaling.weight, right), start)
  const isSteep = grading * startingPower(rise, scaling, axesOf(problem)[0]) < LEAST_POWER
  return {
    equations: [{ ...equation, residual: inScale(sub(operand, right), scaling) }],
    conditions: [],
    solution: new Map([[operand.name, add(fractional({ name: 'caputo', operand, variable, order }), singular)]]),
    isOpen: grading > 1 && isZero(start),
    warnings: [
      ...(isZero(start) ? [] : [`The solution is unbounded at ${place}.`]),
      ...(isSteep
        ? [`The right side is too steep at ${place}, so the solution is far off near there; raise grading.`]
        : []),
    ],
  }
}

/** A polynomial cannot follow a power below 1. This leaves room for the error of `startingPower`. */
const LEAST_POWER = 0.95

/** Parts of the domain near enough to its start to show a power, and far enough to keep their digits. */
const NEAR_START = [1e-5, 1e-4]

/** The p with which a known function leaves 0 like (z - z(a))^p. NaN if it stays 0, or holds an operator. */
function startingPower(node: Node, { variable, scale }: Scaling, { from, to }: Axis): number {
  if (findAll(node, 'fractional').length + findAll(node, 'integral').length > 0) return Number.NaN
  const [f, z] = [node, scale].map((part) => compileFunction(part, [variable]))
  const [near, far] = NEAR_START.map((part) => from + part * (to - from))
  return Math.log(f(far) / f(near)) / Math.log((z(far) - z(from)) / (z(near) - z(from)))
}

/** A value at the start that is only a limit is read at this part of the scale's range. */
const BESIDE_START = 1e-8

/** The solution u in the user's variables, from that of the form. */
export function unscaled(solution: Approximation, problem: Problem, form: ScaledForm, axis: ScaledAxis): Approximation {
  const names = problem.variables.map(({ name }) => name)
  const slot = names.indexOf(timeOf(problem).name)
  return {
    stats: solution.stats,
    warnings: [...solution.warnings, ...(form.warnings ?? [])],
    at(point) {
      const isAtZero = axis.weightAt(point[slot]) === 0 || (form.isOpen && axis.toNew(point[slot]) === 0)
      const place = point.map((x, k): [string, number] => [names[k], x])
      if (isAtZero && form.initial) return form.initial.map((value) => evaluate(value, place))
      const t = isAtZero ? axis.toOld(BESIDE_START * axis.length) : point[slot]
      return Array.from(solution.at(point.with(slot, axis.toNew(t))), (value) => value / axis.weightAt(t))
    },
  }
}
