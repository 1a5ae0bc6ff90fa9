import { LefflerError } from '../../error.js'
import type { NewtonOutcome } from '../../numeric/solvers/newton.js'
import { grain } from './lengths.js'
import type { Stage } from './stage.js'

/** At a switch that depends on the solution, a step's equations may have no solution. So many may be taken unsolved. */
const MOST_UNSOLVED = 40
/** Times within so many of the shortest steps are one place. */
const NEARBY = 1e4
/** Below this size, sudden growth only shows where the flank of a pulse stops underflowing. */
const UNDERFLOW = 1e-250

/** Watches the steps that come down to the resolution of doubles, and tells a jump from the end of the solution. */
export class Breakdown {
  /** Rising times at which there were such steps. */
  readonly sharpTimes: number[] = []
  private readonly stage: Stage
  /** The groups' sizes, which the caller keeps up to date. */
  private readonly sizes: Float64Array
  /** The same when the steps were last of an ordinary length. */
  private readonly calmSizes: Float64Array
  private unsolvedTimes: number[] = []

  constructor(stage: Stage, sizes: Float64Array) {
    this.stage = stage
    this.sizes = sizes
    this.calmSizes = sizes.slice(0, stage.system.outputs.length)
  }

  /** Notes that the stage's step, which ends at `time`, was taken. Throws if the solution blows up there. */
  watch(time: number): void {
    const { offset, length } = this.stage.step
    if (length < 1000 * grain(time)) {
      if (offset > 1e6 * length) this.checkGrowth(time)
      this.sharpTimes.push(time)
    } else if (length < 1e-8 * offset && time - (this.sharpTimes.at(-1) ?? 0) > 1e-6 * time) {
      return
    }
    for (let g = 0; g < this.calmSizes.length; g++) this.calmSizes[g] = this.sizes[g]
  }

  /** Throws for a shortest step from `time` that could not be solved, unless it may lie on a switch. */
  excuse(outcome: NewtonOutcome, time: number): void {
    const { system, step, undefinedAt } = this.stage
    const isNearby = (other: number): boolean => Math.abs(other - time) <= NEARBY * step.length
    const hasStarted = time > NEARBY * step.length
    if (hasStarted) this.checkGrowth(time)
    this.unsolvedTimes = [...this.unsolvedTimes.filter(isNearby), time]
    if (outcome === 'no-convergence' && hasStarted && this.unsolvedTimes.length <= MOST_UNSOLVED) return

    const place = system.place(hasStarted ? time : 0)
    const cure = hasStarted ? 'end the interval before that' : 'check the equations and the initial values'
    if (undefinedAt && isNearby(undefinedAt.time)) {
      const part = system.undefinedPart?.(undefinedAt.signals) ?? 'an equation'
      throw diverged(`${part} has no finite real value at ${place}; ${cure}`)
    }
    if (!hasStarted) throw diverged(`no solution starts at ${place}, where the equations are singular; ${cure}`)
    throw diverged(
      `the solution cannot be continued past ${place}, where its derivative is infinite or the equations switch ` +
        `without end; ${cure}, or smooth a switch such as sign(y) to tanh(1000*y)`,
    )
  }

  /** A solution that still grew while the steps shrank by many powers of ten has no bound. */
  private checkGrowth(time: number): void {
    const { system } = this.stage
    for (const [g, { name }] of system.outputs.entries()) {
      const overflows = this.sizes[g] > 1e290
      const grows = this.calmSizes[g] > UNDERFLOW && this.sizes[g] > 1.1 * this.calmSizes[g]
      if (!overflows && !grows) continue
      const event = overflows ? 'outgrows the range of doubles' : 'blows up'
      throw diverged(`${name} ${event} at ${system.place(time)}; end the interval before that`)
    }
  }
}

const diverged = (reason: string): LefflerError => new LefflerError('diverged', reason)
