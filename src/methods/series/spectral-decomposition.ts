import { ModeSeries } from '../../derive/series/spectral/mode-series.js'
import { rateEquation } from '../../derive/series/spectral/rate-equation.js'
import { defineMethod } from '../method.js'
import { bestApproximation, termsOption } from './approximation.js'

const USUAL_TERMS = 100

export const spectralDecomposition = defineMethod({
  name: 'spectral-decomposition',
  summary: 'a closed form in Mittag-Leffler modes about a fixed point, for D^alpha x = f(x); not the true solution',
  source: 'Turalska and West, "A search for a spectral technique to solve nonlinear fractional differential equations"',
  convergence: 'none: a gap of 1e-3 to 1e-1 stays',
  symbolic: true,
  backends: ['js'],
  options: { terms: termsOption('keep the modes 0 to N', 2000) },
  refusal: (problem) => void rateEquation(problem),
  solve: (problem, { terms }, run) =>
    bestApproximation(new ModeSeries(problem, terms ?? USUAL_TERMS, terms === undefined), run),
})
