/** How far the solution can be trusted, and how the method converges. */

import { type Convergence, measureConvergence } from '../../../analysis/converge.js'
import { exactValues, whereDefined } from '../../../analysis/exact-values.js'
import type { Approximation } from '../../../engines/approximation.js'
import { auto } from '../../../methods/auto/index.js'
import { estimateError, largestGaps, largestSizes, valuesOf } from '../../../methods/estimate.js'
import { createMonitor } from '../../../monitor.js'
import { probePoints, valueNames } from '../../../problem/points.js'
import type { Problem } from '../../../problem/problem.js'
import { nameFormula, numberFormula } from '../../formula.js'
import { MOST_CURVES } from '../../plot/colours.js'
import { convergenceFigure } from '../../plot/figures/convergence.js'
import { solutionFigure } from '../../plot/figures/solution.js'
import { convergenceTable, convergenceWarnings } from '../../results/convergence.js'
import { type Block, figure, methodLabel, type Phrase, paragraph, table, warning } from '../document.js'
import { listed } from './problem.js'
import { shownScheme } from './scheme.js'
import { attempt, type Study } from './study.js'

/** The largest error of each value, if it can be had, and what the report says of it. */
export interface Accuracy {
  errors?: ArrayLike<number>
  readonly blocks: Block[]
}

/** An error below this share of the values is all rounding, and not worth a figure. */
const ROUNDING = 1e-14

export async function accuracyOf(study: Study, solution: Approximation): Promise<Accuracy> {
  const accuracy: Accuracy = { blocks: [] }
  const state: Wording = (opening, errors) => {
    accuracy.errors ??= errors
    return paragraph(opening, ...errorPhrase(study.problem, errors), '.')
  }
  if (solution.error) accuracy.blocks.push(state('The largest error is estimated at ', solution.error))
  // Refinement costs two finer solves, so it is spared where the exact solution gives the true error.
  const measure = (): Block[] | Promise<Block[]> =>
    againstExact(study.problem, solution, state) ?? byRefinement(study, solution, state)
  accuracy.blocks.push(...(await attempt('The error', measure)))
  return accuracy
}

/** Words a finding. The errors of the first one are those that the report goes by. */
type Wording = (opening: string, errors: ArrayLike<number>) => Block

function againstExact(problem: Problem, solution: Approximation, state: Wording): Block[] | undefined {
  const exact = exactValues(problem)
  if (!exact) return undefined
  const points = whereDefined(exact, probePoints(problem, solution.times))
  const [gaps, sizes] = [largestGaps(valuesOf(solution), exact, points), largestSizes(exact, points)]
  const isVisible = gaps.some((gap, k) => gap > ROUNDING * sizes[k])
  return [
    state(`Against the exact solution, the largest error at ${points.length} points is `, gaps),
    ...(isVisible ? [figure(solutionFigure(problem, solution, 'error'))] : []),
  ]
}

async function byRefinement(
  { problem, request, options, inTime }: Study,
  solution: Approximation,
  state: Wording,
): Promise<Block[]> {
  if (solution.error || options.estimate === false) return []
  const { error, warnings } = await inTime((signal) => {
    const run = { ...request.run, times: solution.times, monitor: createMonitor({ signal }) }
    return estimateError(solution, problem, { ...request, run })
  })
  return [state('From two finer solves, the largest error is estimated at ', error), ...warnings.map(warning)]
}

export async function convergenceBlocks(study: Study): Promise<Block[]> {
  const { problem, solution, inTime } = study
  const { method, options } = shownScheme(study) ?? { method: auto, options: study.options }
  // With nothing to compare it with, a ladder of tolerances would only repeat the estimate. In a plane or a box, a
  // reference solution is too dear to compute unasked.
  const isSkipped = method === auto || (problem.variables.length > 2 && !study.hasNamedParts)
  if (isSkipped && !exactValues(problem)) return []
  const given = { ...options, method: method.name, estimate: undefined, times: undefined }
  const result = await inTime((signal) => measureConvergence(problem, { ...given, signal }))
  const said = solution?.approximation.warnings ?? []
  const warningsOf = (shown: Convergence): Block[] =>
    convergenceWarnings(shown).flatMap((text) => (said.includes(text) ? [] : warning(text)))
  const errors = result.methods[0].rows.flatMap(({ error }) => error || [])
  // Where auto is already at rounding for the loosest tolerance, there is no convergence to show.
  if (errors.length < 2 || (method === auto && errors[0] <= 100 * errors[errors.length - 1]))
    return warningsOf({ ...result, warnings: [] })
  const against = result.reference === 'exact' ? 'the exact solution' : 'an adaptive solution at a tight tolerance'
  const label = methodLabel(method.name)
  return [
    paragraph('The convergence of ', label, ` is measured against ${against}.`),
    table(convergenceTable(result), 'Largest errors, observed orders and times of ', label, '.'),
    figure(convergenceFigure(result)),
    ...warningsOf(result),
  ]
}

/** "1e-9 in u and 2e-9 in v"; of many values, the largest alone. */
function errorPhrase(problem: Problem, errors: ArrayLike<number>): Phrase {
  const all = valueNames(problem).map((name, k) => ({ name, error: errors[k] }))
  const shown = all.length > MOST_CURVES ? all.sort((a, b) => b.error - a.error).slice(0, 1) : all
  return listed(shown.map(({ name, error }) => [numberFormula(error, 2), ' in ', nameFormula(name)]))
}
