import type { Approximation } from '../engines/approximation.js'
import { LefflerError } from '../error.js'
import { checkLimit, LIMITS } from '../limits.js'
import { badValue, numberIn, type Resolution, recordOf, resolution, sizesAlong } from '../methods/options.js'
import { type Axis, axesOf, evenlyAlong, gridOf, valueNames } from '../problem/points.js'
import type { Problem } from '../problem/problem.js'
import { listOf } from '../wording.js'
import type { Expr } from './expr.js'

/** A value for each variable, and for the level if the problem is fuzzy. */
export type Point = Readonly<Record<string, number>>

/** A point may miss an end of the domain by this much of its length, as 3*0.1 misses 0.3. */
const END_SLACK = 1e-12

export class Solution {
  readonly method: string
  /** The keys of a point. */
  readonly variables: readonly string[]
  /** The estimated largest absolute error of each value: always from `auto`, else on `estimate: true`. */
  readonly error?: Readonly<Record<string, number>>
  readonly warnings: readonly string[]
  readonly stats: Readonly<Record<string, number | string>>

  readonly #approximation: Approximation
  readonly #axes: readonly Axis[]
  readonly #names: readonly string[]
  readonly #time?: string
  readonly #wrap?: typeof Expr

  /** @internal */
  constructor(problem: Problem, method: string, approximation: Approximation, wrap?: typeof Expr) {
    this.#wrap = wrap
    this.#approximation = approximation
    this.#axes = axesOf(problem)
    this.#names = valueNames(problem)
    this.#time = problem.time
    const { error } = approximation
    this.method = method
    this.variables = this.#axes.map(({ name }) => name)
    this.warnings = approximation.warnings
    this.stats = approximation.stats
    if (error) this.error = byName(this.#names, error)
  }

  /** Series and closed forms: the formula of each unknown. It is derived when first asked for. */
  get expressions(): Readonly<Record<string, Expr>> | undefined {
    const Wrapper = this.#wrap
    const formulas = Wrapper && this.#approximation.expressions?.map((node) => new Wrapper(node))
    return formulas && byName(this.#names, formulas)
  }

  /** @internal */
  get approximation(): Approximation {
    return this.#approximation
  }

  /** The values at any point of the domain, by unknown: `y`, or `y.lower` and `y.upper` if it is fuzzy. */
  at(point: Point): Record<string, number> {
    return byName(this.#names, this.#valuesAt(this.#coordinates(point)))
  }

  /**
   * Columns, by variable and by unknown, over an even grid with `counts` points along each variable.
   * The last variable runs fastest. Of an infinite domain, a length of 10 is taken.
   */
  sample(counts: Resolution = 11): Record<string, Float64Array> {
    const sizes = sizesAlong(resolution('', 1).read(counts, 'the count'), this.variables, 'the count')
    checkLimit(
      sizes.reduce((total, size) => total * size, 1),
      LIMITS.points,
      'points',
      'sample fewer',
    )
    const { times } = this.#approximation
    const points = gridOf(
      this.#axes.map((axis, k) => (times && axis.name === this.#time ? times : evenlyAlong(axis, sizes[k]))),
    )
    const names = [...this.variables, ...this.#names]
    const columns = names.map(() => new Float64Array(points.length))
    for (const [row, point] of points.entries())
      for (const [k, value] of [...point, ...Array.from(this.#valuesAt(point))].entries()) columns[k][row] = value
    return byName(names, columns)
  }

  /** Series and closed forms: left minus right side of each equation at a point. */
  residual(point: Point): number[] {
    const residual = this.#approximation.residual?.(this.#coordinates(point))
    if (!residual)
      throw new LefflerError('unsupported', `${this.method} gives no residual; only series and closed forms do`)
    return Array.from(residual)
  }

  #valuesAt(coordinates: readonly number[]): ArrayLike<number> {
    const values = this.#approximation.at(coordinates)
    const lost = this.#names.find((_, k) => Number.isNaN(values[k]))
    if (!lost) return values
    const place = this.variables.map((name, k) => `${name} = ${coordinates[k]}`).join(', ')
    throw new LefflerError(
      'diverged',
      `${this.method} gives no value of ${lost} at ${place}; try a point nearby, or another method`,
    )
  }

  #coordinates(point: unknown): number[] {
    const given = typeof point === 'number' ? { [this.variables[0]]: point } : recordOf(point, 'the point')
    const keys = Object.keys(given)
    if (keys.length !== this.variables.length || !keys.every((key) => this.variables.includes(key)))
      throw new LefflerError('problem', `the point gives ${listOf(keys) || 'nothing'}; give ${listOf(this.variables)}`)
    return this.#axes.map((axis) => within(axis, given[axis.name]))
  }
}

function within({ name, from, to }: Axis, given: unknown): number {
  const value = numberIn(given)
  if (Number.isNaN(value)) throw badValue(name, given, 'a number')
  const slack = Number.isFinite(to - from) ? END_SLACK * (to - from) : 0
  if (value < from - slack || value > to + slack)
    throw new LefflerError(
      'problem',
      `${name} = ${value} lies outside [${from}, ${to}]; take a point inside, or widen the domain`,
    )
  return Math.min(Math.max(value, from), to)
}

function byName<T>(names: readonly string[], values: ArrayLike<T>): Record<string, T> {
  return Object.fromEntries(names.map((name, k) => [name, values[k]]))
}
