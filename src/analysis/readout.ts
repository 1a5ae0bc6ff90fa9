import type { Approximation } from '../engines/approximation.js'
import { LefflerError } from '../error.js'
import type { Resolution } from '../methods/options.js'
import { recordOf, sizesAlong } from '../methods/options.js'
import type { Axis } from '../problem/points.js'
import { axesOf, gridOf, valueNames } from '../problem/points.js'
import type { Problem } from '../problem/problem.js'
import { listOf } from '../wording.js'
import type { Lists } from './places.js'
import { listsOrEven, within } from './places.js'

/** Numbers by the name of a variable, an unknown or a constant. */
export type ByName = Readonly<Record<string, number>>

/** A method's result, read by the problem's own names. Points are checked, and a NaN is never handed on. */
export class Readout {
  readonly problem: Problem
  readonly method: string
  readonly approximation: Approximation
  /** The keys of a point. */
  readonly variables: readonly string[]
  readonly #axes: readonly Axis[]
  readonly #names: readonly string[]

  constructor(problem: Problem, method: string, approximation: Approximation) {
    this.problem = problem
    this.method = method
    this.approximation = approximation
    this.#axes = axesOf(problem)
    this.#names = valueNames(problem)
    this.variables = this.#axes.map(({ name }) => name)
  }

  get error(): ByName | undefined {
    const { error } = this.approximation
    return error && this.named(error)
  }

  /** One item for each value, under the name of that value. */
  named<T>(items: ArrayLike<T>): Record<string, T> {
    return byName(this.#names, items)
  }

  at(point: unknown): Record<string, number> {
    return this.named(this.#valuesAt(this.#coordinatesOf(point)))
  }

  /** For each point, its coordinates and the values there. */
  rows(lists: Lists): ByName[] {
    const names = [...this.variables, ...this.#names]
    return gridOf(lists).map((point) => byName(names, this.#rowAt(point)))
  }

  /** Over an even grid; in time, over the levels that were kept, if only some were. */
  columns(counts: Resolution): Record<string, Float64Array> {
    const { problem, approximation } = this
    const { times } = approximation
    const kept = new Map(times && problem.time ? [[problem.time, times]] : [])
    const points = gridOf(
      listsOrEven(problem, kept, byName(this.variables, sizesAlong(counts, this.variables, 'the count'))),
    )
    const names = [...this.variables, ...this.#names]
    const columns = names.map(() => new Float64Array(points.length))
    for (const [row, point] of points.entries())
      for (const [k, value] of this.#rowAt(point).entries()) columns[k][row] = value
    return byName(names, columns)
  }

  residual(point: unknown): number[] {
    const residual = this.approximation.residual?.(this.#coordinatesOf(point))
    if (residual) return Array.from(residual)
    throw new LefflerError('unsupported', `${this.method} gives no residual; only series and closed forms do`)
  }

  #rowAt(coordinates: readonly number[]): number[] {
    return [...coordinates, ...Array.from(this.#valuesAt(coordinates))]
  }

  #valuesAt(coordinates: readonly number[]): ArrayLike<number> {
    const values = this.approximation.at(coordinates)
    const lost = this.#names.find((_, k) => Number.isNaN(values[k]))
    if (!lost) return values
    const place = this.variables.map((name, k) => `${name} = ${coordinates[k]}`).join(', ')
    throw new LefflerError(
      'diverged',
      `${this.method} gives no value of ${lost} at ${place}; try a point nearby, or another method`,
    )
  }

  #coordinatesOf(point: unknown): number[] {
    const given = typeof point === 'number' ? { [this.variables[0]]: point } : recordOf(point, 'the point')
    const keys = Object.keys(given)
    if (keys.length !== this.variables.length || !keys.every((key) => this.variables.includes(key)))
      throw new LefflerError('problem', `the point gives ${listOf(keys) || 'nothing'}; give ${listOf(this.variables)}`)
    return this.#axes.map((axis) => within(axis, given[axis.name]))
  }
}

export function byName<T>(names: readonly string[], items: ArrayLike<T>): Record<string, T> {
  return Object.fromEntries(names.map((name, k) => [name, items[k]]))
}
