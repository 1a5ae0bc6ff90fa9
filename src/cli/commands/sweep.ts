import { Command } from 'commander'
import { type SweepRow, sweep } from '../../api/sweep.js'
import { sweepFigure } from '../../render/plot/sweep.js'
import { type SweepKeys, sweepTable } from '../../render/sweep.js'
import { cellsOf, renderTable } from '../../render/table.js'
import { countOf } from '../../wording.js'
import { collect, pairsOf } from '../flags.js'
import { addProblemFlags, type ProblemFlags, readProblemText } from '../input.js'
import { addOutputFlags, emit, formatOf, type OutputFlags, toJson, warn } from '../output.js'
import { addPlotFlag, type PlotFlags, plotWriter } from '../plot.js'
import { withProgress } from '../progress.js'
import { addSolveFlags, type SolveFlags, solveOptionsOf } from '../solve-flags.js'

const EXAMPLES = `
Examples:
  leffler sweep examples/oscillator.fde --vary alpha=0.1:0.9:9
  leffler sweep examples/oscillator.fde --vary alpha=1/4,1/2 --at t=5,10 --backend threads --format csv`

export function sweepCommand(): Command {
  const command = new Command('sweep').description('many solves, over a grid of constants')
  addProblemFlags(command)
    .requiredOption('--vary <NAME=FROM:TO:COUNT>', 'a constant and its values, as a range or a list', collect)
    .option(
      '--at <NAME=X,Y,...>',
      'where to give values: by default at the end of time, and in the middle of space',
      collect,
    )
  return addSolveFlags(addPlotFlag(addOutputFlags(command)))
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
  const options = {
    ...solveOptionsOf(flags),
    set: pairsOf('--set', flags.set),
    vary: pairsOf('--vary', flags.vary),
    at: pairsOf('--at', flags.at),
    onRow: streams ? rowWriter(format) : undefined,
  }
  const text = readProblemText(file, flags)
  // Rows that stream to a terminal are their own progress bar.
  const result = await withProgress(
    (monitor) => sweep(text, { ...options, ...monitor }),
    streams && process.stdout.isTTY,
  )
  if (!streams) emit(format === 'json' ? toJson(result) : renderTable(sweepTable(result, result.rows), format), flags)
  const failed = result.rows.filter(({ failure }) => failure).length
  if (failed > 0) warn([`${countOf(failed, 'solve')} failed; the rows give the reasons.`])
  if (failed === result.rows.length) process.exitCode = 1
  else await plot?.(sweepFigure(result, result.rows))
}

/** Wide enough for twelve digits with a sign and an exponent. */
const COLUMN_WIDTH = 18

/** Writes the heading before the first row. No later row is known, so the columns of text have a fixed width. */
function rowWriter(format: 'text' | 'csv'): (row: SweepRow, keys: SweepKeys) => void {
  let skipped = 0
  return (row, keys) => {
    const table = sweepTable(keys, [row])
    const padded = (cells: readonly string[]): string =>
      cells
        .map((cell) => cell.padEnd(COLUMN_WIDTH))
        .join(' ')
        .trimEnd()
    const lines =
      format === 'csv'
        ? renderTable(table, format).split('\n')
        : cellsOf(table, (cell) => (typeof cell === 'string' ? cell : cell.text)).map(padded)
    emit(lines.slice(skipped).join('\n'), {})
    skipped = 1
  }
}
