/** The method behind a report: its scheme, and its sources. */

import { refusalOf } from '../../methods/fit.js'
import { methodNamed } from '../../methods/registry.js'
import { stabilityFigure } from '../../render/plot/stability.js'
import { type Block, figure, formula, methodLabel, paragraph, table, warning } from '../../render/report/document.js'
import { linesToLatex, type Block as SchemeBlock } from '../../render/scheme/page.js'
import type { SolveOptions } from '../request.js'
import { scheme } from '../scheme.js'
import type { Study } from './study.js'

/** `auto` has no fixed scheme, so the first of these that fits is shown beside it. */
const CLASSICAL_METHODS = ['gear', 'l1-implicit']

/** The method whose scheme and convergence are shown, with its options. */
export function shownScheme({ problem, request, options }: Study): SolveOptions | undefined {
  if (request.method.name !== 'auto') return options
  if (problem.kind !== 'initial-value' || problem.level) return undefined
  const fits = (name: string): boolean => refusalOf({ ...methodNamed(name), symbolic: true }, problem) === undefined
  const method = CLASSICAL_METHODS.find(fits)
  return method === undefined ? undefined : { method, guess: options.guess }
}

export function schemeBlocks(study: Study): Block[] {
  const shown = shownScheme(study)
  if (!shown?.method) return []
  const { name, options } = methodNamed(shown.method)
  const own = Object.entries(shown).filter(([option]) => option in options)
  const { sections, stability, warnings } = scheme(study.subject, { ...Object.fromEntries(own), method: name })
  const blockOf = (block: SchemeBlock): Block => {
    if (block.kind === 'prose') return paragraph(...block.parts)
    return block.kind === 'formulas' ? formula(linesToLatex(block.lines)) : table(block.table)
  }
  const isBeside = name !== study.request.method.name
  return [
    isBeside
      ? paragraph(
          'The method ',
          methodLabel('auto'),
          ' has no fixed scheme. On equal steps, ',
          methodLabel(name),
          ' makes this of the problem.',
        )
      : paragraph('This is what ', methodLabel(name), ' makes of the problem.'),
    ...sections.flatMap(({ title, blocks }): Block[] => [{ kind: 'heading', text: title }, ...blocks.map(blockOf)]),
    ...(stability && stability.boundary.length > 0
      ? [
          figure(
            stabilityFigure({
              boundary: stability.boundary,
              inside: stability.stable === 'inside' ? 'stable' : 'unstable',
            }),
          ),
        ]
      : []),
    ...warnings.map(warning),
  ]
}

export function sourceBlocks(study: Study): Block[] {
  const names = new Set([study.request.method.name, shownScheme(study)?.method ?? study.request.method.name])
  return [...names]
    .map(methodNamed)
    .map(({ name, summary, source, convergence }) =>
      paragraph(
        methodLabel(name),
        name === 'auto'
          ? ` adapts to the tolerance, and estimates its error. It uses ${source}.`
          : `: ${summary}. Convergence: ${convergence}. Source: ${source}.`,
      ),
    )
}
