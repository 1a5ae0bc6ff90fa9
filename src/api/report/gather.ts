/** From a problem to the document about it. */
import { readOptions, recordOf } from '../../methods/options.js'
import { checkFit } from '../../methods/registry.js'
import { commandBlocks } from '../../render/report/command.js'
import { type Block, type Document, type Section, warning } from '../../render/report/document.js'
import { problemBlocks, titleOf } from '../../render/report/problem.js'
import { valuesByVariable } from '../places.js'
import { type ProblemLike, Problem as Subject } from '../problem.js'
import { readRequest, type SolveOptions } from '../request.js'
import { accuracyOf, convergenceBlocks } from './error.js'
import { checkBlocks, formulaSection } from './formula.js'
import { PARTS, type Part, REPORT_OPTIONS, type ReportFormat } from './options.js'
import { readSections } from './own-sections.js'
import { schemeBlocks, sourceBlocks } from './scheme.js'
import { solutionBlocks, tableLists, trySolve } from './solution.js'
import { attempt, type Study, within } from './study.js'

/** Each further computation gets this long, and as long again as the solve took. */
const SECONDS_FOR_A_PART = 10

export async function gather(
  subject: ProblemLike,
  given: unknown,
): Promise<{ document: Document; format: ReportFormat; hasFailed: boolean }> {
  const { format: form, title: name, parts: names, at, sections: own, ...rest } = recordOf(given ?? {}, 'the options')
  const { format, title, parts } = readOptions(REPORT_OPTIONS, { format: form, title: name, parts: names }, 'report')
  const ownSections = readSections(own)
  const { problem, request } = readRequest(subject, rest)
  const { set: _, signal, onProgress, ...options } = rest as SolveOptions
  const places = valuesByVariable(at, problem)
  const wants = (part: Part): boolean => (parts ?? PARTS).includes(part)
  if (request.method.name !== 'auto') checkFit({ ...request.method, symbolic: true }, problem)

  const lists = tableLists(problem, places, request.run.times)
  const start = performance.now()
  const {
    solution,
    fault,
    hasFailed = false,
  } = wants('solution') || wants('error') ? await trySolve(problem, request, lists) : {}
  const seconds = parts ? undefined : SECONDS_FOR_A_PART + (performance.now() - start) / 1000
  const inTime: Study['inTime'] = (work) => within(seconds, signal, work)
  const study: Study = {
    subject: new Subject(problem),
    problem,
    request,
    options,
    solution,
    hasNamedParts: !!parts,
    inTime,
  }

  const accuracy = solution && wants('error') ? await accuracyOf(study, solution) : undefined
  const sections: Section[] = []
  const add = async (part: Part, title: string, blocks: () => Block[] | Promise<Block[]>): Promise<void> => {
    signal?.throwIfAborted()
    if (wants(part)) sections.push({ title, blocks: await blocks() })
  }
  await add('problem', 'Problem', async () => [...problemBlocks(problem), ...(await checkBlocks(study))])
  if (wants('formula')) sections.push(await formulaSection(study))
  await add('scheme', 'Scheme', () => attempt('The scheme', () => schemeBlocks(study)))
  await add('solution', 'Solution', () =>
    solution ? solutionBlocks(study, solution, lists, accuracy?.errors) : [warning(`There are no values: ${fault}.`)],
  )
  await add('error', 'Error and convergence', async () =>
    accuracy ? [...accuracy.blocks, ...(await attempt('The convergence', () => convergenceBlocks(study)))] : [],
  )
  sections.push(...ownSections)
  await add('source', 'Sources', () => sourceBlocks(study))
  await add('command', 'To reproduce', () => commandBlocks(problem, { ...options, parts, format }, places))
  onProgress?.(1)
  const document = {
    title: title ?? titleOf(problem) ?? 'A problem and its solution',
    sections: sections.filter(({ blocks }) => blocks.length > 0),
  }
  return { document, format, hasFailed }
}
