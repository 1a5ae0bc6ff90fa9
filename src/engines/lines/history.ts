import { LefflerError } from '../../error.js'
import { shortNumber } from '../../wording.js'
import type { Approximation } from '../approximation.js'
import type { Basis } from '../collocate/basis.js'
import { bandOf, tensorSampled } from '../collocate/sampling/sampled.js'
import { interpolate } from '../march/interpolate.js'
import type { TimeGrid } from '../march/time-grid.js'
import { checkMemory } from '../memory-limit.js'

/** Between the steps, a parabola through this many is as accurate as a scheme of order 2. */
const POINTS = 3

/** The coefficients of a run at each step, or only at the steps that some given times need. */
export class History {
  /** The numbers that are stored, on average, for each step. */
  readonly keptPerStep: number
  private readonly grid: TimeGrid
  private readonly size: number
  private readonly times?: readonly number[]
  /** With given times: the place in `data` of each node that is kept. */
  private readonly places?: Map<number, number>
  private readonly data: Float64Array

  constructor(grid: TimeGrid, size: number, times?: readonly number[]) {
    this.grid = grid
    this.size = size
    this.times = times
    if (times) {
      const nodes = new Set<number>()
      for (const time of times) this.between(time, (node) => nodes.add(node).size)
      this.places = new Map([...nodes].map((node, place) => [node, place]))
    }
    const levels = this.places?.size ?? grid.steps + 1
    const what = `${levels.toLocaleString('en-US')} time levels of ${size.toLocaleString('en-US')} coefficients`
    checkMemory(8 * levels * size, what, 'lower n or steps, or keep only some times')
    this.keptPerStep = (levels * size) / (grid.steps + 1)
    this.data = new Float64Array(levels * size)
  }

  keep(node: number, coefficients: Float64Array): void {
    const place = this.places ? this.places.get(node) : node
    if (place !== undefined) this.data.set(coefficients, place * this.size)
  }

  /** Reads unknowns that each have the coefficients of a product of `bases`. Time is coordinate `slot` of a point. */
  reader(bases: readonly Basis[], slot: number): Pick<Approximation, 'at' | 'times'> {
    const each = bases.reduce((product, { size }) => product * size, 1)
    const at = (point: readonly number[]): number[] => {
      const factors = point.toSpliced(slot, 1).map((x, k) => ({
        size: bases[k].size,
        bands: [bandOf(bases[k].derivatives(0, x, 0))],
        numbers: Int32Array.of(0),
      }))
      return Array.from({ length: this.size / each }, (_, k) => {
        const value = tensorSampled(1, factors, k * each)
        return this.between(point[slot], (node) => {
          value.update(this.level(node, point[slot]))
          return value.values[0]
        })
      })
    }
    return { at, times: this.times }
  }

  private between(time: number, valueAt: (node: number) => number): number {
    const { from, to, h, steps } = this.grid
    return interpolate(valueAt, { first: 0, last: steps }, POINTS, time === to ? steps : (time - from) / h)
  }

  private level(node: number, time: number): Float64Array {
    const place = this.places ? this.places.get(node) : node
    if (place === undefined)
      throw new LefflerError('problem', `the time ${shortNumber(time)} was not kept; add it to times`)
    return this.data.subarray(place * this.size, (place + 1) * this.size)
  }
}
