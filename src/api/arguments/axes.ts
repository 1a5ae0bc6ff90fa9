/** The arguments of `Expr.tabulate`. */

import type { BackendChoice } from '../../backends/open.js'
import { checkMemory } from '../../engines/memory-limit.js'
import type { Axis } from '../../engines/tabulate.js'
import { LefflerError } from '../../error.js'
import { realValueOf } from '../../expr/values/value.js'
import {
  AS_GIVEN,
  badValue,
  choice,
  optional,
  readNumbers,
  readOptions,
  recordOf,
  whole,
} from '../../methods/options.js'
import { COMMON_OPTIONS } from '../../methods/request.js'
import type { Exact } from '../../number/rational.js'
import { evenlyAlong } from '../../problem/points.js'
import { nodeOf } from './values.js'

/** The values along an axis: a list, or `count` equally spaced ones that include both ends. */
export type TabulateAxis =
  readonly number[] | Float64Array | { readonly from: Exact; readonly to: Exact; readonly count: number }

export interface TabulateOptions {
  /** By default, the fastest on the CPU for this much work. */
  readonly backend?: 'js' | 'wasm' | 'threads' | 'webgpu'
  readonly threads?: number
  /** The arithmetic of `webgpu`. */
  readonly precision?: 'single' | 'double'
}

const OPTIONS = {
  backend: optional(choice('where it runs', ['js', 'wasm', 'threads', 'webgpu'])),
  threads: COMMON_OPTIONS.threads,
  precision: COMMON_OPTIONS.precision,
}

const MOST_AXES = 16
const LONGEST_AXIS = 2 ** 25

export const readTabulateOptions = (options: unknown): BackendChoice => readOptions(OPTIONS, options, 'tabulate')

export function readAxes(given: unknown): Axis[] {
  const entries = Object.entries(recordOf(given, 'the axes'))
  if (entries.length === 0 || entries.length > MOST_AXES)
    throw new LefflerError(
      'problem',
      `tabulate takes 1 to ${MOST_AXES} axes; give them by name, as in { x: { from: 0, to: 1, count: 101 } }`,
    )
  const axes = entries.map(([name, axis]) => ({ name, ...readAxis(axis, name) }))
  const points = axes.reduce((total, { count }) => total * count, 1)
  checkMemory(8 * points, `${points.toLocaleString('en-US')} points`, 'tabulate the grid in parts')
  return axes.map(({ name, list }) => ({ name, values: Float64Array.from(list()) }))
}

function readAxis(axis: unknown, name: string): { count: number; list(): readonly number[] } {
  const owner = `the axis ${name}`
  if (Array.isArray(axis) || axis instanceof Float64Array || axis instanceof Float32Array) {
    const list = readNumbers([...axis], owner)
    return { count: list.length, list: () => list }
  }
  if (typeof axis !== 'object' || axis === null) throw badValue(owner, axis, 'an array or { from, to, count }')
  const parts = readOptions({ from: AS_GIVEN, to: AS_GIVEN, count: AS_GIVEN }, axis, owner)
  const [from, to] = (['from', 'to'] as const).map((end) => realValueOf(nodeOf(parts[end], `${end} in ${owner}`)))
  const count = whole('', 2, { least: from === to ? 1 : 2, most: LONGEST_AXIS }).read(parts.count, `count in ${owner}`)
  return { count, list: () => evenlyAlong({ name, from, to }, count) }
}
