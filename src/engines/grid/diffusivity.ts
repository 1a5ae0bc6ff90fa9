import { div, neg, ONE, sym, ZERO } from '../../expr/arithmetic.js'
import { differentiate, expandDerivatives } from '../../expr/differentiate.js'
import { evaluate } from '../../expr/evaluate.js'
import type { Node } from '../../expr/node.js'
import { replace } from '../../expr/rebuild.js'
import { findAll, holdsUnknown } from '../../expr/search.js'
import { equal } from '../../expr/structure.js'
import { substitute, substituteUnknowns } from '../../expr/substitute.js'
import { evenlyAlong, gridOf } from '../../problem/points.js'
import { shortNumber } from '../../wording.js'
import { type GridForm, plainUnknown } from './form.js'

const SAMPLES = 9
/** Relative to its largest value, a coefficient below this is zero. */
const VANISHING = 1e-12

/** Where the coefficient of a second derivative makes the problem ill posed, so that finer grids do not converge. */
export function diffusionWarnings(form: GridForm): string[] {
  const { axes, time, problem, conditions } = form
  const names = [...axes, time].map(({ name }) => name)
  const points = gridOf([...axes.map((axis) => evenlyAlong(axis, SAMPLES)), evenlyAlong(time, 4).slice(1)])
  const start = new Map(problem.unknowns.map((name, k) => [name, form.initial[k][0] ?? ZERO]))
  return problem.unknowns.flatMap((unknown, k) =>
    axes.flatMap(({ name, from, to }, axis) => {
      const coefficient = diffusivity(form, k, name)
      if (!coefficient) return []
      const formula = substituteUnknowns(coefficient, start)
      const values = points.map((point) =>
        evaluate(
          formula,
          point.map((value, j) => [names[j], value]),
        ),
      )
      const small = VANISHING * Math.max(...values.filter(Number.isFinite).map(Math.abs))
      const subject = `The coefficient of diff(${unknown}, ${name}, 2)`
      if (values.some((value) => value < -small))
        return [`${subject} is negative in places, where the problem is ill posed and no grid can be trusted.`]
      // Where it depends on the unknown, as in a porous medium, it may vanish with that.
      if (holdsUnknown(coefficient) || small === 0) return []
      return conditions
        .filter((edge) => edge.unknown === k && edge.axis === axis && edge.order === 0)
        .map(({ side }) => (side < 0 ? from : to))
        .filter((end) => points.every((point, j) => point[axis] !== end || Math.abs(values[j]) <= small))
        .map(
          (end) =>
            `${subject} vanishes at ${name} = ${shortNumber(end)}, where ${unknown} may not be able to take a given value; the grid then converges very slowly, or not at all.`,
        )
    }),
  )
}

/** The k in D^alpha u = k u_xx + ..., if the equation is of that kind. */
export function diffusivity(form: GridForm, unknown: number, variable: string): Node | undefined {
  const { residual, terms } = form.equations[unknown]
  const plain = plainUnknown(form, unknown)
  if (terms.length === 0 || !equal(terms[0].operand, plain) || terms[0].height > 2) return undefined
  const lower = terms.slice(1).map(({ symbol, operand }) => [symbol.name, operand] as const)
  const whole = expandDerivatives(substitute(residual, lower))
  if (findAll(whole, 'unknown').some(({ orders }) => orders.some((order) => order > 2))) return undefined
  const second = differentiate(plain, variable, 2)
  const open = replace(whole, (node) => (equal(node, second) ? sym('second#') : undefined))
  const lead = differentiate(open, terms[0].symbol.name)
  return substitute(neg(div(differentiate(open, 'second#'), lead)), [
    ['second#', second],
    [terms[0].symbol.name, ONE],
  ])
}
