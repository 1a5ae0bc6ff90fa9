import { extname } from 'node:path'
import { Command } from 'commander'
import { checkedProblem } from '../../api/problem.js'
import { REPORT_OPTIONS, type ReportFormat } from '../../api/report/options.js'
import { writeReport } from '../../api/report.js'
import { LefflerError } from '../../error.js'
import { addOptionFlags, collect, valuesOf } from '../flags.js'
import { addProblemFlags, type ProblemFlags, readProblemFrom } from '../input.js'
import { emit, warn } from '../output.js'
import { withProgress } from '../progress.js'
import { addSolveFlags, placesOf, type SolveFlags, solveOptionsOf } from '../solve-flags.js'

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
  addProblemFlags(command)
    .option('-o, --output <FILE>', 'write to FILE.html, FILE.tex or FILE.md; by default, Markdown is printed')
    .option('--at <NAME=X,Y,...>', 'where the table gives values; one --at for each variable', collect)
  return addSolveFlags(addOptionFlags(command, REPORT_OPTIONS)).addHelpText('after', EXAMPLES).action(run)
}

async function run(file: string | undefined, flags: ProblemFlags & SolveFlags): Promise<void> {
  const subject = readProblemFrom(file, flags)
  const options = {
    ...solveOptionsOf(flags),
    ...valuesOf(flags, REPORT_OPTIONS),
    format: flags.format ?? formatOfFile(flags.output),
    at: placesOf(flags, checkedProblem(subject)),
  }
  const { text, warnings, hasFailed } = await withProgress((monitor) =>
    writeReport(subject, { ...options, ...monitor }),
  )
  emit(text, { output: flags.output })
  warn(warnings)
  if (hasFailed) process.exitCode = 1
}

function formatOfFile(output = '-'): ReportFormat {
  const format = output === '-' ? 'markdown' : FORMAT_OF_EXTENSION[extname(output).toLowerCase()]
  if (format) return format
  const cure = /\.pdf$/i.test(output)
    ? 'write a .tex file and run pdflatex on it'
    : 'end it in .html, .tex or .md, or give --format'
  throw new LefflerError('problem', `the name ${output} is not that of a report; ${cure}`)
}
