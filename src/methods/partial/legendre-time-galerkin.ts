import { spaceTimeOf } from '../../engines/lines/evolution.js'
import { integratedFormOf } from '../../engines/lines/time-galerkin/form.js'
import { galerkinInTime } from '../../engines/lines/time-galerkin/index.js'
import { featureBeyond } from '../../problem/traits/features.js'
import { defineMethod } from '../method.js'
import { optional, resolution, sizesAlong, whole, withTwiceTheCells } from '../options.js'
import { beyondSecondOrder } from './refusals.js'

/** Intervals in each direction, in one, two and three dimensions. */
const DEFAULT_INTERVALS = [256, 96, 24]

/** One polynomial over the whole time interval at each node of a uniform grid. */
export const legendreTimeGalerkin = defineMethod({
  name: 'legendre-time-galerkin',
  summary: 'Legendre-Galerkin in time and central differences in space, for linear diffusion-wave equations on a box',
  source: 'Bandrowski, Karczewska and Rozmej, Int. J. Appl. Math. Comput. Sci. 20 (2010)',
  convergence: 'order 2 in space; in the modes, order 2 alpha + 1 at the last time and 2 alpha at the first',
  options: {
    n: optional(resolution('intervals in each direction', 0, { least: 2 })),
    modes: whole('the number of Legendre polynomials in time', 21, { most: 1000 }),
  },
  refusal(problem) {
    spaceTimeOf(problem)
    return (
      featureBeyond(problem, 'severalVariables', 'periodic') ??
      beyondSecondOrder(problem) ??
      void integratedFormOf(problem)
    )
  },
  solve(problem, { n, modes }, run) {
    const form = integratedFormOf(problem)
    const names = form.sides.map(({ name }) => name)
    return galerkinInTime(
      form,
      { intervals: sizesAlong(n ?? DEFAULT_INTERVALS[names.length - 1], names), modes },
      run.monitor,
    )
  },
  refine: ({ n, modes }, { variables }) =>
    withTwiceTheCells({ n: n ?? DEFAULT_INTERVALS[variables.length - 2], modes: Math.ceil(1.5 * modes) }),
})
