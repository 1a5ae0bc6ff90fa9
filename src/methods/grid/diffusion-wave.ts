import { BACKEND_NAMES } from '../../backends/name.js'
import { powerWeights } from '../../derive/weights/doubles.js'
import { gearGenerating } from '../../derive/weights/generating.js'
import { l1Weight } from '../../derive/weights/l1.js'
import { gridForm } from '../../engines/grid/form/form.js'
import { STEP, waveLevel } from '../../engines/grid/level-formula.js'
import { LOW_ORDER_ACCURACY, tailOf } from '../../engines/grid/memory/weights.js'
import { onOldLevel } from '../../engines/grid/passes/time-levels.js'
import { runOnGrid } from '../../engines/grid/run.js'
import { threeLevelScheme, type WaveRule, waveLoad } from '../../engines/grid/schemes/three-level.js'
import { waveEquations } from '../../engines/grid/schemes/wave-form.js'
import { add, div, isZero, num, pow, TWO } from '../../expr/tree/arithmetic.js'
import { gamma } from '../../special/gamma.js'
import { zeta } from '../../special/zeta.js'
import { defineMethod } from '../method.js'
import { choice, optional, whole } from '../options.js'
import { INTERVALS, meshOf, stepFactor, twiceTheIntervals } from './mesh.js'

/** With no `steps`, there are at least this many for each interval. */
const STEPS_PER_INTERVAL = 8

export const diffusionWave = defineMethod({
  name: 'diffusion-wave',
  summary: 'explicit three-level schemes on a box, for equations of an order in time between 1 and 2',
  source:
    'Lukashchuk and Kostrigin, "Numerical solution of diffusion-wave equations of fractional order on cluster systems"',
  convergence: 'order 2 in space; in time, order alpha with l1 and 1 with grunwald',
  options: {
    n: INTERVALS,
    steps: optional(whole('the number of equal time steps, enough to be stable if not given', 0)),
    scheme: choice('the time formula', ['l1', 'grunwald']),
  },
  backends: BACKEND_NAMES,
  refusal(problem) {
    waveEquations(gridForm(problem))
    return undefined
  },
  solve(problem, { n, steps, scheme }, run) {
    const mesh = meshOf(gridForm(problem), n)
    return runOnGrid(mesh, threeLevelScheme(mesh, waveEquations(mesh.form), scheme === 'l1' ? l1Rule : grunwaldRule), {
      ...run,
      steps: steps ?? STEPS_PER_INTERVAL * Math.max(...mesh.intervals),
      mayAddSteps: steps === undefined,
    })
  },
  plan(problem, { n, steps, scheme }) {
    const mesh = meshOf(gridForm(problem), n)
    const [equations, name] = [waveEquations(mesh.form), `wave-${scheme}` as const]
    const loads = equations.map((equation, k) => {
      const { limit } = (scheme === 'l1' ? l1Rule : grunwaldRule)(equation.alpha)
      const ofInner = div(pow(STEP, equation.order), num(4 * limit))
      return onOldLevel(waveLoad(mesh, equation, k, ofInner, div(pow(STEP, TWO), num(4))))
    })
    const [{ inner, outer }, ...others] = equations
    const rate =
      others.length === 0 && (isZero(inner) || isZero(outer)) ? mesh.discretise(add(inner, outer)) : undefined
    const formula = waveLevel(mesh, equations, name)
    return { kind: 'grid', family: { name }, mesh, formula, steps, isExplicit: true, loads, rate }
  },
  refine({ n, steps, scheme }, problem) {
    const form = gridForm(problem)
    const factor = stepFactor(form, Math.min(...waveEquations(form).map(({ alpha }) => alpha)))
    return { scheme, n: twiceTheIntervals(n, problem), steps: steps && Math.ceil(factor * steps) }
  },
})

/** The weights are the Taylor coefficients of (1 - z)^(2 - alpha). */
function grunwaldRule(alpha: number): WaveRule {
  return {
    firstStep: 1,
    limit: 2 ** (alpha - 2),
    weights(steps) {
      const weights = powerWeights(gearGenerating(1), 2 - alpha, steps)
      const factor = (s: number): number => (Math.expm1(s) / s) ** (2 - alpha)
      return {
        at: (m, l) => weights[m - l],
        pinned: 0,
        tail: tailOf({ mu: alpha - 2, weights, factor }, LOW_ORDER_ACCURACY),
      }
    },
  }
}

/**
 * The L1 formula, with its differences of F folded into the weights. The paper has no first step: this one cancels
 * the error of order alpha - 1 that the singular u_tt would leave. The limit is the sharp one, not the paper's.
 */
export function l1Rule(alpha: number): WaveRule {
  const g = alpha - 1
  const a = (lag: number): number => (lag < 0 ? 0 : l1Weight(1 - g, lag) / gamma(alpha))
  return {
    firstStep: -zeta(1 - g) / gamma(g),
    limit: gamma(alpha) / (4 * (1 - 2 ** alpha) * zeta(-g)),
    weights(steps) {
      const weights = new Float64Array(steps).map((_, lag) => a(lag) - a(lag - 1))
      const factor = (s: number): number => ((2 * Math.sinh(s / 2)) / s) ** 2
      return {
        at: (m, l) => (l === 0 ? m ** (g - 1) / gamma(g) - a(m - 1) : weights[m - l]),
        pinned: 1,
        tail: tailOf({ mu: g - 1, weights, factor }, LOW_ORDER_ACCURACY),
      }
    },
  }
}
