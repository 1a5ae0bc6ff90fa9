import { BACKEND_NAMES, type BackendName } from '../backends/name.js'
import { createMonitor } from '../engines/monitor.js'
import { LefflerError } from '../error.js'
import type { Node } from '../expr/node.js'
import { readExpression } from '../expr/read.js'
import { freeSymbols, holdsUnknown } from '../expr/search.js'
import { toText } from '../expr/text.js'
import type { Method } from '../methods/method.js'
import {
  badValue,
  choice,
  flag,
  numbers,
  type Option,
  optional,
  positive,
  type Resolution,
  readOptions,
  recordOf,
  text,
  whole,
} from '../methods/options.js'
import type { Request } from '../methods/run.js'
import type { Problem } from '../problem/problem.js'
import { listOf } from '../wording.js'
import type { ExprLike } from './expr.js'
import { checkedProblem, type ProblemOptions, SET_OPTION } from './problem.js'
import { exprContents, nodeOf } from './values.js'

export interface SolveOptions extends ProblemOptions {
  /** `auto` by default; `methods()` lists them all. */
  readonly method?: string
  /** The error aimed at, relative to the size of each unknown. */
  readonly tol?: number
  /** Estimates the error of a named method, from two finer solves. */
  readonly estimate?: boolean
  /** Where Newton's method starts: an expression for each unknown. */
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

function checked<T>(expected: string, test: (value: unknown) => value is T): Option<T | undefined> {
  return {
    help: expected,
    fallback: undefined,
    read(value, name) {
      if (!test(value)) throw badValue(name, value, expected)
      return value
    },
  }
}

/** The options of every method that the command line has too. */
export const COMMON_OPTIONS = {
  method: text('the method (default: auto); see leffler methods', 'NAME'),
  tol: optional(positive('the error aimed at, relative to the size of each unknown', 1)),
  estimate: flag('estimate the error of a named method, from two finer solves'),
  times: numbers('on a large grid, the only time levels to keep'),
  backend: optional(choice('where kernels run', BACKEND_NAMES)),
  threads: optional(whole('the number of threads', 1, { most: 256 })),
  precision: optional(choice('the arithmetic of webgpu', ['double', 'single'])),
}

const LIBRARY_OPTIONS = {
  set: SET_OPTION,
  guess: { help: 'a first guess', fallback: undefined as unknown, read: (value: unknown): unknown => value },
  signal: checked('an AbortSignal', (value) => value instanceof AbortSignal),
  onProgress: checked('a function', (value): value is (fraction: number) => void => typeof value === 'function'),
}

/** The name of the method that the options ask for. */
export function methodAskedFor(given: unknown): string {
  const { method = 'auto' } = recordOf(given ?? {}, 'the options')
  return COMMON_OPTIONS.method.read(method, 'method') ?? 'auto'
}

export interface CheckedSolve {
  readonly problem: Problem
  readonly request: Request
}

export function requestFor(method: Method, subject: unknown, given: unknown): CheckedSolve {
  const all = readOptions({ ...method.options, ...COMMON_OPTIONS, ...LIBRARY_OPTIONS }, given, method.name)
  const {
    method: _,
    set,
    guess,
    estimate,
    signal,
    onProgress,
    tol,
    times,
    backend,
    threads,
    precision,
    ...options
  } = all
  const problem = checkedProblem(subject, set)
  signal?.throwIfAborted()
  const run = {
    tol,
    times: times && [...new Set(times)].sort((a, b) => a - b),
    backend,
    threads,
    precision,
    guess: readGuess(guess, problem),
    monitor: createMonitor({ signal, onProgress }),
  }
  return { problem, request: { method, options, run, estimate } }
}

/** A lone expression stands for every unknown. It may use the problem's constants and functions. */
function readGuess(guess: unknown, { unknowns, scope, level }: Problem): Map<string, Node> {
  if (guess === undefined) return new Map()
  const isLone = typeof guess !== 'object' || exprContents.has(guess as object)
  const entries = isLone ? unknowns.map((name) => [name, guess] as const) : Object.entries(recordOf(guess, 'guess'))
  const read = (name: string, value: unknown): Node => {
    if (!unknowns.includes(name))
      throw new LefflerError('problem', `guess names ${name}; the unknowns are ${listOf(unknowns)}`)
    const node = readExpression(typeof value === 'string' ? value : toText(nodeOf(value, 'guess')), scope)
    const isFormula =
      !holdsUnknown(node) &&
      [...freeSymbols(node)].every((symbol) => scope.variables.includes(symbol) || symbol === level)
    if (!isFormula)
      throw new LefflerError(
        'problem',
        `the guess for ${name} has no value; write it in ${listOf(scope.variables)} alone`,
      )
    return node
  }
  return new Map(entries.map(([name, value]) => [name, read(name, value)]))
}
