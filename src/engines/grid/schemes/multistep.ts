/** Gear's formulas on a grid, in differential form, with starting weights. */

import { consistencyOrder, type Generating } from '../../../derive/weights/generating.js'
import { outside } from '../../../error.js'
import { dependsOn } from '../../../expr/tree/search.js'
import { complex } from '../../../number/complex.js'
import { timeOf } from '../../../problem/forms/initial-value.js'
import type { Problem } from '../../../problem/problem.js'
import { readProblem } from '../../../problem/read.js'
import { countOf, shortNumber } from '../../../wording.js'
import { type Exponents, isBelow } from '../../march/form/exponents.js'
import { type PowerFit, powerFit } from '../../march/memory/starting-weights.js'
import { multistepRegion } from '../../march/watch/regions.js'
import type { GridPlan } from '../../plan.js'
import { startingPowers } from '../form/exponents.js'
import { type GridForm, gridForm } from '../form/form.js'
import { multistepLevel } from '../level-formula.js'
import { multistepRule } from '../memory/multistep-rule.js'
import { Mesh } from '../mesh.js'
import type { GridScheme } from '../run.js'
import { IMPLICIT_COST, ImplicitStepper } from './implicit.js'

/** The start is solved by iteration, whose error the condition number of the fit magnifies. It is tuned. */
const WORST_CONDITION = 1e7

export function checkConstantOrders({ equations, time }: GridForm): void {
  if (equations.some(({ terms }) => terms.some(({ order }) => dependsOn(order, time.name))))
    throw outside('it has a variable order')
}

/** A power t^σ that the rule misses leaves an error of order σ near the start, or σ + 1 - a for an order a above 1. */
export function gearScheme(
  mesh: Mesh,
  generating: Generating,
  steps: number,
  corrections?: number,
): GridScheme & { readonly fits: readonly (PowerFit | undefined)[] } {
  const order = consistencyOrder(generating)
  const terms = mesh.form.equations.flatMap((equation) => equation.terms)
  const highest = Math.max(0, ...terms.map(({ height }) => height))
  const loss = Math.max(0, highest - 1)
  const bound = corrections ? corrections + order + highest : order + loss
  const powers = startingPowers(mesh, bound)
  const wanted = (exponents: Exponents): Exponents =>
    exponents.filter((power) => isBelow(power, bound)).slice(0, Math.min(steps, corrections ?? steps))
  const fitOf = (exponents: Exponents): PowerFit | undefined =>
    powerFit(wanted(exponents), () => 1 / (Number.EPSILON * WORST_CONDITION))
  const fits = new Map(terms.map((term) => [term, fitOf(powers.ofInput(term))]))
  const used = terms.map((term) => fits.get(term)?.exponents.length ?? 0)
  const coupled = Math.max(0, ...used)

  const warnings: string[] = []
  const missed = Math.min(...terms.map((term, k) => wanted(powers.ofInput(term))[used[k]] ?? bound)) - loss
  if (isBelow(missed, order))
    warnings.push(
      `A grid allows only ${countOf(coupled, 'starting weight')} here, so near the start the order may fall from ${order} to ${shortNumber(missed)}.`,
    )
  if (powers.irregular && corrections !== 0)
    warnings.push(
      `The equations are singular at the start in a way that starting weights cannot follow, so the order is below ${order}.`,
    )
  if (!isStableOnDiffusion(generating, highest, steps))
    warnings.push(
      `This formula lets some modes of a fine grid grow at the order ${shortNumber(highest)}, so the values may be far off; use the Gear formula of order 2.`,
    )
  return {
    reading: { points: order + 2, fit: fitOf(powers.unknowns.filter((power) => isBelow(0, power))) },
    fits: [...fits.values()],
    cost: IMPLICIT_COST,
    warnings,
    stats: { order, corrections: coupled },
    start: (grid) =>
      new ImplicitStepper(grid, {
        coupled,
        ruleOf: (term) => multistepRule(mesh.form, term, { generating, fit: fits.get(term), coupled }, grid.times),
      }),
  }
}

/** The starting weights of a problem with symbols are those of its typical values. */
export function gearPlan(mesh: Mesh, generating: Generating, steps: number, corrections?: number): GridPlan {
  const { problem, typical } = mesh.form
  const numeric = (): Problem => readProblem(problem.text, new Map([...problem.set, ...typical]))
  const sample = typical.size > 0 ? new Mesh(gridForm(numeric()), mesh.intervals) : mesh
  const { fits, warnings } = gearScheme(sample, generating, steps, corrections)
  const formula = multistepLevel(mesh, generating, fits, timeOf(problem).from)
  return { kind: 'grid', family: { name: 'multistep', generating }, mesh, formula, isExplicit: false, warnings }
}

/** The eigenvalues of diffusion on a grid fill much of the negative axis. */
function isStableOnDiffusion(generating: Generating, order: number, steps: number): boolean {
  const region = multistepRegion(generating)
  const samples = Array.from({ length: 61 }, (_, k) => complex(-(10 ** (k / 10 - 3))))
  return order <= 1 || samples.every((mu) => region(mu, order, steps))
}
