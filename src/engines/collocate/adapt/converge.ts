/** The loop of solving, estimating and refining. */

import { LefflerError } from '../../../error.js'
import type { Work } from '../../../work.js'
import type { Fallback } from '../solve.js'
import { type Cell, finer } from './cells.js'
import {
  type Comparison,
  compare,
  type Estimate,
  estimateOf,
  gapsBetween,
  isOutside,
  type Margin,
  SAFETY,
  withGaps,
} from './estimate.js'
import { marginsAgainstNoise, marginsFor } from './margins.js'
import type { Expansion, Piecewise } from './piecewise.js'
import { withPulses } from './pulses.js'
import { isRough, refined, withSteepHalved } from './refine.js'
import type { Setup } from './setup.js'
import { withSwitches } from './switches.js'
import { coefficientCount, solveOn, startsFrom, type Trial } from './trial.js'

export interface Start {
  readonly cells: readonly Cell[]
  /** One for each unknown. */
  readonly functions: readonly Expansion[]
  readonly margins?: readonly Margin[]
  readonly fallback?: Fallback
  /** True if refinement is to go on to the limit even while no digit is right. */
  readonly isLastResort?: boolean
  readonly mostCoefficients?: number
}

export interface Converged extends Omit<Estimate, 'influences'> {
  /** The cells of the coarser solve, from which a later one may go on. */
  readonly cells: readonly Cell[]
  readonly pieces: readonly Piecewise[]
  readonly margins: readonly Margin[]
  readonly roundingError: number
}

/** What has been done for one problem, in all attempts. */
export interface Effort {
  solves: number
  newtonIterations: number
  /** In entries of Jacobians. */
  cost: number
}

/** The limits on work, all tuned: the last is about a minute. */
const MOST_ROUNDS = 60
const MOST_COEFFICIENTS = 3200
const MOST_COST = 1.5e8
/** Rounds without progress that end the search, once the first digits are right. */
const PATIENCE = 4
const FIRST_DIGITS = 1e-4
/** More rounding than this may be the fault of the cells. */
const NOTABLE_ROUNDING = 1e-12
/** A solution with a larger error has no digit. It is then given up at a smaller size. */
export const NO_DIGIT = 0.1
const MOST_UNRESOLVED_COEFFICIENTS = 600

export const isSpent = ({ cost }: Effort, share = 1): boolean => cost > share * MOST_COST

/** The result of an attempt that may fail. */
export function* unlessRefused<T>(attempt: Work<T>): Work<T | undefined> {
  try {
    return yield* attempt
  } catch (error) {
    if (error instanceof LefflerError) return undefined
    throw error
  }
}

/** The best solution that the limits allow. Only if there is none with a few digits is a failed solve an error. */
export function* converge(setup: Setup, first: Start, tol: number, effort: Effort): Work<Converged> {
  let results: Converged[] = []
  for (let [round, start] = [0, first]; ; round++) {
    let solved: Round
    try {
      solved = yield* solveTwice(setup, start, effort)
    } catch (error) {
      if (error instanceof LefflerError && results[0]?.relative < FIRST_DIGITS) return bestOf(results, setup)
      throw error
    }
    const { cells, fine, comparison } = solved
    const { pieces, roundingError } = fine
    const goal = Math.max(tol, 8 * (roundingError + 4 * Number.EPSILON))
    const margins = widerMargins(setup, solved, goal / 2, start.margins ?? [])
    const estimate = estimateOf(comparison, margins)
    const { errors, sizes, relative } = estimate
    const result = { errors, sizes, relative, cells, pieces, margins, roundingError }
    results = results[0]?.relative < FIRST_DIGITS ? [...results, result] : [result]
    let next = relative <= goal ? cells : nextCells(setup, solved, estimate, goal, first.mostCoefficients)
    if (next === cells && goal > Math.max(tol, NOTABLE_ROUNDING)) next = withSteepHalved(cells, solved.series)
    const isSettled = next === cells
    if (isSettled) next = withPulses(setup, cells, tol)
    if (relative < SUSPECT && !setup.isLinear) next = withSwitches(setup, next, pieces, Math.max(relative, goal))
    const isHopeless = !first.isLastResort && relative > NO_DIGIT && fine.start.length > MOST_UNRESOLVED_COEFFICIENTS
    const isOver =
      next === cells || idleRounds(results) >= PATIENCE || round >= MOST_ROUNDS || isHopeless || isSpent(effort)
    // What the solves had missed makes their estimates void.
    if (isSettled && next !== cells) results = []
    if (isOver) return results.length > 0 ? bestOf(results, setup) : result
    start = { cells: next, functions: startsFrom(pieces), margins }
  }
}

/** The rounds since one last halved the least error so far. */
function idleRounds(results: readonly Converged[]): number {
  const errors = results.map(({ relative }) => relative)
  return errors.length - 1 - errors.findLastIndex((error, k) => error <= Math.min(...errors.slice(0, k)) / 2)
}

/** A later solve with this many times the least error was spoilt by rounding. Tuned. */
const SPOILT = 1e3

/**
 * The solution with the least estimate. Where refinement has stalled, that may be small by chance, so it is also
 * held against the later solves.
 */
function bestOf(results: readonly Converged[], setup: Setup): Converged {
  const best = results.reduce((least, result) => (result.relative < least.relative ? result : least))
  const later = results.slice(results.indexOf(best) + 1).filter(({ relative }) => relative <= SPOILT * best.relative)
  const gaps = later.map((result) => gapsBetween(startsFrom(best.pieces), result, setup))
  const largest = best.errors.map((_, j) => Math.max(0, ...gaps.map((own) => own[j])))
  return withGaps(best, largest, SAFETY)
}

interface Round {
  readonly cells: readonly Cell[]
  /** For each cell, each unknown's series in the finer solve; for a tip, on its innermost part. */
  readonly series: readonly (readonly Float64Array[])[]
  readonly fine: Trial
  readonly comparison: Comparison
}

function* solveTwice(setup: Setup, { cells, functions, margins = [], fallback }: Start, effort: Effort): Work<Round> {
  const counts = (cell: Cell): boolean => isOutside(cell, margins)
  const counted = function* (work: Work<Trial>, size: number): Work<Trial> {
    effort.solves++
    effort.cost += size ** 2
    const trial = yield* work
    effort.newtonIterations += trial.iterations
    return trial
  }
  const families = finer(cells)
  const coarse = yield* counted(solveOn(setup, cells, functions, { fallback }), coefficientCount(setup, cells))
  const fine = yield* counted(
    solveOn(setup, families.flat(), startsFrom(coarse.pieces), { counts }),
    coefficientCount(setup, families.flat()),
  )
  const places = families.map((family) => fine.cells.indexOf(family.find(({ tip }) => tip) ?? family[0]))
  const series = places.map((place) => fine.pieces.map((pieces) => pieces.series[place]))
  return { cells, series, fine, comparison: compare(setup, fine, families) }
}

function widerMargins(
  setup: Setup,
  { cells, series, comparison }: Round,
  allowed: number,
  given: readonly Margin[],
): readonly Margin[] {
  const margins = marginsFor(setup, cells, comparison, allowed, given)
  const estimate = estimateOf(comparison, margins)
  if (setup.terminals.length === 0 || estimate.relative <= allowed || estimate.relative > FIRST_DIGITS) return margins
  const influences = estimate.influences()
  const isNoisy = (k: number): boolean =>
    influences[k] > allowed && !cells[k].tip && isOutside(cells[k], margins) && isRough(series[k], setup)
  return marginsAgainstNoise(setup, cells, isNoisy, margins)
}

/** Above this relative error nothing is resolved, and only cells that cause this part of the largest error are refined. */
const SUSPECT = 1e-2

/** Refines every cell whose influence is above its share, or as many of the worst as fit. */
function nextCells(
  setup: Setup,
  { cells, series }: Round,
  estimate: Estimate,
  goal: number,
  most = MOST_COEFFICIENTS,
): readonly Cell[] {
  const influences = estimate.influences()
  const worst = Math.max(...influences)
  const share = (goal / 2) * Math.min(1, worst / estimate.relative)
  for (let least = estimate.relative > SUSPECT ? SUSPECT * worst : share; least > 0 && least < worst; least *= 4) {
    const aim = estimate.relative > SUSPECT ? Math.max(share, 1e-3 * least) : least
    const next = cells.flatMap((cell, k) =>
      influences[k] > least
        ? refined(cell, { influence: influences[k], excess: (4 * influences[k]) / aim, series: series[k] }, setup)
        : [cell],
    )
    if (next.every((cell, k) => cell === cells[k])) break
    if (coefficientCount(setup, finer(next).flat()) <= most) return next
  }
  return cells
}
