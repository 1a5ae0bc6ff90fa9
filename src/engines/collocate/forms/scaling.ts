/** An operator with a scale z and a weight w is 1/w times the ordinary one on w u, in the variable z. */

import { compileFunction } from '../../../compile/compile.js'
import { LefflerError, outside } from '../../../error.js'
import type { FractionalNode, Node } from '../../../expr/node.js'
import { toText } from '../../../expr/printing/text.js'
import { div, mul, ONE, sumOf, sym, termsOf, ZERO } from '../../../expr/tree/arithmetic.js'
import { distinct } from '../../../expr/tree/node-map.js'
import { fractional, unknown } from '../../../expr/tree/operators.js'
import { replace } from '../../../expr/tree/rebuild.js'
import { findAll, freeSymbols, holdsUnknown } from '../../../expr/tree/search.js'
import { equal } from '../../../expr/tree/structure.js'
import { substitute } from '../../../expr/tree/substitute.js'
import { bracketedRoot } from '../../../numeric/solvers/roots.js'
import { timeOf } from '../../../problem/forms/initial-value.js'
import type { Axis } from '../../../problem/points.js'
import type { Problem } from '../../../problem/problem.js'
import { gradedMesh } from '../mesh.js'

export interface Scaling {
  readonly variable: string
  readonly scale: Node
  readonly weight: Node
}

/** The scale and the weight that all operators in time share. If they share none, the problem is `unsupported`. */
export function scalingOf(problem: Problem): Scaling {
  const { name: variable } = timeOf(problem)
  const residuals = [...problem.equations, ...problem.conditions].map(({ residual }) => residual)
  const operators = findAll(residuals, 'fractional').filter(holdsUnknown)
  if (operators.some((node) => node.variable !== variable)) throw outside('it has a fractional operator in space')
  const hasSlope =
    findAll(residuals, 'unknown').some(({ variables, orders }) => orders[variables.indexOf(variable)] > 0) ||
    findAll(residuals, 'derivative').some((node) => node.variable === variable)
  const all = [...operators, ...(hasSlope || operators.length === 0 ? [{ scale: sym(variable), weight: ONE }] : [])]
  const [scales, weights] = [distinct(all.map(({ scale }) => scale)), distinct(all.map(({ weight }) => weight))]
  if (scales.length > 1 || weights.length > 1) throw outside('its operators differ in their scale or weight')
  if ([scales[0], weights[0]].some((node) => [...freeSymbols(node)].some((name) => name !== variable)))
    throw outside(`its scale or weight depends on more than ${variable}`)
  return { variable, scale: scales[0], weight: weights[0] }
}

/** The known function that gives the old variable for the new. No name of the user's can clash with it. */
const OLD = '#old'

/**
 * w times the expression, in the variable z - z(a) and the unknowns w u, which keep their names. Its operators in that
 * variable become ordinary ones from 0. It must take its unknowns at the general value of the variable only.
 */
export function inScale(root: Node, { variable, scale, weight }: Scaling): Node {
  const old: [string, Node][] = [[variable, unknown(OLD, [variable])]]
  const w = substitute(weight, old)
  // Term by term, so that w cancels before it can be divided by at a zero of its own.
  const timesWeight = (node: Node): Node => sumOf(termsOf(node).map((term) => mul(w, term)))
  // Integrals of known functions are carried along if all of them have this scale and weight.
  const isScaledData = (node: Node): boolean => {
    const operators = findAll(node, 'fractional')
    const isOwn = (one: FractionalNode): boolean =>
      one.name === 'fracint' && one.variable === variable && equal(one.scale, scale) && equal(one.weight, weight)
    return !equal(scale, sym(variable)) && operators.length > 0 && operators.every(isOwn)
  }
  const changed = (body: Node): Node =>
    replace(body, (node) => {
      if (!holdsUnknown(node) && !isScaledData(node)) return substitute(node, old)
      if (node.kind === 'unknown') return div(node, w)
      if (node.kind !== 'fractional') return undefined
      const operand = timesWeight(changed(node.operand))
      return div(fractional({ ...node, operand, from: ZERO, scale: sym(variable), weight: ONE }), w)
    })
  return timesWeight(changed(root))
}

/** The new variable in numbers. It runs from 0 to `length`. */
export interface ScaledAxis {
  readonly length: number
  /** What a collocation needs for the expressions of `inScale`. */
  readonly known: ReadonlyMap<string, (x: number) => number>
  toNew(t: number): number
  toOld(zeta: number): number
  weightAt(t: number): number
}

/** Refuses a scale that is not finite and rising along the rising `points`. */
export function checkScale({ variable, scale }: Omit<Scaling, 'weight'>, points: ArrayLike<number>): void {
  const z = compileFunction(scale, [variable])
  const values = Array.from(points, (t) => z(t))
  if (values.every((value, k) => Number.isFinite(value) && (k === 0 || value > values[k - 1]))) return
  throw new LefflerError('problem', `the scale ${toText(scale)} is not finite and rising; change it or the domain`)
}

const CHECKED_POINTS = 256

export function scaledAxis({ variable, scale, weight }: Scaling, { from, to }: Axis): ScaledAxis {
  const [z, weightAt] = [scale, weight].map((node) => compileFunction(node, [variable]))
  const mesh = gradedMesh(from, to, CHECKED_POINTS)
  checkScale({ variable, scale }, mesh)
  if (!mesh.every((t, k) => Number.isFinite(weightAt(t)) && (k === 0 || weightAt(t) / weightAt(to) > 0)))
    throw new LefflerError('problem', `the weight ${toText(weight)} has a zero or a pole; change it or the domain`)
  const start = z(from)
  const length = z(to) - start
  const toNew = (t: number): number => Math.min(Math.max(z(t) - start, 0), length)
  const toOld = (zeta: number): number =>
    zeta <= 0 ? from : zeta >= length ? to : bracketedRoot((t) => toNew(t) - zeta, from, to)
  return { length, known: new Map([[OLD, toOld]]), toNew, toOld, weightAt }
}
