import { auto } from '../methods/auto/index.js'
import { runMethod } from '../methods/run.js'
import type { ProblemLike } from './problem.js'
import { Solution } from './solution.js'
import { methodAskedFor, requestFor, type SolveOptions } from './solve-options.js'

/** Solves a problem: by default to `tol`, with an error estimate, and with no method to choose. */
export async function solve(subject: ProblemLike, options?: SolveOptions): Promise<Solution> {
  const name = methodAskedFor(options)
  // Most solves are auto's, and need not wait for every other method to load.
  const method = name === auto.name ? auto : (await import('../methods/registry.js')).methodNamed(name)
  const { problem, request } = requestFor(method, subject, options)
  const approximation = await runMethod(problem, request)
  options?.onProgress?.(1)
  const wrap = 'expressions' in approximation ? (await import('./expr.js')).Expr : undefined
  return new Solution(problem, method.name, approximation, wrap)
}
