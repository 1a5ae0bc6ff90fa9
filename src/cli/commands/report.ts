import { extname } from 'node:path'
import { Command } from 'commander'
import { LefflerError } from '../../error.js'
import { optionsIn } from '../../methods/options.js'
import type { ReportFormat } from '../../render/report/options.js'
import { REPORT_OPTIONS } from '../../render/report/options.js'
import { addOptionFlags } from '../flags.js'
import type { ProblemFlags } from '../input.js'
import { addProblemFlags, readProblemFrom } from '../input.js'
import { EXIT, emit, warn } from '../output.js'
import { withProgress } from '../progress.js'
import type { SolveFlags } from '../solve-flags.js'
import { addSolveFlags, solveOptionsOf } from '../solve-flags.js'

const EXAMPLES = `
Examples:
  leffler report examples/oscillator.fde -o oscillator.html
  leffler report examples/oscillator.fde --method gear --order 3 -o oscillator.tex`

const FORMAT_OF_EXTENSION: Readonly<Record<string, ReportFormat>> = {
  '.html': 'html',
  '.htm': 'html',
  '.tex': 'latex',
  '.md': 'markdown',
}

export function reportCommand(): Command {
  const command = new Command('report').description('the problem, its scheme, solution and error, as one document')
  addProblemFlags(command).option(
    '-o, --output <FILE>',
    'write to FILE.html, FILE.tex or FILE.md; by default, Markdown is printed',
  )
  return addSolveFlags(addOptionFlags(command, REPORT_OPTIONS), 'where the table gives values')
    .addHelpText('after', EXAMPLES)
    .action(run)
}

async function run(file: string | undefined, flags: ProblemFlags & SolveFlags): Promise<void> {
  const problem = readProblemFrom(file, flags)
  const format = flags.format ?? formatOfFile(flags.output)
  const options = { ...solveOptionsOf(flags), ...optionsIn(REPORT_OPTIONS, flags), format }
  const { writeReport } = await import('../../render/report/write.js')
  const { text, warnings, hasFailed } = await withProgress((monitor) =>
    writeReport(problem, { ...options, ...monitor }, []),
  )
  emit(text, { output: flags.output })
  warn(warnings)
  if (hasFailed) process.exitCode = EXIT.mathematics
}

function formatOfFile(output = '-'): ReportFormat {
  const format = output === '-' ? 'markdown' : FORMAT_OF_EXTENSION[extname(output).toLowerCase()]
  if (format) return format
  const cure = /\.pdf$/i.test(output)
    ? 'write a .tex file and run pdflatex on it'
    : 'end it in .html, .tex or .md, or give --format'
  throw new LefflerError('problem', `the name ${output} is not that of a report; ${cure}`)
}
