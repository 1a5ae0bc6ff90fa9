import { Command, Option } from 'commander'
import { exactErrorIn } from '../../analysis/exact-values.js'
import { listsOrEven, readPlaces, timesIn } from '../../analysis/places.js'
import type { ByName, Readout } from '../../analysis/readout.js'
import { solveProblem } from '../../analysis/solve.js'
import { LefflerError } from '../../error.js'
import { toText } from '../../expr/printing/text.js'
import { checkNumeric } from '../../methods/fit.js'
import { choice, resolution } from '../../methods/options.js'
import type { Problem } from '../../problem/problem.js'
import type { Figure } from '../../render/plot/figure.js'
import type { PlotKind } from '../../render/plot/figures/solution.js'
import {
  PLOT_KINDS,
  plotKindsOf,
  showsOneUnknown,
  solutionFigure,
  timesToKeep,
} from '../../render/plot/figures/solution.js'
import { renderSolution } from '../../render/results/solution.js'
import type { ProblemFlags } from '../input.js'
import { addProblemFlags, readProblemFrom } from '../input.js'
import type { OutputFlags } from '../output.js'
import { addOutputFlags, emitResult, warn } from '../output.js'
import type { PlotFlags } from '../plot.js'
import { addPlotFlag, plotWriter } from '../plot.js'
import { withProgress } from '../progress.js'
import type { SolveFlags } from '../solve-flags.js'
import { addSolveFlags, solveOptionsOf } from '../solve-flags.js'

const EXAMPLES = `
Examples:
  leffler solve -e 'D^(1/2) y = 1 - y^2; y(0) = 0; t in [0, 10]' --at t=1,5,10
  leffler solve examples/oscillator.fde --method gear --order 3 --steps 4096 --format csv
  leffler solve examples/oscillator.fde --plot phase.svg --plot-kind phase`

export function solveCommand(): Command {
  const command = new Command('solve').description('values of the solution, with the error estimate')
  addPlotFlag(addOutputFlags(addProblemFlags(command)))
  command.addOption(
    new Option('--plot-kind <KIND>', 'which figure; by default the first that suits').choices(PLOT_KINDS),
  )
  command.option('--plot-unknown <NAME>', 'for bands, map and profiles: the unknown to show; by default the first')
  return addSolveFlags(command, 'where to give values')
    .option('--points <N>', 'evenly spaced values along a variable with no --at: one number, or x=21,t=3')
    .addHelpText('after', EXAMPLES)
    .action(run)
}

async function run(
  file: string | undefined,
  flags: ProblemFlags & SolveFlags & OutputFlags & FigureFlags,
): Promise<void> {
  const problem = readProblemFrom(file, flags)
  const plot = plotWriter(file, flags)
  const figureOf = figureChosenBy(flags, problem)
  const { at, ...options } = solveOptionsOf(flags)
  const chosen = readPlaces(at, problem)
  const counts = flags.points === undefined ? undefined : resolution('', 1).read(flags.points, '--points')
  const lists = listsOrEven(problem, chosen, counts)
  // The times to print or to draw are the only ones that a grid needs to keep.
  const printed = timesIn(lists, problem)
  const times = plot ? timesToKeep(problem, printed) : printed
  const readout = await withProgress((monitor) => solveProblem(problem, { ...options, times, ...monitor }))
  // A formula may hold symbols, or have no domain. It is then all there is to print.
  const hasValues = problem.symbols.size === 0 && problem.variables.every(({ name, to }) => to || chosen.has(name))
  const points = hasValues ? readout.rows(lists) : []
  const exactError = exactErrorIn(points, problem)
  emitResult(
    flags,
    () => jsonOf(readout, points, exactError),
    (format) => renderSolution(readout, points, exactError, format),
  )
  warn(readout.approximation.warnings)
  await plot?.(figureOf(readout))
}

function jsonOf(readout: Readout, points: readonly ByName[], exactError?: ByName): object {
  const { method, error = null, approximation } = readout
  const { expressions, warnings, stats } = approximation
  const formulas = expressions && readout.named(expressions.map(toText))
  return { method, points, error, exactError, expressions: formulas, warnings, stats }
}

interface FigureFlags extends PlotFlags {
  readonly plotKind?: PlotKind
  readonly plotUnknown?: string
}

/** Refuses a figure that the problem does not have, before any work. */
function figureChosenBy({ plot, plotKind, plotUnknown }: FigureFlags, problem: Problem): (readout: Readout) => Figure {
  if (plot !== undefined) checkNumeric(problem)
  else if (plotKind ?? plotUnknown) throw new LefflerError('problem', 'the figure has no file; add --plot FILE')
  const kinds = plotKindsOf(problem)
  const kind = choice('', kinds).read(plotKind ?? kinds[0], 'for this problem, --plot-kind')
  if (plotUnknown && !showsOneUnknown(kind))
    throw new LefflerError('problem', `the figure ${kind} is not of one unknown; leave out --plot-unknown`)
  const name = choice('', problem.unknowns).read(plotUnknown ?? problem.unknowns[0], '--plot-unknown')
  return ({ approximation }) => solutionFigure(problem, approximation, kind, problem.unknowns.indexOf(name))
}
