import { LefflerError } from '../../../error.js'
import type { Monitor } from '../../../monitor.js'
import { maxNorm } from '../../../numeric/vector.js'
import { cornerWarnings } from '../../../problem/traits/corners.js'
import { perform } from '../../../work.js'
import { nodeCountFor } from '../../adaptive/integrate.js'
import { OutOfEffort } from '../effort.js'
import type { Form } from '../form/form.js'
import { Grid } from '../space/grid.js'
import { type Layout, pointCount } from '../space/layout.js'
import { Budget, isTooLong } from './budget.js'
import { estimate, FINEST, relativeError } from './estimate.js'
import { firstLayout } from './first-layout.js'
import { decaysOf, type Errors, scalesOf, transfer, worstOf } from './gap.js'
import { type Aim, EARLY, HEAD, Level, SINGULAR } from './level.js'
import { leastError, lengthened, refined, type Wish } from './refine.js'
import type { Decay } from './spectrum.js'
import { type Traits, traitsOf } from './traits.js'

export interface Goal {
  /** The error aimed at, relative to the size of each unknown. */
  readonly tol: number
  /** If given, the only times of the stepper that will be asked for, rising. */
  readonly times?: readonly number[]
  /** In the units of `Effort`. */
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

/** The `EARLY` part may take this much of the budget for its own sake. */
const EARLY_SHARE = 0.02
/** A search that has some digits, is far from `tol` and no longer halves its error, gets only a share of the budget. */
const STALL = { below: 1e-3, timesTol: 30, share: 0.25 }
const MOST_LEVELS = 24
const MOST_FAILURES = 3
/** An error below this that grows on a finer grid is rounding. */
const ROUNDING = 1e-8

/** Solves on finer and finer grids, each with other steps in time, until two agree or the budget is spent. */
export class Search {
  private readonly form: Form
  private readonly goal: Goal
  private readonly budget: Budget
  private readonly traits: readonly Traits[]
  private layouts: readonly Layout[]
  /** The error allowed on a cell and in a step, and the error that the next grid is expected to have. */
  private target: number
  private expected: number
  private isRough: boolean
  private isStalled = false
  /** Whether every cell of the next grid is finer than in the last. Only then does their gap show all errors. */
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
    this.traits = form.variables.map((_, k) => traitsOf(form, k))
    const isDense = this.traits.some(({ operators }) => operators.length > 0)
    this.budget = new Budget(this.traits.length, isDense, goal.budget)
    this.target = Math.max(Math.min(goal.tol, 1e-3) / 4, FINEST)
    const firsts = this.traits.map((_, k) => firstLayout(form, this.traits, k, this.target))
    this.layouts = firsts.map(({ layout }) => layout)
    this.expected = Math.max(...firsts.map(({ error }) => error))
    this.isRough = cornerWarnings(form.problem).length > 0 || form.components.some(({ hasPole }) => hasPole)
  }

  async run(): Promise<Found> {
    const { budget, goal } = this
    for (let count = 1; count <= MOST_LEVELS; count++) {
      budget.open(this.found !== undefined)
      const level = await this.solve(goal.monitor.part(1 - 0.7 ** (count - 1), 1 - 0.7 ** count))
      if (!level || (level.isWhole && this.judge(level, count)) || !this.plan(level)) break
    }
    budget.close()
    if (this.found) return this.found
    throw (
      this.failure ??
      new LefflerError('limit', 'even a coarse grid takes too long; shorten the interval, or loosen tol')
    )
  }

  /** Undefined if the search must end. A level that broke down is returned as far as it came. */
  private async solve(monitor: Monitor): Promise<Level | undefined> {
    let level: Level | undefined
    try {
      const grid = new Grid(this.form, this.layouts, this.budget.effort)
      level = new Level(grid, this.aimOn(grid))
      await perform(level.solve(), monitor)
      return level
    } catch (error) {
      if (error instanceof OutOfEffort) return undefined
      if (!(error instanceof LefflerError)) throw error
      if (error.code === 'limit' && this.found) return undefined
      if (error.code !== 'diverged' || !level) throw error
      return this.excuse(error, level)
    }
  }

  /** The steps need not be much better than the grid. */
  private aimOn(grid: Grid): Aim {
    const { form, last, goal } = this
    const end = form.clock?.end ?? 1
    const enough = Math.max(this.target, Math.min(this.expected / 30, 1e-4))
    // The gap shows the error of the steps only if those of the finer grid are the better.
    const accuracy =
      last && this.isEnriched && enough === this.target
        ? Math.max(Math.min(enough, last.aim.accuracy / 5), enough / 30, FINEST / 10)
        : enough
    const wanted = nodeCountFor(accuracy)
    const head = end * (this.isRough ? EARLY : HEAD)
    const startsAlike = last?.aim.head === head && accuracy <= last.aim.accuracy
    return {
      accuracy,
      nodeCount: wanted === last?.aim.nodeCount ? wanted + 1 : wanted,
      end,
      head,
      times: goal.times,
      sizes: last && maxNorm(last.sizes) > 0 ? scalesOf(last) : undefined,
      firstLength: startsAlike ? last.trajectory.pieces[0].length : undefined,
      guess: last && !form.clock ? transfer(last.grid, grid)(last.at(end)) : undefined,
    }
  }

  /** A breakdown may be the fault of a coarse grid. It counts once finer ones break down too. */
  private excuse(error: LefflerError, level: Level): Level | undefined {
    const { failures, found } = this
    const isRepeated = failures.some((time) => Math.abs(time - level.time) <= 1e-4 * time && time > 0)
    failures.push(level.time)
    this.failure = error
    if (found && this.errorOf(found) < 0.01) return undefined
    if (isRepeated || failures.length === MOST_FAILURES) throw error
    return level
  }

  /** Estimates the error of a level, and tells whether that is the end. */
  private judge(level: Level, levelCount: number): boolean {
    const { last, found: earlier } = this
    const { tol } = this.goal
    this.isRough ||= this.startsRough(level)
    this.last = level
    if (!last) return false

    this.found = { level, errors: estimate(last, level, this.target), isRough: this.isRough, levelCount }
    const [error, before] = [this.errorOf(this.found), earlier ? this.errorOf(earlier) : Number.POSITIVE_INFINITY]
    if (error <= tol || this.isOnlySingular(this.found)) return this.isEnriched
    this.isStalled = error < STALL.below && error > STALL.timesTol * tol && error > before / 2
    const wasResolved = worstOf(this.decaysOf(last)) <= this.target && last.aim.accuracy <= this.target
    if (wasResolved && !this.form.clock && error > 0.01) throw new LefflerError('problem', SINGULAR)
    const isStuck = error > before && (this.target === FINEST || (wasResolved && error < ROUNDING))
    if (isStuck && error < ROUNDING) this.found = earlier
    if (wasResolved) {
      // The coefficients and the steps promised more than they kept.
      this.target = Math.max(this.target / Math.min(4 * (error / tol), 1000), FINEST)
      this.enrichment = error > 100 * tol ? 0.4 : 0.2
    }
    return isStuck
  }

  /** Whether the `EARLY` part needs far finer grids than the rest, and more than it is worth. */
  private startsRough(level: Level): boolean {
    const [early, late] = (['early', 'late'] as const).map((part) => worstOf(decaysOf(level, [part])))
    const isCostly = this.budget.spentShare > EARLY_SHARE || (early > 1e-3 && this.last !== undefined)
    return early > this.goal.tol && early > 10 * late && isCostly
  }

  /** Whether all that misses `tol` lies beside singular points that no further cells would resolve. */
  private isOnlySingular({ level, errors }: Found): boolean {
    const { tol } = this.goal
    const floor = this.floorOf(this.decaysOf(level))
    return floor > tol / 2 && relativeError(level, errors.inner) <= Math.max(tol, floor ** 2)
  }

  private decaysOf(level: Level): Decay[][] {
    return decaysOf(level, this.isRough ? ['late'] : ['early', 'late'])
  }

  private floorOf(decays: readonly Decay[][]): number {
    return Math.max(...decays.map((own, k) => leastError(this.layouts[k], own, this.traits[k])))
  }

  /** Relative to the sizes, in the part of the interval that counts. */
  private errorOf({ level, errors: { early, late } }: Found): number {
    return Math.max(relativeError(level, late), this.isRough ? 0 : relativeError(level, early))
  }

  /** Chooses the next grid: the one that the coefficients ask for, or the best that the rest of the budget allows. */
  private plan(level: Level): boolean {
    const { layouts, goal } = this
    const decays = this.decaysOf(level)
    const [worst, floor] = [worstOf(decays), this.floorOf(decays)]
    for (let target = this.target; ; target *= 4) {
      const mayBeLast = worst < 30 * Math.max(goal.tol, target, floor)
      const enrichment = !level.isWhole ? 0.5 : mayBeLast ? this.enrichment : 0
      for (const growth of target > worst / 50 ? [2, 1.6, 1.3] : [2, 1.6]) {
        const next = this.refinedFor(decays, { target, growth, enrichment })
        if (!this.fits(level, next)) continue
        this.isEnriched = enrichment > 0 || layouts.every(({ cells }) => cells.length === 1)
        this.expected = Math.max(target > this.target ? target : 0, level.isWhole && floor < worst ? worst / 300 : 0)
        this.layouts = next
        return true
      }
      if (!(target < worst)) return false
    }
  }

  /** An axis of one cell is always enriched, since that costs little. */
  private refinedFor(decays: readonly Decay[][], wish: Wish): Layout[] {
    return this.layouts.map((layout, k) => {
      const own = { ...wish, enrichment: wish.enrichment || (layout.cells.length === 1 ? 0.05 : 0) }
      return lengthened(refined(layout, decays[k], this.traits[k], own), decays[k], this.traits[k], own)
    })
  }

  /** An estimate takes two grids, so a second that is only a little finer is tried at any cost. */
  private fits(level: Level, next: readonly Layout[]): boolean {
    const ratio = pointCount(next) / level.grid.size
    if (ratio <= 1 || next.some(isTooLong)) return false
    const isNeeded = !this.found && ratio < 1.3 ** next.length
    return isNeeded || this.budget.affords(level, next, this.isStalled ? STALL.share : 1)
  }
}
