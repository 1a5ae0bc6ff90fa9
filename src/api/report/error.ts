/** How far the solution can be trusted, and how the method converges. */
import { exactValues } from '../../analysis/exact-values.js'
import type { Approximation } from '../../engines/approximation.js'
import { createMonitor } from '../../engines/monitor.js'
import { estimateError, largestGaps } from '../../methods/estimate.js'
import { probePoints } from '../../problem/points.js'
import { convergenceFailures, convergenceTable } from '../../render/convergence.js'
import { convergenceFigure } from '../../render/plot/convergence.js'
import { solutionFigure } from '../../render/plot/solution.js'
import { type Block, figure, methodLabel, paragraph, table, warning } from '../../render/report/document.js'
import { errorPhrase } from '../../render/report/solution.js'
import { type ConvergeOptions, converge } from '../converge.js'
import { shownScheme } from './scheme.js'
import { attempt, type Study } from './study.js'

export async function errorBlocks(study: Study): Promise<Block[]> {
  const { solution } = study
  if (!solution) return []
  return [
    ...(await attempt('The error estimate', () => estimateBlocks(study, solution))),
    ...(await attempt('The error against the known solution', () => exactBlocks(study, solution))),
    ...(await attempt('The table of convergence', () => convergenceBlocks(study))),
  ]
}

/** Refinement costs two finer solves, so it is spared where a known solution gives the true error. */
async function estimateBlocks({ problem, request, options, inTime }: Study, solution: Approximation): Promise<Block[]> {
  const sentence = (opening: string, errors: ArrayLike<number>): Block =>
    paragraph(opening, ...errorPhrase(problem, errors), '.')
  if (solution.error) return [sentence('The largest error is estimated at ', solution.error)]
  if (exactValues(problem) || options.estimate === false) return []
  const { error, warnings } = await inTime((signal) =>
    estimateError(solution, request.method, problem, request.options, {
      ...request.run,
      times: solution.times,
      monitor: createMonitor({ signal }),
    }),
  )
  return [sentence('From two finer solves, the largest error is estimated at ', error), ...warnings.map(warning)]
}

function exactBlocks({ problem }: Study, solution: Approximation): Block[] {
  const exact = exactValues(problem)
  if (!exact) return []
  const points = probePoints(problem, solution.times)
  const gaps = largestGaps((point) => solution.at(point), exact, points)
  return [
    paragraph(
      `Against the known solution, the largest error at ${points.length} points is `,
      ...errorPhrase(problem, gaps),
      '.',
    ),
    ...(gaps.some((gap) => gap > 0) ? [figure(solutionFigure(problem, solution, 'error'))] : []),
  ]
}

async function convergenceBlocks(study: Study): Promise<Block[]> {
  const { subject, problem, request, inTime } = study
  const { estimate: _, times: __, ...options } = shownScheme(study) ?? study.options
  const method = options.method ?? request.method.name
  // With nothing to compare it with, a ladder of tolerances would only repeat the estimate.
  if (method === 'auto' && !exactValues(problem)) return []
  const result = await inTime((signal) => converge(subject, { ...options, method, signal } as ConvergeOptions))
  const isMeasured = result.methods[0].rows.filter(({ error }) => error).length > 1
  const against = result.reference === 'exact' ? 'the known solution' : 'an adaptive solution at a tight tolerance'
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
