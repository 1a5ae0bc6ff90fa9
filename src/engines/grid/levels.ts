import { layoutOf } from '../../backends/backend.js'
import { boundedCache } from '../../cache.js'
import { LefflerError } from '../../error.js'
import { solveLuTransposed } from '../../numeric/factor/lu.js'
import { listOf, shortNumber } from '../../wording.js'
import { interpolate } from '../march/interpolate.js'
import type { PowerFit } from '../march/memory/starting-weights.js'
import type { TimeGrid } from '../march/time-grid.js'
import type { Mesh } from './mesh.js'

/** The bytes that the kept time levels may take. */
const BUDGET = 2 ** 30
/** In space a cubic adds nothing that counts to the error of the second-order stencils. */
const SPACE_POINTS = 4
/** A time within this part of a step from a level is that level. */
const SAME_TIME = 1e-9

/** How a scheme's solution is read between its levels. */
export interface TimeReading {
  /** The number of levels that a polynomial goes through. */
  readonly points: number
  /** The powers of t - t_0 in its start. */
  readonly fit?: PowerFit
}

/** The values of a solution that are kept: every time level, or only those at the given `times`. */
export class Levels {
  private readonly times?: readonly number[]
  private readonly mesh: Mesh
  private readonly grid: TimeGrid
  private readonly reading: TimeReading
  /** By level or by time, and then by unknown. */
  private readonly values: Float64Array[][] = []
  /** A table of values asks for the same few times again and again. */
  private readonly recent = boundedCache<string, [number, number][]>(4096)
  /** With `times`: what each level adds to each of them. */
  private readonly shares = new Map<number, { time: number; unknown: number; weight: number }[]>()

  constructor(mesh: Mesh, grid: TimeGrid, reading: TimeReading, times?: readonly number[]) {
    const { time, equations } = mesh.form
    this.mesh = mesh
    this.grid = grid
    this.reading = reading
    this.times = times
    const stray = times?.find((at) => Math.max(time.from - at, at - time.to) > SAME_TIME * grid.h)
    if (stray !== undefined)
      throw new LefflerError(
        'problem',
        `times holds ${stray}, which lies outside [${time.from}, ${time.to}]; leave it out`,
      )
    const count = times?.length ?? grid.steps + 1
    const bytes = 8 * count * equations.length * layoutOf(mesh.lattice).size
    if (bytes > BUDGET)
      throw new LefflerError(
        'limit',
        `${count.toLocaleString('en-US')} time levels need ${shortNumber(Math.ceil((10 * bytes) / 2 ** 30) / 10)} GiB, and the budget is ${BUDGET / 2 ** 30} GiB; ${times ? 'give fewer times, or lower n' : `name those that you need in times, or with --at ${time.name}=...`}`,
      )
    for (const [index, at] of times?.entries() ?? [])
      for (const unknown of equations.keys())
        for (const [level, weight] of this.weightsAt(at, unknown))
          this.shares.set(level, [...(this.shares.get(level) ?? []), { time: index, unknown, weight }])
  }

  wants(level: number): boolean {
    return !this.times || this.shares.has(level)
  }

  keep(level: number, unknowns: Float64Array[]): void {
    if (!this.times) this.values[level] = unknowns
    for (const { time, unknown, weight } of this.shares.get(level) ?? []) {
      this.values[time] ??= unknowns.map(({ length }) => new Float64Array(length))
      const [sum, values] = [this.values[time][unknown], unknowns[unknown]]
      for (let i = 0; i < sum.length; i++) sum[i] += weight * values[i]
    }
  }

  /** The point follows the problem's variables. */
  at(point: readonly number[]): number[] {
    const { problem, time, equations } = this.mesh.form
    const place = problem.variables.findIndex(({ name }) => name === time.name)
    const space = point.toSpliced(place, 1)
    return equations.map((_, unknown) => {
      const weights = this.recent(`${point[place]} ${unknown}`, () =>
        this.times ? [[this.indexOf(point[place]), 1]] : [...this.weightsAt(point[place], unknown)],
      )
      return weights.reduce((sum, [k, weight]) => sum + weight * this.inSpace(this.values[k][unknown], space), 0)
    })
  }

  private indexOf(time: number): number {
    const { times = [], grid, mesh } = this
    const index = times.findIndex((kept) => Math.abs(kept - time) <= SAME_TIME * grid.h)
    if (index >= 0) return index
    const { name } = mesh.form.time
    const kept =
      times.length > 6
        ? `${times.length} other times were`
        : `only ${name} = ${listOf(times.map(shortNumber))} ${times.length > 1 ? 'were' : 'was'}`
    throw new LefflerError('problem', `there are no values at ${name} = ${time}, since ${kept} kept; add it to times`)
  }

  /** The value at a time is linear in the levels, the fit of its singular start included. */
  private weightsAt(time: number, unknown: number): Map<number, number> {
    const { from, h, steps } = this.grid
    const { points, fit } = this.reading
    const first = this.mesh.form.initial[unknown].length > 0 ? 0 : 1
    const exact = (time - from) / h
    const position = Math.abs(exact - Math.round(exact)) <= SAME_TIME ? Math.abs(Math.round(exact)) : exact
    const span = { first, last: steps }
    const weights = new Map<number, number>()
    const add = (level: number, weight: number): unknown =>
      weight !== 0 && weights.set(level, (weights.get(level) ?? 0) + weight)
    for (let level = Math.max(first, Math.floor(position) - points); level <= position + points; level++)
      add(
        level,
        interpolate((node) => Number(node === level), span, points, position),
      )
    if (!fit || first > 0) return weights
    const missed = Float64Array.from(fit.exponents, (exponent) =>
      interpolate(() => 0, span, points, position, [{ exponent, coefficient: 1 }]),
    )
    solveLuTransposed(fit.factors, missed)
    for (const [j, weight] of missed.entries()) {
      add(j + 1, weight)
      add(0, -weight)
    }
    return weights
  }

  private inSpace(values: Float64Array, point: readonly number[]): number {
    const { form, intervals, lattice } = this.mesh
    const { origin, strides } = layoutOf(lattice)
    const visit = (axis: number, at: number): number => {
      if (axis === point.length) return values[at]
      const [{ from, to, periodic }, n] = [form.axes[axis], intervals[axis]]
      const span = periodic ? { first: -2, last: n + 2 } : { first: 0, last: n }
      const valueAt = (node: number): number => visit(axis + 1, at + strides[axis] * (periodic ? (node + n) % n : node))
      return interpolate(valueAt, span, SPACE_POINTS, ((point[axis] - from) / (to - from)) * n)
    }
    return visit(0, origin)
  }
}
