/** The method behind a report: its scheme, and its sources. */
import { methodNamed, refusalOf } from '../../methods/registry.js'
import { type Block, methodLabel, paragraph } from '../../render/report/document.js'
import type { SolveOptions } from '../request.js'
import type { Study } from './study.js'

/** `auto` has no fixed scheme, so the first of these that fits is shown beside it. */
const CLASSICAL_METHODS = ['gear', 'l1-implicit']

/** The method whose scheme and convergence are shown, with its options. */
export function shownScheme({ problem, request, options }: Study): SolveOptions | undefined {
  if (request.method.name !== 'auto') return options
  if (problem.kind !== 'initial-value' || problem.level) return undefined
  const method = CLASSICAL_METHODS.find((name) => refusalOf(methodNamed(name), problem) === undefined)
  return method === undefined ? undefined : { method, guess: options.guess }
}

export function schemeBlocks(_: Study): Block[] {
  return []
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
