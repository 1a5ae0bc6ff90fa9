/** Reading a solution where a figure needs it. */
import type { Approximation } from '../../../engines/approximation.js'
import { type Axis, axesOf, evenlyAlong } from '../../../problem/points.js'
import type { Problem } from '../../../problem/problem.js'
import { extentOf } from '../scale.js'

/** What a figure needs of a solution. */
export type Plotted = Pick<Approximation, 'at' | 'times'>

/** A place along an axis, then the values there. */
export type Sample = readonly number[]

const [FIRST_SAMPLES, MOST_SAMPLES, MOST_HALVINGS] = [129, 6000, 10]
/** Off the centre, so that a wave whose period divides the spacing cannot hide. */
const CUT = 0.47
/** A miss of this share of the spread does not show. */
const UNSEEN = 5e-4

/** Shares of the time span at which a field may be shown. */
export const EARLY_SHARES = [1, 1 / 2, 1 / 4, 1 / 8, 1 / 16, 1 / 32]

/** A field has died away at this share of its early size. */
const FADED = 0.1

/** One line or plane through the domain. Every other coordinate is held. */
export class Slice {
  readonly axes: readonly Axis[]
  readonly #solution: Plotted
  readonly #time?: string
  /** The last time worth showing, the level 0, and the middle of anything else. */
  readonly held: Readonly<Record<string, number>>

  constructor(problem: Problem, solution: Plotted, held?: Slice['held']) {
    this.axes = axesOf(problem)
    this.#solution = solution
    this.#time = problem.time
    const usual = (axis: Axis): number => evenlyAlong(axis, 3)[axis.name === problem.level ? 0 : 1]
    this.held = held ?? Object.fromEntries(this.axes.map((axis) => [axis.name, usual(axis)]))
    const time = this.axes.find(({ name }) => name === problem.time)
    const space = this.axes.find(({ name }) => name !== problem.time && name !== problem.level)
    if (time && !held) this.held = { ...this.held, [time.name]: this.#lastToShow(time, space) }
  }

  /** The end of time; or, if a field has died away by then, the last of its halves at which some is left. */
  #lastToShow(time: Axis, space: Axis | undefined): number {
    const [start, end] = evenlyAlong(time, 2)
    const candidates = this.#solution.times?.toReversed() ?? EARLY_SHARES.map((share) => start + share * (end - start))
    if (!space) return end
    const places = evenlyAlong(space, 12)
    const sizeAt = (t: number): number =>
      Math.max(...places.flatMap((x) => this.at({ [space.name]: x, [time.name]: t }).map(Math.abs)))
    const least = FADED * sizeAt(candidates[candidates.length - 1])
    return candidates.find((t) => t > start && sizeAt(t) >= least) ?? candidates[0]
  }

  at(place: Readonly<Record<string, number>>): number[] {
    const point = { ...this.held, ...place }
    return Array.from(this.#solution.at(this.axes.map(({ name }) => point[name])))
  }

  /** The coordinates that are held while the `free` ones change. */
  heldBeside(...free: readonly string[]): [string, number][] {
    return Object.entries(this.held).filter(([name]) => !free.includes(name))
  }

  /** Evenly spaced values, or the time levels if only some were kept. */
  placesAlong(axis: Axis, count: number): readonly number[] {
    return (axis.name === this.#time && this.#solution.times) || evenlyAlong(axis, count)
  }

  /** The place itself, or the nearest time level if only some were kept. */
  nearest(axis: Axis, aim: number): number {
    const times = axis.name === this.#time ? this.#solution.times : undefined
    return times?.reduce((a, b) => (Math.abs(b - aim) < Math.abs(a - aim) ? b : a)) ?? aim
  }

  /** Samples along an axis, closer together wherever a chord would visibly miss the curve. */
  along(axis: Axis, place: Readonly<Record<string, number>> = {}, most = MOST_SAMPLES): Sample[] {
    const sampleAt = (x: number): Sample => [x, ...this.at({ ...place, [axis.name]: x })]
    let samples = this.placesAlong(axis, FIRST_SAMPLES).map(sampleAt)
    if (axis.name === this.#time && this.#solution.times) return samples
    const spreads = samples[0]
      .map((_, k) => extentOf(samples.map((sample) => sample[k])))
      .map(([low, high]) => high - low)
    let open = samples.slice(1).map((sample, k) => [samples[k], sample])
    for (let depth = 0; depth < MOST_HALVINGS && samples.length + open.length <= most; depth++) {
      const inner = open.map(([a, b]) => sampleAt(a[0] + CUT * (b[0] - a[0])))
      open = open.flatMap(([a, b], j) => {
        const misses = inner[j].some((value, k) => Math.abs(a[k] + CUT * (b[k] - a[k]) - value) > UNSEEN * spreads[k])
        return misses
          ? [
              [a, inner[j]],
              [inner[j], b],
            ]
          : []
      })
      samples = samples.concat(inner)
    }
    return samples.sort((a, b) => a[0] - b[0])
  }
}
