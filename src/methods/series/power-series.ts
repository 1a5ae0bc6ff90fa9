import { analyticForm, powerSeries as derive } from '../../derive/series/time/time-series.js'
import { defineMethod } from '../method.js'
import { flag } from '../options.js'
import { approximationOf, bestApproximation, termsOption } from './approximation.js'

const USUAL_ORDERS = 20

export const powerSeries = defineMethod({
  name: 'power-series',
  summary: 'the generalised differential transform: a series in powers of t^alpha, for analytic initial value problems',
  source: 'the generalised differential transform; Padé approximants in t^alpha',
  convergence: 'geometric within its radius',
  symbolic: true,
  backends: ['js'],
  options: {
    terms: termsOption('keep the powers s^0 to s^N of the common step s', 20_000),
    pade: flag('return the diagonal Padé approximant, which reaches past the radius'),
  },
  refusal: (problem) => void analyticForm(problem),
  solve(problem, { terms, pade }, run) {
    const series = derive(problem, terms === undefined ? { terms: 0, orders: USUAL_ORDERS } : { terms, orders: 0 })
    return pade ? approximationOf(series.continued(), run) : bestApproximation(series, run)
  },
  refine: ({ terms = USUAL_ORDERS, pade }) => ({ terms: Math.ceil(1.5 * terms) + 4, pade }),
})
