import { Command } from 'commander'
import { converge } from '../../api/converge.js'
import { checkedProblem } from '../../api/problem.js'
import { convergenceFailures, convergenceTable } from '../../render/convergence.js'
import { convergenceFigure } from '../../render/plot/convergence.js'
import { renderTable } from '../../render/table.js'
import { collect } from '../flags.js'
import { addProblemFlags, type ProblemFlags, readProblemFrom } from '../input.js'
import { addOutputFlags, emit, formatOf, type OutputFlags, toJson, warn } from '../output.js'
import { addPlotFlag, type PlotFlags, plotWriter } from '../plot.js'
import { withProgress } from '../progress.js'
import { addSolveFlags, placesOf, type SolveFlags, solveOptionsOf } from '../solve-flags.js'

const EXAMPLES = `
A list in --steps, --n, --terms or --tol is the ladder; a list in --method puts methods side by side.

Examples:
  leffler converge examples/oscillator.fde --method gear --order 3
  leffler converge examples/oscillator.fde --method gear,pece --steps 128,256,512 --format latex`

export function convergeCommand(): Command {
  const command = new Command('converge').description('errors and observed orders over a ladder of sizes')
  addProblemFlags(command).option(
    '--at <NAME=X,Y,...>',
    'where to measure the error; over the whole domain by default',
    collect,
  )
  return addSolveFlags(addPlotFlag(addOutputFlags(command)))
    .addHelpText('after', EXAMPLES)
    .action(run)
}

async function run(
  file: string | undefined,
  flags: ProblemFlags & SolveFlags & OutputFlags & PlotFlags,
): Promise<void> {
  const subject = readProblemFrom(file, flags)
  const plot = plotWriter(file, flags)
  const { method = 'auto', ...options } = solveOptionsOf(flags) as Record<string, string>
  const at = flags.at && placesOf(flags, checkedProblem(subject))
  const result = await withProgress((monitor) => converge(subject, { ...options, method, at, ...monitor }))
  const format = formatOf(flags)
  const against = `\n\nLargest errors, against ${result.reference === 'exact' ? 'the exact solution' : 'auto'}.`
  emit(
    format === 'json'
      ? toJson(result)
      : renderTable(convergenceTable(result, format === 'csv'), format) + (format === 'text' ? against : ''),
    flags,
  )
  warn([...convergenceFailures(result), ...result.warnings])
  if (result.methods.some(({ rows }) => rows.every(({ failure }) => failure))) process.exitCode = 1
  else await plot?.(convergenceFigure(result))
}
