/** Tasks over MPI ranks. Rank 0 hands them out, works on some itself, and gets every result. */
import type { Link } from '../../backends/mpi/link.js'
import { RankStopped, type World } from '../../backends/mpi/world.js'
import { type Lane, type Spread, spread } from './spread.js'

/** Rank 0 looks for answers only between its own stretches of work, so another rank is given its next task early. */
const TASKS_IN_HAND = 2

const pause = (): Promise<void> => new Promise((resume) => setTimeout(resume))

/**
 * Every rank calls this, with the same `checksum` of its work. `onResult` is called on rank 0 alone, and all get the
 * results, in the order of the tasks.
 */
export async function spreadOverRanks<Result>(
  world: World,
  checksum: number,
  work: Omit<Spread<Result>, 'openWorkers' | 'isEager'>,
): Promise<Result[]> {
  const { link } = world
  let results: Result[] | undefined
  world.open()
  try {
    world.agree(checksum)
    if (link.rank > 0) await serve(link, work.here)
    else results = await spread({ ...work, openWorkers: () => lanesOf(link, work.here), isEager: true })
    world.agree(checksum)
    return link.share(results)
  } finally {
    world.close()
  }
}

/** Works on the tasks that rank 0 sends, until it sends none. After a failure it only answers. */
async function serve<Result>(link: Link, here: Lane<Result>): Promise<void> {
  let failure: { error: unknown } | undefined
  for (let task = link.next<number | null>(0); task !== null; task = link.next(0)) {
    try {
      if (!failure) link.post(0, { result: await here.run(task) })
    } catch (error) {
      failure = { error }
    }
    if (failure) link.post(0, undefined)
  }
  if (failure) throw failure.error
}

/** The lanes of rank 0. Each rank has one before any has two. */
function lanesOf<Result>(link: Link, here: Lane<Result>): Lane<Result>[] {
  type Answer = { readonly result: Result } | undefined
  const waiting = Array.from({ length: link.size }, (): ((answer: Answer) => void)[] => [])
  let listening: Promise<void> | undefined
  const listen = async (): Promise<void> => {
    while (waiting.some(({ length }) => length > 0)) {
      await pause()
      for (let found = link.poll<Answer>(); found; found = link.poll()) waiting[found.from].shift()?.(found.message)
    }
    listening = undefined
  }
  const laneOf = (rank: number, isLast: boolean): Lane<Result> => ({
    run: (task) =>
      new Promise((resolve, reject) => {
        link.post(rank, task)
        waiting[rank].push((answer) => (answer ? resolve(answer.result) : reject(new RankStopped(rank))))
        listening ??= listen()
      }),
    async close() {
      await listening
      if (isLast) link.post(rank, null)
    },
  })
  const own: Lane<Result> = { run: (task) => pause().then(() => here.run(task)), close: here.close }
  const rounds = Array.from({ length: TASKS_IN_HAND }, (_, round) =>
    waiting.slice(1).map((_, k) => laneOf(k + 1, round === TASKS_IN_HAND - 1)),
  )
  return rounds.toSpliced(1, 0, [own]).flat()
}
