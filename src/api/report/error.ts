/** How far the solution can be trusted, and how the method converges. */
import { exactValues } from '../../analysis/exact-values.js'
import type { Approximation } from '../../engines/approximation.js'
import { createMonitor } from '../../engines/monitor.js'
import { estimateError, largestGaps } from '../../methods/estimate.js'
import { probePoints, valueNames } from '../../problem/points.js'
import type { Problem } from '../../problem/problem.js'
import { convergenceFailures, convergenceTable } from '../../render/convergence.js'
import { MOST_CURVES } from '../../render/plot/colours.js'
import { convergenceFigure } from '../../render/plot/convergence.js'
import { solutionFigure } from '../../render/plot/solution.js'
import {
  type Block,
  figure,
  methodLabel,
  type Phrase,
  paragraph,
  table,
  warning,
} from '../../render/report/document.js'
import { listed } from '../../render/report/problem.js'
import { nameFormula, numberFormula } from '../../render/table.js'
import { type ConvergeOptions, converge } from '../converge.js'
import { shownScheme } from './scheme.js'
import { attempt, type Study } from './study.js'

/** The largest error of each value, if it can be had, and what the report says of it. */
export interface Accuracy {
  errors?: ArrayLike<number>
  readonly blocks: Block[]
}

/** An error below this share of the values is all rounding, and not worth a figure. */
const ROUNDING = 1e-14

/** Refinement costs two finer solves, so it is spared where the exact solution gives the true error. */
export async function accuracyOf(study: Study, solution: Approximation): Promise<Accuracy> {
  const { problem, request, options, inTime } = study
  const accuracy: Accuracy = { blocks: [] }
  const stated = (opening: string, errors: ArrayLike<number>): Block => {
    accuracy.errors ??= errors
    return paragraph(opening, ...errorPhrase(problem, errors), '.')
  }
  const measure = async (): Promise<Block[]> => {
    const exact = exactValues(problem)
    if (exact) {
      const points = probePoints(problem, solution.times)
      const gaps = largestGaps((point) => solution.at(point), exact, points)
      const sizes = largestGaps(exact, () => gaps.map(() => 0), points)
      const figures = gaps.some((gap, k) => gap > ROUNDING * sizes[k])
        ? [solutionFigure(problem, solution, 'error')]
        : []
      return [
        stated(`Against the exact solution, the largest error at ${points.length} points is `, gaps),
        ...figures.map(figure),
      ]
    }
    if (solution.error || options.estimate === false) return []
    const { error, warnings } = await inTime((signal) =>
      estimateError(solution, request.method, problem, request.options, {
        ...request.run,
        times: solution.times,
        monitor: createMonitor({ signal }),
      }),
    )
    return [stated('From two finer solves, the largest error is estimated at ', error), ...warnings.map(warning)]
  }
  if (solution.error) accuracy.blocks.push(stated('The largest error is estimated at ', solution.error))
  accuracy.blocks.push(...(await attempt('The error', measure)))
  return accuracy
}

export async function convergenceBlocks(study: Study): Promise<Block[]> {
  const { subject, problem, request, inTime } = study
  const { estimate: _, times: __, ...options } = shownScheme(study) ?? study.options
  const method = options.method ?? request.method.name
  // With nothing to compare it with, a ladder of tolerances would only repeat the estimate.
  if (method === 'auto' && !exactValues(problem)) return []
  // In a plane or a box, a reference solution is too dear to compute unasked.
  if (problem.variables.length > 2 && !exactValues(problem) && !study.hasNamedParts) return []
  const result = await inTime((signal) => converge(subject, { ...options, method, signal } as ConvergeOptions))
  const errors = result.methods[0].rows.flatMap(({ error }) => error || [])
  // Where auto is already at rounding for the loosest tolerance, there is no convergence to show.
  const isMeasured = errors.length > 1 && (method !== 'auto' || errors[0] > 100 * errors[errors.length - 1])
  const against = result.reference === 'exact' ? 'the exact solution' : 'an adaptive solution at a tight tolerance'
  return [
    ...(isMeasured
      ? [
          paragraph('The convergence of ', methodLabel(method), ` is measured against ${against}.`),
          table(convergenceTable(result), 'Largest errors, observed orders and times of ', methodLabel(method), '.'),
          figure(convergenceFigure(result)),
        ]
      : []),
    ...[...convergenceFailures(result), ...result.warnings]
      .filter((text) => !study.solution?.warnings.includes(text))
      .map(warning),
  ]
}

/** "1e-9 in u and 2e-9 in v"; of many values, the largest alone. */
function errorPhrase(problem: Problem, errors: ArrayLike<number>): Phrase {
  const all = valueNames(problem).map((name, k) => ({ name, error: errors[k] }))
  const shown = all.length > MOST_CURVES ? all.sort((a, b) => b.error - a.error).slice(0, 1) : all
  return listed(shown.map(({ name, error }) => [numberFormula(error, 2), ' in ', nameFormula(name)]))
}
