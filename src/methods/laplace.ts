import { transformed } from '../derive/laplace/equations.js'
import { leadingPower } from '../derive/laplace/initial-terms.js'
import { residualsOf } from '../derive/laplace/residual.js'
import { expressionOf, type Response, responsesOf } from '../derive/laplace/solution.js'
import { CONVOLUTION_ERROR, holdsSeries, valuesOf } from '../derive/laplace/values.js'
import { FORMULA_DIGITS } from '../derive/series/formulas.js'
import type { Approximation } from '../engines/approximation.js'
import { LefflerError } from '../error.js'
import { isZero } from '../expr/arithmetic.js'
import { missingValue } from '../expr/evaluate.js'
import { toText } from '../expr/text.js'
import { axesOf } from '../problem/points.js'
import type { Problem } from '../problem/problem.js'
import { listOf } from '../wording.js'
import { defineMethod } from './method.js'

/** Relative to the size of an unknown: what the functions in doubles may lose, and what a quadrature may. */
const ROUNDING = { formula: 1e-13, convolution: CONVOLUTION_ERROR }
/** Parts of the domain at which an unknown's size is taken. They are uneven, to miss the zeros of a wave. */
const SAMPLES = [0, 0.013, 0.137, 0.414, 0.732, 1]

export const laplace = defineMethod({
  name: 'laplace',
  summary:
    'the exact solution in Mittag-Leffler functions, for linear initial value problems with constant coefficients',
  source: 'Podlubny 1999, Fractional Differential Equations, chapters 4 and 5',
  convergence: 'exact',
  symbolic: true,
  backends: ['js'],
  options: {},
  refusal: (problem) => void transformed(problem),
  solve: (problem) => solveExactly(problem),
})

function solveExactly(problem: Problem): Approximation {
  const system = transformed(problem)
  const { plane, start, initialTerms, presumed } = system
  const responses = responsesOf(system)
  const expressions = responses.map((response) => expressionOf(response, system))
  const warnings = initialTerms.check(responses.map(({ quotients }) => leadingPower(quotients, plane.assumptions)))
  if (presumed.length > 0) warnings.push(`The formula assumes ${listOf(presumed.map(toText))}.`)
  const stats = { form: formOf(responses) }
  const [symbol] = problem.symbols.keys()
  if (symbol)
    return { expressions, warnings, stats, at: () => missingValue(symbol), residual: () => missingValue(symbol) }

  const values = responses.map((response) => valuesOf(response, plane, start))
  let residuals: ((time: number) => number[]) | undefined
  const [{ from, to }] = axesOf(problem)
  // Each value of a convolution is a quadrature.
  const samples = responses.some(({ impulses }) => impulses.length > 0) ? SAMPLES.slice(-2) : SAMPLES
  const times = Number.isFinite(to) ? samples.map((part) => from + part * (to - from)) : undefined
  const error =
    times &&
    responses.map(
      ({ convolutions }, j) =>
        ROUNDING[isZero(convolutions) ? 'formula' : 'convolution'] * sizeOf(values[j], times, warnings),
    )
  return {
    expressions,
    warnings: [...new Set(warnings)],
    stats,
    error,
    at: ([time]) => values.map((value) => value(time)),
    residual([time]) {
      residuals ??= residualsOf(problem, system, responses)
      return residuals(time)
    },
  }
}

function formOf(responses: readonly Response[]): string {
  const forms = [
    responses.flatMap((each) => [each, ...each.impulses.map(({ impulse }) => impulse)]).some(holdsSeries)
      ? 'series'
      : 'closed',
    ...(responses.some(({ convolutions }) => !isZero(convolutions)) ? ['with a convolution'] : []),
    ...(responses.some(({ isRounded }) => isRounded) ? [`with roots to ${FORMULA_DIGITS} digits`] : []),
  ]
  return forms.join(' ')
}

/** The largest finite value at the times. The formula stands even where its numbers are out of reach. */
function sizeOf(value: (time: number) => number, times: readonly number[], warnings: string[]): number {
  let size = 0
  try {
    for (const time of times) size = Math.max(size, ...[Math.abs(value(time))].filter(Number.isFinite))
  } catch (error) {
    if (!(error instanceof LefflerError)) throw error
    warnings.push('The formula holds on the whole domain, but its values are out of reach on a part of it.')
  }
  return size
}
