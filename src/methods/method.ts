import type { BackendName } from '../backends/name.js'
import type { Approximation } from '../engines/approximation.js'
import type { Plan } from '../engines/plan.js'
import type { Node } from '../expr/node.js'
import type { Monitor } from '../monitor.js'
import type { Problem } from '../problem/problem.js'
import type { OptionTable, OptionValues } from './options.js'

/** The options that every method takes, checked. */
export interface Run {
  /** The error aimed at, relative to the size of each unknown. */
  readonly tol?: number
  /** By unknown: where Newton's method starts, in the problem's variables. */
  readonly guess: ReadonlyMap<string, Node>
  /** The only time levels that will be asked for, in rising order. */
  readonly times?: readonly number[]
  /** One of the method's `backends`; missing if the user leaves the choice to it. */
  readonly backend?: BackendName
  readonly threads?: number
  readonly precision?: 'single' | 'double'
  readonly monitor: Monitor
}

export interface Method<Table extends OptionTable = OptionTable> {
  readonly name: string
  /** One line: what it is, and for which problems. */
  readonly summary: string
  /** The paper. */
  readonly source: string
  /** The promised convergence, in a few words. */
  readonly convergence: string
  readonly options: Table
  /** The back ends that a user may ask for. By default, `js` and `wasm`. */
  readonly backends?: readonly BackendName[]
  /** True if constants may stay symbolic and the domain may be left out. */
  readonly symbolic?: boolean
  /**
   * Why the problem is outside this method's class, as a clause such as "it has a delay"; undefined if it fits.
   * A refusal of code `unsupported` that it throws counts as that answer, so it may just try the normal form.
   */
  refusal(problem: Problem): string | undefined
  solve(problem: Problem, options: OptionValues<Table>, run: Run): Approximation | Promise<Approximation>
  /** What `solve` hands to its engine, for `scheme`. The problem may hold symbols, and lack its domain. */
  plan?(problem: Problem, options: OptionValues<Table>): Plan
  /** The options of the next finer solve, from which `estimate: true` takes the error. */
  refine?(options: OptionValues<Table>, problem: Problem): OptionValues<Table>
}

/** Gives `solve` and `refine` the types of the method's own options. */
export function defineMethod<Table extends OptionTable>(method: Method<Table>): Method {
  return method
}
