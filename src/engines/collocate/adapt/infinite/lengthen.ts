/** An infinite domain is cut off, ever farther out, until the solution settles. */

import { LefflerError } from '../../../../error.js'
import { isInfinite } from '../../../../expr/tree/arithmetic.js'
import type { Work } from '../../../../work.js'
import { converge, type Effort, isSpent, type Start, unlessRefused } from '../converge.js'
import { gapsBetween, withGaps } from '../estimate.js'
import type { Closure } from '../form/closure.js'
import type { Restated } from '../form/restated.js'
import { setupOf } from '../form/truncate.js'
import { peakOf } from '../piecewise.js'
import type { Setup } from '../setup.js'
import { search } from '../start/search.js'
import { coefficientCount } from '../trial.js'
import { expansionsOf, extended, growthOf, type Lengthened, startBeyond } from './beyond.js'
import { landmarksOf } from './landmarks.js'
import { layerCurves } from './layer.js'
import { canRest } from './rest.js'

const FIRST_REACH = 8
const MOST_REACH = 1e30
const MOST_COEFFICIENTS = 1500
/** An exponential has mostly settled by this reach. A power needs longer steps, up to the second number. */
const NEAR_REACH = 64
const MOST_FACTOR = 4 ** 5
/** Lengths in a row that may fail to halve the error. All of these are tuned. */
const PATIENCE = 5
const EFFORT_SHARE = 1 / 3

export function* lengthen(form: Restated, closure: Closure, tol: number, effort: Effort): Work<Lengthened> {
  const { least, farthest } = landmarksOf(form)
  let last = yield* firstSolve(form, closure, least, tol, effort)
  let [before, best]: (Lengthened | undefined)[] = []
  let [factor, mostFactor, idle, lastChange] = [2, MOST_FACTOR, 0, Number.POSITIVE_INFINITY]
  while (last.reach < MOST_REACH && idle < PATIENCE && factor >= 2 && !isSpent(effort, EFFORT_SHARE)) {
    const reach = last.reach * factor
    const setup = { ...setupOf(form, closure, reach), growth: growthOf(last) }
    const start = startBeyond(last, setup)
    if (coefficientCount(setup, start.cells) > MOST_COEFFICIENTS) break
    const next = yield* longerSolve(setup, start, tol, effort)
    if (!next) {
      factor = mostFactor = factor > 4 ? 4 : factor / 2
      continue
    }
    const gaps = gapsBetween(start.functions, next, setup)
    const change = Math.max(...gaps.map((gap, j) => gap / next.sizes[j]))
    const isNoise = change <= 2 * (last.relative + next.relative)
    // What is left of a geometric series of changes.
    const result = withGaps(next, gaps, isNoise ? 1 : Math.max(1, change / Math.max(lastChange - change, 0)))
    // Two good solves may differ by a little more than tol. One more length shows whether that is noise.
    const isNearMiss = result.relative > tol && next.relative <= tol / 2 && lastChange > 4 * tol
    const looksSettled = (isNoise && !isNearMiss) || (before && result.relative <= tol)
    if (last.reach >= farthest && looksSettled && canRest(form, next, MOST_REACH)) return result
    if (last.reach >= farthest && !looksSettled) {
      idle = best && !(result.relative < best.relative / 2) && reach > 16 * NEAR_REACH ? idle + 1 : 0
      if (before && !(best && best.relative < result.relative)) best = result
    }
    ;[before, last, lastChange] = [last, next, change]
    if (reach >= NEAR_REACH) factor = Math.min(factor * (factor < 16 ? 2 : 4), mostFactor)
  }
  if (!before) throw unsettled()
  const nearby = withinHorizon(before, last, setupOf(form, closure, last.reach), tol)
  const result = best && best.relative < 100 * Math.max(nearby.relative, tol) ? best : nearby
  if (result.relative < Math.max(tol, LEAST_SETTLED)) return result
  throw unsettled()
}

/** A solution that still moves by more than this has not been seen to settle. */
const LEAST_SETTLED = 1e-4

/** If Newton's method fails from the shorter solution, as it may on a root of a tail near zero, it starts afresh. */
function* longerSolve(setup: Setup, start: Start, tol: number, effort: Effort): Work<Lengthened | undefined> {
  const attempts = [converge(setup, { ...start, mostCoefficients: MOST_COEFFICIENTS }, tol / 2, effort)]
  // A fresh start is not held to the limit on coefficients, so it needs room.
  const hasRoom = coefficientCount(setup, start.cells) < MOST_COEFFICIENTS / 2
  if (!setup.isLinear && hasRoom) attempts.push(search(setup, tol / 2, effort))
  for (const attempt of attempts) {
    const solution = yield* unlessRefused(attempt)
    if (solution && solution.relative < Math.max(tol, LEAST_SETTLED)) return extended(solution, setup.to)
  }
  return undefined
}

function unsettled(): LefflerError {
  return new LefflerError(
    'diverged',
    'the solution does not settle as the infinite domain is cut off ever farther out; check the conditions at infinity, or take a finite interval',
  )
}

/** A short domain is the easier for Newton's method. */
function* firstSolve(form: Restated, closure: Closure, least: number, tol: number, effort: Effort): Work<Lengthened> {
  const reach = Math.max(FIRST_REACH, least)
  const setup = setupOf(form, closure, reach)
  const isLayer = !setup.isLinear && !isInfinite(form.from) && form.unknowns.every(({ guess }) => !guess)
  try {
    return extended(yield* search(setup, tol / 2, effort, isLayer ? layerCurves(setup) : undefined), reach)
  } catch (error) {
    if (!(error instanceof LefflerError) || error.code !== 'diverged' || least > 1) throw error
    return extended(yield* search(setupOf(form, closure, 1), tol / 2, effort), 1)
  }
}

/** A solution that has no limit, such as log x, may still settle on every finite part of the domain. */
function withinHorizon(shorter: Lengthened, longer: Lengthened, setup: Setup, tol: number): Lengthened {
  const results: Lengthened[] = []
  for (let horizon = shorter.reach; horizon >= 1; horizon /= 4) {
    const gaps = gapsBetween(expansionsOf(shorter), longer, setup, horizon)
    results.push({ ...withGaps({ ...longer, sizes: sizesWithin(horizon, longer) }, gaps, 4), horizon })
  }
  const least = Math.min(...results.map(({ relative }) => relative))
  return results.find(({ relative }) => relative <= Math.max(tol, 4 * least)) ?? results[0]
}

/** A solution that grows with the cut would look settled beside its values far out. An unknown that is 0 keeps its size. */
function sizesWithin(horizon: number, { pieces, sizes }: Lengthened): number[] {
  return sizes.map((size, j) => {
    const { mesh, series } = pieces[j]
    const near = series.filter((_, k) => mesh[k] < horizon && mesh[k + 1] > -horizon)
    return Math.min(size, Math.max(...near.map(peakOf))) || size
  })
}
