import { methodNamed } from '../methods/registry.js'
import { type CheckedSolve, methodAskedFor, requestFor } from './solve-options.js'

export type { SolveOptions } from './solve-options.js'

/** A user's problem and options, checked. */
export function readRequest(subject: unknown, given: unknown): CheckedSolve {
  return requestFor(methodNamed(methodAskedFor(given)), subject, given)
}
