import { approximationOf } from '../../engines/march/approximation.js'
import { heightsOf, type SteppingForm, steppingForm } from '../../engines/march/form/form.js'
import { integratedTerms } from '../../engines/march/form/integrated.js'
import { type MemoryTerm, type Stage, StepFormula, type Unknown } from '../../engines/march/step/formula.js'
import { runFormula } from '../../engines/march/step/run-formula.js'
import { adamsRegion } from '../../engines/march/watch/regions.js'
import { LefflerError } from '../../error.js'
import type { Node } from '../../expr/node.js'
import { ifDefined, ZERO } from '../../expr/tree/arithmetic.js'
import { evaluate } from '../../expr/values/evaluate.js'
import { reciprocalGamma } from '../../special/gamma.js'
import { defineMethod } from '../method.js'
import { firstGuesses, STEPS, withConstantOrders, withTwiceTheSteps } from './steps.js'

export const pece = defineMethod({
  name: 'pece',
  summary: 'the Adams predictor-corrector, for initial value problems of constant order that are not stiff',
  source: 'Diethelm, Ford and Freed 2002',
  convergence: 'order min(2, 1 + alpha)',
  options: { steps: STEPS },
  refusal(problem) {
    const form = withConstantOrders(steppingForm(problem))
    if (heightsOf(form).some((height) => height < 0)) return 'it is an integral equation of the first kind'
    const isSingular = form.components.some(({ initial, powers }) => !initial && powers.length > 0)
    return isSingular ? 'its solution is infinite at the start' : undefined
  },
  async solve(problem, { steps }, run) {
    const form = steppingForm(problem)
    const { formula, first } = adamsFormula(form, firstGuesses(form, run.guess))
    const stability = { region: adamsRegion, cure: 'take more steps, or use gear' }
    const order = 1 + Math.min(1, ...formula.memories.map(({ rule }) => evaluate(rule.order)))
    const trajectory = await runFormula(formula, { ...run, steps, order, stability })
    return approximationOf(form, trajectory, 4, (k) => {
      const exponent = heightsOf(form)[k]
      const slope = trajectory.early(first[k].symbol.name, 0)
      return [{ exponent, coefficient: slope * trajectory.grid.h ** exponent * reciprocalGamma(exponent + 1) }]
    })
  },
  plan(problem, { steps }) {
    const form = steppingForm(problem)
    return { kind: 'steps', family: { name: 'adams' }, formula: adamsFormula(form, firstGuesses(form)).formula, steps }
  },
  refine: withTwiceTheSteps,
})

/** Predict by rectangles, evaluate φ, correct by trapezoids, and evaluate φ again. `first` is φ at the start. */
function adamsFormula(form: SteppingForm, guesses: readonly number[]): { formula: StepFormula; first: Unknown[] } {
  const formula = new StepFormula(form)
  const newUnknowns = (): Unknown[] =>
    heightsOf(form).map((height, k) => formula.unknown({ letter: 'phi', component: k }, height === 0 ? guesses[k] : 0))
  const [first, predicted, corrected] = [newUnknowns(), newUnknowns(), newUnknowns()]
  const stage = (
    unknowns: readonly Unknown[],
    integral: (order: Node, k: number) => Node,
  ): { values: Node[]; stage: Stage } => {
    const values = integratedTerms(
      form,
      unknowns.map(({ symbol }) => symbol),
      integral,
    )
    return { values, stage: formula.stage(unknowns, formula.point(values)) }
  }
  const remember = (kind: 'rectangle' | 'trapezoid', order: Node, k: number): MemoryTerm =>
    formula.remember({ kind, order }, corrected[k].symbol, first[k].symbol)

  const predictor = stage(predicted, (order, k) => remember('rectangle', order, k).past)
  const corrector = stage(corrected, (order, k) => remember('trapezoid', order, k).on(predicted[k].symbol))
  formula.opening = ifDefined(() => stage(first, () => ZERO).stage)
  if (!formula.opening)
    throw new LefflerError(
      'diverged',
      'the equations divide by zero at the initial values, where pece takes them; use auto, or write the limit with piecewise',
    )
  formula.stages.push(predictor.stage, corrector.stage)
  formula.finish(corrector.values)
  return { formula, first }
}
