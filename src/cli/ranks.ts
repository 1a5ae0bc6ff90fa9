/** A command under mpiexec: every rank runs it, and rank 0 alone reads the problem and speaks. */
import { setTimeout as sleep } from 'node:timers/promises'
import { launch } from '#lazy/mpi'
import { joinedWorld, joinWorld, RankStopped, type World } from '../backends/mpi/world.js'

/** How a command failed. */
export interface Fault {
  readonly message?: string
  readonly exitCode: number
}

/** A rank that cannot join waits this long for rank 0, which most likely has the same to say, to end the launch. */
const GRACE_MILLISECONDS = 5000

export const isSpeaker = (): boolean => (joinedWorld()?.link.rank ?? 0) === 0

/** Only rank 0 has the standard input, and on another host a file may be missing. */
export function fromFirstRank<Value>(read: () => Value): Value {
  const world = joinedWorld()
  if (!world) return read()
  const value = isSpeaker() ? read() : undefined
  world.agree(0)
  return world.link.share(value)
}

/** Runs a command, and gives its fault if it has one. With `--backend mpi`, rank 0 gets that of any rank. */
export async function faultOfRun(
  args: readonly string[],
  run: () => Promise<unknown>,
  faultOf: (error: unknown) => Fault,
): Promise<Fault | undefined> {
  const wantsRanks = args.some((arg, k) => arg === '--backend=mpi' || (arg === '--backend' && args[k + 1] === 'mpi'))
  let world: World | undefined
  let failure: { fault: Fault; isEcho: boolean } | undefined
  try {
    world = wantsRanks ? joinWorld() : undefined
    await run()
  } catch (error) {
    if (wantsRanks && !world && launch().rank > 0) await sleep(GRACE_MILLISECONDS)
    failure = { fault: faultOf(error), isEcho: error instanceof RankStopped }
  }
  if (!world?.leave()) return failure?.fault
  const { link } = world
  if (link.rank > 0) {
    link.post(0, failure)
    return undefined
  }
  const all = Array.from({ length: link.size }, (_, rank) => (rank > 0 ? link.next<typeof failure>(rank) : failure))
  return (all.find((found) => found && !found.isEcho) ?? all.find(Boolean))?.fault
}
