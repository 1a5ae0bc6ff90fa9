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

  /** The signals at time 0 itself. */
  values(): Float64Array {
    const { initial } = this.stage.system
    const found = this.after(0) ?? this.after(1e-200 * this.end) ?? this.after(1e-30 * this.end) ?? this.early
    return initial.map((value, k) => (Number.isNaN(value) ? found[k] : value))
  }

  /** For each signal, 0 if it is bounded towards time 0, else its infinite limit. Refuses a jump from the initial value. */
  poles(): Float64Array {
    const { system, groups } = this.stage
    const { initial } = system
    const [near, nearer] = system.inconsistency ? [this.after(1e-30 * this.end), this.after(1e-60 * this.end)] : []
    if (!near || !nearer) return new Float64Array(initial.length)
    const persists = (k: number, from: number, factor: number): boolean => {
      const gap = Math.abs(nearer[k] - from)
      return gap > factor * Math.abs(near[k] - from) && gap > 1e-9 * Math.max(Math.abs(from), Math.abs(this.early[k]))
    }
    const poles = nearer.map((value, k) => (persists(k, 0, 1.5) ? value * Number.POSITIVE_INFINITY : 0))
    const jumping = groups.flatMap(({ signals }) => signals).find((k) => persists(k, initial[k], 0.9999))
    const reason =
      jumping === undefined ? undefined : system.inconsistency?.(jumping, poles[jumping] || nearer[jumping])
    if (reason) throw new LefflerError('problem', reason)
    return poles
  }

  private sizesOf(signals: Float64Array): Float64Array {
    return Float64Array.from(this.stage.groups, (group) =>
      group.signals.reduce((size, signal) => Math.max(size, Math.abs(signals[signal]) || 0), 0),
    )
  }
}
