import { compileFunction } from '../../../compile/compile.js'
import { differentiate, expandDerivatives } from '../../../expr/calculus/differentiate.js'
import type { Node } from '../../../expr/node.js'
import { div, isZero, neg, ONE, sym, ZERO } from '../../../expr/tree/arithmetic.js'
import { replace } from '../../../expr/tree/rebuild.js'
import { findAll, holdsUnknown } from '../../../expr/tree/search.js'
import { equal } from '../../../expr/tree/structure.js'
import { substitute, substituteUnknowns } from '../../../expr/tree/substitute.js'
import { evenlyAlong, gridOf } from '../../../problem/points.js'
import { shortNumber } from '../../../wording.js'
import { type GridForm, plainUnknown } from './form.js'

const SAMPLES = 9
/** Relative to its largest value, a coefficient below this is zero. */
const VANISHING = 1e-12

/** Where a coefficient or a missing condition makes the problem ill posed, so that finer grids do not converge. */
export function illPosedWarnings(form: GridForm): string[] {
  return form.equations.flatMap((_, unknown) => form.axes.flatMap((_, axis) => warningsAlong(form, unknown, axis)))
}

function warningsAlong(form: GridForm, unknown: number, axis: number): string[] {
  const { name, from, to, periodic } = form.axes[axis]
  const u = form.problem.unknowns[unknown]
  const [drift, diffusion] = [1, 2].map((order) => coefficientOf(form, unknown, name, order))
  if (!drift || !diffusion) return []
  const [drifts, diffusions] = [sampled(form, drift), sampled(form, diffusion)]
  const subject = `The coefficient of diff(${u}, ${name}, 2)`
  if (diffusions.some(({ sign }) => sign < 0))
    return [`${subject} is negative in places, where the problem is ill posed and no grid can be trusted.`]

  return (periodic ? [] : [-1, 1]).flatMap((side) => {
    const end = side < 0 ? from : to
    const place = `${name} = ${shortNumber(end)}`
    const signs = (samples: Sample[]): number[] =>
      samples.flatMap(({ point, sign }) => (point[axis] === end ? [sign] : []))
    const diffuses = signs(diffusions).some((sign) => sign !== 0)
    const conditions = form.conditions.filter((edge) => edge.axis === axis && edge.side === side)
    if (conditions.length === 0 && (diffuses || signs(drifts).includes(side)))
      return [`The equation of ${u} needs a condition at ${place} and has none, so no grid can be trusted.`]
    const isFixed = conditions.some((edge) => edge.unknown === unknown && edge.order === 0)
    // Where it depends on the unknown, as in a porous medium, it may vanish with that.
    if (!isFixed || diffuses || isZero(diffusion) || holdsUnknown(diffusion)) return []
    return [
      `${subject} vanishes at ${place}, where ${u} may not be able to take a given value; the grid then converges very slowly, or not at all.`,
    ]
  })
}

interface Sample {
  readonly point: readonly number[]
  readonly sign: number
}

/** The sign of a coefficient over the box and at a few times, with the unknowns at their initial values. */
function sampled({ axes, time, problem, initial }: GridForm, coefficient: Node): Sample[] {
  const start = new Map(problem.unknowns.map((name, k) => [name, initial[k][0] ?? ZERO]))
  const valueAt = compileFunction(
    substituteUnknowns(coefficient, start),
    [...axes, time].map(({ name }) => name),
  )
  const points = gridOf([...axes.map((axis) => evenlyAlong(axis, SAMPLES)), evenlyAlong(time, 4).slice(1)])
  const values = points.map((point) => valueAt(...point))
  const small = VANISHING * Math.max(...values.filter(Number.isFinite).map(Math.abs))
  return points.map((point, k) => ({ point, sign: Math.abs(values[k]) <= small ? 0 : Math.sign(values[k]) }))
}

/** The c in D^alpha u = c diff(u, x, `order`) + ..., if the equation is of that kind and of second order at most. */
export function coefficientOf(form: GridForm, unknown: number, variable: string, order: number): Node | undefined {
  const { residual, terms } = form.equations[unknown]
  const plain = plainUnknown(form, unknown)
  if (terms.length === 0 || !equal(terms[0].operand, plain) || terms[0].height > 2) return undefined
  const lower = terms.slice(1).map(({ symbol, operand }) => [symbol.name, operand] as const)
  const whole = expandDerivatives(substitute(residual, lower))
  if (findAll(whole, 'unknown').some(({ orders }) => orders.some((count) => count > 2))) return undefined
  const derivative = differentiate(plain, variable, order)
  const open = replace(whole, (node) => (equal(node, derivative) ? sym('derivative#') : undefined))
  const lead = differentiate(open, terms[0].symbol.name)
  return substitute(neg(div(differentiate(open, 'derivative#'), lead)), [
    ['derivative#', derivative],
    [terms[0].symbol.name, ONE],
  ])
}
