import { outside } from '../../../error.js'
import { expandDerivatives } from '../../../expr/calculus/differentiate.js'
import type { Node } from '../../../expr/node.js'
import { toText } from '../../../expr/printing/text.js'
import { isInfinite, neg, num, ONE, pow, sub, sym } from '../../../expr/tree/arithmetic.js'
import { unknown } from '../../../expr/tree/operators.js'
import { findAll, holdsUnknown } from '../../../expr/tree/search.js'
import { rational } from '../../../number/rational.js'
import { isolate } from '../../../problem/forms/linear.js'
import type { Problem, Variable } from '../../../problem/problem.js'
import { featureBeyond } from '../../../problem/traits/features.js'
import type { Calculus } from '../../power-series/calculus.js'
import { feasibly } from '../../power-series/feasible.js'
import { ORIGIN } from '../../power-series/lattice.js'
import { expansionWith } from '../actions.js'
import type { Recipe, Term } from '../recipe.js'
import { sampleWithin } from '../sample.js'
import { refuseKinks } from '../time/initial-form.js'

export const VARIANTS = ['refreshed', 'frozen'] as const

export type Variant = (typeof VARIANTS)[number]

/** u_xx = `curvature` on an interval, with the values of u at its two ends. */
export interface BoundaryForm {
  readonly problem: Problem
  readonly space: Variable
  readonly length: Node
  readonly curvature: Node
  readonly ends: readonly Node[]
}

export function boundaryForm(problem: Problem): BoundaryForm {
  const feature = featureBeyond(problem, 'severalVariables', 'unbounded')
  if (feature) throw outside(feature)
  const [space, ...others] = problem.variables.filter(({ name }) => name !== problem.time)
  if (!space?.to || others.length > 0 || isInfinite(space.from) || isInfinite(space.to))
    throw outside('it is not posed between the two ends of one interval')
  const residual = expandDerivatives(problem.equations[0].residual)
  if (findAll(residual, 'fractional').length > 0) throw outside('it has a fractional operator')
  const [name, names] = [problem.unknowns[0], problem.variables.map((variable) => variable.name)]
  const place = names.indexOf(space.name)
  const second = unknown(name, names, { orders: names.map((_, k) => (k === place ? 2 : 0)) })
  const curvature = isolate(residual, second)
  if (!curvature || findAll(curvature, 'unknown').some(({ orders }) => orders[place] > 1))
    throw outside(`it cannot be solved for ${toText(second)} in lower derivatives`)
  const ends = [space.from, space.to].map((end) => {
    const term = unknown(name, names, { args: names.map((other, k) => (k === place ? end : sym(other))) })
    const value = problem.conditions
      .map((condition) => isolate(condition.residual, term))
      .find((node) => node && !holdsUnknown(node))
    if (!value) throw outside(`no condition gives the value ${toText(term)}`)
    return value
  })
  refuseKinks([curvature, ...ends], problem)
  return { problem, space, length: sub(space.to, space.from), curvature, ends }
}

/** The sum S_N of the differential transform in x, whose coefficients U_i are functions of t (Nayar and Phiri 2024). */
export function transformRecipe(form: BoundaryForm, terms: number, variant: Variant): Recipe {
  const { problem, space } = form
  return {
    problem,
    variable: space,
    sample: sampleWithin(problem.assumptions.map(({ comparison }) => comparison)),
    steps: [ONE],
    terms<T>(calculus: Calculus<T>): Term<T>[] {
      const sums = feasibly(sweeps(calculus, form, terms, variant), 'terms', 0)
      return sums[terms - 1].map((coefficient, i) => [[{ exponent: calculus.algebra.lattice.point(i), coefficient }]])
    },
  }
}

/**
 * The coefficients of S_1 ... S_`last`, with a unit of 1. With H_i those of the curvature on S_k, the next sum has
 * U_(i+2) = H_i/((i + 1)(i + 2)), and the slope U_1 that meets the far end. The paper's sweep is `frozen`: it finds only
 * the newest U, so the older ones keep a slope that has since changed, and its limit is not the solution.
 */
export function* sweeps<T>(calculus: Calculus<T>, form: BoundaryForm, last: number, variant: Variant): Generator<T[]> {
  const { algebra } = calculus
  const { ring, lattice } = algebra
  if (lattice.exponent(ONE).weight !== 1) throw outside(`it is not analytic in ${form.space.name}`)
  const [near, far] = form.ends.map((end) => ring.evaluate(end))
  const closed = (higher: readonly T[]): T[] => {
    const known = [near, ...higher]
    const lengths = known.map((_, k) => ring.evaluate(neg(pow(form.length, num(k === 0 ? -1 : k)))))
    return [near, ring.dot([ring.evaluate(pow(form.length, num(-1))), ...lengths], [far, ...known]), ...higher]
  }
  let sum = closed([])
  yield sum
  for (let k = 1; k < last; k++) {
    const current = sum
    const curvature = expansionWith(calculus, () => algebra.series(ORIGIN, k, (i) => current[i])).of(form.curvature)
    if ([...algebra.pieces(curvature, -curvature.offset.weight)].length > 0)
      throw outside(`it is singular at the start of ${form.space.name}`)
    const renewed = (i: number): T =>
      ring.mul(algebra.coefficient(curvature, i), ring.constant(rational(1, (i + 1) * (i + 2))))
    sum = closed(Array.from({ length: k }, (_, i) => (variant === 'frozen' && i < k - 1 ? current[i + 2] : renewed(i))))
    yield sum
  }
}
