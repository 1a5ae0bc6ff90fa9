import type { Convergence } from '../analysis/converge.js'
import { measureConvergence } from '../analysis/converge.js'
import type { Places } from '../analysis/places.js'
import type { Resolution } from '../methods/options.js'
import type { ProblemLike, ProblemOptions } from './problem.js'
import { checkedProblem } from './problem.js'
import type { SolveOptions } from './solve.js'
import { readSolveOptions } from './solve.js'

type Sizes = number | readonly number[]

export interface ConvergeOptions
  extends ProblemOptions,
    Pick<SolveOptions, 'guess' | 'backend' | 'signal' | 'onProgress'> {
  /** One method, `auto` by default, or several side by side. An object gives one of them options of its own. */
  readonly method?: string | readonly (string | SolveOptions)[]
  /** A list is the ladder, and lists of one length go up together. With none, each method gets a ladder of its own. */
  readonly steps?: Sizes
  readonly n?: Resolution | readonly Resolution[]
  readonly terms?: Sizes
  readonly modes?: Sizes
  readonly tol?: Sizes
  /** Where the error is measured; over the whole domain by default. */
  readonly at?: Places
  /** Any other option goes to the methods that take it. */
  readonly [option: string]: unknown
}

/** Errors, observed orders and times over a ladder of sizes, against `exact` if the problem has it, else `auto`. */
export async function converge(subject: ProblemLike, options?: ConvergeOptions): Promise<Convergence> {
  const { set, given } = readSolveOptions(options)
  return measureConvergence(checkedProblem(subject, set), given)
}
