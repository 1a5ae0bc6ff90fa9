import { extname, resolve } from 'node:path'
import type { Command } from 'commander'
import { LefflerError } from '../error.js'
import type { Figure } from '../render/plot/figure.js'
import { writeWhole } from './output.js'

export interface PlotFlags {
  readonly plot?: string
  readonly output?: string
}

const DRAWINGS: Readonly<Record<string, (figure: Figure) => Promise<string>>> = {
  '.svg': async (figure) => `${await (await import('../render/plot/svg.js')).figureToSvg(figure)}\n`,
  '.tex': async (figure) => (await import('../render/plot/pgfplots.js')).figureToLatexDocument(figure),
}

export function addPlotFlag(command: Command): Command {
  return command.option('--plot <FILE>', 'draw a figure too: FILE.svg, or FILE.tex for pdflatex')
}

/** What draws a figure into the file of `--plot`, if there is one. A bad name is refused now, before any work. */
export function plotWriter(
  input: string | undefined,
  { plot, output }: PlotFlags,
): ((figure: Figure) => Promise<void>) | undefined {
  if (plot === undefined) return undefined
  const draw = DRAWINGS[extname(plot).toLowerCase()]
  if (!draw) throw new LefflerError('problem', `--plot cannot write ${plot}; name a file that ends in .svg or .tex`)
  if ([input, output].some((path) => path !== undefined && resolve(path) === resolve(plot)))
    throw new LefflerError('problem', `--plot would overwrite ${plot}, which is in use; choose another name`)
  return async (figure) => writeWhole(plot, await draw(figure))
}
