/** The solve behind a report, and how it is shown: its figures, and a table of values. */
import type { ChosenPlaces, Lists } from '../../../analysis/places.js'
import { listsOf, timesIn } from '../../../analysis/places.js'
import { Readout } from '../../../analysis/readout.js'
import type { Approximation } from '../../../engines/approximation.js'
import { LefflerError } from '../../../error.js'
import { lackOf } from '../../../methods/fit.js'
import type { Request } from '../../../methods/request.js'
import { runMethod } from '../../../methods/run.js'
import { type Axis, axesOf, evenlyAlong } from '../../../problem/points.js'
import type { Problem } from '../../../problem/problem.js'
import { MOST_CURVES } from '../../plot/colours.js'
import { plotKindsOf, showsOneUnknown, solutionFigure, timesToKeep } from '../../plot/figures/solution.js'
import { workOf } from '../../results/heading.js'
import { valueTable } from '../../results/solution.js'
import { type Block, figure, methodLabel, paragraph, table, warning } from '../document.js'
import { attempt } from './study.js'

/** Unknowns that get figures of their own. */
const MOST_UNKNOWNS = 3

/** For each coordinate, where the table gives values: the `chosen` places, else a few that the data do not fix. */
export function tableLists(problem: Problem, chosen: ChosenPlaces, times?: readonly number[]): Lists {
  const axes = axesOf(problem)
  const usual = (axis: Axis): readonly number[] => {
    if (axis.name === problem.time && times && problem.kind === 'partial') return times
    if (axes.length === 1) return evenlyAlong(axis, 11)
    if (axis.name === problem.level) return evenlyAlong(axis, axes.length > 2 ? 2 : 3)
    const quarters = evenlyAlong(axis, 5)
    if (axis.name === problem.time) return axes.length > 2 ? [quarters[1], quarters[4]] : quarters.slice(1)
    return axes.length === 2 || axis.name === axes[0].name
      ? quarters.slice(1, -1)
      : quarters.slice(axes.length > 3 ? 2 : 1, 3)
  }
  return listsOf(problem, chosen, usual)
}

/** A problem with no solution still has a report, which gives the reason. A fault in the options has none. */
export async function trySolve(
  problem: Problem,
  request: Request,
  lists: Lists,
): Promise<{ solution?: Readout; fault?: string; hasFailed?: boolean }> {
  const lack = lackOf(problem)
  if (lack) return { fault: lack }
  const { times = timesToKeep(problem, timesIn(lists, problem)), monitor } = request.run
  const run = { ...request.run, times, monitor: monitor.part(0, 0.5) }
  try {
    return { solution: new Readout(problem, request.method.name, await runMethod(problem, { ...request, run })) }
  } catch (error) {
    const codes = request.method.name === 'auto' ? ['diverged', 'unsupported', 'limit'] : ['diverged']
    if (error instanceof LefflerError && codes.includes(error.code)) return { fault: error.reason, hasFailed: true }
    throw error
  }
}

/** The table shows as many digits as the `errors` support. */
export async function solutionBlocks(solution: Readout, lists: Lists, errors?: ArrayLike<number>): Promise<Block[]> {
  const { problem, method, approximation } = solution
  const { columns, rows } = valueTable(solution.rows(lists), errors ? solution.named(errors) : solution.error)
  const shown = lists.length + MOST_CURVES
  return [
    paragraph('The values come from the method ', methodLabel(method), `${workOf(approximation.stats)}.`),
    ...approximation.warnings.map(warning),
    ...(await attempt('The figure', () => figureBlocks(problem, approximation))),
    table(
      { columns: columns.slice(0, shown), rows },
      `Values of ${columns.length > shown ? 'the first unknowns' : 'the solution'}.`,
    ),
  ]
}

function figureBlocks(problem: Problem, solution: Approximation): Block[] {
  // With a single time level there is no map over space and time.
  const hasMap = problem.variables.length > 2 || solution.times?.length !== 1
  return plotKindsOf(problem)
    .filter((kind) => kind !== 'error' && (kind !== 'map' || hasMap))
    .flatMap((kind) =>
      problem.unknowns
        .slice(0, showsOneUnknown(kind) ? MOST_UNKNOWNS : 1)
        .map((_, k) => figure(solutionFigure(problem, solution, kind, k))),
    )
}
