import type { Readout } from '../../../analysis/readout.js'
import { LefflerError } from '../../../error.js'
import type { Given } from '../../../methods/options.js'
import type { Request } from '../../../methods/request.js'
import type { Problem } from '../../../problem/problem.js'
import { type Block, warning } from '../document.js'

/** What every part of a report starts from. */
export interface Study {
  readonly problem: Problem
  readonly request: Request
  /** The caller's options for the solve, less those that only watch it. */
  readonly options: Given
  /** Missing if the problem has no numbers, or the solve failed. */
  readonly solution?: Readout
  /** The caller asked for the parts by name, and will wait for them. */
  readonly hasNamedParts: boolean
  /** Runs further solves, with a signal that stops them if they take too long, or on the caller's wish. */
  inTime<T>(work: (signal: AbortSignal) => Promise<T>): Promise<T>
}

/**
 * The blocks of a part that the report can do without. One that does not apply gives none, and one that fails or
 * runs out of time gives a warning. `name` starts a sentence.
 */
export async function attempt(name: string, work: () => Block[] | Promise<Block[]>): Promise<Block[]> {
  try {
    return await work()
  } catch (error) {
    if (error instanceof OutOfTime)
      return [warning(`${name} is left out: it takes long; to wait for it, ask for the parts by name.`)]
    if (!(error instanceof LefflerError)) throw error
    return error.code === 'unsupported' ? [] : [warning(`${name} is left out: ${error.reason}.`)]
  }
}

class OutOfTime extends Error {}

/** Runs `work` with a signal that follows `outer`, and that also fires after so many seconds, if any are given. */
export async function withDeadline<T>(
  seconds: number | undefined,
  outer: AbortSignal | undefined,
  work: (signal: AbortSignal) => Promise<T>,
): Promise<T> {
  outer?.throwIfAborted()
  const controller = new AbortController()
  const follow = (): void => controller.abort(outer?.reason)
  const timer = seconds === undefined ? undefined : setTimeout(() => controller.abort(new OutOfTime()), 1000 * seconds)
  outer?.addEventListener('abort', follow)
  try {
    return await work(controller.signal)
  } finally {
    clearTimeout(timer)
    outer?.removeEventListener('abort', follow)
  }
}
