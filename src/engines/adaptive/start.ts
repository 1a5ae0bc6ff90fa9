import { LefflerError } from '../../error.js'
import { rowOf } from '../../numeric/matrix.js'
import { maxNorm } from '../../numeric/vector.js'
import { radauNodes } from './nodes.js'
import { Stage } from './stage.js'
import type { System } from './system.js'

const NODE_COUNT = 4
/** A group that starts from zero is measured against no less than this part of the largest. */
const LEAST_SHARE = 1e-6

/** Single steps from time 0, which show how the solution starts. */
export class Start {
  private readonly stage: Stage
  private readonly end: number
  private readonly initialSizes: Float64Array
  /** The signals a short way into the interval. */
  private readonly early: Float64Array

  constructor(system: System, end: number) {
    this.end = end
    this.stage = new Stage(system, radauNodes(NODE_COUNT), 1e-12)
    this.initialSizes = this.sizesOf(system.initial)
    this.early = this.after(end / 1e3) ?? this.after(end / 1e6) ?? this.after(end / 1e12) ?? system.initial
  }

  /** The signals at the end of one step, if it can be solved. */
  private after(length: number): Float64Array | undefined {
    const { stage } = this
    const step = { origin: 0, offset: 0, length, times: stage.nodes.points.map((u) => u * length) }
    const isSolved = stage.solve(step, this.initialSizes) === 'converged'
    return isSolved ? rowOf(stage.signals, NODE_COUNT - 1).slice() : undefined
  }

  /** A first guess at the size of each group that does not start from a known value other than zero. */
  floors(): Float64Array {
    const sizes = this.sizesOf(this.early)
    const least = LEAST_SHARE * maxNorm(sizes)
    return sizes.map((size, g) => (this.initialSizes[g] > 0 ? 0 : Math.max(size, least)))
  }

  /** The signals at time 0, where the equations determine them there. */
  values(): Float64Array | undefined {
    const values = this.after(0)
    return values && this.stage.isRegular() ? values : undefined
  }

  /** For each signal, 0 if it is bounded towards time 0, else its infinite limit. Refuses a jump from the initial value. */
  poles(): Float64Array {
    const { initial, inconsistency } = this.stage.system
    const exact = inconsistency && this.values()
    const [near, nearer] = inconsistency && !exact ? [1e-30, 1e-60].map((part) => this.after(part * this.end)) : []
    const limits = exact ?? nearer
    /** Whether a signal stays away from a value, and by at least `factor` times more when nearer to the start. */
    const staysAway = (k: number, value: number, factor: number): boolean => {
      const gap = Math.abs((limits ?? initial)[k] - value)
      const counts = gap > 1e-9 * Math.max(Math.abs(value), Math.abs(this.early[k]) || 0)
      return counts && (exact !== undefined || (near !== undefined && gap > factor * Math.abs(near[k] - value)))
    }
    const jumping = this.stage.groups.flatMap(({ signals }) => signals).find((k) => staysAway(k, initial[k], 0.9999))
    if (inconsistency && jumping !== undefined)
      throw new LefflerError('problem', inconsistency(jumping, exact?.[jumping]))
    return initial.map((_, k) => (nearer && staysAway(k, 0, 1.5) ? nearer[k] * Number.POSITIVE_INFINITY : 0))
  }

  private sizesOf(signals: Float64Array): Float64Array {
    return Float64Array.from(this.stage.groups, (group) =>
      group.signals.reduce((size, signal) => Math.max(size, Math.abs(signals[signal]) || 0), 0),
    )
  }
}
