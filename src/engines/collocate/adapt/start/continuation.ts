/**
 * Continuation with a mesh that follows the solution. All but the leading terms of each equation are turned on by
 * stages, from a share that may be tiny: for eps u'' + u u' = 0 that lowers the viscosity, and in Bratu's and Troesch's
 * problems it raises the parameter.
 */

import { LefflerError } from '../../../../error.js'
import type { Node } from '../../../../expr/node.js'
import { add, mul, num, sumOf, termsOf } from '../../../../expr/tree/arithmetic.js'
import { findAll, holdsUnknown } from '../../../../expr/tree/search.js'
import { largestOrder, occurrencesIn } from '../../../../problem/traits/orders.js'
import type { Work } from '../../../../work.js'
import { type Converged, converge, type Effort, isSpent, type Start, unlessRefused } from '../converge.js'
import type { Setup } from '../setup.js'
import { startsFrom } from '../trial.js'
import { coarsened } from './coarsen.js'

/** Shares go by their logarithms. All of these are tuned. */
const FIRST_EXPONENTS = [-1, -3, -8, -32]
const LEAST_STRIDE = 1 / 64
const MOST_STAGES = 80
const STAGE_TOL = 1e-4

export function* byContinuation(setup: Setup, start: Start, tol: number, effort: Effort): Work<Converged> {
  const parts = setup.equations.map(({ residual }) => leadingAndRest(residual, setup))
  const failure = new LefflerError('diverged', 'continuation does not reach the problem; give a guess')
  if (!parts.some(([, rest]) => holdsUnknown(rest))) throw failure
  const stageAt = function* (exponent: number, from: Start): Work<Start | undefined> {
    const share = num(10 ** exponent)
    const equations = parts.map(([leading, rest], k) => ({
      ...setup.equations[k],
      residual: add(leading, mul(share, rest)),
    }))
    const stage = yield* unlessRefused(converge({ ...setup, equations }, from, STAGE_TOL, effort))
    if (!stage || stage.relative > 10 * STAGE_TOL) return undefined
    const functions = startsFrom(stage.pieces)
    return { cells: coarsened(setup, stage.cells, functions, STAGE_TOL), functions, margins: stage.margins }
  }
  let [reached, exponent]: [Start | undefined, number] = [undefined, 0]
  for (exponent of FIRST_EXPONENTS) {
    reached = yield* stageAt(exponent, start)
    if (reached) break
  }
  for (let stage = 0, stride = 0.5; reached && exponent < 0; stage++) {
    if (stage === MOST_STAGES || stride < LEAST_STRIDE || isSpent(effort)) reached = undefined
    const target = Math.min(0, exponent + stride)
    const next: Start | undefined = reached && (yield* stageAt(target, reached))
    stride = (target - exponent) * (next ? 1.5 : 0.25)
    if (next) [reached, exponent] = [next, target]
  }
  if (!reached) throw failure
  return yield* converge(setup, reached, tol, effort)
}

/** The terms of the highest order, and the others. Under an integral sign an unknown counts one order less. */
function leadingAndRest(residual: Node, { variable, from, to }: Setup): [Node, Node] {
  const domain = { name: variable, from: num(from), to: num(to), periodic: false }
  const terms = termsOf(residual)
  const orders = terms.map((term) => {
    const own = occurrencesIn([term], variable).map(({ order, ranges }) => largestOrder(order, [domain], ranges) ?? 0)
    return Math.max(...own) - (findAll(term, 'integral').length > 0 ? 1 : 0)
  })
  const highest = Math.max(...orders)
  return [sumOf(terms.filter((_, k) => orders[k] === highest)), sumOf(terms.filter((_, k) => orders[k] < highest))]
}
