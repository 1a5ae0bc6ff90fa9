/** Many solves, over a grid of constants: on this thread, on workers or on ranks. */

import { availableWorkers, startWorker } from '#lazy/workers'
import { checksumOf } from '../../backends/mpi/checksum.js'
import { joinWorld } from '../../backends/mpi/world.js'
import { LefflerError, unlessRefused } from '../../error.js'
import { checkLimit } from '../../limits.js'
import { checkNumeric } from '../../methods/fit.js'
import type { Given } from '../../methods/options.js'
import { methodNamed } from '../../methods/registry.js'
import type { Request } from '../../methods/request.js'
import { methodNameIn, readRequest } from '../../methods/request.js'
import type { MonitorOptions } from '../../monitor.js'
import { axesOf, valueNames } from '../../problem/points.js'
import type { Problem } from '../../problem/problem.js'
import { readPlaces } from '../places.js'
import type { SweepJob, SweepRow } from './point.js'
import { problemAt, solvePoint } from './point.js'
import { type Lane, spread } from './spread.js'
import { spreadOverRanks } from './spread-ranks.js'

/** The names in a sweep's rows. */
export interface SweepKeys {
  readonly varied: readonly string[]
  readonly variables: readonly string[]
  readonly values: readonly string[]
}

export interface SweepResult {
  readonly keys: SweepKeys
  readonly rows: readonly SweepRow[]
}

export type RowListener = (row: SweepRow, keys: SweepKeys) => void

export const MOST_SOLVES = 1_000_000

export async function runSweep(job: SweepJob, onRow?: RowListener): Promise<SweepResult> {
  const count = job.varied.reduce((total, { values }) => total * values.length, 1)
  checkLimit(count, MOST_SOLVES, 'solves', 'vary fewer values')
  const { problem, request } = checkedOnce(job)
  const { backend, threads, monitor } = request.run
  const keys = {
    varied: job.varied.map(({ name }) => name),
    variables: axesOf(problem).map(({ name }) => name),
    values: valueNames(problem),
  }

  // Here `mpi` and `threads` spread the solves, and each solve then runs whole in one place.
  const isSpread = backend === 'mpi' || backend === 'threads' || (threads ?? 1) > 1
  const { signal, onProgress: _, ...options } = job.options as Given & MonitorOptions
  const sent = { ...job, options: isSpread ? { ...options, backend: undefined, threads: 1 } : options }
  const work = {
    count,
    here: { run: (task: number) => solvePoint(sent, task, signal), close: async () => {} },
    monitor,
    onResult: (row: SweepRow) => onRow?.(row, keys),
  }
  const onRanks = (): Promise<SweepRow[]> => {
    if ((threads ?? 1) > 1)
      throw new LefflerError('backend', 'mpi runs on one thread; leave out threads, and start more ranks')
    return spreadOverRanks(
      joinWorld(),
      checksumOf(Float64Array.from(new TextEncoder().encode(JSON.stringify(sent)))),
      work,
    )
  }
  const onThreads = (): Promise<SweepRow[]> => {
    if (isSpread && availableWorkers() === 0)
      throw new LefflerError('backend', 'threads needs Node and the installed leffler package; leave it out')
    const length = Math.min(count, threads ?? Math.max(isSpread ? 2 : 1, availableWorkers()))
    const open = (): Lane<SweepRow>[] => Array.from({ length }, () => workerLane(sent, signal))
    return spread({ ...work, openWorkers: isSpread || (!backend && length > 1) ? open : undefined, isEager: isSpread })
  }
  const rows = await (backend === 'mpi' ? onRanks() : onThreads())
  monitor.finish()
  return { keys, rows }
}

/** Refuses what would fail at every point. The middle, the last and the first values are tried, since any one may be bad. */
function checkedOnce(job: SweepJob): { problem: Problem; request: Request } {
  const method = methodNamed(methodNameIn(job.options))
  const readAt = (share: number): Problem =>
    problemAt(job, (k) => Math.floor(share * (job.varied[k].values.length - 1)))
  const tryAt = (share: number): Problem | undefined => unlessRefused(() => readAt(share))
  const problem = tryAt(0.5) ?? tryAt(1) ?? readAt(0)
  const request = readRequest(method, problem, job.options, ['vary', 'at', 'onRow'])
  if (!method.symbolic) checkNumeric(problem)
  readPlaces(job.at, problem)
  return { problem, request }
}

function workerLane(job: SweepJob, signal: AbortSignal | undefined): Lane<SweepRow> {
  const worker = startWorker('api/sweep-worker.node.js', { ...job, options: { ...job.options, threads: 1 } })
  signal?.addEventListener('abort', worker.stop)
  return {
    run: (task) =>
      worker.ask<SweepRow>(task).catch((error: Error) => {
        signal?.throwIfAborted()
        throw new LefflerError('backend', `a worker died (${error.message}); try again with threads: 1`)
      }),
    close() {
      signal?.removeEventListener('abort', worker.stop)
      return worker.stop()
    },
  }
}
