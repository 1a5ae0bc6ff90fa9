import { maxNorm } from '../../numeric/vector.js'
import { shortfall } from '../shortfall.js'
import { grain } from './lengths.js'
import type { Trace } from './trace.js'

/** Where a step is sampled. A polynomial through Radau points is worst at the left end. */
const SAMPLES = [1e-4, 0.3, 0.65, 1]
/** Beside a jump, the least error in its time is a large one in the values. This part of that time is left out. */
const BESIDE_JUMP = 1e-7
/** From this part of an output's size on, an error leaves no digit. */
const NO_DIGIT = 0.1
/** The rounding of all steps together may move a front by so many grains of its time. */
const DRIFT = 16

/** The error of the finer of two passes, from how far they lie apart. Each array has an entry for each output. */
export class Estimate {
  /** The largest difference, relative to the size of its output. */
  readonly relative: number
  private readonly fine: Trace
  private readonly sizes: Float64Array
  /** The largest differences, and their times. */
  private readonly differences: Float64Array
  private readonly times: Float64Array
  /** The differences relative to the sizes, or 0 where an output is only rounding. */
  private readonly shares: Float64Array
  /** The first time at which no digit agrees. */
  private partingTime = Number.POSITIVE_INFINITY

  constructor(coarse: Trace, fine: Trace) {
    const count = fine.system.outputs.length
    this.fine = fine
    this.sizes = fine.control.largest.subarray(0, count)
    this.differences = new Float64Array(count)
    this.times = new Float64Array(count)
    this.compareWith(coarse)
    const isRounding = this.onlyRounding()
    this.shares = this.differences.map((gap, g) => (gap === 0 || isRounding[g] ? 0 : gap / this.sizes[g]))
    this.relative = maxNorm(this.shares)
  }

  errors(): Float64Array {
    const { control, plan, steps } = this.fine
    const isRounding = this.onlyRounding()
    const rounding = (8 + 2 * Math.sqrt(steps)) * Number.EPSILON
    return this.sizes.map((size, g) => {
      // Two passes can be wrong alike on a step whose length was not set by its error.
      const local = 4 * Math.min(control.stepErrors[g], plan.accuracy * size)
      return Math.max(this.differences[g], local) + (isRounding[g] ? 1 : rounding) * size
    })
  }

  warnings(tol: number): string[] {
    const { system } = this.fine
    if (this.relative <= tol) return []
    if (!(this.relative <= NO_DIGIT))
      return [
        `No digit can be trusted from about ${system.place(this.partingTime)} on: the solution is chaotic or ` +
          'unstable, and magnifies even rounding errors to its own size.',
      ]
    const g = this.shares.indexOf(this.relative)
    const cause = this.isDrift(g)
      ? ` near ${system.place(this.times[g])}, where the solution is so steep that the rounding of that time shows`
      : ''
    return shortfall([system.outputs[g].name], { errors: [this.differences[g]], sizes: [this.sizes[g]] }, tol, cause)
  }

  private compareWith(coarse: Trace): void {
    const { fine, differences, sizes } = this
    const { outputs } = fine.system
    const [left, right] = [new Float64Array(fine.kept.length), new Float64Array(fine.kept.length)]
    const jumps = [...coarse.breakdown.sharpTimes, ...fine.breakdown.sharpTimes].sort((a, b) => a - b)
    let next = 0
    for (const { origin, offset, length } of coarse.trajectory.pieces)
      for (const u of SAMPLES) {
        const within = offset + u * length
        const time = origin + within
        while (jumps[next] < time * (1 - BESIDE_JUMP)) next++
        if (time < fine.plan.head || jumps[next] <= time * (1 + BESIDE_JUMP)) continue
        coarse.trajectory.beyond(origin, within, time, left)
        fine.trajectory.beyond(origin, within, time, right)
        for (let g = 0, at = 0; g < outputs.length; g++) {
          const before = differences[g]
          for (const end = at + outputs[g].signals.length; at < end; at++)
            differences[g] = Math.max(differences[g], Math.abs(left[at] - right[at]))
          if (differences[g] > before) this.times[g] = time
          if (differences[g] > NO_DIGIT * sizes[g]) this.partingTime = Math.min(this.partingTime, time)
        }
      }
  }

  /** For each output, whether it is zero up to the rounding of the others. */
  private onlyRounding(): boolean[] {
    const noise = 100 * Number.EPSILON * maxNorm(this.sizes)
    return Array.from(this.sizes, (size, g) => size < noise && this.differences[g] > 0.01 * size)
  }

  /** Whether an output changes by its largest difference within the last places of the time at which it has that. */
  private isDrift(g: number): boolean {
    const { fine } = this
    const time = this.times[g]
    const [before, after] = [-DRIFT, DRIFT].map((grains) => fine.at(time + grains * grain(time)))
    const changeOf = (signal: number): number =>
      Math.abs(after[fine.kept.indexOf(signal)] - before[fine.kept.indexOf(signal)])
    return fine.system.outputs[g].signals.some((signal) => changeOf(signal) >= this.differences[g])
  }
}
