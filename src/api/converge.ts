import { type Convergence, type Ladder, measureConvergence } from '../analysis/converge.js'
import { LefflerError } from '../error.js'
import type { Method } from '../methods/method.js'
import { badValue, numbers, readOptions, recordOf } from '../methods/options.js'
import { methodNamed } from '../methods/registry.js'
import type { Problem } from '../problem/problem.js'
import { listOf } from '../wording.js'
import { type Places, pointsAt } from './places.js'
import type { ProblemLike, ProblemOptions } from './problem.js'
import { readRequest, type SolveOptions } from './request.js'

export type { Convergence }

type Sizes = number | readonly number[]

export interface ConvergeOptions
  extends ProblemOptions,
    Pick<SolveOptions, 'guess' | 'backend' | 'signal' | 'onProgress'> {
  /** One method, or several side by side. An object gives one of them options of its own. */
  readonly method: string | readonly (string | SolveOptions)[]
  /** A list is the ladder, and lists of one length go up together. With none, each method gets a ladder of its own. */
  readonly steps?: Sizes
  readonly n?: Sizes
  readonly terms?: Sizes
  readonly tol?: Sizes
  /** Where the error is measured; over the whole domain by default. */
  readonly at?: Places
  /** Any other option goes to the methods that take it. */
  readonly [option: string]: unknown
}

const SIZE_OPTIONS = ['steps', 'n', 'terms', 'modes', 'tol']

type Options = Readonly<Record<string, unknown>>

/** Errors, observed orders and times over a ladder of sizes, against `exact` if the problem has it, else `auto`. */
export async function converge(subject: ProblemLike, options: ConvergeOptions): Promise<Convergence> {
  const { method, at, ...shared } = recordOf(options, 'the options')
  const entries = typeof method === 'string' ? method.split(',').map((name) => name.trim()) : method
  if (!Array.isArray(entries) || entries.length === 0)
    throw badValue('method', method, 'the name of a method, or a list of them')
  const owns = entries.map(
    (entry): Options => (typeof entry === 'string' ? { method: entry } : recordOf(entry, 'a method')),
  )
  const chosen = owns.map((own) => methodNamed(String(own.method)))
  const { problem, request } = readRequest(subject, {
    set: shared.set,
    guess: shared.guess,
    signal: shared.signal,
    onProgress: shared.onProgress,
  })
  // An option that only some of the methods take goes to those. One that none takes is left in, to be refused.
  const isForOthers = (name: string, method: Method): boolean =>
    !(name in method.options) && chosen.some((other) => name in other.options)
  const ladders = owns.map((own, k) => {
    const given = Object.fromEntries(Object.entries(shared).filter(([name]) => !isForOthers(name, chosen[k])))
    return ladderOf(subject, problem, chosen[k], { ...given, ...own }, labelOf(own))
  })
  return measureConvergence(problem, ladders, request.run, at === undefined ? undefined : pointsAt(at, problem))
}

function labelOf({ method, ...own }: Options): string {
  const details = Object.entries(own).flatMap(([name, value]) => (isList(value) ? [] : [`${name} ${value}`]))
  return details.length > 0 ? `${method} (${details.join(', ')})` : String(method)
}

const isList = (value: unknown): boolean =>
  Array.isArray(value) || (typeof value === 'string' && /^[^=]*,[^=]*$/.test(value))

function ladderOf(subject: ProblemLike, problem: Problem, method: Method, options: Options, label: string): Ladder {
  const listed = SIZE_OPTIONS.filter((name) => isList(options[name]))
  const lists =
    listed.length > 0
      ? listed.map((name) => [name, numbers('').read(options[name], name) ?? []] as const)
      : [usualLadder(method, options, problem)]
  const [[size, sizes]] = lists
  if (lists.some(([, list]) => list.length !== sizes.length))
    throw new LefflerError('problem', `${listOf(listed)} go up together; give them lists of one length`)
  const optionsAt = (k: number): Options => ({
    ...options,
    ...Object.fromEntries(lists.map(([name, list]) => [name, list[k]])),
  })
  return {
    label,
    size,
    rungs: sizes.map((value, k) => ({ size: value, request: readRequest(subject, optionsAt(k)).request })),
  }
}

/** Up to the method's default size: by doubling if that is how it refines, else in even steps. */
function usualLadder(method: Method, options: Options, problem: Problem): readonly [string, readonly number[]] {
  if (method.name === 'auto') return ['tol', [1e-3, 1e-5, 1e-7, 1e-9]]
  const own = readOptions(
    method.options,
    Object.fromEntries(Object.entries(options).filter(([name]) => name in method.options)),
    method.name,
  )
  const finer = method.refine?.(own, problem) ?? own
  const growing = SIZE_OPTIONS.filter((name) => typeof finer[name] === 'number')
  const name = growing.find((candidate) => options[candidate] === undefined) ?? growing[0]
  if (!name) throw new LefflerError('unsupported', `${method.name} has no size to refine; choose another method`)
  const [top, next] = [Number(own[name] ?? finer[name]), Number(finer[name])]
  const shares =
    next >= 2 * top || name === 'steps' ? [1 / 16, 1 / 8, 1 / 4, 1 / 2, 1] : [2 / 6, 3 / 6, 4 / 6, 5 / 6, 1]
  return [name, [...new Set(shares.map((share) => Math.max(2, Math.round(share * top))))]]
}
