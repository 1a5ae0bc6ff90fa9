import { LefflerError } from '../../error.js'
import { checkLimit } from '../../limits.js'
import { rowOf } from '../../numeric/matrix.js'
import type { NewtonOutcome } from '../../numeric/newton.js'
import { type Aim, Control } from './control.js'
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
/** The error that a step's length is chosen for, as a part of what is allowed. */
const SAFETY = 0.25
const MOST_STEPS = 2_000_000
/** Tries that must gain a thousandth of the time reached, or the steps have stalled. */
const TRIES_TO_STALL = 5000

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
    const isShortest = step.length <= Math.max(grain(this.time) / 4, SHORTEST_STEP)
    if (++this.tries % TRIES_TO_STALL === 0) this.checkProgress()

    const outcome = stage.solve(step, control.sizes)
    const ratio = outcome === 'converged' ? control.judge() : Number.POSITIVE_INFINITY
    if (ratio === Number.POSITIVE_INFINITY && isShortest) throw this.blowUp() ?? this.failure(outcome)
    if (ratio > 1 && !isShortest) {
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

  private shorten(rung: number, ratio: number): void {
    const isSolved = ratio < Number.POSITIVE_INFINITY
    // At a start the error falls only like a low power of the length.
    const power = this.offset === 0 ? 1.5 : this.plan.nodeCount - 2
    const octaves = isSolved ? Math.log2(ratio / SAFETY) / power : 2
    const shortest = nearestRung(Math.max(grain(this.time) / 8, SHORTEST_STEP / 2))
    const drop = Math.max(RUNGS_PER_OCTAVE * Math.min(octaves, 40), Number.isNaN(this.lastIdeal) ? 3 : 1)
    this.rung = Math.max(Math.floor(rung - drop + 0.01), shortest)
    this.lastIdeal = Number.NaN
  }

  /** The ideal length tends to change as it just did: it grows after a start, and shrinks before a blow-up. */
  private lengthen(ideal: number): void {
    const capped = Math.min(ideal, this.rung + 2 * RUNGS_PER_OCTAVE)
    const trend = Math.min(Math.max(capped - this.lastIdeal, -2), RUNGS_PER_OCTAVE) || 0
    const nearStart = nearestRung(4 * this.offset)
    const most = Math.min(this.rung + 2 * RUNGS_PER_OCTAVE, nearStart, this.longestRung)
    const growth = RUNGS_PER_OCTAVE * Math.log2(this.offset / (this.offset - rungValue(this.rung)))
    const next = Math.round(capped + Math.min(trend, growth || 0))
    this.rung = Math.max(Math.min(next, most), nearestRung(Math.max(grain(this.time) / 8, SHORTEST_STEP / 2)))
    this.lastIdeal = capped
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

  private failure(outcome: NewtonOutcome): LefflerError {
    const { system, stage } = this
    const place = system.place(this.time)
    const cure = this.steps > 0 ? 'end the interval before that' : 'check the equations and the initial values'
    if (outcome === 'not-finite') {
      const parts = Array.from(stage.nodes.points, (_, i) => system.undefinedPart?.(rowOf(stage.signals, i)))
      return diverged(`${parts.find(Boolean) ?? 'an equation'} has no finite real value at ${place}; ${cure}`)
    }
    const cause = this.steps > 0 ? 'cannot be continued past' : 'cannot be started at'
    return diverged(`the solution ${cause} ${place}, where the equations do not determine it; ${cure}`)
  }

  private checkProgress(): void {
    if (this.time - this.timeAtCheck < 1e-3 * this.time)
      throw diverged(
        `the steps stall at ${this.system.place(this.time)}, where the equations switch or oscillate without end; ` +
          'smooth the switch, as with tanh(1000*y) for sign(y), or end the interval before that',
      )
    this.timeAtCheck = this.time
  }
}

const diverged = (reason: string): LefflerError => new LefflerError('diverged', reason)
