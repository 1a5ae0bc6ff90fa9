/** Commands as a CPU runs them: plain data, so that they can be sent to a worker. */
import type { Range } from '../backend.js'

/** One call of a routine. Its frame starts with its planes, and in three dimensions goes on with its rows. */
export interface Task {
  readonly routine: number
  readonly planes: Range
  readonly rows?: Range
  /** A plain array, since a typed one costs more to make than a small task to run. */
  readonly frame: readonly number[]
}

/** Where routines run: a heap of doubles, and the routines by their numbers. Each takes the index of its frame. */
export interface Processor {
  readonly heap: Float64Array
  readonly routines: readonly ((frame: number) => void)[]
}

/** The routine that every processor has. */
export const COMBINE = 0

/**
 * The places in the frame of a combination, which takes all the nodes from the first row of its first plane to the last
 * row of its last. The lists are: targets, sources, keep, matrix, and room for a word a field.
 */
export const COMBINE_FRAME = { plane: 4, row: 5, targets: 6, sources: 7, keeps: 8, lists: 9 } as const
