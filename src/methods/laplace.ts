import { type Transformed, transformed } from '../derive/laplace/equations.js'
import { leadingPower } from '../derive/laplace/initial-terms.js'
import { residualsOf } from '../derive/laplace/residual.js'
import { type ResponseValues, valuesOf } from '../derive/laplace/response-values.js'
import { roundedPoles } from '../derive/laplace/rounded-poles.js'
import { expressionOf, type Response, responsesOf } from '../derive/laplace/solution.js'
import { holdsSeries } from '../derive/laplace/values.js'
import { FORMULA_DIGITS } from '../derive/series/formulas.js'
import type { Approximation } from '../engines/approximation.js'
import { LefflerError, outside } from '../error.js'
import type { Node } from '../expr/node.js'
import { toText } from '../expr/printing/text.js'
import { missingValue } from '../expr/values/evaluate.js'
import { axesOf } from '../problem/points.js'
import type { Problem } from '../problem/problem.js'
import { listOf } from '../wording.js'
import type { Work } from '../work.js'
import { perform } from '../work.js'
import { defineMethod } from './method.js'

/** Parts of the domain at which the error is estimated. They are uneven, to miss the zeros of a wave. */
const SAMPLES = [0.001, 0.013, 0.137, 0.414, 0.732, 1]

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
  solve: (problem, _, { monitor }) => perform(solveExactly(problem), monitor),
})

/** The formula of each unknown, with no values worked out. It is refused if a root would have to be rounded. */
export function exactFormulas(problem: Problem): Node[] {
  const system = transformed(problem)
  const responses = responsesOf(system, () => {
    throw outside('radicals do not give the roots of its characteristic polynomial')
  })
  checkStart(responses, system)
  return responses.map((response) => expressionOf(response, system))
}

/** Refuses, or warns of, initial values that the solution does not have. */
const checkStart = (responses: readonly Response[], { plane, initialTerms }: Transformed): string[] =>
  initialTerms.check(responses.map(({ quotients }) => leadingPower(quotients, plane.assumptions)))

function* solveExactly(problem: Problem): Work<Approximation> {
  const system = transformed(problem)
  const responses = responsesOf(system, roundedPoles)
  const expressions = responses.map((response) => expressionOf(response, system))
  const warnings = checkStart(responses, system)
  if (system.presumed.length > 0) warnings.push(`The formula assumes ${listOf(system.presumed.map(toText))}.`)
  const stats = { form: formOf(responses) }
  const [symbol] = problem.symbols.keys()
  if (symbol)
    return { expressions, warnings, stats, at: () => missingValue(symbol), residual: () => missingValue(symbol) }

  const values = responses.map((response) => valuesOf(response, system))
  let residuals: ((time: number) => number[]) | undefined
  const [{ from, to }] = axesOf(problem)
  // Each value of a convolution is a quadrature.
  const parts = responses.some(({ convolutions }) => convolutions.length > 0) ? SAMPLES.slice(-2) : SAMPLES
  const times = Number.isFinite(to) ? [from, ...parts.map((part) => from + part * (to - from))] : undefined
  const estimate = times && (yield* estimateErrors(values, times))
  if (estimate?.isPartial)
    warnings.push('The formula holds on the whole domain, but its values are out of reach on a part of it.')
  return {
    expressions,
    warnings,
    stats,
    error: estimate?.errors,
    at: ([time]) => values.map((each) => each.at(time).value),
    residual([time]) {
      residuals ??= residualsOf(problem, system, responses)
      return residuals(time)
    },
  }
}

function formOf(responses: readonly Response[]): string {
  const impulses = responses.flatMap(({ convolutions }) => convolutions.map(({ impulse }) => impulse))
  const inverses = [...responses, ...impulses]
  const forms = [
    inverses.some(holdsSeries) ? 'series' : 'closed',
    ...(impulses.length > 0 ? ['with a convolution'] : []),
    ...(inverses.some(({ isRounded }) => isRounded) ? [`with roots to ${FORMULA_DIGITS} digits`] : []),
  ]
  return forms.join(' ')
}

/** For each unknown, the largest error at those of the times that are in reach. */
function* estimateErrors(
  unknowns: readonly ResponseValues[],
  times: readonly number[],
): Work<{ errors: number[]; isPartial: boolean }> {
  const errors: number[] = []
  let isPartial = false
  for (const [j, { at, roundingNear }] of unknowns.entries()) {
    const samples: { time: number; value: number; error: number }[] = []
    try {
      for (const [k, time] of times.entries()) {
        yield (j + k / times.length) / unknowns.length
        samples.push({ time, ...at(time) })
      }
    } catch (error) {
      if (!(error instanceof LefflerError)) throw error
      isPartial = true
    }
    isPartial ||= samples.some(({ value }) => Number.isNaN(value))
    const finite = samples.filter(({ value }) => Number.isFinite(value))
    const largest = Math.max(0, ...finite.map(({ value }) => Math.abs(value)))
    errors.push(Math.max(0, ...finite.map(({ time, error }) => error + roundingNear(time, largest))))
  }
  return { errors, isPartial }
}
