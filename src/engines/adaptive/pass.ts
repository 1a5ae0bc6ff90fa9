import { LefflerError } from '../../error.js'
import { checkLimit } from '../../limits.js'

import type { NewtonOutcome } from '../../numeric/newton.js'
import { type Aim, Control, SAFETY } from './control.js'
import { grain, nearestRung, RUNGS_PER_OCTAVE, rungValue } from './lengths.js'
import { gather } from './links/linear.js'
import { radauNodes } from './nodes.js'
import { Stage } from './stage.js'
import type { Step, System } from './system.js'
import { Trajectory } from './trajectory.js'

export interface Plan extends Aim {
  readonly end: number
  readonly nodeCount: number
  /** How many grains the nodes keep clear of a break. Passes differ in it, so that their gap shows its effect. */
  readonly clearance: number
  /** If given, only the steps that hold these rising times are kept. */
  readonly times?: readonly number[]
}

const SHORTEST_STEP = 1e-270

const MOST_STEPS = 2_000_000
/** Steps crawl if in so many tries they gain less than these parts of the time reached and of the interval. */
const CRAWL = { tries: 500, ofTime: 0.5, ofInterval: 1e-3 }
/** At a switch that depends on the solution, a step's equations may have no solution. So many may be taken unsolved. */
const MOST_UNSOLVED = 40

/** One run over the interval, with steps that adapt. Call `advance` until `time` is the end. */
export class Pass {
  readonly plan: Plan
  readonly stage: Stage
  readonly control: Control
  /** The signals of all outputs, one after the other. */
  readonly trajectory: Trajectory
  /** Rising times at which the steps came down to the resolution of doubles. */
  readonly sharpTimes: number[] = []
  time = 0
  steps = 0
  tries = 0
  private readonly system: System
  private readonly kept: readonly number[]
  private readonly longestRung: number
  private nextBreak = 0
  private nextTime = 0
  private origin = 0
  private offset = 0
  /** What rounding has dropped from the offset. */
  private lost = 0
  private rung: number
  /** The rung at which the last step would just have met its aim. */
  private lastIdeal = Number.NaN
  /** The outputs' sizes when the steps were last of an ordinary length. */
  private readonly calmSizes: Float64Array
  private timeAtCheck = 0
  private roughTries = 0
  /** Rough data have made the steps crawl below this length. */
  private leastLength = SHORTEST_STEP
  private unsolvedTimes: number[] = []
  private wasRejected = false

  constructor(system: System, plan: Plan) {
    const nodes = radauNodes(plan.nodeCount)
    this.system = system
    this.plan = plan
    this.stage = new Stage(system, nodes, Math.max(plan.accuracy / 10, 2 * Number.EPSILON))
    this.control = new Control(this.stage, plan)
    this.trajectory = new Trajectory(nodes)
    this.kept = system.outputs.flatMap(({ signals }) => signals)
    this.calmSizes = this.control.sizes.slice(0, system.outputs.length)
    this.longestRung = nearestRung(plan.end / (system.forced ? 24 : 4))
    this.rung = nearestRung(plan.end / 1000)
  }

  /** Tries one step. */
  advance(): void {
    const { system, plan, stage, control } = this
    const stop = Math.min(system.breaks[this.nextBreak] ?? plan.end, plan.end)
    const remaining = stop - this.origin - this.offset
    const isLast = remaining <= 1.05 * rungValue(this.rung)
    const step = this.stepOf(isLast ? remaining : rungValue(this.rung))
    const rung = RUNGS_PER_OCTAVE * Math.log2(step.length)
    const isShortest = step.length <= 2 * this.shortest()
    if (++this.tries % CRAWL.tries === 0) this.checkProgress()

    let outcome = stage.solve(step, control.newtonSizes)
    if (outcome === 'no-convergence' && isShortest) outcome = stage.leap()
    if (outcome !== 'converged' && isShortest) this.excuse(outcome)
    const ratio = outcome === 'converged' || isShortest ? control.judge() : Number.POSITIVE_INFINITY
    if (ratio === Number.POSITIVE_INFINITY && isShortest) throw this.blowUp() ?? this.failure()
    if (ratio > 1 && !isShortest) {
      if (control.isRough || outcome !== 'converged') this.roughTries++
      this.shorten(rung, ratio)
      return
    }
    const ideal = rung + (RUNGS_PER_OCTAVE * Math.log2(SAFETY / ratio)) / (plan.nodeCount - 2)
    control.accept(ideal < rung + 1)
    stage.accept()
    this.record(step, isLast ? stop : undefined)
    if (!isLast) this.lengthen(ideal)
  }

  private stepOf(length: number): Step {
    const { origin, offset, system } = this
    const { points } = this.stage.nodes
    const clearance = (time: number): number => this.plan.clearance * grain(time + system.epoch)
    const next = system.breaks[this.nextBreak]
    const earliest = origin > 0 ? origin + clearance(origin) : 0
    const latest = next === undefined ? this.plan.end : next - clearance(next)
    const { times } = this.stage.step
    for (let i = 0; i < points.length; i++)
      times[i] = Math.min(Math.max(origin + (offset + length * points[i]), earliest), latest)
    return { origin, offset, length, times }
  }

  private shortest(): number {
    return Math.max(grain(this.time) / 8, this.leastLength)
  }

  private shorten(rung: number, ratio: number): void {
    // At a start the error falls only like a low power of the length.
    const power = this.offset === 0 ? 1.2 : this.control.isRough ? 3 : this.plan.nodeCount - 2
    const octaves = ratio < Number.POSITIVE_INFINITY ? Math.log2(ratio / SAFETY) / power : 2
    const drop = Math.max(RUNGS_PER_OCTAVE * Math.min(octaves, 40), this.wasRejected ? RUNGS_PER_OCTAVE : 1)
    this.rung = Math.max(Math.floor(rung - drop + 0.01), nearestRung(this.shortest()))
    this.lastIdeal = Number.NaN
    this.wasRejected = true
  }

  /** The ideal length tends to change as it just did: it grows with the time after a start, and falls before a peak. */
  private lengthen(ideal: number): void {
    const most = this.rung + (this.wasRejected && this.offset > rungValue(this.rung) ? 0 : 2 * RUNGS_PER_OCTAVE)
    const capped = Math.min(ideal, this.rung + 2 * RUNGS_PER_OCTAVE)
    const withTime = -RUNGS_PER_OCTAVE * Math.log2(1 - rungValue(this.rung) / this.offset)
    const trend = Math.min(Math.max(capped - this.lastIdeal, -2), RUNGS_PER_OCTAVE, withTime) || 0
    const next = Math.min(Math.round(capped + trend), most, nearestRung(4 * this.offset), this.longestRung)
    this.rung = Math.max(next, nearestRung(this.shortest()))
    this.lastIdeal = capped
    this.wasRejected = false
  }

  private record(step: Step, stop: number | undefined): void {
    const added = step.length + this.lost
    const offset = this.offset + added
    this.lost = added - (offset - this.offset)
    this.offset = offset
    this.time = stop ?? this.origin + offset
    checkLimit(++this.steps, MOST_STEPS, 'steps', 'shorten the interval, or loosen tol')
    if (this.isWanted()) this.trajectory.add(step, gather(this.stage.signals, this.kept))
    this.watchForBlowUp(step)
    if (stop === undefined) return
    this.origin = stop
    this.offset = this.lost = 0
    this.nextBreak++
    this.lastIdeal = Number.NaN
  }

  private isWanted(): boolean {
    const { times } = this.plan
    if (!times) return true
    const before = this.nextTime
    while (times[this.nextTime] <= this.time + grain(this.time)) this.nextTime++
    return this.nextTime > before || times[before - 1] >= this.time - this.stage.step.length
  }

  private watchForBlowUp({ offset, length }: Step): void {
    if (length < 1000 * grain(this.time)) {
      const error = offset > 1e6 * length ? this.blowUp() : undefined
      if (error) throw error
      this.sharpTimes.push(this.time)
    } else if (length < 1e-8 * offset && !(this.time - (this.sharpTimes.at(-1) ?? 0) < 1e-6 * this.time)) {
      return
    }
    for (let g = 0; g < this.calmSizes.length; g++) this.calmSizes[g] = this.control.sizes[g]
  }

  /** A solution that still grew while the steps shrank by many powers of ten has no bound. */
  private blowUp(): LefflerError | undefined {
    const { outputs } = this.system
    const { sizes } = this.control
    const place = this.system.place(this.time)
    const overflowing = outputs.find((_, g) => sizes[g] > 1e290)
    if (overflowing)
      return diverged(`${overflowing.name} outgrows the range of doubles at ${place}; end the interval before that`)
    const growing = outputs.find((_, g) => sizes[g] > 1.1 * this.calmSizes[g])
    return growing && diverged(`${growing.name} blows up at ${place}; end the interval before that`)
  }

  private failure(): LefflerError {
    const { system, stage } = this
    const place = system.place(this.time)
    const cure = this.steps > 0 ? 'end the interval before that' : 'check the equations and the initial values'
    const { undefinedAt } = stage
    if (undefinedAt && Math.abs(undefinedAt.time - this.time) <= 1e4 * this.shortest()) {
      const part = system.undefinedPart?.(undefinedAt.signals) ?? 'an equation'
      return diverged(`${part} has no finite real value at ${place}; ${cure}`)
    }
    if (this.steps === 0) return diverged(`the equations do not determine how the solution starts at ${place}; ${cure}`)
    return diverged(
      `the solution cannot be continued past ${place}, where its derivative is infinite or the equations switch ` +
        `without end; ${cure}, or smooth a switch such as sign(y) to tanh(1000*y)`,
    )
  }

  /** Throws, unless the unsolved step may lie on a switch. */
  private excuse(outcome: NewtonOutcome): void {
    this.unsolvedTimes = [...this.unsolvedTimes.filter((time) => time >= this.time - 1e4 * this.shortest()), this.time]
    const error = this.blowUp()
    if (error || outcome !== 'no-convergence' || this.steps === 0 || this.unsolvedTimes.length > MOST_UNSOLVED)
      throw error ?? this.failure()
  }

  /** Data that lose their digits, as (1 - cos(t))/t^2 does near 0, are a staircase. Its steps are not followed. */
  private checkProgress(): void {
    const gain = this.time - this.timeAtCheck
    const isCrawling = gain < CRAWL.ofTime * this.time && gain < CRAWL.ofInterval * this.plan.end
    if (isCrawling && this.roughTries > CRAWL.tries / 10) this.leastLength = Math.max(this.leastLength, gain / 20)
    this.timeAtCheck = this.time
    this.roughTries = 0
  }
}

const diverged = (reason: string): LefflerError => new LefflerError('diverged', reason)
