/** Commands as a CPU runs them: plain data, so that they can be sent to a worker. */

/** One call of a routine, over the planes `from` <= i < `to`. Those two are also the first entries of its frame. */
export interface Task {
  readonly routine: number
  readonly from: number
  readonly to: number
  readonly frame: Float64Array
}

/**
 * Tasks of which none reads, in another plane, what another writes. So they can all run on a few planes, while those
 * are in the cache, before any goes on to the next; and threads need to meet only between stages.
 */
export interface Stage {
  readonly tasks: Task[]
  from: number
  to: number
  /** The doubles in one plane. */
  readonly plane: number
}

/** Where routines run: a heap of doubles, and the routines by their numbers. Each takes the index of its frame. */
export interface Processor {
  readonly heap: Float64Array
  readonly routines: readonly ((frame: number) => void)[]
}

/** The routine that every processor has. */
export const COMBINE = 0

/** The places in the frame of a combination. The lists are: targets, sources, keep, matrix, and room for a word a field. */
export const COMBINE_FRAME = { plane: 2, targets: 3, sources: 4, keeps: 5, lists: 6 } as const

/** Nodes in a tile. Some forty fields of this length stay in the second-level cache. */
const TILE = 1024

export const frameSpace = ({ tasks }: Stage): number => tasks.reduce((total, { frame }) => total + frame.length, 0)

/** Runs a stage on the planes `from` <= i < `to`, with its frames at `scratch`. Gives the index of the last frame. */
export function runStage(
  { heap, routines }: Processor,
  { tasks, plane }: Stage,
  scratch: number,
  from: number,
  to: number,
): number {
  let frame = scratch
  for (const task of tasks) {
    heap.set(task.frame, frame)
    frame += task.frame.length
  }
  const planes = Math.ceil(TILE / plane)
  for (let start = from; start < to; start += planes) {
    frame = scratch
    for (const task of tasks) {
      heap[frame] = Math.max(start, task.from)
      heap[frame + 1] = Math.min(start + planes, to, task.to)
      if (heap[frame] < heap[frame + 1]) routines[task.routine](frame)
      frame += task.frame.length
    }
  }
  return frame - tasks[tasks.length - 1].frame.length
}

/** All that is queued, and where its frames go. Thread k puts them at `scratch` + k `space`. */
export interface Batch {
  readonly stages: readonly Stage[]
  readonly scratch: number
  readonly space: number
}

/** Runs a batch in this thread. Gives the index of the last frame, in which a reduction leaves its totals. */
export function runBatch(processor: Processor, { stages, scratch }: Batch): number {
  let frame = scratch
  for (const stage of stages) frame = runStage(processor, stage, scratch, stage.from, stage.to)
  return frame
}
