/** The loop of solving, estimating and refining. */

import { LefflerError } from '../../../error.js'
import type { Work } from '../../work.js'
import type { Fallback } from '../solve.js'
import { type Cell, finer } from './cells.js'
import { type Comparison, compare, type Estimate, estimateOf, isOutside, type Margin } from './estimate.js'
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
export function* converge(setup: Setup, start: Start, tol: number, effort: Effort): Work<Converged> {
  let { cells, functions, margins = [], fallback } = start
  let best: Converged | undefined
  let idle = 0
  for (let round = 0; ; round++) {
    let solved: Round
    try {
      solved = yield* solveTwice(setup, { cells, functions, margins, fallback }, effort)
    } catch (error) {
      if (error instanceof LefflerError && best && best.relative < FIRST_DIGITS) return best
      throw error
    }
    const { fine, comparison } = solved
    const goal = Math.max(tol, 8 * (fine.roundingError + 4 * Number.EPSILON))
    margins = widerMargins(setup, solved, goal / 2, margins)
    const estimate = estimateOf(comparison, margins)
    const { errors, sizes, relative } = estimate
    const result = { errors, sizes, relative, cells, pieces: fine.pieces, margins, roundingError: fine.roundingError }
    idle = best && best.relative < FIRST_DIGITS && relative > best.relative / 2 ? idle + 1 : 0
    if (!best || !(best.relative <= relative) || best.relative >= FIRST_DIGITS) best = result
    let next = relative <= goal ? cells : nextCells(setup, solved, estimate, goal, start.mostCoefficients)
    if (next === cells && goal > Math.max(tol, NOTABLE_ROUNDING)) next = withSteepHalved(cells, solved.series)
    const isSettled = next === cells
    if (isSettled) next = withPulses(setup, cells, tol)
    if (relative < SUSPECT && !setup.isLinear) next = withSwitches(setup, next, fine.pieces, Math.max(relative, goal))
    // What the solves had missed makes their estimate void.
    if (isSettled && next !== cells) best = undefined
    const isHopeless = !start.isLastResort && relative > NO_DIGIT && fine.start.length > MOST_UNRESOLVED_COEFFICIENTS
    if (next === cells || idle >= PATIENCE || round >= MOST_ROUNDS || isHopeless || isSpent(effort))
      return best ?? result
    ;[cells, functions, fallback] = [next, startsFrom(fine.pieces), 'none']
  }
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

/** While nothing is resolved, cells that cause less than this part of the largest error may be innocent. */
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
