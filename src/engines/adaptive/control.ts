import type { Matrix } from '../../numeric/matrix.js'
import { grain } from './lengths.js'
import type { Stage } from './stage.js'

/** What one pass over the interval aims at. */
export interface Aim {
  /** The error allowed in a step, relative to the size of each group. */
  readonly accuracy: number
  /** The least size of each group, which matters where it starts from zero. */
  readonly floors: Float64Array
  /** Up to this time, only the errors that outlast it count. */
  readonly head: number
}

/** What rounding alone leaves in a Legendre coefficient, relative to the values. Tuned. */
const ROUNDING = 6 * Number.EPSILON
/** Coefficients that fall by less than this from the middle to the end are noise, or a kink. */
const FLAT = 0.2
/** So many flat steps in a row are no kink. */
const NOISY_STEPS = 4

/** Judges a step by how well polynomials resolve the watched signals on it: by their last Legendre coefficients. */
export class Control {
  /** The largest magnitude of each group so far, without the head. */
  readonly largest: Float64Array
  /** The same, raised to the floors. */
  readonly sizes: Float64Array
  /** Whether a step of the head was accepted only because its error fades. */
  roughHead = false
  private readonly stage: Stage
  private readonly aim: Aim
  /** Each signal at the end of the last step. */
  private readonly ends: Float64Array
  private readonly errors: Float64Array
  private readonly magnitudes: Float64Array
  /** By group: the error that noise in the data was found to cause. */
  private readonly noise: Float64Array
  private worst = 0
  private flatSteps = 0
  private variation = 0

  constructor(stage: Stage, aim: Aim) {
    const { groups, system } = stage
    this.stage = stage
    this.aim = aim
    this.ends = system.initial.slice()
    this.largest = Float64Array.from(groups, ({ signals }) =>
      signals.reduce((size, signal) => Math.max(size, Math.abs(system.initial[signal]) || 0), 0),
    )
    this.sizes = this.largest.map((size, g) => Math.max(size, aim.floors[g]))
    this.errors = new Float64Array(groups.length)
    this.magnitudes = new Float64Array(groups.length)
    this.noise = new Float64Array(groups.length)
  }

  /** The error of the stage's solved step, as a multiple of what is allowed. */
  judge(): number {
    const { groups, step } = this.stage
    const end = step.origin + step.offset + step.length
    const inHead = end < this.aim.head
    let ratio = 0
    for (let g = 0; g < groups.length; g++) {
      this.measure(g)
      const size = inHead ? this.sizes[g] : Math.max(this.sizes[g], this.magnitudes[g])
      // A time is known only to its last place, and no signal better than it changes in that time.
      const blur = (0.1 * this.variation * grain(end)) / step.length
      const fade = inHead ? (end / this.aim.head) ** (1 - groups[g].order) : 1
      const own = (fade * this.errors[g]) / (this.aim.accuracy * size + blur + this.noise[g] + Number.MIN_VALUE)
      if (Number.isNaN(own)) return Number.POSITIVE_INFINITY
      if (own > ratio) [ratio, this.worst] = [own, g]
    }
    return ratio
  }

  /** Notes that the step just judged is taken. `isHeldBack` tells that its error keeps the next from growing. */
  accept(isHeldBack: boolean): void {
    const { step, signals } = this.stage
    const { largest, sizes, noise, errors } = this
    const inHead = step.origin + step.offset + step.length < this.aim.head
    for (let k = 0, end = signals.data.length - signals.columns; k < signals.columns; k++)
      this.ends[k] = signals.data[end + k]
    this.flatSteps = isHeldBack && this.isFlat(this.worst) ? this.flatSteps + 1 : 0
    for (let g = 0; g < sizes.length; g++) {
      if (inHead) this.roughHead ||= errors[g] > this.aim.accuracy * sizes[g]
      else largest[g] = Math.max(largest[g], this.magnitudes[g])
      sizes[g] = Math.max(sizes[g], largest[g])
      if (this.flatSteps >= NOISY_STEPS && this.isFlat(g)) noise[g] = Math.max(2 * noise[g], 16 * errors[g])
      else if (noise[g] > 0 && (noise[g] > 1000 * errors[g] || !this.isFlat(g))) noise[g] *= 0.8
    }
  }

  private measure(g: number): void {
    const { signals, nodes, step, system, groups } = this.stage
    const { rows: s, columns, data } = signals
    const legendre = nodes.toLegendre.data
    let [error, magnitude, variation] = [0, 0, 0]
    for (const signal of groups[g].signals) {
      const end = data[(s - 1) * columns + signal]
      let [last, previous, start] = [0, 0, 0]
      for (let i = 0; i < s; i++) {
        const value = data[i * columns + signal]
        last += legendre[(s - 1) * s + i] * (value - end)
        previous += legendre[(s - 2) * s + i] * (value - end)
        start += nodes.toStart[i] * (value - end)
        magnitude = Math.max(magnitude, Math.abs(value))
        variation = Math.max(variation, Math.abs(value - end))
      }
      // The gap to the last step shows what happened before the first node. An unknown may jump at a break.
      const mayJump = step.offset === 0 && signal < system.unknownCount
      const gap = mayJump ? 0 : Math.abs(start + end - this.ends[signal]) || 0
      error = Math.max(error, Math.abs(last), Math.abs(previous) / 4, gap / 3)
    }
    this.errors[g] = Math.max(0, error - ROUNDING * magnitude)
    this.magnitudes[g] = magnitude
    this.variation = variation
  }

  private isFlat(g: number): boolean {
    const { signals, nodes, groups } = this.stage
    let middle = 0
    for (const signal of groups[g].signals)
      for (const k of [nodes.count >> 1, (nodes.count >> 1) - 1])
        middle = Math.max(middle, Math.abs(coefficient(nodes.toLegendre, k, signals, signal)))
    return this.errors[g] > FLAT * middle
  }
}

function coefficient(toLegendre: Matrix, k: number, { rows, columns, data }: Matrix, signal: number): number {
  let sum = 0
  for (let i = 0; i < rows; i++) sum += toLegendre.data[k * rows + i] * data[i * columns + signal]
  return sum
}
