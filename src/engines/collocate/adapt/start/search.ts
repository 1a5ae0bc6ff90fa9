/** Finds a solution: from the guess; or from the conditions alone, by continuation, and from other starts. */

import { compileFunction } from '../../../../compile/compile.js'
import { LefflerError } from '../../../../error.js'
import { unknown } from '../../../../expr/tree/operators.js'
import type { Work } from '../../../../work.js'
import { legendreBasis } from '../../bases/legendre.js'
import { branchesAtZero } from '../../forms/branches.js'
import { fittedTo } from '../../start.js'
import { type Converged, converge, type Effort, isSpent, NO_DIGIT } from '../converge.js'
import { type Curve, type Expansion, expansionOf, valueAt } from '../piecewise.js'
import type { Setup } from '../setup.js'
import { byContinuation } from './continuation.js'
import { firstCells, halved, resolving } from './first-cells.js'

/** `likely` are curves from which Newton's method is tried before all others. */
export function* search(setup: Setup, tol: number, effort: Effort, likely?: readonly Curve[]): Work<Converged> {
  let failure: LefflerError | undefined
  for (const attempt of attempts(setup, tol, effort, likely)) {
    try {
      const result = yield* attempt
      if (result.relative < NO_DIGIT) return result
      failure ??= unresolved()
    } catch (error) {
      if (!(error instanceof LefflerError) || !['diverged', 'problem'].includes(error.code)) throw error
      failure ??= error
    }
    if (isSpent(effort)) break
  }
  throw failure
}

function unresolved(): LefflerError {
  return new LefflerError(
    'diverged',
    'the values do not settle as the mesh is refined, so the problem may have no solution, or one that blows up or ' +
      'oscillates too fast; check its constants and conditions (rl and riesz need the value 0 at their terminals), ' +
      'or give a guess',
  )
}

/** Other starts: these multiples of a constant and of an arch are added to the plainest. */
const LIFTS = [1, -1, 8]

function* attempts(setup: Setup, tol: number, effort: Effort, likely?: readonly Curve[]): Generator<Work<Converged>> {
  if (likely) yield converge(setup, { cells: firstCells(setup), functions: likely.map(expansionOf) }, tol, effort)
  const { variable, unknowns, from, to } = setup
  const plain = plainCurves(setup)
  const curves = unknowns.map(({ guess }, j) => (guess ? compileFunction(guess, [variable]) : plain[j]))
  const isGuessed = unknowns.some(({ guess }) => guess)
  const cells = firstCells(setup).flatMap((cell) => (isGuessed ? resolving(cell, curves) : [cell]))
  const start = { cells, functions: curves.map(expansionOf) }
  const lifted = (lift: number, shape: Curve): Expansion[] =>
    plain.map((curve) => expansionOf((x) => curve(x) + lift * shape(x)))
  const bend = (x: number): number => Math.exp((x - from) / (to - from))
  const highest = unknowns.map(({ name, order }) => unknown(name, [variable], { orders: [order] }))
  if (!setup.isLinear && !isGuessed && highest.some((term) => branchesAtZero(setup.equations, term)))
    for (const lift of LIFTS) yield converge(setup, { cells, functions: lifted(lift, bend) }, tol, effort)
  yield converge(setup, { ...start, fallback: isGuessed ? 'start' : 'start or zero' }, tol, effort)
  if (setup.isLinear) {
    yield byContinuation(setup, start, tol, effort)
    return yield converge(setup, { ...start, isLastResort: true }, tol, effort)
  }
  if (isGuessed)
    return yield converge(setup, { ...start, cells: halved(halved(cells)), fallback: 'start' }, tol, effort)
  yield byContinuation(setup, start, tol, effort)
  const arch = (x: number): number => (4 * (x - from) * (to - x)) / (to - from) ** 2
  for (const lift of LIFTS)
    for (const shape of [(): number => 1, arch])
      yield converge(setup, { cells: halved(cells), functions: lifted(lift, shape) }, tol, effort)
}

/** The polynomials of least degree that meet the conditions, or their tangents at zero. */
function plainCurves({ from, to, interfaces, unknowns, conditions, isLinear }: Setup): Curve[] {
  if (isLinear || conditions.every(({ residual }) => residual.kind === 'unknown')) return unknowns.map(() => () => 0)
  const mesh = [from, ...interfaces, to]
  const sizes = unknowns.map(({ order }) => Math.max(order, 1))
  const coefficients = fittedTo(
    conditions,
    unknowns.map(({ name }, j) => ({ name, bases: [legendreBasis(mesh, sizes[j] - 1)] })),
  )
  let end = 0
  return sizes.map((size) => {
    const series = mesh.slice(1).map(() => {
      end += size
      return coefficients.subarray(end - size, end)
    })
    return (x) => valueAt({ mesh, series }, x)
  })
}
