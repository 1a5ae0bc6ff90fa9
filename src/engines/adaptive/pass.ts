import { checkLimit } from '../../limits.js'
import { Breakdown } from './breakdown.js'
import { type Aim, Control, SAFETY } from './control.js'
import { grain, nearestRung, RUNGS_PER_OCTAVE, rungValue } from './lengths.js'
import { radauNodes } from './nodes.js'
import { Stage } from './stage.js'
import type { Step, System } from './system.js'

export interface Plan extends Aim {
  readonly end: number
  readonly nodeCount: number
  /**
   * Doubles cannot come arbitrarily near to the start or to a break. A wary pass stays further off than a bold one,
   * so that the difference of the two shows what that costs.
   */
  readonly isWary: boolean
  /** The length to try first, if a like pass has found one. */
  readonly firstLength?: number
}

const BOLD = { shortestStep: 1e-270, grainsFromBreak: 1 }
const WARY = { shortestStep: 1e-230, grainsFromBreak: 4 }
/** A step is at most so many times as long as the way from the last break. */
const GROWTH = 4
const MOST_STEPS = 1_000_000
/** Steps crawl if in so many tries they gain less than these parts of the time reached and of the interval. */
const CRAWL = { tries: 500, ofTime: 0.5, ofInterval: 1e-3 }

/** One run over the interval, with steps that adapt. Call `advance` until `time` is the end. */
export class Pass {
  readonly system: System
  readonly plan: Plan
  readonly stage: Stage
  readonly control: Control
  readonly breakdown: Breakdown
  time = 0
  steps = 0
  tries = 0
  private readonly longestRung: number
  private nextBreak = 0
  private origin = 0
  private offset = 0
  /** What rounding has dropped from the offset. */
  private lost = 0
  /** The length of the next step, on the ladder of `lengths.ts`. */
  private rung: number
  /** The rung at which the last step would just have met its aim. */
  private lastIdeal = Number.NaN
  /** Since the last `checkProgress`: where the steps stood, and how many were refused as rough. */
  private timeAtCheck = 0
  private roughTries = 0
  /** Grows where rough data make the steps crawl. */
  private leastLength: number
  /** How many tries in a row have failed. */
  private rejections = 0

  constructor(system: System, plan: Plan) {
    const nodes = radauNodes(plan.nodeCount)
    this.system = system
    this.plan = plan
    this.stage = new Stage(system, nodes, Math.max(plan.accuracy / 10, 2 * Number.EPSILON))
    this.control = new Control(this.stage, plan)
    this.breakdown = new Breakdown(this.stage, this.control.sizes)
    this.longestRung = nearestRung(plan.end / (system.forced ? 24 : 4))
    this.rung = nearestRung(plan.firstLength ?? plan.end / 1000)
    this.leastLength = (plan.isWary ? WARY : BOLD).shortestStep
  }

  /** Tries one step. If it is taken, the stage holds it. */
  advance(): boolean {
    const { system, plan, stage, control } = this
    const stop = Math.min(system.breaks[this.nextBreak] ?? plan.end, plan.end)
    const remaining = stop - this.origin - this.offset
    const isLast = remaining <= 1.05 * rungValue(this.rung) + grain(stop - this.origin)
    const step = this.stepOf(isLast ? remaining : rungValue(this.rung))
    const rung = Math.min(RUNGS_PER_OCTAVE * Math.log2(step.length), this.rung)
    const isShortest = Math.min(step.length, rungValue(this.rung)) <= 2 * this.shortest()
    if (++this.tries % CRAWL.tries === 0) this.checkProgress()

    let outcome = stage.solve(step, control.newtonSizes)
    if (outcome === 'no-convergence' && isShortest) outcome = stage.leap()
    if (outcome !== 'converged' && isShortest) this.breakdown.excuse(outcome, this.time)
    const ratio = outcome === 'converged' || isShortest ? control.judge() : Number.POSITIVE_INFINITY
    if (ratio === Number.POSITIVE_INFINITY && isShortest) this.breakdown.excuse('not-finite', this.time)
    if (ratio > 1 && !isShortest) {
      if (control.isRough || outcome !== 'converged') this.roughTries++
      this.shorten(rung, ratio)
      return false
    }
    const ideal = rung + (RUNGS_PER_OCTAVE * Math.log2(SAFETY / ratio)) / (plan.nodeCount - 2)
    control.accept(ideal < rung + 1)
    stage.accept()
    this.moveOver(step, isLast ? stop : undefined)
    if (!isLast) this.lengthen(ideal)
    this.rejections = 0
    return true
  }

  private stepOf(length: number): Step {
    const { origin, offset, system } = this
    const { points } = this.stage.nodes
    const clearance = (time: number): number =>
      (this.plan.isWary ? WARY : BOLD).grainsFromBreak * grain(time + system.epoch)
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

  /** The error is taken to fall like length^power, and the next try aims at `SAFETY`. */
  private shorten(rung: number, ratio: number): void {
    // At a start the error falls only like a low power of the length.
    const power = this.offset === 0 ? 1.2 : this.control.isRough ? 3 : this.plan.nodeCount - 2
    const octaves = ratio < Number.POSITIVE_INFINITY ? Math.log2(ratio / SAFETY) / power : 2
    const least = this.offset === 0 ? this.rejections : Math.min(this.rejections, 1)
    const drop = Math.max(RUNGS_PER_OCTAVE * Math.min(Math.max(octaves, least), 40), 1)
    this.rung = Math.max(Math.floor(rung - drop + 0.01), nearestRung(this.shortest()))
    this.lastIdeal = Number.NaN
    this.rejections++
  }

  /** The ideal length tends to change as it just did: it grows with the time after a start, and falls before a peak. */
  private lengthen(ideal: number): void {
    const most = this.rung + (this.rejections > 0 && this.offset > rungValue(this.rung) ? 0 : 2 * RUNGS_PER_OCTAVE)
    const capped = Math.min(ideal, this.rung + 2 * RUNGS_PER_OCTAVE)
    const withTime = -RUNGS_PER_OCTAVE * Math.log2(1 - rungValue(this.rung) / this.offset)
    const trend = Math.min(Math.max(capped - this.lastIdeal, -2), RUNGS_PER_OCTAVE, withTime) || 0
    const next = Math.min(Math.round(capped + trend), most, nearestRung(GROWTH * this.offset), this.longestRung)
    this.rung = Math.max(next, nearestRung(this.shortest()))
    this.lastIdeal = capped
  }

  /** `stop` is the break or the end that the step has reached, if any. */
  private moveOver(step: Step, stop: number | undefined): void {
    const added = step.length + this.lost
    const offset = this.offset + added
    this.lost = added - (offset - this.offset)
    this.offset = offset
    this.time = stop ?? this.origin + offset
    checkLimit(++this.steps, MOST_STEPS, 'steps', 'shorten the interval, or loosen tol')
    this.breakdown.watch(this.time)
    if (stop === undefined) return
    // Two breaks close together mark something narrow, which a long step from the second would pass over.
    this.rung = Math.min(this.rung, nearestRung(GROWTH * Math.max(offset, this.shortest())))
    this.origin = stop
    this.offset = this.lost = 0
    this.nextBreak++
    this.lastIdeal = Number.NaN
  }

  /** Data that lose their digits, as (1 - cos(t - 1))/(t - 1)^2 does near 1, are a staircase. Its steps are not followed. */
  private checkProgress(): void {
    const gain = this.time - this.timeAtCheck
    const isCrawling = gain < CRAWL.ofTime * this.time && gain < CRAWL.ofInterval * this.plan.end
    if (isCrawling && this.roughTries > CRAWL.tries / 25) this.leastLength = Math.max(this.leastLength, gain / 20)
    this.timeAtCheck = this.time
    this.roughTries = 0
  }
}
