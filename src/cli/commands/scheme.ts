import { Command } from 'commander'
import type { DerivedScheme } from '../../api/scheme.js'
import { LANGUAGE, readScheme, SCHEME_METHOD, Scheme } from '../../api/scheme.js'
import { LefflerError } from '../../error.js'
import type { Given, OptionTable } from '../../methods/options.js'
import { optionsIn } from '../../methods/options.js'
import { METHODS } from '../../methods/registry.js'
import type { Figure } from '../../render/plot/figure.js'
import { stabilityFigure } from '../../render/plot/figures/stability.js'
import { alignLabels, headLines } from '../../render/results/heading.js'
import { renderSections } from '../../render/scheme/page.js'
import type { TableFormat } from '../../render/table.js'
import { addOptionFlags, methodOptions } from '../flags.js'
import type { ProblemFlags } from '../input.js'
import { addProblemFlags, inputOf } from '../input.js'
import type { OutputFlags } from '../output.js'
import { addOutputFlags, emit, emitResult, warn } from '../output.js'
import type { PlotFlags } from '../plot.js'
import { addPlotFlag, plotWriter } from '../plot.js'

const EXAMPLES = `
Examples:
  leffler scheme -e 'D^alpha y = 1 - y^2; y(0) = 0' --method gear --order 3 --format latex
  leffler scheme -e 'D^(1/2) y = 1 - y^2; y(0) = 0; t in [0, 10]' --method pece --emit c -o riccati.c`

const optionTable = (): OptionTable => ({
  method: SCHEME_METHOD,
  ...methodOptions(METHODS.filter(({ plan }) => plan)),
})

export function schemeCommand(): Command {
  const command = addProblemFlags(new Command('scheme').description('the discrete scheme, as formulas or as a program'))
  return addOptionFlags(addPlotFlag(addOutputFlags(command)), { emit: LANGUAGE, ...optionTable() })
    .addHelpText('after', EXAMPLES)
    .action(run)
}

async function run(file: string | undefined, flags: Given & ProblemFlags & OutputFlags & PlotFlags): Promise<void> {
  const plot = plotWriter(file, flags)
  const language = flags.emit === undefined ? undefined : LANGUAGE.read(flags.emit, '--emit')
  if (language && flags.format)
    throw new LefflerError('problem', '--emit gives a program, and --format formulas; choose one')
  const { text, set } = inputOf(file, flags)
  const derived = readScheme(text, { ...optionsIn(optionTable(), flags), set })
  const figure = plot && figureOf(derived)
  if (language) emit(new Scheme(derived).emit(language), flags)
  else
    emitResult(
      flags,
      () => new Scheme(derived),
      (format) => render(derived, format),
    )
  warn(derived.warnings)
  if (figure) await plot?.(figure)
}

function figureOf({ stability }: DerivedScheme): Figure {
  if (stability?.boundary.length) return stabilityFigure(stability)
  throw new LefflerError(
    'problem',
    'this scheme has no region of stability to draw; leave out --plot, or take gear with a number for the order',
  )
}

function render({ problem, method, sections }: DerivedScheme, format: TableFormat): string {
  const body = renderSections(sections, format)
  if (format !== 'text') return body
  const head = headLines(problem, method.name).filter(([label]) => label !== 'Assumed')
  return `${alignLabels([...head, ['Source', method.source]])}\n\n${body}`
}
