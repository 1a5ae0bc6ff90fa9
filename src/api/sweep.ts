import { availableWorkers, startWorker } from '#lazy/workers'
import { type Lane, spread } from '../analysis/spread.js'
import { spreadOverRanks } from '../analysis/spread-ranks.js'
import { checksumOf } from '../backends/mpi/checksum.js'
import { joinWorld } from '../backends/mpi/world.js'
import { LefflerError } from '../error.js'
import { add, div, mul, num, sub } from '../expr/arithmetic.js'
import type { Node } from '../expr/node.js'
import { readExpressions } from '../expr/read.js'
import { freeSymbols } from '../expr/search.js'
import { toText } from '../expr/text.js'
import { checkLimit } from '../limits.js'
import { checkNumeric } from '../methods/fit.js'
import { badValue, recordOf, whole } from '../methods/options.js'
import { axesOf, valueNames } from '../problem/points.js'
import type { SweepKeys, SweepRow } from '../render/sweep.js'
import type { ExprLike } from './expr.js'
import { type Places, valuesByVariable } from './places.js'
import type { ProblemLike } from './problem.js'
import { readRequest, type SolveOptions } from './request.js'
import { type SweepJob, solvePoint } from './sweep-point.js'
import { nodeOf } from './values.js'

export type { SweepRow }

export interface SweepOptions extends SolveOptions {
  /** By constant: a list of values, or `'from:to:count'`. Every combination is solved. */
  readonly vary: Readonly<Record<string, string | readonly ExprLike[]>>
  /** Where values are taken: by default at the end of time, and in the middle of any other variable. */
  readonly at?: Places
  /** Called with each row as it is finished. On workers or ranks that may be out of order. Only rank 0 calls it. */
  readonly onRow?: (row: SweepRow, keys: SweepKeys) => void
}

export interface Sweep extends SweepKeys {
  /** In the order of the grid. */
  readonly rows: readonly SweepRow[]
}

const MOST_SOLVES = 1_000_000

/** Many solves over a grid of constants. A failed one is a row with its reason, and the rest go on. */
export async function sweep(subject: ProblemLike, options: SweepOptions): Promise<Sweep> {
  const { vary, at, onRow, ...given } = recordOf(options, 'the options') as SweepOptions
  if (onRow !== undefined && typeof onRow !== 'function') throw badValue('onRow', onRow, 'a function')
  const axes = Object.entries(recordOf(vary, 'vary')).map(([name, values]) => ({
    name,
    values: valuesOf(name, values).map(toText),
  }))
  if (axes.length === 0) throw new LefflerError('problem', "nothing is varied; give a range such as alpha: '0.1:0.9:9'")
  const count = axes.reduce((total, { values }) => total * values.length, 1)
  checkLimit(count, MOST_SOLVES, 'solves', 'vary fewer values')

  const { problem, request } = readFirstSound(subject, given, axes)
  if (!request.method.symbolic) checkNumeric(problem)
  valuesByVariable(at, problem)
  const { backend, threads, monitor, guess } = request.run
  const isOnRanks = backend === 'mpi'
  const isSpread = isOnRanks || backend === 'threads' || (threads ?? 1) > 1
  if (isOnRanks && (threads ?? 1) > 1)
    throw new LefflerError('backend', 'mpi runs on one thread; leave out threads, and start more ranks')
  if (isSpread && !isOnRanks && availableWorkers() === 0)
    throw new LefflerError('backend', 'threads needs Node and the installed leffler package; leave it out')
  const { set: _, signal, onProgress, ...rest } = given
  const asText = (nodes: ReadonlyMap<string, Node>): Record<string, string> =>
    Object.fromEntries([...nodes].map(([name, node]) => [name, toText(node)]))
  const each = {
    ...rest,
    guess: asText(guess),
    backend: isSpread ? undefined : backend,
    threads: isSpread ? 1 : threads,
  }
  const job: SweepJob = { text: problem.text, set: asText(problem.set), axes, at, options: each }

  const workerCount = Math.min(count, threads ?? Math.max(isSpread ? 2 : 1, availableWorkers()))
  const keys = {
    varied: axes.map(({ name }) => name),
    variables: axesOf(problem).map(({ name }) => name),
    values: valueNames(problem),
  }
  const work = {
    tasks: Array.from({ length: count }, (_, task) => task),
    here: { run: (task: number) => solvePoint(job, task, signal), close: async () => {} },
    monitor,
    onResult(rows: readonly SweepRow[]) {
      for (const row of rows) onRow?.(row, keys)
    },
  }
  const mayUseWorkers = isSpread || (!backend && workerCount > 1)
  const openWorkers = (): Lane<SweepRow[]>[] => Array.from({ length: workerCount }, () => workerLane(job, signal))
  const results = await (isOnRanks
    ? spreadOverRanks(joinWorld(), checksumOf(Float64Array.from(new TextEncoder().encode(JSON.stringify(job)))), work)
    : spread({ ...work, openWorkers: mayUseWorkers ? openWorkers : undefined, isEager: isSpread }))
  onProgress?.(1)
  return { ...keys, rows: results.flat() }
}

function valuesOf(name: string, given: unknown): Node[] {
  const range = typeof given === 'string' ? given.split(':') : []
  const listed = (): Node[] =>
    typeof given === 'string'
      ? readExpressions(given)
      : Array.from(given as unknown[], (value) => nodeOf(value, `a value of ${name}`))
  const isList = typeof given === 'string' ? range.length === 1 : Array.isArray(given) || given instanceof Float64Array
  const values = range.length === 3 ? evenlyBetween(name, range) : isList ? listed() : []
  if (values.length === 0 || values.some((value) => freeSymbols(value).size > 0))
    throw badValue(name, given, 'a list of numbers, or from:to:count')
  return values
}

/** Exact, so that 0.1:0.9:9 holds 3/10 and not 0.30000000000000004. */
function evenlyBetween(name: string, [first, last, size]: readonly string[]): Node[] {
  const [from, to] = [first, last].map((end) => nodeOf(end, `the range of ${name}`))
  const count = whole('', 1, { most: MOST_SOLVES }).read(size, `the count of ${name}`)
  const step = div(sub(to, from), num(Math.max(1, count - 1)))
  return Array.from({ length: count }, (_, k) => add(from, mul(num(k), step)))
}

/** Checks the problem and the options once, at the first, the middle or the last values: any of them may be a point that fails. */
function readFirstSound(
  subject: ProblemLike,
  given: SolveOptions,
  axes: SweepJob['axes'],
): ReturnType<typeof readRequest> {
  const readAt = (share: number): ReturnType<typeof readRequest> => {
    const varied = Object.fromEntries(
      axes.map(({ name, values }) => [name, values[Math.floor(share * (values.length - 1))]]),
    )
    return readRequest(subject, { ...given, set: { ...recordOf(given.set ?? {}, 'set'), ...varied } })
  }
  for (const share of [0.5, 1]) {
    try {
      return readAt(share)
    } catch (error) {
      if (!(error instanceof LefflerError)) throw error
    }
  }
  return readAt(0)
}

function workerLane(job: SweepJob, signal: AbortSignal | undefined): Lane<SweepRow[]> {
  const worker = startWorker('api/sweep-worker.node.js', { ...job, options: { ...job.options, threads: 1 } })
  signal?.addEventListener('abort', worker.stop)
  return {
    run: (task) =>
      worker.ask<SweepRow[]>(task).catch((error: Error) => {
        signal?.throwIfAborted()
        throw new LefflerError('backend', `a worker died (${error.message}); try again with threads: 1`)
      }),
    close() {
      signal?.removeEventListener('abort', worker.stop)
      return worker.stop()
    },
  }
}
