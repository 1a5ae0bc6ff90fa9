import { Command } from 'commander'
import { checkedProblem } from '../../api/problem.js'
import { LANGUAGE, SCHEME_METHOD, type Scheme, scheme } from '../../api/scheme.js'
import { LefflerError } from '../../error.js'
import { METHODS } from '../../methods/registry.js'
import type { Problem } from '../../problem/problem.js'
import type { Figure } from '../../render/plot/figure.js'
import { stabilityFigure } from '../../render/plot/stability.js'
import { renderSections } from '../../render/scheme/page.js'
import { alignLabels, headLines } from '../../render/solution.js'
import { addOptionFlags, type Flags, methodOptions, valuesOf } from '../flags.js'
import { addProblemFlags, type ProblemFlags, readProblemFrom } from '../input.js'
import { addOutputFlags, emit, type Format, formatOf, type OutputFlags, toJson, warn } from '../output.js'
import { addPlotFlag, type PlotFlags, plotWriter } from '../plot.js'

const EXAMPLES = `
Examples:
  leffler scheme -e 'D^alpha y = 1 - y^2; y(0) = 0' --method gear --order 3 --format latex
  leffler scheme -e 'D^(1/2) y = 1 - y^2; y(0) = 0; t in [0, 10]' --method pece --emit c -o riccati.c`

const optionTable = (): ReturnType<typeof methodOptions> => ({
  method: SCHEME_METHOD,
  ...methodOptions(METHODS.filter(({ plan }) => plan)),
})

export function schemeCommand(): Command {
  const command = addProblemFlags(new Command('scheme').description('the discrete scheme, as formulas or as a program'))
  return addOptionFlags(addPlotFlag(addOutputFlags(command)), { emit: LANGUAGE, ...optionTable() })
    .addHelpText('after', EXAMPLES)
    .action(run)
}

async function run(file: string | undefined, flags: Flags & ProblemFlags & OutputFlags & PlotFlags): Promise<void> {
  const plot = plotWriter(file, flags)
  const language = flags.emit === undefined ? undefined : LANGUAGE.read(flags.emit, '--emit')
  if (language && flags.format)
    throw new LefflerError('problem', '--emit gives a program, and --format formulas; choose one')
  const subject = readProblemFrom(file, flags)
  const result = scheme(subject, valuesOf(flags, optionTable()))
  const text = language ? result.emit(language) : render(result, checkedProblem(subject), formatOf(flags))
  await plot?.(figureOf(result))
  emit(text, flags)
  warn(result.warnings)
}

function figureOf({ stability }: Scheme): Figure {
  if (stability?.boundary.length)
    return stabilityFigure({
      boundary: stability.boundary,
      inside: stability.stable === 'inside' ? 'stable' : 'unstable',
    })
  throw new LefflerError(
    'problem',
    'this scheme has no region of stability to draw; give its order a value, or leave out --plot',
  )
}

function render(result: Scheme, problem: Problem, format: Format): string {
  if (format === 'json') return toJson({ ...result, formulas: result.formulas })
  const body = renderSections(result.sections, format)
  if (format !== 'text') return body
  const head = headLines(problem, { method: result.method, stats: {} }).filter(([label]) => label !== 'Assumed')
  return `${alignLabels([...head, ['Source', result.source]])}\n\n${body}`
}
