import {
  consistencyOrder,
  type Generating,
  gearGenerating,
  HIGHEST_GEAR_ORDER,
} from '../../derive/weights/generating.js'
import { readGenerating } from '../../derive/weights/read.js'
import { checkConstantOrders, gearPlan, gearScheme } from '../../engines/grid/schemes/multistep.js'
import { steppingForm } from '../../engines/march/form/form.js'
import { isZeroStable, multistepRegion } from '../../engines/march/watch/regions.js'
import { LefflerError } from '../../error.js'
import { alsoOnGrids } from '../grid/stepping.js'
import { choice, optional, text, whole } from '../options.js'
import { multistepPlan, solveByMultistep } from './multistep.js'
import { OSCILLATOR_SCHEMES, oscillatorPlan, solveOscillator } from './oscillator.js'
import { STEPS, withConstantOrders, withTwiceTheSteps } from './steps.js'

const DEFAULT_ORDER = 2

export const gear = alsoOnGrids(
  {
    name: 'gear',
    summary: 'fractional powers of the Gear (BDF) formulas, for initial value problems of constant order',
    source: 'Galucio, Deü, Mengué and Dubois 2006; Lubich 1986',
    convergence: 'order 1 to 6, as chosen',
    options: {
      steps: STEPS,
      order: optional(
        whole(`the order of the formula, ${DEFAULT_ORDER} if not given`, 0, { most: HIGHEST_GEAR_ORDER }),
      ),
      corrections: optional(whole('the number of starting weights, automatic if not given', 0, { least: 0, most: 16 })),
      scheme: optional(choice('an integrator for second-order equations', OSCILLATOR_SCHEMES)),
      generating: text('a rational generating function of z, in place of the Gear formula', 'EXPR'),
    },
    refusal(problem) {
      withConstantOrders(steppingForm(problem))
      return undefined
    },
    solve(problem, { steps, order, corrections, scheme, generating: typed }, run) {
      const form = steppingForm(problem)
      const generating = formulaOf(typed, order)
      checkCorrections(scheme, corrections)
      if (scheme) return solveOscillator(form, { steps, generating, scheme }, run)
      // The first two Gear formulas are A-stable.
      const isAlwaysStable = typed === undefined && consistencyOrder(generating) <= 2
      const stability = {
        region: multistepRegion(generating),
        cure: 'use the Gear formula of order 2, or many more steps',
      }
      return solveByMultistep(
        form,
        { steps, generating, corrections, stability: isAlwaysStable ? undefined : stability },
        run,
      )
    },
    plan(problem, { steps, order, corrections, scheme, generating: typed }) {
      const [form, generating] = [steppingForm(problem), formulaOf(typed, order)]
      checkCorrections(scheme, corrections)
      if (scheme) return oscillatorPlan(form, { steps, generating, scheme })
      return multistepPlan(form, { steps, generating, corrections })
    },
    refine: withTwiceTheSteps,
  },
  {
    check: checkConstantOrders,
    scheme: (mesh, options) => gearScheme(mesh, formulaOnGrid(options), options.steps, options.corrections),
    plan: (mesh, options) => gearPlan(mesh, formulaOnGrid(options), options.steps, options.corrections),
  },
)

function checkCorrections(scheme: string | undefined, corrections: number | undefined): void {
  if (scheme && corrections)
    throw new LefflerError('problem', `${scheme} uses no starting weights; leave out corrections`)
}

function formulaOnGrid(options: {
  readonly scheme?: string
  readonly generating?: string
  readonly order?: number
}): Generating {
  const { scheme, generating, order } = options
  if (scheme) throw new LefflerError('problem', `${scheme} does not run on a grid; leave out scheme`)
  return formulaOf(generating, order)
}

function formulaOf(typed: string | undefined, order: number | undefined): Generating {
  if (typed === undefined) return gearGenerating(order ?? DEFAULT_ORDER)
  const refuse = (reason: string): never => {
    throw new LefflerError('problem', reason)
  }
  if (order !== undefined) refuse('a generating function has an order of its own; give order or generating, not both')
  const generating = readGenerating(typed)
  if (consistencyOrder(generating) === 0)
    refuse('this generating function is no first derivative; d(exp(-h)) must be h + O(h^2), as for 1 - z')
  if (!isZeroStable(generating))
    refuse('this generating function has a zero or a pole in |z| < 1, so its weights grow; use one that has none')
  return generating
}
