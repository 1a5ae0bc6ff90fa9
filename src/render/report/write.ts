/** From a problem to the document about it. */

import { readPlaces } from '../../analysis/places.js'
import { auto } from '../../methods/auto/index.js'
import type { Given } from '../../methods/options.js'
import { optionsIn, readOptions } from '../../methods/options.js'
import { checkFit, methodNamed } from '../../methods/registry.js'
import { methodNameIn, readRequest } from '../../methods/request.js'
import type { MonitorOptions } from '../../monitor.js'
import type { Problem } from '../../problem/problem.js'
import { type Block, type Document, type Section, warning } from './document.js'
import type { ReportFormat } from './options.js'
import { PARTS, type Part, REPORT_OPTIONS } from './options.js'
import { commandBlocks } from './parts/command.js'
import { accuracyOf, convergenceBlocks } from './parts/error.js'
import { checkBlocks, formulaSection } from './parts/formula.js'
import { problemBlocks, titleOf } from './parts/problem.js'
import { schemeBlocks, sourceBlocks } from './parts/scheme.js'
import { solutionBlocks, tableLists, trySolve } from './parts/solution.js'
import type { Study } from './parts/study.js'
import { attempt, withDeadline } from './parts/study.js'

export interface Written {
  readonly text: string
  readonly warnings: readonly string[]
  /** True if the problem itself could not be solved. */
  readonly hasFailed: boolean
}

const WRITERS: Readonly<Record<ReportFormat, (document: Document) => Promise<string>>> = {
  html: async (document) => (await import('./html.js')).writeHtml(document),
  latex: async (document) => (await import('./latex.js')).writeLatex(document),
  markdown: async (document) => (await import('./markdown.js')).writeMarkdown(document),
}

/** Each further computation gets this long, and as long again as the solve took. */
const SECONDS_FOR_A_PART = 10

/** The caller's `own` sections follow the results. */
export async function writeReport(problem: Problem, given: Given, own: readonly Section[]): Promise<Written> {
  const { format, title, parts } = readOptions(REPORT_OPTIONS, optionsIn(REPORT_OPTIONS, given), 'report')
  const { format: _format, title: _title, parts: _parts, at, ...forSolve } = given
  const request = readRequest(methodNamed(methodNameIn(given)), problem, forSolve, [
    ...Object.keys(REPORT_OPTIONS),
    'at',
    'sections',
  ])
  if (request.method !== auto) checkFit({ ...request.method, symbolic: true }, problem)
  const { signal, onProgress: _, ...options } = forSolve as Given & MonitorOptions
  const places = readPlaces(at, problem)
  const lists = tableLists(problem, places, request.run.times)
  const wants = (part: Part): boolean => (parts ?? PARTS).includes(part)

  const start = performance.now()
  const { solution, fault, hasFailed } =
    wants('solution') || wants('error') ? await trySolve(problem, request, lists) : {}
  const seconds = parts ? undefined : SECONDS_FOR_A_PART + (performance.now() - start) / 1000
  const inTime: Study['inTime'] = (work) => withDeadline(seconds, signal, work)
  const study: Study = { problem, request, options, solution, hasNamedParts: parts !== undefined, inTime }
  const accuracy = solution && wants('error') ? await accuracyOf(study, solution.approximation) : undefined

  const sections: Section[] = []
  const add = async (part: Part, title: string, blocks: () => Block[] | Promise<Block[]>): Promise<void> => {
    signal?.throwIfAborted()
    if (wants(part)) sections.push({ title, blocks: await blocks() })
  }
  await add('problem', 'Problem', async () => [...problemBlocks(problem), ...(await checkBlocks(study))])
  if (wants('formula')) sections.push(await formulaSection(study))
  await add('scheme', 'Scheme', () => attempt('The scheme', () => schemeBlocks(study)))
  await add('solution', 'Solution', () =>
    solution ? solutionBlocks(solution, lists, accuracy?.errors) : [warning(`There are no values: ${fault}.`)],
  )
  await add('error', 'Error and convergence', async () =>
    accuracy ? [...accuracy.blocks, ...(await attempt('The convergence', () => convergenceBlocks(study)))] : [],
  )
  sections.push(...own)
  await add('source', 'Sources', () => sourceBlocks(study))
  await add('command', 'To reproduce', () => commandBlocks(problem, { ...options, parts, format }, places))

  const text = await WRITERS[format]({
    title: title ?? titleOf(problem) ?? 'A problem and its solution',
    sections: sections.filter(({ blocks }) => blocks.length > 0),
  })
  request.run.monitor.finish()
  const warnings = sections.flatMap(({ blocks }) =>
    blocks.flatMap((block) => (block.kind === 'warning' ? block.text : [])),
  )
  return { text, warnings, hasFailed: hasFailed ?? false }
}
