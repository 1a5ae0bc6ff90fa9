/** The method behind a report: its scheme, and its sources. */

import { auto } from '../../../methods/auto/index.js'
import { refusalOf } from '../../../methods/fit.js'
import type { Method } from '../../../methods/method.js'
import type { Given } from '../../../methods/options.js'
import { optionsIn, readOptions } from '../../../methods/options.js'
import { methodNamed, planOf } from '../../../methods/registry.js'
import { stabilityFigure } from '../../plot/figures/stability.js'
import { describePlan } from '../../scheme/index.js'
import { linesToLatex, type Block as SchemeBlock } from '../../scheme/page.js'
import { type Block, figure, formula, methodLabel, paragraph, table, warning } from '../document.js'
import type { Study } from './study.js'

/** `auto` has no fixed scheme, so the first of these that fits is shown beside it. */
const CLASSICAL_METHODS = ['gear', 'l1-implicit']

/** The method whose scheme and convergence are shown, with its options. */
export function shownScheme({ problem, request, options }: Study): { method: Method; options: Given } | undefined {
  if (request.method !== auto) return { method: request.method, options }
  if (problem.kind !== 'initial-value' || problem.level) return undefined
  const fits = (method: Method): boolean => refusalOf({ ...method, symbolic: true }, problem) === undefined
  const method = CLASSICAL_METHODS.map(methodNamed).find(fits)
  return method && { method, options: { guess: options.guess } }
}

export function schemeBlocks(study: Study): Block[] {
  const shown = shownScheme(study)
  if (!shown) return []
  const { problem } = study
  const { name, options: own } = shown.method
  const plan = planOf(shown.method, problem, readOptions(own, optionsIn(own, shown.options), name))
  const { sections, stability, warnings } = describePlan(plan, problem)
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
    ...(stability?.boundary.length ? [figure(stabilityFigure(stability))] : []),
    ...warnings.map(warning),
  ]
}

export function sourceBlocks(study: Study): Block[] {
  const { method } = study.request
  return [...new Set([method, shownScheme(study)?.method ?? method])].map(({ name, summary, source, convergence }) =>
    paragraph(
      methodLabel(name),
      name === 'auto'
        ? ` adapts to the tolerance, and estimates its error. It uses ${source}.`
        : `: ${summary}. Convergence: ${convergence}. Source: ${source}.`,
    ),
  )
}
