import { runMethod } from '../methods/run.js'
import type { ProblemLike } from './problem.js'
import { readRequest, type SolveOptions } from './request.js'
import { Solution } from './solution.js'

/** Solves a problem: by default to `tol`, with an error estimate, and with no method to choose. */
export async function solve(subject: ProblemLike, options?: SolveOptions): Promise<Solution> {
  const { problem, request } = readRequest(subject, options)
  const approximation = await runMethod(problem, request)
  options?.onProgress?.(1)
  return new Solution(problem, request.method.name, approximation)
}
