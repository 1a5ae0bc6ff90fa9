/**
 * Many time steps in one pass through memory (time skewing, Wonnacott 2000). A front moves through the planes, and
 * each stage follows it at its own lag, on values that are still in the cache:
 *
 *     stage 2    w w . . . . > - - - w w      . done    > at work    - to come
 *     stage 1    w . . . . . . > - - - w      w the wedges
 *     stage 0    . . . . . . . . > - - -
 *
 * The wedges need planes from beyond the slab, so they come last, stage by stage. Threads and ranks meet only there.
 * In three dimensions a plane is too large for the cache, so the front takes a band of rows at a time, skewed alike.
 */
import type { Range } from '../backend.js'
import type { Processor, Task } from './task.js'

/** Tasks of which none reads, in another plane or row, what another writes. So their rows may run in any order. */
export interface Stage {
  readonly tasks: readonly Task[]
  /** The transfers of planes between processes that come before the tasks. */
  readonly transfers: readonly (() => void)[]
  /** How many planes, and rows, it keeps behind the first stage of its sweep. */
  readonly lag: number
}

/** Stages on one lattice. */
export interface Sweep {
  readonly stages: readonly Stage[]
  readonly planes: Range
  /** The planes beyond each end. */
  readonly halo: number
  /** Whether those are filled from elsewhere: from the far end, or by another process. */
  readonly isOpen: boolean
  /** The doubles in one plane. */
  readonly plane: number
  /** Where planes are taken in bands: all the rows, halo included, and how many make a band. */
  readonly rows?: Range & { readonly band: number }
}

/** All that is queued, and where its frames go. Thread k puts them at `scratch` + k `space`. */
export interface Batch {
  readonly sweeps: readonly Sweep[]
  readonly scratch: number
  readonly space: number
}

/** One of `count` threads. `meet` returns once all have called it. */
export interface Member {
  readonly index: number
  readonly count: number
  meet(): void
}

export const ALONE: Member = { index: 0, count: 1, meet() {} }

/** Nodes in a tile. Some forty fields of this length fit in the second-level cache. */
const TILE = 2048
/** Stands for no bound on the rows. */
const MOST_ROWS = 2 ** 29

export const frameSpace = ({ stages }: Sweep): number =>
  stages.flatMap(({ tasks }) => tasks).reduce((total, { frame }) => total + frame.length, 0)

/** Runs a batch in this thread. Gives the index of the last frame, in which a reduction leaves its totals. */
export function runBatch(processor: Processor, { sweeps, scratch }: Batch): number {
  let frame = scratch
  for (const sweep of sweeps) frame = runSweep(processor, sweep, scratch, ALONE)
  return frame
}

/** Runs one member's slab of a sweep, with the frames at `scratch`. Gives the index of the last frame. */
export function runSweep(processor: Processor, sweep: Sweep, scratch: number, member: Member): number {
  const { stages, plane } = sweep
  const { starts, last } = placeFrames(processor.heap, stages, scratch)
  const tile = sweep.rows ? 1 : Math.ceil(TILE / plane)
  const slab = slabOf(sweep, member)
  const insides = stages.map(({ lag }) => insideOf(sweep, member, slab, lag))
  const run = (k: number, first: number, end: number, firstRow = -MOST_ROWS, endRow = MOST_ROWS): void => {
    for (let start = first; start < end; start += tile)
      runTasks(processor, stages[k].tasks, starts[k], start, Math.min(start + tile, end), firstRow, endRow)
  }

  for (const transfer of stages[0].transfers) transfer()
  const lastFront = slab.to + stages[stages.length - 1].lag
  for (const band of bandsOf(sweep))
    for (let front = slab.from; front < lastFront; front += tile)
      for (let k = 0; k < stages.length; k++) {
        const { lag } = stages[k]
        const { from, to } = insides[k]
        run(k, Math.max(front - lag, from), Math.min(front + tile - lag, to), band.from - lag, band.to - lag)
      }
  for (const [k, { transfers }] of stages.entries()) {
    if (k > 0) {
      member.meet()
      for (const transfer of transfers) transfer()
    }
    run(k, slab.from, insides[k].from)
    run(k, insides[k].to, slab.to)
  }
  return last
}

/** The first plane of a member. */
const cutOf = ({ planes }: Sweep, index: number, count: number): number =>
  planes.from + Math.floor(((planes.to - planes.from) * index) / count)

/** A member's planes. The halo of the lattice goes to the members at its ends. */
function slabOf(sweep: Sweep, { index, count }: Member): Range {
  return {
    from: cutOf(sweep, index, count) - (index === 0 ? sweep.halo : 0),
    to: cutOf(sweep, index + 1, count) + (index === count - 1 ? sweep.halo : 0),
  }
}

/** The planes of a slab that lie between the wedges of a stage. An end with nothing beyond it needs no wedge. */
function insideOf(sweep: Sweep, { index, count }: Member, slab: Range, lag: number): Range {
  const [lower, upper] = [cutOf(sweep, index, count), cutOf(sweep, index + 1, count)]
  const from = index > 0 || sweep.isOpen ? Math.min(lower + lag, slab.to) : slab.from
  const to = index < count - 1 || sweep.isOpen ? upper - lag : slab.to
  return { from, to: Math.max(from, to) }
}

/** The rows of the first stage in each band. The last band has no end, so that it finishes the stages that lag. */
function bandsOf({ rows }: Sweep): Range[] {
  if (!rows) return [{ from: -MOST_ROWS, to: MOST_ROWS }]
  const count = Math.ceil((rows.to - rows.from) / rows.band)
  const cut = (k: number): number => (k === count ? MOST_ROWS : rows.from + k * rows.band)
  return Array.from({ length: count }, (_, k) => ({ from: cut(k), to: cut(k + 1) }))
}

/** Copies the frames into the heap. Gives where those of each stage start, and where the last of all does. */
function placeFrames(
  heap: Float64Array,
  stages: readonly Stage[],
  scratch: number,
): { starts: number[]; last: number } {
  let [free, last] = [scratch, scratch]
  const starts = stages.map(({ tasks }) => {
    const start = free
    for (const { frame } of tasks) {
      heap.set(frame, free)
      last = free
      free += frame.length
    }
    return start
  })
  return { starts, last }
}

/** Runs each task on its part of one tile. */
function runTasks(
  { heap, routines }: Processor,
  tasks: readonly Task[],
  firstFrame: number,
  from: number,
  to: number,
  firstRow: number,
  endRow: number,
): void {
  let frame = firstFrame
  for (const { routine, planes, rows, frame: own } of tasks) {
    if (clip(heap, frame, planes, from, to) && (!rows || clip(heap, frame + 2, rows, firstRow, endRow)))
      routines[routine](frame)
    frame += own.length
  }
}

/** Writes the part of a range between two bounds into a frame. Gives whether there is any. */
function clip(heap: Float64Array, place: number, { from, to }: Range, first: number, end: number): boolean {
  heap[place] = Math.max(from, first)
  heap[place + 1] = Math.min(to, end)
  return heap[place] < heap[place + 1]
}
