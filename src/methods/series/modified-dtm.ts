import { boundaryForm, VARIANTS } from '../../derive/series/transform/sweeps.js'
import { TransformSeries } from '../../derive/series/transform/transform-series.js'
import { defineMethod } from '../method.js'
import { choice, whole } from '../options.js'
import { bestApproximation } from './approximation.js'

export const VARIANT = choice('the repaired sweep, or the published one', VARIANTS)

export const modifiedDtm = defineMethod({
  name: 'modified-dtm',
  summary: 'the differential transform in x between two boundary values, for equations u_xx = G',
  source: 'Nayar and Phiri 2024, with the sweep repaired',
  convergence: 'geometric while each mode in time is slower than (pi/L)^2',
  symbolic: true,
  backends: ['js'],
  options: { terms: whole('the degree in x', 12, { most: 60 }), variant: VARIANT },
  refusal: (problem) => void boundaryForm(problem),
  solve: (problem, { terms, variant }, run) => bestApproximation(new TransformSeries(problem, terms, variant), run),
  refine: ({ terms, variant }) => ({ terms: terms + 2, variant }),
})
