/** Newmark's and Heun's integrators for M u'' + C D^alpha u + K u = f, and for any other equation of order 2. */

import type { Generating } from '../../derive/weights/generating.js'
import type { Approximation } from '../../engines/approximation.js'
import { approximationOf } from '../../engines/march/approximation.js'
import { heightsOf, type SteppingForm } from '../../engines/march/form/form.js'
import { integratedTerms } from '../../engines/march/form/integrated.js'
import { knownPart } from '../../engines/march/form/powers.js'
import { StepFormula, type Unknown } from '../../engines/march/step/formula.js'
import { runFormula } from '../../engines/march/step/run-formula.js'
import { heunRegion, verletRegion } from '../../engines/march/watch/regions.js'
import type { StepPlan } from '../../engines/plan.js'
import { LefflerError } from '../../error.js'
import type { Node } from '../../expr/node.js'
import { add, HALF, mul, neg, num, ONE, sub, ZERO } from '../../expr/tree/arithmetic.js'
import type { Run } from '../method.js'

export const OSCILLATOR_SCHEMES = ['newmark', 'heun', 'heun-published'] as const

interface OscillatorOptions {
  readonly steps: number
  readonly generating: Generating
  readonly scheme: (typeof OSCILLATOR_SCHEMES)[number]
}

/** The displacement v and the velocity q, both less their initial parts, and the acceleration a. */
type Motion = Readonly<Record<'v' | 'q' | 'a', Node>>

export async function solveOscillator(
  form: SteppingForm,
  options: OscillatorOptions,
  run: Run,
): Promise<Approximation> {
  const { steps, scheme } = options
  const { formula } = oscillatorPlan(form, options)
  const region = scheme === 'heun' ? verletRegion : heunRegion
  const stability = scheme === 'newmark' ? undefined : { region, cure: 'take more steps, or use newmark' }
  return approximationOf(form, await runFormula(formula, { ...run, steps, order: 2, stability }), 4)
}

export function oscillatorPlan(form: SteppingForm, options: OscillatorOptions): StepPlan {
  const { steps, scheme, generating } = options
  if (heightsOf(form).some((height) => height !== 2))
    throw new LefflerError(
      'unsupported',
      `${scheme} needs the highest derivative of each unknown to be the second; leave out scheme`,
    )
  return { kind: 'steps', family: { name: scheme, generating }, formula: oscillatorFormula(form, options), steps }
}

function oscillatorFormula(form: SteppingForm, { generating, scheme }: OscillatorOptions): StepFormula {
  const formula = new StepFormula(form)
  const { h } = formula
  const newUnknowns = (): Unknown[] =>
    form.components.map((_, component) => formula.unknown({ letter: 'a', component }))
  const [first, trial, last] = [newUnknowns(), newUnknowns(), newUnknowns()]
  const carried = first.map(({ symbol }, component) => ({
    v: formula.carry({ letter: 'v', component }, ZERO),
    q: formula.carry({ letter: 'q', component }, ZERO),
    a: formula.carry({ letter: 'a', component }, symbol),
  }))
  const old = carried.map(({ v, q, a }): Motion => ({ v: v.symbol, q: q.symbol, a: a.symbol }))

  // Newmark's rule averages the old and the new acceleration, and Heun's takes a trial one in place of the new.
  const next = old.map(({ v, q, a }, k): Motion => {
    const both = add(a, (scheme === 'newmark' ? last : trial)[k].symbol)
    const bend = scheme === 'newmark' ? mul(num(1, 4), h, h, both) : mul(HALF, h, h, a)
    return { v: add(v, mul(h, q), bend), q: add(q, mul(HALF, h, both)), a: last[k].symbol }
  })

  // A fractional term is a Gear power of v, or of q if its order is above 1.
  const readers = form.terms.map(({ component, order, height }): ((motion: Motion) => Node) => {
    const part = height === 2 ? 'a' : height >= 1 ? 'q' : 'v'
    if (Number.isInteger(height) && height >= 0) return (motion) => motion[part]
    const rule = { kind: 'lubich', order: part === 'q' ? sub(ONE, order) : neg(order), generating } as const
    const memory = formula.remember(rule, next[component][part], ZERO)
    return (motion) => memory.on(motion[part])
  })
  const termsAt = (motions: readonly Motion[]): Node[] =>
    form.terms.map((term, k) => add(knownPart(form, term), readers[k](motions[term.component])))

  const accelerations = first.map(({ symbol }) => symbol)
  formula.opening = formula.stage(first, formula.point(integratedTerms(form, accelerations, () => ZERO)))
  if (scheme !== 'newmark') {
    const predicted = old.map(
      ({ v, q, a }, k): Motion => ({
        v: scheme === 'heun' ? next[k].v : add(v, mul(h, q)),
        q: add(q, mul(h, a)),
        a: trial[k].symbol,
      }),
    )
    formula.stages.push(formula.stage(trial, formula.point(termsAt(predicted))))
  }
  const values = termsAt(next)
  formula.stages.push(formula.stage(last, formula.point(values)))
  for (const [k, motion] of carried.entries())
    for (const part of ['v', 'q', 'a'] as const) motion[part].next = next[k][part]
  formula.finish(values)
  return formula
}
