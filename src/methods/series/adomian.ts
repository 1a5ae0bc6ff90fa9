import { adomianSeries, analyticForm } from '../../derive/series/time/time-series.js'
import { defineMethod } from '../method.js'
import { whole } from '../options.js'
import { bestApproximation } from './approximation.js'

export const adomian = defineMethod({
  name: 'adomian',
  summary: "the sum of Adomian's components u_0 + u_1 + ..., for analytic initial value problems",
  source: "Adomian's decomposition method",
  convergence: 'geometric near the start',
  symbolic: true,
  backends: ['js'],
  options: { terms: whole('keep the components u_0 to u_N', 10, { least: 0, most: 200 }) },
  refusal: (problem) => void analyticForm(problem),
  solve: (problem, { terms }, run) => bestApproximation(adomianSeries(problem, terms), run),
  refine: ({ terms }) => ({ terms: Math.ceil(1.25 * terms) + 2 }),
})
