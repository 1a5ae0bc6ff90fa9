import { refusalOf } from '../methods/fit.js'
import { readOptions } from '../methods/options.js'
import { METHODS } from '../methods/registry.js'
import type { ProblemLike, ProblemOptions } from './problem.js'
import { problemFor } from './problem.js'

export interface MethodInfo {
  readonly name: string
  readonly summary: string
  readonly source: string
  readonly convergence: string
  /** The method's own options, each with its help and its default, if it has one. */
  readonly options: Readonly<Record<string, { readonly help: string; readonly default?: unknown }>>
  /** Given a problem: whether the method takes it. */
  readonly fits?: boolean
  /** Why it does not. */
  readonly reason?: string
}

/** Every method; given a problem, with whether each fits it and why not. */
export function methods(subject?: ProblemLike, options?: ProblemOptions): MethodInfo[] {
  if (subject === undefined) readOptions({}, options, 'methods with no problem')
  const problem = subject === undefined ? undefined : problemFor('methods', subject, options)
  return METHODS.map((method) => {
    const { name, summary, source, convergence } = method
    const own = Object.entries(method.options).map(([key, { help, fallback }]) => [key, { help, default: fallback }])
    const info = { name, summary, source, convergence, options: Object.fromEntries(own) }
    if (!problem) return info
    const reason = refusalOf(method, problem)
    return reason === undefined ? { ...info, fits: true } : { ...info, fits: false, reason }
  })
}
