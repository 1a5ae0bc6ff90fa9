import { type Field, type Lattice, layoutOf, planesIn, rowsIn } from '../backend.js'
import type { Command } from './commands.js'
import type { Stage, Sweep } from './sweep.js'
import type { Task } from './task.js'

interface OpenStage {
  readonly lattice: Lattice
  readonly tasks: Task[]
  readonly transfers: (() => void)[]
  reach: number
}

/** A lattice with fewer nodes stays in the cache anyway. */
const FEWEST_SWEPT_NODES = 8192
/** The nodes between the front of a sweep and its last stage, which should stay in the third-level cache. Tuned. */
const MOST_TRAILING_NODES = 2 ** 17
/** The nodes in a band of a plane. Tuned. */
const BAND_NODES = 8192
/** The wedges gain nothing from a sweep, so each gets at most this part of the planes. */
const WIDEST_WEDGE = 1 / 8

/** Gathers tasks into stages, and stages into sweeps, each as long as it can be. */
export class Queue {
  private stages: OpenStage[] = []
  private readonly written = new Set<Field>()
  private readonly readAcross = new Set<Field>()

  add({ task, lattice, writes, readsAcross, reach }: Command): void {
    const { written, readAcross } = this
    const clashes = writes.some((field) => readAcross.has(field)) || readsAcross.some((field) => written.has(field))
    this.stageFor(lattice, reach, clashes).tasks.push(task)
    for (const field of writes) written.add(field)
    for (const field of readsAcross) readAcross.add(field)
  }

  /** A transfer reads the planes at the ends of the lattice, and writes its halo. */
  addTransfer(transfer: () => void, lattice: Lattice): void {
    const followsTasks = (this.stages.at(-1)?.tasks.length ?? 0) > 0
    this.stageFor(lattice, lattice.halo[0], followsTasks).transfers.push(transfer)
  }

  take(): Sweep[] {
    const sweeps: (Sweep & { stages: Stage[] })[] = []
    let lag = 0
    for (const [k, { lattice, tasks, transfers, reach }] of this.stages.entries()) {
      // A stage reads only what the one before has finished, and overwrites only what that will not read again.
      const before = this.stages[k - 1]
      lag = before?.lattice === lattice ? lag + Math.max(before.reach, reach, 1) : Number.POSITIVE_INFINITY
      if (lag > longestLag(lattice)) {
        sweeps.push({ stages: [], ...geometryOf(lattice) })
        lag = 0
      }
      sweeps[sweeps.length - 1].stages.push({ tasks, transfers, lag })
    }
    this.stages = []
    return sweeps
  }

  private stageFor(lattice: Lattice, reach: number, mustBeNew: boolean): OpenStage {
    let stage = this.stages.at(-1)
    if (stage?.lattice !== lattice || mustBeNew) {
      stage = { lattice, tasks: [], transfers: [], reach }
      this.stages.push(stage)
      this.written.clear()
      this.readAcross.clear()
    }
    stage.reach = Math.max(stage.reach, reach)
    return stage
  }
}

function geometryOf(lattice: Lattice): Omit<Sweep, 'stages'> {
  const { first, halo, wraps } = lattice
  const [plane, row] = layoutOf(lattice).strides
  const all = rowsIn(lattice)
  const rows = all && plane > BAND_NODES ? { ...all, band: Math.ceil(BAND_NODES / row) } : undefined
  return { planes: planesIn(lattice), halo: halo[0], isOpen: wraps || first !== undefined, plane, rows }
}

function longestLag(lattice: Lattice): number {
  const { size, strides } = layoutOf(lattice)
  const width = lattice.shape.length === 3 ? Math.min(strides[0], BAND_NODES) : strides[0]
  return size < FEWEST_SWEPT_NODES ? 0 : Math.min(MOST_TRAILING_NODES / width, WIDEST_WEDGE * lattice.shape[0])
}
