/** The solve behind a report, and how it is shown: its figures, and a table of values. */
import type { Approximation } from '../../engines/approximation.js'
import { LefflerError } from '../../error.js'
import { type Request, runMethod } from '../../methods/run.js'
import { type Axis, axesOf, evenlyAlong, gridOf, valueNames } from '../../problem/points.js'
import type { Problem } from '../../problem/problem.js'
import { MOST_CURVES } from '../../render/plot/colours.js'
import { plotKindsOf, showsOneUnknown, solutionFigure, timesToKeep } from '../../render/plot/solution.js'
import { type Block, figure, methodLabel, paragraph, table, warning } from '../../render/report/document.js'
import { headLines, valueTable } from '../../render/solution.js'
import { rowsAt } from '../rows.js'
import { Solution } from '../solution.js'
import { attempt, type Study } from './study.js'

/** Unknowns that get figures of their own. */
const MOST_UNKNOWNS = 3

type Lists = readonly (readonly number[])[]

/** For each coordinate, where the table gives values: the `chosen` places, else a few that the data do not fix. */
export function tableLists(
  problem: Problem,
  chosen: ReadonlyMap<string, readonly number[]>,
  times?: readonly number[],
): Lists {
  const axes = axesOf(problem)
  const usual = (axis: Axis): readonly number[] => {
    if (axis.name === problem.time && times && problem.kind === 'partial') return times
    if (axes.length === 1) return evenlyAlong(axis, 11)
    if (axis.name === problem.level) return evenlyAlong(axis, axes.length > 2 ? 2 : 3)
    const quarters = evenlyAlong(axis, 5)
    if (axis.name === problem.time) return axes.length > 2 ? [quarters[1], quarters[4]] : quarters.slice(1)
    return axes.length === 2 || axis === axes[0] ? quarters.slice(1, -1) : quarters.slice(axes.length > 3 ? 2 : 1, 3)
  }
  return axes.map((axis) => chosen.get(axis.name) ?? usual(axis))
}

/** A problem with no solution still has a report, which gives the reason. A fault in the options has none. */
export async function trySolve(
  problem: Problem,
  request: Request,
  lists: Lists,
): Promise<{ solution?: Approximation; fault?: string; hasFailed?: boolean }> {
  const [symbol] = problem.symbols.keys()
  const open = problem.variables.find(({ to }) => !to)
  if (symbol) return { fault: `${symbol} has no value` }
  if (open) return { fault: `${open.name} has no domain` }
  const printed = lists[problem.variables.findIndex(({ name }) => name === problem.time)]
  const { times = timesToKeep(problem, printed), monitor } = request.run
  try {
    return {
      solution: await runMethod(problem, { ...request, run: { ...request.run, times, monitor: monitor.part(0, 0.5) } }),
    }
  } catch (error) {
    const codes = request.method.name === 'auto' ? ['diverged', 'unsupported', 'limit'] : ['diverged']
    if (error instanceof LefflerError && codes.includes(error.code)) return { fault: error.reason, hasFailed: true }
    throw error
  }
}

/** The table shows as many digits as the `errors` support. */
export async function solutionBlocks(
  { problem, request }: Study,
  solution: Approximation,
  lists: Lists,
  errors = solution.error,
): Promise<Block[]> {
  const method = request.method.name
  const error = errors && Object.fromEntries(valueNames(problem).map((name, k) => [name, errors[k]]))
  const points = rowsAt(gridOf(lists), new Solution(problem, method, solution))
  const outcome = { method, stats: solution.stats, error, points }
  const { columns, rows } = valueTable(problem, outcome)
  const work = new Map(headLines(problem, outcome)).get('Method')?.slice(method.length)
  const shown = lists.length + MOST_CURVES
  return [
    paragraph('The values come from the method ', methodLabel(method), `${work}.`),
    ...solution.warnings.map(warning),
    ...(await attempt('The figure', () => figureBlocks(problem, solution))),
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
