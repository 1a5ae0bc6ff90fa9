import { LefflerError } from '../../error.js'
import { rowOf } from '../../numeric/matrix.js'
import { maxNorm } from '../../numeric/vector.js'
import { radauNodes } from './nodes.js'
import { Stage } from './stage.js'
import type { Step, System } from './system.js'

const NODE_COUNT = 4
const TOLERANCE = 1e-12
/** A group that starts from zero is measured against no less than this part of the largest. */
const LEAST_SHARE = 1e-6
/** Two solutions are distinct if they differ by this part of the way that they have come. */
const DISTINCT = 0.1

/** Single steps from time 0, which show how the solution starts. */
export class Start {
  private readonly stage: Stage
  private readonly end: number
  private readonly initialSizes: Float64Array
  /** The signals a short way into the interval. */
  private readonly early: Float64Array

  constructor(system: System, end: number) {
    this.end = end
    this.stage = new Stage(system, radauNodes(NODE_COUNT), TOLERANCE)
    this.initialSizes = this.sizesOf(system.initial)
    this.early = this.after(end / 1e3) ?? this.after(end / 1e6) ?? this.after(end / 1e12) ?? system.initial
  }

  /** The signals at the end of one step, if it can be solved. */
  private after(length: number): Float64Array | undefined {
    const { stage } = this
    const isSolved = stage.solve(firstStep(stage, length), this.initialSizes) === 'converged'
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

  /**
   * For each signal, 0 if it is bounded towards time 0, else its infinite limit. Refuses a jump from the initial value.
   * Where the equations are singular at 0 itself, two very short steps show the trend.
   */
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

  /**
   * Where a slope is infinite, the equations are not Lipschitz, and several solutions may start: y' = sqrt(y) has 0
   * and t²/4. The equations of a short step then have several too. Those of y' = 1 + sqrt(y) do not.
   */
  isUnique(): boolean {
    const { system } = this.stage
    const atStart = system.initial.map((value, k) => (Number.isNaN(value) ? this.early[k] : value))
    if (!system.isSteepAt?.(atStart)) return true
    // A single node keeps the signs that a root needs.
    const stage = new Stage(system, radauNodes(1), TOLERANCE)
    stage.solve(firstStep(stage, this.end / 1e3), this.initialSizes)
    const [first, ...others] = stage.allSolutions()
    const differ = (other: Float64Array, k: number): boolean =>
      Math.abs(other[k] - first[k]) >
      Math.max(DISTINCT * Math.abs(first[k] - system.initial[k]), 100 * TOLERANCE * Math.abs(first[k]))
    return !others.some((other) => system.outputs.some(({ signals }) => signals.some((k) => differ(other, k))))
  }

  private sizesOf(signals: Float64Array): Float64Array {
    return Float64Array.from(this.stage.groups, (group) =>
      group.signals.reduce((size, signal) => Math.max(size, Math.abs(signals[signal]) || 0), 0),
    )
  }
}

function firstStep({ nodes }: Stage, length: number): Step {
  return { origin: 0, offset: 0, length, times: nodes.points.map((u) => u * length) }
}
