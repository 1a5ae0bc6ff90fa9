import { Command, Option } from 'commander'
import { exactValues } from '../../analysis/exact-values.js'
import { valuesByVariable } from '../../api/places.js'
import { checkedProblem } from '../../api/problem.js'
import { rowsAt } from '../../api/rows.js'
import type { Solution } from '../../api/solution.js'
import { solve } from '../../api/solve.js'
import { LefflerError } from '../../error.js'
import { nameToLatex } from '../../expr/latex/names.js'
import { largestGaps } from '../../methods/estimate.js'
import { checkNumeric } from '../../methods/fit.js'
import { choice, numbers } from '../../methods/options.js'
import { gridOf, valueNames } from '../../problem/points.js'
import type { Problem } from '../../problem/problem.js'
import type { Figure } from '../../render/plot/figure.js'
import {
  PLOT_KINDS,
  type PlotKind,
  plotKindsOf,
  showsOneUnknown,
  solutionFigure,
  timesToKeep,
} from '../../render/plot/solution.js'
import { alignLabels, errorLines, headLines, type Outcome, valueTable } from '../../render/solution.js'
import { renderTable } from '../../render/table.js'
import { addProblemFlags, type ProblemFlags, readProblemFrom } from '../input.js'
import { addOutputFlags, emit, type Format, formatOf, type OutputFlags, toJson, warn } from '../output.js'
import { addPlotFlag, type PlotFlags, plotWriter } from '../plot.js'
import { withProgress } from '../progress.js'
import {
  addPointFlags,
  addSolveFlags,
  coordinateLists,
  placesOf,
  type SolveFlags,
  solveOptionsOf,
} from '../solve-flags.js'

const EXAMPLES = `
Examples:
  leffler solve -e 'D^(1/2) y = 1 - y^2; y(0) = 0; t in [0, 10]' --at t=1,5,10
  leffler solve examples/oscillator.fde --method gear --order 3 --steps 4096 --format csv
  leffler solve examples/oscillator.fde --plot phase.svg --plot-kind phase`

/** Above a table of values, a longer formula is cut short. */
const LONGEST_FORMULA = 1000

export function solveCommand(): Command {
  const command = new Command('solve').description('values of the solution, with the error estimate')
  for (const add of [addProblemFlags, addPointFlags, addOutputFlags, addPlotFlag]) add(command)
  command.addOption(
    new Option('--plot-kind <KIND>', 'which figure; by default the first that suits').choices(PLOT_KINDS),
  )
  command.option('--plot-unknown <NAME>', 'for bands, map and profiles: the unknown to show; by default the first')
  return addSolveFlags(command).addHelpText('after', EXAMPLES).action(run)
}

async function run(
  file: string | undefined,
  flags: ProblemFlags & SolveFlags & OutputFlags & FigureFlags,
): Promise<void> {
  const subject = readProblemFrom(file, flags)
  const problem = checkedProblem(subject)
  const plot = plotWriter(file, flags)
  const figureOf = figureChosenBy(flags, problem)
  const chosen = valuesByVariable(placesOf(flags, problem), problem)
  const kept = flags.times === undefined ? undefined : numbers('').read(flags.times, '--times')
  if (kept && problem.time && !chosen.has(problem.time)) chosen.set(problem.time, [...kept])
  const lists = coordinateLists(flags, problem, chosen)
  // The times to print or to draw are the only ones that a grid needs to keep.
  const printed =
    problem.kind === 'partial' ? lists[problem.variables.findIndex(({ name }) => name === problem.time)] : undefined
  const times = plot ? timesToKeep(problem, printed) : printed
  const solution = await withProgress((monitor) => solve(subject, { times, ...solveOptionsOf(flags), ...monitor }))
  // A formula may hold symbols, or have no domain. It is then all there is to print.
  const hasValues = problem.symbols.size === 0 && problem.variables.every(({ name, to }) => to || chosen.has(name))
  const outcome = outcomeAt(hasValues ? gridOf(lists) : [], solution, problem)
  emit(render(formatOf(flags), outcome, solution, problem), flags)
  warn(solution.warnings)
  await plot?.(figureOf(solution))
}

interface FigureFlags extends PlotFlags {
  readonly plotKind?: PlotKind
  readonly plotUnknown?: string
}

/** Refuses a figure that the problem does not have, before any work. */
function figureChosenBy(
  { plot, plotKind, plotUnknown }: FigureFlags,
  problem: Problem,
): (solution: Solution) => Figure {
  if (plot !== undefined) checkNumeric(problem)
  else if (plotKind ?? plotUnknown) throw new LefflerError('problem', 'the figure has no file; add --plot FILE')
  const kinds = plotKindsOf(problem)
  const kind = choice('', kinds).read(plotKind ?? kinds[0], 'for this problem, --plot-kind')
  if (plotUnknown && !showsOneUnknown(kind))
    throw new LefflerError('problem', `the figure ${kind} is not of one unknown; leave out --plot-unknown`)
  const name = choice('', problem.unknowns).read(plotUnknown ?? problem.unknowns[0], '--plot-unknown')
  return ({ approximation }) => solutionFigure(problem, approximation, kind, problem.unknowns.indexOf(name))
}

function outcomeAt(grid: readonly number[][], solution: Solution, problem: Problem): Outcome {
  const points = rowsAt(grid, solution)
  const names = valueNames(problem)
  const exact = grid.length > 0 ? exactValues(problem) : undefined
  const computed = new Map(
    grid.map((coordinates, row) => [coordinates as readonly number[], names.map((name) => points[row][name])]),
  )
  const gaps = exact && largestGaps((point) => computed.get(point) ?? [], exact, grid)
  const { method, stats, error } = solution
  return {
    method,
    stats,
    error,
    points,
    exactError: gaps && Object.fromEntries(names.map((name, k) => [name, gaps[k]])),
  }
}

function render(format: Format, outcome: Outcome, { expressions, warnings }: Solution, problem: Problem): string {
  const { method, points, error = null, exactError, stats } = outcome
  if (format === 'json') return toJson({ method, points, error, exactError, expressions, warnings, stats })
  const table = points.length > 0 ? [renderTable(valueTable(problem, outcome), format)] : []
  const formulas = Object.entries(expressions ?? {}).map(([name, formula]) => {
    const text = `${name} = ${formula}`
    const isLong = points.length > 0 && text.length > LONGEST_FORMULA
    if (format === 'text' || format === 'csv')
      return isLong ? `${text.slice(0, 200)} ... (--format json gives all of it)` : text
    const latex = `${nameToLatex(name)} = ${formula.toLatex()}`
    return format === 'latex' ? `\\[ ${latex} \\]` : `$$\n${latex}\n$$`
  })
  if (format === 'csv') return table[0] ?? formulas.join('\n')
  if (format !== 'text') return [...formulas, ...table].join('\n\n')
  const errors = points.length > 0 ? [errorLines(outcome).join('\n')] : []
  return [alignLabels(headLines(problem, outcome)), ...formulas, ...table, ...errors].join('\n\n')
}
