import { Command } from 'commander'
import type { RowListener } from '../../analysis/sweep/sweep.js'
import { runSweep } from '../../analysis/sweep/sweep.js'
import { readSweep } from '../../api/sweep.js'
import { sweepFigure } from '../../render/plot/figures/sweep.js'
import { streamedLines, sweepTable } from '../../render/results/sweep.js'
import { renderTable } from '../../render/table.js'
import { countOf } from '../../wording.js'
import { collect, pairsOf } from '../flags.js'
import type { ProblemFlags } from '../input.js'
import { addProblemFlags, inputOf } from '../input.js'
import type { OutputFlags } from '../output.js'
import { addOutputFlags, EXIT, emit, emitResult, formatOf, warn } from '../output.js'
import type { PlotFlags } from '../plot.js'
import { addPlotFlag, plotWriter } from '../plot.js'
import { withProgress } from '../progress.js'
import type { SolveFlags } from '../solve-flags.js'
import { addSolveFlags, solveOptionsOf } from '../solve-flags.js'

const EXAMPLES = `
Examples:
  leffler sweep examples/oscillator.fde --vary alpha=0.1:0.9:9
  leffler sweep examples/oscillator.fde --vary alpha=1/4,1/2 --at t=5,10 --backend threads --format csv`

export function sweepCommand(): Command {
  const command = new Command('sweep').description('many solves, over a grid of constants')
  addProblemFlags(command).requiredOption(
    '--vary <NAME=FROM:TO:COUNT>',
    'a constant and its values, as a range or a list',
    collect,
  )
  addPlotFlag(addOutputFlags(command))
  return addSolveFlags(command, 'where to give values, by default at the end of time and in the middle of space')
    .addHelpText('after', EXAMPLES)
    .action(run)
}

async function run(
  file: string | undefined,
  flags: ProblemFlags & SolveFlags & OutputFlags & PlotFlags & { vary: string[] },
): Promise<void> {
  const format = formatOf(flags)
  const plot = plotWriter(file, flags)
  const streams = flags.output === undefined && (format === 'text' || format === 'csv')
  const { text, set } = inputOf(file, flags)
  const options = { ...solveOptionsOf(flags), set, vary: pairsOf('--vary', flags.vary) }
  const onRow = streams ? rowWriter(format) : undefined
  // Rows that stream to a terminal are their own progress bar.
  const hidesBar = streams && process.stdout.isTTY
  const result = await withProgress((monitor) => runSweep(readSweep(text, { ...options, ...monitor }), onRow), hidesBar)
  const { rows } = result
  if (!streams)
    emitResult(
      flags,
      () => ({ rows }),
      (format) => renderTable(sweepTable(result), format),
    )
  const failed = rows.filter(({ failure }) => failure).length
  if (failed > 0) warn([`${countOf(failed, 'solve')} failed; the rows give the reasons.`])
  if (failed === rows.length) process.exitCode = EXIT.mathematics
  else await plot?.(sweepFigure(result))
}

/** Writes each row as it comes, and the heading before the first. */
function rowWriter(format: 'text' | 'csv'): RowListener {
  let hasHeading = false
  return (row, keys) => {
    emit(streamedLines(row, keys, format).slice(Number(hasHeading)).join('\n'), {})
    hasHeading = true
  }
}
