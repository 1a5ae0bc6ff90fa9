import type { Matrix } from '../../numeric/matrix.js'
import { maxNorm } from '../../numeric/vector.js'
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
  /** False if an output has a pole at time 0, which no step resolves. */
  readonly isBounded: boolean
}

/** The error that a step's length is chosen for, as a part of what is allowed. */
export const SAFETY = 0.25
/** What rounding alone leaves in a Legendre coefficient, relative to the values. Tuned. */
const ROUNDING = 6 * Number.EPSILON
/** However an error may fade, a larger one could put a nonlinear equation on another branch. */
const LOOSEST = 0.03
/** Below this, doubles have no digits left. */
const SMALLEST_ERROR = 1e-320
/** If the last coefficients are above this part of the middle ones, the cause may be noise or a kink. */
const ROUGH = 0.02
/** Above this part, it surely is. */
const FLAT = 0.2
/** So many flat steps in a row are no kink. */
const NOISY_STEPS = 4

/** Judges a step by how well polynomials resolve the watched signals on it: by their last Legendre coefficients. */
export class Control {
  /** The largest magnitude of each group so far. */
  readonly largest: Float64Array
  /** The same, raised to the floors. */
  readonly sizes: Float64Array
  /** The same, raised to where Newton's method does not chase noise. */
  readonly newtonSizes: Float64Array
  /** The largest error that a step has left in each group. */
  readonly stepErrors: Float64Array
  /** Whether a step of the head was taken only because its error fades. */
  hasRoughHead = false
  /** Whether the step just judged had a large error from a kink, a jump or noise. */
  isRough = false
  private readonly stage: Stage
  private readonly aim: Aim
  /** So many of the first groups are known to be bounded. The size of the others counts only beyond the head. */
  private readonly boundedCount: number
  /** Each signal at the end of the last step. */
  private readonly ends: Float64Array
  /** By group, on the step just judged: the error, the largest value (also of the step before) and the largest change. */
  private readonly errors: Float64Array
  private readonly magnitudes: Float64Array
  private readonly lastMagnitudes: Float64Array
  private readonly variations: Float64Array
  /** By group: the error that rounding, or noise in the data, was found to cause. */
  private readonly noise: Float64Array
  private readonly changes: Float64Array
  /** The group whose error was the largest part of what it is allowed. */
  private worst = 0
  private flatSteps = 0

  constructor(stage: Stage, aim: Aim) {
    const { groups, system } = stage
    this.stage = stage
    this.aim = aim
    this.boundedCount = aim.isBounded ? system.outputs.length : 0
    this.ends = system.initial.slice()
    this.largest = Float64Array.from(groups, ({ signals }) =>
      signals.reduce((size, signal) => Math.max(size, Math.abs(system.initial[signal]) || 0), 0),
    )
    this.sizes = this.largest.map((size, g) => Math.max(size, aim.floors[g]))
    this.newtonSizes = this.sizes.slice()
    this.changes = new Float64Array(stage.nodes.count)
    this.errors = new Float64Array(groups.length)
    this.magnitudes = new Float64Array(groups.length)
    this.variations = new Float64Array(groups.length)
    this.stepErrors = new Float64Array(groups.length)
    this.lastMagnitudes = new Float64Array(groups.length)
    this.noise = new Float64Array(groups.length)
  }

  /** The error of the stage's solved step, as a multiple of what is allowed. */
  judge(): number {
    for (let g = 0; g < this.errors.length; g++) this.measure(g)
    const ratio = this.worstRatio()
    this.isRough = ratio > SAFETY && this.decay(this.worst) > ROUGH
    if (!this.isRough) return ratio
    const before = this.noise.slice()
    this.measureRounding()
    const beyondRounding = this.worstRatio()
    // The noise of a step that is not taken says nothing of a shorter one.
    if (beyondRounding > 1) this.noise.set(before)
    return beyondRounding
  }

  /** Notes that the step just judged is taken. `isHeldBack` tells that its error keeps the next from growing. */
  accept(isHeldBack: boolean): void {
    const { step, signals } = this.stage
    const { largest, sizes, noise } = this
    const { accuracy, head } = this.aim
    const inHead = step.origin + step.offset + step.length < head
    for (let k = 0, end = signals.data.length - signals.columns; k < signals.columns; k++)
      this.ends[k] = signals.data[end + k]
    this.flatSteps = isHeldBack && this.decay(this.worst) > FLAT ? this.flatSteps + 1 : 0
    let least = Number.POSITIVE_INFINITY
    for (let g = 0; g < sizes.length; g++) {
      this.stepErrors[g] = Math.max(this.stepErrors[g], this.errors[g])
      if (inHead) this.hasRoughHead ||= this.errors[g] > accuracy * sizes[g]
      if (!inHead || g < this.boundedCount) largest[g] = Math.max(largest[g], this.magnitudes[g])
      sizes[g] = Math.max(sizes[g], largest[g])
      least = Math.min(least, sizes[g])
      this.followNoise(g, inHead)
    }
    // A small signal may be a difference of large ones, and then has only their accuracy.
    if (least * accuracy < Number.EPSILON * maxNorm(sizes) && sizes.length > 1) this.measureRounding()
    for (let g = 0; g < sizes.length; g++) this.newtonSizes[g] = Math.max(sizes[g], (10 * noise[g]) / accuracy)
  }

  /** Raises the noise after several flat steps, and lets it fade once the coefficients fall again. */
  private followNoise(g: number, inHead: boolean): void {
    const { noise, errors, magnitudes, lastMagnitudes } = this
    if (this.flatSteps >= NOISY_STEPS && this.decay(g) > FLAT) noise[g] = Math.max(noise[g], 4 * errors[g])
    else if (noise[g] > 0 && (noise[g] > 20 * errors[g] || this.decay(g) < ROUGH)) noise[g] /= 2
    if (inHead) noise[g] *= Math.min(1, magnitudes[g] / lastMagnitudes[g] || 0)
    lastMagnitudes[g] = magnitudes[g]
  }

  private measureRounding(): void {
    const { columns, data } = this.stage.roundingNoise()
    const { noise } = this
    for (const [g, { signals }] of this.stage.groups.entries())
      for (const signal of signals)
        for (let at = signal; at < data.length; at += columns)
          if (Number.isFinite(data[at])) noise[g] = Math.max(noise[g], 4 * Math.abs(data[at]))
  }

  private worstRatio(): number {
    const { groups, step } = this.stage
    const { accuracy, head } = this.aim
    const end = step.origin + step.offset + step.length
    let ratio = 0
    for (let g = 0; g < groups.length; g++) {
      const isBounded = g < this.boundedCount
      const size = end < head && !isBounded ? this.sizes[g] : Math.max(this.sizes[g], this.magnitudes[g])
      // A time is known only to its last place, and no signal better than it changes in that time.
      const blur = 0.1 * this.variations[g] * (grain(end) / step.length)
      // Within the head, only the part of an error counts that is left at the head's end.
      const fade = end < head ? (end / head) ** (1 - groups[g].order) : 1
      const relative = isBounded ? Math.min(accuracy / fade, LOOSEST) : accuracy / fade
      const own = (this.errors[g] - this.noise[g]) / (relative * size + blur + this.noise[g] + SMALLEST_ERROR)
      if (Number.isNaN(own)) return Number.POSITIVE_INFINITY
      if (own > ratio) [ratio, this.worst] = [own, g]
    }
    return ratio
  }

  /** The error is the larger of the last coefficients and of the jump from the step before, less rounding. */
  private measure(g: number): void {
    const { signals, nodes, step, system, groups, roots, depths } = this.stage
    const { rows: s, columns, data } = signals
    const { changes } = this
    const { signals: members } = groups[g]
    // A switch before the first node shows only as a jump in the highest derivative.
    const unseen = step.offset > 0 ? (step.length * nodes.points[0]) ** depths[members[0]] / 3 || 0 : 0
    let [error, magnitude, variation] = [0, 0, 0]
    for (const signal of members) {
      const end = data[(s - 1) * columns + signal]
      for (let i = 0; i < s; i++) {
        const value = data[i * columns + signal]
        changes[i] = value - end
        if (Math.abs(value) > magnitude) magnitude = Math.abs(value)
        if (Math.abs(changes[i]) > variation) variation = Math.abs(changes[i])
      }
      const mayJump = step.offset === 0 && signal < system.unknownCount
      const gap = Math.max(mayJump ? 0 : this.gapOf(signal) / 3, unseen && unseen * this.gapOf(roots[signal]))
      error = Math.max(error, nodes.tailOf(changes), gap)
    }
    this.errors[g] = Math.max(error / 16, error - ROUNDING * Math.max(magnitude, this.largest[g]))
    this.magnitudes[g] = magnitude
    this.variations[g] = variation
  }

  /** How far a signal's polynomial starts from where the last step ended; 0 if that is not known. */
  private gapOf(signal: number): number {
    const { rows, columns, data } = this.stage.signals
    const { toStart } = this.stage.nodes
    let gap = 0
    for (let i = 0; i < rows; i++) gap += toStart[i] * (data[i * columns + signal] - this.ends[signal])
    return Math.abs(gap) || 0
  }

  /** The error as a part of the middle coefficients. */
  private decay(g: number): number {
    const { signals, nodes, groups } = this.stage
    let middle = 0
    for (const signal of groups[g].signals)
      for (let k = (nodes.count >> 1) - 1; k <= nodes.count >> 1; k++)
        middle = Math.max(middle, Math.abs(coefficient(nodes.toLegendre, k, signals, signal)))
    return this.errors[g] / middle
  }
}

function coefficient(toLegendre: Matrix, k: number, { rows, columns, data }: Matrix, signal: number): number {
  let sum = 0
  for (let i = 0; i < rows; i++) sum += toLegendre.data[k * rows + i] * data[i * columns + signal]
  return sum
}
