/** From the options of `converge` to the solves that it runs. */

import { LefflerError } from '../error.js'
import { auto } from '../methods/auto/index.js'
import type { Method } from '../methods/method.js'
import type { Given, Resolution } from '../methods/options.js'
import {
  AS_GIVEN,
  badValue,
  isPlainRecord,
  itemsIn,
  mapResolution,
  numberIn,
  optionsIn,
  readOptions,
  recordOf,
} from '../methods/options.js'
import { checkFit, methodNamed } from '../methods/registry.js'
import type { Request } from '../methods/request.js'
import { COMMON_OPTIONS, methodNameIn, readRequest } from '../methods/request.js'
import type { Problem } from '../problem/problem.js'
import { listOf } from '../wording.js'

/** One method over a rising list of sizes. */
export interface Ladder {
  readonly label: string
  /** The option that grows, such as `steps`. */
  readonly option: string
  readonly rungs: readonly { readonly size: number; readonly request: Request }[]
}

/** A ladder measures its errors, and so has no use for an estimate. */
const { estimate: _, ...withoutEstimate } = COMMON_OPTIONS
export const LADDER_OPTIONS = withoutEstimate

const SIZE_OPTIONS = ['steps', 'n', 'terms', 'modes', 'tol']

/** A ladder for each of `methods`: a name, or options that hold one. */
export function laddersOf(problem: Problem, methods: unknown, shared: Given): Ladder[] {
  const entries = itemsIn(methods) ?? []
  if (entries.length === 0) throw badValue('method', methods, 'the name of a method, or a list of them')
  const owns = entries.map((entry) => (typeof entry === 'string' ? { method: entry } : recordOf(entry, 'a method')))
  const chosen = owns.map((own) => methodNamed(methodNameIn(own)))
  // An option that only some of the methods take goes to those. One that none takes is left in, to be refused.
  const takes = (method: Method, name: string): boolean => (name === 'tol' ? method === auto : name in method.options)
  const isForOthers = (name: string, method: Method): boolean =>
    !takes(method, name) && chosen.some((other) => takes(other, name))
  return chosen.map((method, k) => {
    const given = Object.fromEntries(Object.entries(shared).filter(([name]) => !isForOthers(name, method)))
    return { label: labelOf(method, owns[k]), ...rungsOf(problem, method, { ...given, ...owns[k] }) }
  })
}

function labelOf(method: Method, own: Given): string {
  const details = Object.entries(own).filter(([name, value]) => name !== 'method' && !isList(value))
  return details.length > 0 ? `${method.name} (${details.map((pair) => pair.join(' ')).join(', ')})` : method.name
}

/** Text such as `x=12,t=8` is one size. */
const isList = (value: unknown): boolean =>
  typeof value === 'string' ? /^[^=]*,[^=]*$/.test(value) : itemsIn(value) !== undefined

function rungsOf(problem: Problem, method: Method, given: Given): Omit<Ladder, 'label'> {
  checkNames(method, given)
  const listed = SIZE_OPTIONS.filter((name) => isList(given[name]))
  const lists =
    listed.length > 0
      ? listed.map((name) => [name, itemsIn(given[name]) ?? []] as const)
      : [usualSizes(problem, method, given)]
  const [[option, values]] = lists
  if (values.length === 0) throw badValue(option, values, 'a size, or a list of at least one')
  if (lists.some(([, list]) => list.length !== values.length))
    throw new LefflerError('problem', `${listOf(listed)} go up together; give them lists of one length`)
  const rungs = values.map((value, k) => {
    const sizes = Object.fromEntries(lists.map(([name, list]) => [name, list[k]]))
    const request = readRequest(method, problem, { ...given, ...sizes })
    return { size: largestOf(request.options[option] ?? value), request }
  })
  if (new Set(rungs.map(({ size }) => size)).size < rungs.length)
    throw new LefflerError('problem', `the list of ${option} holds a size twice; give each once`)
  return { option, rungs }
}

function checkNames(method: Method, given: Given): void {
  const names = [...Object.keys({ ...method.options, ...LADDER_OPTIONS }), 'guess', 'signal', 'onProgress', 'set', 'at']
  readOptions(Object.fromEntries(names.map((name) => [name, AS_GIVEN])), given, `converge with ${method.name}`)
}

/** A size that is given by variable counts as its largest. */
const largestOf = (size: unknown): number =>
  isPlainRecord(size) ? Math.max(...Object.values(size).map(numberIn)) : numberIn(size)

const DOUBLING = [1 / 16, 1 / 8, 1 / 4, 1 / 2, 1]
const EVEN = [2 / 6, 3 / 6, 4 / 6, 5 / 6, 1]

/** Up to the method's default size: by doubling if that is how it refines, else in even steps. */
function usualSizes(problem: Problem, method: Method, given: Given): readonly [string, readonly unknown[]] {
  if (method === auto) return ['tol', [1e-3, 1e-5, 1e-7, 1e-9]]
  checkFit(method, problem)
  const own = readOptions(method.options, optionsIn(method.options, given), method.name)
  const finer = method.refine?.(own, problem) ?? own
  const growing = SIZE_OPTIONS.filter((name) => finer[name] !== undefined)
  const name = growing.find((candidate) => given[candidate] === undefined) ?? growing[0]
  if (!name) throw new LefflerError('unsupported', `${method.name} has no size to refine; choose another method`)
  const top = (own[name] ?? finer[name]) as Resolution
  const shares = largestOf(finer[name]) >= 2 * largestOf(top) || name === 'steps' ? DOUBLING : EVEN
  const sizes = shares.map((share) => mapResolution(top, (size) => Math.max(2, Math.round(share * size))))
  return [name, [...new Map(sizes.map((size) => [largestOf(size), size])).values()]]
}
