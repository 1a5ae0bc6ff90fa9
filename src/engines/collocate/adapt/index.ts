/**
 * Adaptive collocation of any crisp problem in one variable, by piecewise polynomials of varying degree.
 *
 * | step | where |
 * | --- | --- |
 * | a better variable, auxiliary unknowns, the right number of conditions | `form/` |
 * | an infinite domain, cut off ever farther out | `infinite/` |
 * | where Newton's method starts | `start/` |
 * | solve twice, estimate, refine | `converge.ts`, with `trial.ts`, `estimate.ts` and `refine.ts` |
 * | what the estimate cannot cover or would miss | `margins.ts`, `pulses.ts`, `switches.ts` |
 */

import { LefflerError } from '../../../error.js'
import { isInfinite } from '../../../expr/tree/arithmetic.js'
import type { Problem } from '../../../problem/problem.js'
import type { Work } from '../../../work.js'
import type { Approximation } from '../../approximation.js'
import type { Guess } from '../index.js'
import type { Effort } from './converge.js'
import { isOutside, type Margin } from './estimate.js'
import { type Closure, closuresOf } from './form/closure.js'
import { restate } from './form/index.js'
import type { Restated } from './form/restated.js'
import { FAR_UNIT, setupOf } from './form/truncate.js'
import type { Lengthened } from './infinite/beyond.js'
import { lengthen } from './infinite/lengthen.js'
import { type Piecewise, seriesAt, valueAt } from './piecewise.js'
import { checkSpare, warningsOf } from './report.js'
import { search } from './start/search.js'

export interface Adapted extends Approximation {
  readonly error: readonly number[]
  /** The largest magnitude of each unknown, against which `tol` is measured. */
  readonly sizes: readonly number[]
}

/** Refines until the error is at most `tol` times the size of each unknown, or as far as it can. */
export function* adapt(problem: Problem, guess: Guess, tol: number): Work<Adapted> {
  const form = restate(problem, guess)
  const effort: Effort = { solves: 0, newtonIterations: 0, cost: 0 }
  const work = firstThatHolds(form, tol, effort)
  let step = work.next()
  // No round knows how many will follow it.
  for (; !step.done; step = work.next()) yield 1 - 0.9 ** effort.solves
  const { curves, errors, sizes, pieces, margins, reach } = step.value
  const shown = curves.slice(0, problem.unknowns.length)
  const lengths = pieces.flatMap(({ series }) => series.map(({ length }) => length))
  return {
    at: ([x]) => shown.map((curve) => curve(form.toNew(x))),
    error: errors.map(
      (error, j) => error + placeError(pieces[j], margins, reach > 0 ? FAR_UNIT : Number.POSITIVE_INFINITY),
    ),
    sizes,
    warnings: warningsOf(form, step.value, tol),
    stats: {
      unknowns: lengths.reduce((total, length) => total + length, 0),
      cells: pieces[0].series.length,
      degree: Math.max(...lengths) - 1,
      solves: effort.solves,
      newtonIterations: effort.newtonIterations,
    },
  }
}

function* firstThatHolds(form: Restated, tol: number, effort: Effort): Work<Lengthened> {
  let failure: LefflerError | undefined
  for (const closure of closuresOf(form)) {
    try {
      const solution = yield* solveClosed(form, closure, tol, effort)
      if (closure.spare.length > 0 || closure.hinge) checkSpare(setupOf(form, closure, solution.reach), solution)
      return solution
    } catch (error) {
      if (!(error instanceof LefflerError)) throw error
      failure ??= error
    }
  }
  throw failure
}

function* solveClosed(form: Restated, closure: Closure, tol: number, effort: Effort): Work<Lengthened> {
  if (isInfinite(form.from) || isInfinite(form.to)) return yield* lengthen(form, closure, tol, effort)
  const setup = setupOf(form, closure, 0)
  const solution = yield* search(setup, tol, effort)
  const inside = (x: number): number => Math.min(Math.max(x, setup.from), setup.to)
  return { ...solution, reach: 0, curves: solution.pieces.map((pieces) => (x) => valueAt(pieces, inside(x))) }
}

/** In a thin layer, rounding x to a double changes the value notably. */
function placeError({ mesh, series }: Piecewise, margins: readonly Margin[], within: number): number {
  const errors = series.map((terms, k) => {
    const [from, to] = [mesh[k], mesh[k + 1]]
    const slope = (2 / (to - from)) * Math.max(...[-0.9, 0, 0.9].map((z) => Math.abs(seriesAt(terms, z, 1))))
    return isOutside({ from, to }, margins) ? Number.EPSILON * Math.min(Math.max(-from, to), within) * slope : 0
  })
  return Math.max(...errors)
}
