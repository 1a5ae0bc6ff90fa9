import { Command } from 'commander'
import { measureConvergence } from '../../analysis/converge.js'
import { LADDER_OPTIONS } from '../../analysis/ladders.js'
import { convergenceFigure } from '../../render/plot/figures/convergence.js'
import { convergenceWarnings, renderConvergence } from '../../render/results/convergence.js'
import type { ProblemFlags } from '../input.js'
import { addProblemFlags, readProblemFrom } from '../input.js'
import type { OutputFlags } from '../output.js'
import { addOutputFlags, EXIT, emitResult, warn } from '../output.js'
import type { PlotFlags } from '../plot.js'
import { addPlotFlag, plotWriter } from '../plot.js'
import { withProgress } from '../progress.js'
import type { SolveFlags } from '../solve-flags.js'
import { addSolveFlags, solveOptionsOf } from '../solve-flags.js'

const EXAMPLES = `
A list in --steps, --n, --terms or --tol is the ladder; a list in --method puts methods side by side.

Examples:
  leffler converge examples/oscillator.fde --method gear --order 3
  leffler converge examples/oscillator.fde --method gear,pece --steps 128,256,512 --format latex`

export function convergeCommand(): Command {
  const command = new Command('converge').description('errors and observed orders over a ladder of sizes')
  addPlotFlag(addOutputFlags(addProblemFlags(command)))
  return addSolveFlags(command, 'where to measure the error, by default everywhere', LADDER_OPTIONS)
    .addHelpText('after', EXAMPLES)
    .action(run)
}

async function run(
  file: string | undefined,
  flags: ProblemFlags & SolveFlags & OutputFlags & PlotFlags,
): Promise<void> {
  const problem = readProblemFrom(file, flags)
  const plot = plotWriter(file, flags)
  const result = await withProgress((monitor) => measureConvergence(problem, { ...solveOptionsOf(flags), ...monitor }))
  emitResult(
    flags,
    () => result,
    (format) => renderConvergence(result, format),
  )
  warn(convergenceWarnings(result))
  if (result.methods.some(({ rows }) => rows.every(({ failure }) => failure))) process.exitCode = EXIT.mathematics
  else await plot?.(convergenceFigure(result))
}
