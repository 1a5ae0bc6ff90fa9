/** The options of one solve, checked. */

import { BACKEND_NAMES } from '../backends/name.js'
import { LefflerError } from '../error.js'
import type { Node } from '../expr/node.js'
import { readExpression } from '../expr/reading/read.js'
import { freeSymbols, holdsUnknown } from '../expr/tree/search.js'
import { createMonitor } from '../monitor.js'
import type { Problem } from '../problem/problem.js'
import { listOf } from '../wording.js'
import type { Method, Run } from './method.js'
import type { Given, OptionTable, OptionValues } from './options.js'
import {
  AS_GIVEN,
  badValue,
  choice,
  flag,
  numbers,
  optional,
  optionsIn,
  positive,
  readBy,
  readOptions,
  recordOf,
  text,
  whole,
} from './options.js'

export interface Request {
  readonly method: Method
  /** The method's own. */
  readonly options: OptionValues<OptionTable>
  readonly run: Run
  readonly estimate: boolean
}

/** The options of every method that the command line has too. */
export const COMMON_OPTIONS = {
  method: text('the method (default: auto); see leffler methods', 'NAME'),
  tol: optional(positive('the error aimed at, relative to the size of each unknown', 1)),
  estimate: flag('estimate the error of a named method, from two finer solves'),
  backend: optional(choice('where kernels run', BACKEND_NAMES)),
  threads: optional(whole('the number of threads', 1, { most: 256 })),
  precision: optional(choice('the arithmetic of webgpu', ['double', 'single'])),
}

const RUN_OPTIONS = {
  ...COMMON_OPTIONS,
  times: numbers('on a large grid, the only time levels to keep'),
  guess: AS_GIVEN,
  signal: readBy(readSignal),
  onProgress: readBy(readCallback<number>),
}

export function methodNameIn({ method }: Given, fallback = 'auto'): string {
  return (method === undefined ? undefined : COMMON_OPTIONS.method.read(method, 'method')) ?? fallback
}

/** The options named in `others` are the caller's to read, as is `set`. A misspelling of one still gets a suggestion. */
export function readRequest(method: Method, problem: Problem, given: Given, others: readonly string[] = []): Request {
  const passed = Object.fromEntries(['set', ...others].map((name) => [name, AS_GIVEN]))
  const all = readOptions({ ...method.options, ...RUN_OPTIONS, ...passed }, given, method.name)
  const { tol, times, backend, threads, precision, guess, signal, onProgress, estimate } = all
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
  return { method, options: optionsIn(method.options, all), run, estimate }
}

function readSignal(value: unknown, name: string): AbortSignal {
  if (value instanceof AbortSignal) return value
  throw badValue(name, value, 'an AbortSignal')
}

export function readCallback<Argument>(value: unknown, name: string): (argument: Argument) => void {
  if (typeof value === 'function') return value as (argument: Argument) => void
  throw badValue(name, value, 'a function')
}

/** Text by unknown, or one text for all. It may use the problem's constants and functions. */
function readGuess(guess: unknown, { unknowns, scope, level }: Problem): Map<string, Node> {
  const entries =
    typeof guess === 'string' ? unknowns.map((name) => [name, guess]) : Object.entries(recordOf(guess ?? {}, 'guess'))
  const isCoordinate = (symbol: string): boolean => scope.variables.includes(symbol) || symbol === level
  const read = (name: string, typed: unknown): Node => {
    if (!unknowns.includes(name))
      throw new LefflerError('problem', `guess names ${name}; the unknowns are ${listOf(unknowns)}`)
    const node = readExpression(String(typed), scope)
    if (!holdsUnknown(node) && [...freeSymbols(node)].every(isCoordinate)) return node
    throw new LefflerError(
      'problem',
      `the guess for ${name} has no value; write it in ${listOf(scope.variables)} alone`,
    )
  }
  return new Map(entries.map(([name, typed]) => [name, read(name, typed)]))
}
