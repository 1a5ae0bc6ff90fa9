import { LefflerError } from '../../../error.js'
import { maxNorm } from '../../../numeric/vector.js'
import { cornerWarnings } from '../../../problem/corners.js'
import { nodeCountFor } from '../../adaptive/integrate.js'
import type { Monitor } from '../../monitor.js'
import { perform } from '../../work.js'
import type { Form } from '../form/form.js'
import { Grid } from '../space/grid.js'
import { type Layout, pointCount } from '../space/layout.js'
import { OutOfWork, Work } from '../work.js'
import { estimate, FINEST, relativeError } from './estimate.js'
import { firstLayout } from './first-layout.js'
import { decaysOf, type Errors, scalesOf, transfer, worstOf } from './gap.js'
import { EARLY, HEAD, Level, SINGULAR } from './level.js'
import { leastError, lengthened, refined, type Wish } from './refine.js'
import type { Decay } from './spectrum.js'
import { type Traits, traitsOf } from './traits.js'

export interface Goal {
  /** The error aimed at, relative to the size of each unknown. */
  readonly tol: number
  /** If given, the only times of the stepper that will be asked for, rising. */
  readonly times?: readonly number[]
  /** In the units of `Work`. */
  readonly budget?: number
  readonly monitor: Monitor
}

/** A solution, with the estimated error of each unknown. */
export interface Found {
  readonly level: Level
  readonly errors: Errors
  /** True if the data are so rough that the `EARLY` part was given up. */
  readonly isRough: boolean
  readonly levelCount: number
}

const BUDGET = 3e10
/** The `EARLY` part may take this much of the budget for its own sake. */
const EARLY_SHARE = 0.02
const MOST_LEVELS = 24
const MOST_FAILURES = 3
const MOST_BYTES = 8e8
/** The bytes that a point takes while it is stepped. */
const POINT_BYTES = 4000
const MOST_ALONG = 2500

/** Solves on finer and finer grids, each with other steps in time, until two agree or the budget is spent. */
export class Search {
  private readonly form: Form
  private readonly goal: Goal
  private readonly budget: number
  private readonly traits: readonly Traits[]
  private readonly work = new Work()
  private layouts: readonly Layout[]
  /** The error allowed on a cell and in a step, and the error that the next grid is expected to have. */
  private target: number
  private expected: number
  private isRough: boolean
  /** Whether every cell of the next grid is finer than in the last. */
  private isEnriched = false
  private enrichment = 0.12
  private last: Level | undefined
  private found: Found | undefined
  /** The times at which solves broke down, and the last cause. */
  private readonly failures: number[] = []
  private failure: LefflerError | undefined

  constructor(form: Form, goal: Goal) {
    this.form = form
    this.goal = goal
    this.budget = goal.budget ?? BUDGET
    this.traits = form.variables.map((_, k) => traitsOf(form, k))
    this.target = Math.max(Math.min(goal.tol, 1e-3) / 4, FINEST)
    const firsts = this.traits.map((_, k) => firstLayout(form, this.traits, k, this.target))
    this.layouts = firsts.map(({ layout }) => layout)
    this.expected = Math.max(...firsts.map(({ error }) => error))
    this.isRough =
      cornerWarnings(form.problem).length > 0 || form.components.some(({ value, regularPart }) => value !== regularPart)
  }

  async run(): Promise<Found> {
    const { work, budget, goal } = this
    for (let count = 1; count <= MOST_LEVELS; count++) {
      const before = work.spent
      work.limit = (this.found ? 1.3 : 2) * budget
      const level = await this.solve(goal.monitor.part(1 - 0.7 ** (count - 1), 1 - 0.7 ** count))
      if (!level) break
      const isWhole = level.time === level.aim.end
      if (isWhole && this.judge(level, count)) break
      if (!this.plan(level, (work.spent - before) / (isWhole ? 1 : Math.max(level.time / level.aim.end, 0.3)))) break
    }
    work.limit = Number.POSITIVE_INFINITY
    if (this.found) return this.found
    throw (
      this.failure ??
      new LefflerError('limit', 'even a coarse grid takes too long; shorten the interval, or loosen tol')
    )
  }

  /** Undefined if the search must end. A level that broke down is returned as far as it came. */
  private async solve(monitor: Monitor): Promise<Level | undefined> {
    const { form, last, goal } = this
    const end = form.clock?.end ?? 1
    const enough = Math.max(this.target, Math.min(this.expected / 30, 1e-4))
    // The gap shows the error of the steps only if those of the finer grid are the better.
    const accuracy =
      last && this.isEnriched && enough === this.target
        ? Math.max(Math.min(enough, last.aim.accuracy / 5), enough / 30, FINEST / 10)
        : enough
    const wanted = nodeCountFor(accuracy)
    let level: Level | undefined
    try {
      const grid = new Grid(form, this.layouts, this.work)
      level = new Level(grid, {
        accuracy,
        nodeCount: wanted === last?.aim.nodeCount ? wanted + 1 : wanted,
        end,
        head: end * (this.isRough ? EARLY : HEAD),
        times: goal.times,
        sizes: last && maxNorm(last.sizes) > 0 ? scalesOf(last) : undefined,
        guess: last && !form.clock ? transfer(last.grid, grid)(last.at(end)) : undefined,
      })
      await perform(level.solve(), monitor)
      return level
    } catch (error) {
      if (error instanceof OutOfWork) return undefined
      if (!(error instanceof LefflerError)) throw error
      if (error.code === 'limit' && this.found) return undefined
      if (error.code !== 'diverged' || !level) throw error
      return this.excuse(error, level)
    }
  }

  /** A breakdown may be the fault of a coarse grid. It counts once finer ones break down too. */
  private excuse(error: LefflerError, level: Level): Level | undefined {
    const { failures, found } = this
    const isRepeated = failures.some((time) => Math.abs(time - level.time) <= 1e-4 * time && time > 0)
    failures.push(level.time)
    this.failure = error
    if (found && this.relative(found) < 0.01) return undefined
    if (isRepeated || failures.length === MOST_FAILURES) throw error
    return level
  }

  /** Estimates the error of a level, and tells whether that is the end. */
  private judge(level: Level, levelCount: number): boolean {
    const { last, goal, found } = this
    const [early, late] = (['early', 'late'] as const).map((part) => worstOf(decaysOf(level, [part])))
    const isCostly = this.work.spent > EARLY_SHARE * this.budget || (early > 1e-3 && last !== undefined)
    this.isRough ||= early > goal.tol && early > 10 * late && isCostly
    this.last = level
    if (!last) return false

    this.found = { level, errors: estimate(last, level, this.target), isRough: this.isRough, levelCount }
    const error = this.relative(this.found)
    if (error <= goal.tol) return this.isEnriched
    const floor = Math.max(
      ...this.decaysOf(level).map((decays, k) => leastError(this.layouts[k], decays, this.traits[k])),
    )
    const inner = relativeError(level, this.found.errors.inner)
    if (floor > goal.tol / 2 && inner <= Math.max(goal.tol, floor ** 2)) return this.isEnriched
    const wasResolved = worstOf(this.decaysOf(last)) <= this.target && last.aim.accuracy <= this.target
    if (wasResolved && !this.form.clock && error > 0.01) throw new LefflerError('problem', SINGULAR)
    const isStuck =
      found !== undefined && error > this.relative(found) && (this.target === FINEST || (wasResolved && error < 1e-8))
    if (isStuck && error < 1e-8) this.found = found
    if (wasResolved) {
      // The coefficients and the steps promised more than they kept.
      this.target = Math.max(this.target / Math.min(4 * (error / goal.tol), 1000), FINEST)
      this.enrichment = error > 100 * goal.tol ? 0.4 : 0.2
    }
    return isStuck
  }

  private decaysOf(level: Level): Decay[][] {
    return decaysOf(level, this.isRough ? ['late'] : ['early', 'late'])
  }

  private relative({ level, errors: { early, late } }: Found): number {
    return Math.max(relativeError(level, late), this.isRough ? 0 : relativeError(level, early))
  }

  /** Chooses the next grid: the one that the coefficients ask for, or the best that the rest of the budget allows. */
  private plan(level: Level, cost: number): boolean {
    const { traits, layouts, goal } = this
    const isWhole = level.time === level.aim.end
    const decays = this.decaysOf(level)
    const worst = worstOf(decays)
    const floor = Math.max(...decays.map((own, k) => leastError(layouts[k], own, traits[k])))
    const isDense = traits.some(({ operators }) => operators.length > 0)
    const power = layouts.length === 1 ? (isDense ? 2.6 : 1.8) : 1.3
    const fits = (next: readonly Layout[]): boolean => {
      const ratio = pointCount(next) / pointCount(layouts)
      const bytes = ratio * (1.3 * level.bytes + POINT_BYTES * level.grid.size * level.sizes.length)
      const isAffordable = 1.2 * cost * ratio ** power <= this.budget - this.work.spent && bytes <= MOST_BYTES
      return (
        ratio > 1 &&
        (isAffordable || (!this.found && ratio < 1.3 ** layouts.length)) &&
        next.every((own) => pointCount([own]) <= MOST_ALONG)
      )
    }
    const nextFor = (wish: Wish): Layout[] =>
      layouts.map((layout, k) => {
        const own = { ...wish, enrichment: wish.enrichment || (layout.cells.length === 1 ? 0.05 : 0) }
        return lengthened(refined(layout, decays[k], traits[k], own), decays[k], traits[k], own)
      })
    for (let target = this.target; ; target *= 4) {
      const enrichment = !isWhole ? 0.5 : worst < 30 * Math.max(goal.tol, target, floor) ? this.enrichment : 0
      for (const growth of target > worst / 50 ? [2, 1.6, 1.3] : [2, 1.6]) {
        const next = nextFor({ target, growth, enrichment })
        if (!fits(next)) continue
        this.isEnriched = enrichment > 0 || layouts.every(({ cells }) => cells.length === 1)
        this.expected = Math.max(target > this.target ? target : 0, isWhole && floor < worst ? worst / 300 : 0)
        this.layouts = next
        return true
      }
      if (!(target < worst)) return false
    }
  }
}
