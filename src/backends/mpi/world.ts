/**
 * The ranks of a launch, and how they stay in step. Before any transfer they meet, and each says whether it goes on
 * working. A rank that has failed, or is about to exit, comes to the same meeting and says so. So none waits for a
 * transfer that will never come.
 */
import { launch, startMpi } from '#lazy/mpi'
import { LefflerError } from '../../error.js'
import { Link } from './link.js'

const [WORKING, CLOSING, LEAVING] = [0, 1, 2]

const MISSING = {
  node: 'mpi needs Node; use the back end wasm',
  koffi: 'mpi needs the package koffi; run npm install koffi',
  mpich: 'mpi needs the library of MPICH, libmpich.so.12; install it, as by apt-get install mpich',
}

/** What a rank throws when the cause lies with another. */
export class RankStopped extends LefflerError {
  constructor(rank: number) {
    super('backend', `rank ${rank} stopped before the run had ended; its own error gives the cause`)
  }
}

export class World {
  readonly link: Link
  private state: 'idle' | 'running' | 'left' = 'idle'

  constructor(link: Link) {
    this.link = link
  }

  /** Starts a run, which `close` must end. */
  open(): void {
    if (this.state === 'running')
      throw new LefflerError('backend', 'the ranks are busy with another run; await each before you start the next')
    this.state = 'running'
  }

  /** Returns only if every rank is here too, and with the same checksum of what is to be done. */
  agree(checksum: number): void {
    const [intents, checksums] = this.link.gather([WORKING, checksum])
    const stopped = intents.findIndex((intent) => intent !== WORKING)
    if (stopped >= 0) throw new RankStopped(stopped)
    const other = checksums.findIndex((theirs) => theirs !== checksums[0])
    if (other >= 0)
      throw new LefflerError(
        'backend',
        `ranks 0 and ${other} were given different work; give every rank the same problem and options, or use sweep`,
      )
  }

  close(): void {
    this.waitForAll(CLOSING)
    this.state = 'idle'
  }

  /** Waits until every rank leaves. In the midst of a run it gives false instead: the launcher must end the others. */
  leave(): boolean {
    if (this.state === 'running') return false
    if (this.state === 'idle') this.waitForAll(LEAVING)
    this.state = 'left'
    return true
  }

  private waitForAll(intent: number): void {
    let intents: number[]
    do intents = this.link.gather([intent, 0])[0]
    while (intents.some((theirs) => theirs < intent))
  }
}

let world: World | undefined

/** The world of this process, which it joins at the first call and leaves as it exits. */
export function joinWorld(): World {
  const { launcher, size, isCrowded } = launch()
  if (!world) {
    const mpi = startMpi()
    if (typeof mpi === 'string') throw new LefflerError('backend', MISSING[mpi])
    const joined = new World(new Link(mpi, isCrowded))
    mpi.atExit(() => joined.leave())
    world = joined
  }
  if (world.link.size === 1 && size > 1)
    throw new LefflerError(
      'backend',
      `${launcher} started ${size} processes, but MPICH finds each alone; start them with MPICH's own, mpiexec.mpich or mpiexec.hydra`,
    )
  return world
}

/** The world, if this process has joined one. */
export const joinedWorld = (): World | undefined => world
