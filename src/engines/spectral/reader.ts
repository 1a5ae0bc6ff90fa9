import { boundedCache } from '../../cache.js'
import { compileFunction } from '../../compile/compile.js'
import { LefflerError } from '../../error.js'
import { shortNumber } from '../../wording.js'
import { finish } from '../../work.js'
import type { Approximation } from '../approximation.js'
import { scalesOf } from './adapt/gap.js'
import { Level } from './adapt/level.js'
import { type Grid, strideOf } from './space/grid.js'

/** The grids that are kept for reading may hold so many values. */
const MOST_KEPT = 1e7
const SHORTEST_HEAD = 1e-100

/** The solution at any point. A time within the head is solved again on demand, up to the end of that head. */
export function readerOf(level: Level, times: readonly number[] | undefined): Approximation['at'] {
  const { grid } = level
  const { problem, clock, components } = grid.form
  const slot = problem.variables.findIndex(({ name }) => name === clock?.name)
  const levels = [level]
  const kept = boundedCache<number, Float64Array>(Math.max(2, Math.floor(MOST_KEPT / grid.size / components.length)))
  const valuesAt = (time: number): Float64Array => {
    for (let depth = 0; ; depth++) {
      levels[depth] ??= overHead(levels[depth - 1])
      const { aim, isSharpInHead } = levels[depth]
      if (time >= aim.head || time === 0 || isSharpInHead || aim.head < SHORTEST_HEAD) return levels[depth].at(time)
    }
  }
  const names = grid.form.variables.map(({ name }) => name)
  const initial = components.map((component) => component.initial && compileFunction(component.initial, names))

  return (point) => {
    const place = point.filter((_, k) => k !== slot)
    const time = clock ? Math.min(clock.reading(point[slot]), clock.end) : level.aim.end
    if (times && !times.some((own) => Math.abs(own - point[slot]) <= 1e-12 * Math.abs(own)))
      throw new LefflerError('problem', `${clock?.name} = ${shortNumber(point[slot])} was not kept; add it to times`)
    const found = interpolate(
      grid,
      kept(time, () => valuesAt(time)),
      place,
    )
    if (time > 0) return found
    return found.map((value, j) => {
      if (components[j].hasPole) return Math.sign(value) * Number.POSITIVE_INFINITY || 0
      const given = initial[j]?.(...place) ?? Number.NaN
      return Number.isFinite(given) ? given : value
    })
  }
}

function overHead(outer: Level): Level {
  const { end, head } = outer.aim
  const level = new Level(outer.grid, {
    ...outer.aim,
    end: head,
    head: head * (head / end),
    times: undefined,
    firstLength: undefined,
    sizes: scalesOf(outer),
  })
  finish(level.solve())
  return level
}

function interpolate({ axes, shape, size }: Grid, values: Float64Array, place: readonly number[]): number[] {
  const rows = axes.map((axis, k) => ({ ...axis.weightsAt(place[k]), stride: strideOf(shape, k) }))
  const along = (k: number, offset: number): number => {
    const { first, weights, stride } = rows[k]
    let sum = 0
    for (let i = 0, at = offset + first * stride; i < weights.length; i++, at += stride)
      sum += weights[i] * (k + 1 < rows.length ? along(k + 1, at) : values[at])
    return sum
  }
  return Array.from({ length: values.length / size }, (_, j) => along(0, j * size))
}
