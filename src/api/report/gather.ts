/** From a problem to the document about it. */
import type { Approximation } from '../../engines/approximation.js'
import { LefflerError } from '../../error.js'
import { readOptions, recordOf } from '../../methods/options.js'
import { checkFit, type Request, runMethod } from '../../methods/run.js'
import { gridOf, valueNames } from '../../problem/points.js'
import type { Problem } from '../../problem/problem.js'
import { timesToKeep } from '../../render/plot/solution.js'
import { commandBlocks } from '../../render/report/command.js'
import { type Block, type Document, type Section, warning } from '../../render/report/document.js'
import { problemBlocks, titleOf } from '../../render/report/problem.js'
import { solutionBlocks, tableLists } from '../../render/report/solution.js'
import { valuesByVariable } from '../places.js'
import { type ProblemLike, Problem as Subject } from '../problem.js'
import { readRequest, type SolveOptions } from '../request.js'
import { rowsAt } from '../rows.js'
import { Solution } from '../solution.js'
import { accuracyOf, convergenceBlocks } from './error.js'
import { checkBlocks, formulaSection } from './formula.js'
import { PARTS, type Part, REPORT_OPTIONS, type ReportFormat } from './options.js'
import { readSections } from './own-sections.js'
import { schemeBlocks, sourceBlocks } from './scheme.js'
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
  if (request.method.name !== 'auto') checkFit(request.method, problem)

  const lists = tableLists(problem, places, request.run.times)
  const times =
    request.run.times ?? timesToKeep(problem, lists[problem.variables.findIndex(({ name }) => name === problem.time)])
  const start = performance.now()
  const needsSolution = wants('solution') || wants('error')
  const { solution, fault, hasFailed = false } = needsSolution ? await trySolve(problem, request, times) : {}
  const seconds = parts ? undefined : SECONDS_FOR_A_PART + (performance.now() - start) / 1000
  const study: Study = {
    subject: new Subject(problem),
    problem,
    request,
    options,
    solution,
    inTime: (work) => within(seconds, signal, work),
  }

  const accuracy = solution && wants('error') ? await accuracyOf(study, solution) : undefined
  const sections: Section[] = []
  const add = async (part: Part, title: string, blocks: () => Block[] | Promise<Block[]>): Promise<void> => {
    signal?.throwIfAborted()
    if (wants(part)) sections.push({ title, blocks: await attempt(`The ${title.toLowerCase()}`, blocks) })
  }
  await add('problem', 'Problem', async () => [...problemBlocks(problem), ...(await checkBlocks(study))])
  if (wants('formula')) sections.push(await formulaSection(study))
  await add('scheme', 'Scheme', () => schemeBlocks(study))
  await add('solution', 'Solution', () =>
    solution
      ? valueBlocks(study, solution, gridOf(lists), accuracy?.errors ?? solution.error)
      : [warning(`There are no values: ${fault}.`)],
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

function valueBlocks(
  { problem, request }: Study,
  solution: Approximation,
  grid: readonly number[][],
  errors: ArrayLike<number> | undefined,
): Block[] {
  const method = request.method.name
  const error = errors && Object.fromEntries(valueNames(problem).map((name, k) => [name, errors[k]]))
  const points = rowsAt(grid, new Solution(problem, method, solution))
  return solutionBlocks(problem, solution, { method, stats: solution.stats, error, points })
}

/** A problem with no solution still has a report, which gives the reason. A fault in the options has none. */
async function trySolve(
  problem: Problem,
  request: Request,
  times: readonly number[] | undefined,
): Promise<{ solution?: Approximation; fault?: string; hasFailed?: boolean }> {
  const [symbol] = problem.symbols.keys()
  const open = problem.variables.find(({ to }) => !to)
  if (symbol ?? open) return { fault: symbol ? `${symbol} has no value` : `${open?.name} has no domain` }
  try {
    const run = { ...request.run, times, monitor: request.run.monitor.part(0, 0.5) }
    return { solution: await runMethod(problem, { ...request, run }) }
  } catch (error) {
    const codes = request.method.name === 'auto' ? ['diverged', 'unsupported', 'limit'] : ['diverged']
    if (error instanceof LefflerError && codes.includes(error.code)) return { fault: error.reason, hasFailed: true }
    throw error
  }
}
