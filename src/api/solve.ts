import { solveProblem } from '../analysis/solve.js'
import type { BackendName } from '../backends/name.js'
import type { Node } from '../expr/node.js'
import { toText } from '../expr/printing/text.js'
import type { Given, Resolution } from '../methods/options.js'
import { isPlainRecord, recordOf } from '../methods/options.js'
import { nodeOf, SET } from './arguments/values.js'
import type { ExprLike } from './expr.js'
import type { ProblemLike, ProblemOptions } from './problem.js'
import { checkedProblem } from './problem.js'
import { Solution } from './solution.js'

export interface SolveOptions extends ProblemOptions {
  /** `auto` by default; `methods()` lists them all. */
  readonly method?: string
  /** The error aimed at, relative to the size of each unknown. */
  readonly tol?: number
  /** Estimates the error of a named method, from two finer solves. */
  readonly estimate?: boolean
  /** Where Newton's method starts: one expression, or one by unknown. */
  readonly guess?: ExprLike | Readonly<Record<string, ExprLike>>
  /** On a large grid, the only time levels to keep. */
  readonly times?: readonly number[]
  readonly backend?: BackendName
  readonly threads?: number
  readonly precision?: 'single' | 'double'
  readonly signal?: AbortSignal
  /** Called now and then with the fraction of the work that is done. */
  readonly onProgress?: (fraction: number) => void

  readonly steps?: number
  readonly n?: Resolution
  readonly degree?: number
  readonly order?: number
  readonly scheme?: string
  readonly variant?: string
  readonly terms?: number
  /** Any other option of the method. */
  readonly [option: string]: unknown
}

/** Solves a problem: by default to `tol`, with an error estimate, and with no method to choose. */
export async function solve(subject: ProblemLike, options?: SolveOptions): Promise<Solution> {
  const { set, given } = readSolveOptions(options)
  const readout = await solveProblem(checkedProblem(subject, set), given)
  // Expr brings all of the algebra with it, and only a solution with formulas needs it.
  return new Solution(readout, 'expressions' in readout.approximation ? (await import('./expr.js')).Expr : undefined)
}

/** Parts `set` from the other options, and writes any guess as text, so that no `Expr` is handed down. */
export function readSolveOptions(options: unknown): { set: ReadonlyMap<string, Node>; given: Given } {
  const { set = {}, guess, ...others } = recordOf(options ?? {}, 'the options')
  const asText = (value: unknown): string => (typeof value === 'string' ? value : toText(nodeOf(value, 'guess')))
  const typed = (): unknown =>
    isPlainRecord(guess)
      ? Object.fromEntries(Object.entries(guess).map(([name, value]) => [name, asText(value)]))
      : asText(guess)
  return { set: SET.read(set, 'set'), given: guess === undefined ? others : { ...others, guess: typed() } }
}
