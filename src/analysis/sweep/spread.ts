import type { Monitor } from '../../monitor.js'

/** Works on one task at a time: this thread, a worker or a rank. */
export interface Lane<Result> {
  run(task: number): Promise<Result>
  close(): Promise<void>
}

export interface Spread<Result> {
  /** The tasks are numbered from 0. */
  readonly count: number
  readonly here: Lane<Result>
  /** Opens the workers, which then take all that is left. */
  readonly openWorkers?: () => Lane<Result>[]
  /** True to open them at once; else they are opened only when the tasks so far show that they will pay. */
  readonly isEager: boolean
  readonly monitor: Monitor
  onResult(result: Result): void
}

/** A worker needs about this long to load the library and warm up, and the first task here to warm up. */
const WORTH_WORKERS_MILLISECONDS = 2000

/** Gives the result of every task, in their order. A free lane takes the next, so that a slow task holds up no other. */
export async function spread<Result>({
  count,
  here,
  openWorkers,
  isEager,
  monitor,
  onResult,
}: Spread<Result>): Promise<Result[]> {
  const results: Result[] = []
  let [started, finished] = [0, 0]
  const take = async (lane: Lane<Result>): Promise<void> => {
    const task = started++
    results[task] = await lane.run(task)
    onResult(results[task])
    finished++
    if (monitor.due()) await monitor.report(finished / count)
  }
  const start = performance.now()
  const timeLeft = (): number => (finished < 2 ? 0 : ((performance.now() - start) / finished) * (count - finished))
  const paysNow = (): boolean =>
    isEager || (performance.now() - start > WORTH_WORKERS_MILLISECONDS / 4 && timeLeft() > WORTH_WORKERS_MILLISECONDS)
  while (started < count && !(openWorkers && paysNow())) await take(here)
  const workers = started < count && openWorkers ? openWorkers() : []
  const drain = async (lane: Lane<Result>): Promise<void> => {
    while (started < count) await take(lane)
  }
  try {
    await Promise.all(workers.map(drain))
  } finally {
    started = count
    await Promise.all(workers.map((worker) => worker.close()))
  }
  return results
}
