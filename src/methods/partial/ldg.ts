import { conservationFormOf } from '../../engines/lines/discontinuous/form.js'
import { marchDiscontinuous } from '../../engines/lines/discontinuous/index.js'
import { spaceTimeOf } from '../../engines/lines/evolution.js'
import { featureBeyond } from '../../problem/traits/features.js'
import { defineMethod } from '../method.js'
import { choice, resolution, sizesAlong, whole, withTwiceTheCells } from '../options.js'
import { withTwiceTheSteps } from '../stepping/steps.js'

/**
 * Piecewise polynomials with no continuity. A Riesz derivative of order alpha is split into whole derivatives, with
 * alternating values on the interfaces, and a fractional integral of order 2 - alpha.
 */
export const ldg = defineMethod({
  name: 'ldg',
  summary: 'local discontinuous Galerkin for fractional KdV and Burgers equations, periodic or zero outside a box',
  source: 'Dwivedi and Sarkar, arXiv 2404.18069 (2024); Xu and Hesthaven for diffusion',
  convergence: 'order degree + 1 in space and 2 in time, for a smooth solution',
  options: {
    n: resolution('cells in each direction', 32, { least: 4 }),
    degree: whole('degree in each cell', 2, { least: 1, most: 6 }),
    steps: whole('the number of equal time steps', 256),
    variant: choice('how dispersion is split', ['dissipative', 'direct']),
  },
  refusal(problem) {
    spaceTimeOf(problem)
    return featureBeyond(problem, 'severalVariables', 'periodic', 'twoSided') ?? void conservationFormOf(problem)
  },
  solve(problem, { n, degree, steps, variant }, run) {
    const form = conservationFormOf(problem)
    const counts = sizesAlong(
      n,
      form.directions.map(({ name }) => name),
    )
    return marchDiscontinuous({ form, counts, degree }, { steps, splitting: variant }, run)
  },
  refine: (options) => withTwiceTheSteps(withTwiceTheCells(options)),
})
