/** Lubich's fractional multistep method, in integrated form. */

import { consistencyOrder, type Generating } from '../../derive/weights/generating.js'
import type { Approximation } from '../../engines/approximation.js'
import { approximationOf } from '../../engines/march/approximation.js'
import { type Exponents, isBelow, shifted, unionOf } from '../../engines/march/form/exponents.js'
import { heightsOf, type SteppingForm } from '../../engines/march/form/form.js'
import { integratedTerms, startingExponents } from '../../engines/march/form/integrated.js'
import type { SingularPart } from '../../engines/march/interpolate.js'
import { fitPowers, type PowerFit, powerFit } from '../../engines/march/memory/starting-weights.js'
import { StepFormula } from '../../engines/march/step/formula.js'
import { runFormula, type Trajectory } from '../../engines/march/step/run-formula.js'
import type { StepLimit } from '../../engines/march/watch/stability.js'
import type { StepPlan } from '../../engines/plan.js'
import { differentiate } from '../../expr/calculus/differentiate.js'
import { div, sub, ZERO } from '../../expr/tree/arithmetic.js'
import { substitute } from '../../expr/tree/substitute.js'
import { gammaRatio } from '../../special/gamma.js'
import { countOf, shortNumber } from '../../wording.js'
import type { Run } from '../method.js'
import { singularStartWarnings } from './singular-start.js'
import { firstGuesses } from './steps.js'

interface MultistepOptions {
  readonly steps: number
  readonly generating: Generating
  readonly corrections?: number
  readonly stability?: StepLimit
}

export async function solveByMultistep(
  form: SteppingForm,
  options: MultistepOptions,
  run: Run,
): Promise<Approximation> {
  const { steps, generating, stability } = options
  const order = consistencyOrder(generating)
  const { formula, fit, warnings } = multistepPlan(form, options, run.guess)
  const stats = { order, corrections: fit?.exponents.length ?? 0 }
  const trajectory = await runFormula(formula, { ...run, steps, order, stability, stats })
  const singular = (k: number): SingularPart => (fit ? singularPart(formula, trajectory, fit, k) : [])
  return { ...approximationOf(form, trajectory, order + 3, singular), warnings: [...trajectory.warnings, ...warnings] }
}

export function multistepPlan(
  form: SteppingForm,
  options: MultistepOptions,
  guess?: Run['guess'],
): StepPlan & ReturnType<typeof chooseStart> {
  const { steps, generating } = options
  const start = chooseStart(form, consistencyOrder(generating), options)
  const formula = multistepFormula(form, generating, start.fit, firstGuesses(form, guess))
  return { kind: 'steps', family: { name: 'multistep', generating }, formula, steps, ...start }
}

/** One stage, for φ at the new node. */
function multistepFormula(
  form: SteppingForm,
  generating: Generating,
  fit: PowerFit | undefined,
  guesses: readonly number[],
): StepFormula {
  const formula = new StepFormula(form)
  const heights = heightsOf(form)
  const unknowns = heights.map((height, k) =>
    formula.unknown({ letter: 'phi', component: k }, height === 0 ? guesses[k] : 0),
  )
  const phi = unknowns.map(({ symbol }) => symbol)
  const values = integratedTerms(form, phi, (order, k) =>
    formula.remember({ kind: 'lubich', order, generating, fit }, phi[k], ZERO).on(phi[k]),
  )
  // After a jump φ changes far more than u does, so the safe guess is the φ that leaves u as it is.
  for (const [k, { plain }] of form.components.entries()) {
    const [u, { name }] = [values[plain], phi[k]]
    if (heights[k] > 0 && heights[k] < 2)
      unknowns[k].guess = div(sub(formula.carried[k].symbol, substitute(u, [[name, ZERO]])), differentiate(u, name))
  }
  formula.stages.push(formula.stage(unknowns, formula.point(values)))
  formula.finish(values)
  return formula
}

/** The powers on which the rule is made exact. A power t^γ in φ that it misses leaves an error of order γ + `gain`. */
function chooseStart(
  form: SteppingForm,
  order: number,
  { steps, corrections }: MultistepOptions,
): { fit?: PowerFit; warnings: string[] } {
  const heights = heightsOf(form)
  const needsMemory = form.terms.some(({ component, height }) => height !== heights[component])
  if (corrections === 0 || !needsMemory) return { warnings: [] }
  const gain = Math.min(1, ...heights)
  const bound = corrections ? Number.POSITIVE_INFINITY : order - gain
  const start = startingExponents(form, bound)
  const lowest = (list: Exponents): Exponents =>
    list.filter((exponent) => isBelow(exponent, bound)).slice(0, Math.min(steps, corrections ?? steps))
  // For D^alpha u = f(t, u) Lubich takes every i + j alpha, whether or not f holds t. So do we, where doubles allow.
  const isSingleTerm = form.terms.every(({ component, height }) => height === 0 || height === heights[component])
  const lattice = lowest(unionOf(...Array.from({ length: order }, (_, i) => shifted(start.exponents, i))))
  const takesLattice = isSingleTerm && gain < 1 && powerFit(lattice)?.exponents.length === lattice.length
  const wanted = takesLattice ? lattice : lowest(start.exponents)
  // A power that the order does not need is kept only while the first nodes show it above their round-off.
  const fit = powerFit(wanted, (exponent) => (isBelow(exponent + gain, order) ? 0 : steps ** exponent))
  const used = fit?.exponents.length ?? 0
  const warnings = singularStartWarnings(form, order, start)
  if (used < wanted.length && isBelow(wanted[used] + gain, order))
    warnings.unshift(
      `Doubles allow only ${countOf(used, 'starting weight')} here, so near the start the order may fall from ${order} to ${shortNumber(wanted[used] + gain)}.`,
    )
  return { fit, warnings }
}

/** The integral of the powers that fit φ at the first nodes. */
function singularPart(
  { form, stages }: StepFormula,
  { grid, early }: Trajectory,
  fit: PowerFit,
  k: number,
): SingularPart {
  const a = heightsOf(form)[k]
  const { name } = stages[0].unknowns[k].symbol
  const coefficients = fitPowers(
    fit,
    Float64Array.from(fit.exponents, (_, j) => early(name, j + 1)),
  )
  return fit.exponents.map((power, j) => ({
    coefficient: coefficients[j] * grid.h ** a * gammaRatio(power + 1, power + 1 + a),
    exponent: power + a,
  }))
}
