/** Finds a solution: from the guess; or from the conditions alone, by continuation, and from other starts. */

import { compileFunction } from '../../../../compile/compile.js'
import { LefflerError } from '../../../../error.js'
import { unknown } from '../../../../expr/operators.js'
import type { Work } from '../../../work.js'
import { legendreBasis } from '../../bases/legendre.js'
import { branchesAtZero } from '../../forms/branches.js'
import { createSpace } from '../../space.js'
import { startOf } from '../../start.js'
import { type Cell, cutAt, graded, roomIn, widthOf } from '../cells.js'
import { type Converged, converge, type Effort, isSpent, NO_DIGIT } from '../converge.js'
import { boundOf, type Expansion, expansionOf, valueAt } from '../piecewise.js'
import type { Setup } from '../setup.js'
import { byContinuation } from './continuation.js'

export type Curve = (x: number) => number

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
function plainCurves({ variable, from, to, interfaces, unknowns, conditions, isLinear }: Setup): Curve[] {
  if (isLinear || conditions.every(({ residual }) => residual.kind === 'unknown')) return unknowns.map(() => () => 0)
  const mesh = [from, ...interfaces, to]
  const sizes = unknowns.map(({ order }) => Math.max(order, 1))
  const parts = { unknowns: unknowns.map(({ name }, j) => ({ name, bases: [legendreBasis(mesh, sizes[j] - 1)] })) }
  const collocation = { ...parts, variables: [variable], equations: [], solution: new Map(), start: conditions }
  const coefficients = startOf(collocation, createSpace(parts), new Map())
  let end = 0
  return sizes.map((size) => {
    const series = mesh.slice(1).map(() => {
      end += size
      return coefficients.subarray(end - size, end)
    })
    return (x) => valueAt({ mesh, series }, x)
  })
}

const FIRST_POINTS = 16
/** A solution that settles within the first cut of an infinite domain has much to show there. */
const FIRST_FAR_POINTS = 26
const FIRST_ROW = [12, 10, 8]

/** One cell between any two cuts, or a short row where a fractional operator starts. */
function firstCells({ from, to, cuts, terminals, unit }: Setup): Cell[] {
  const edges = [from, ...cuts, to]
  const most = unit === to - from ? FIRST_POINTS : FIRST_FAR_POINTS
  const points = Math.max(6, Math.min(most, Math.floor((20 * FIRST_POINTS) / edges.length)))
  const withRows = (cell: Cell): Cell[] => {
    const [at, other] = [cell.from, cell.to].filter((edge) => terminals.includes(edge))
    if (other !== undefined) return halved([cell]).flatMap(withRows)
    return at === undefined || roomIn(cell) < 1e4 ? [cell] : graded(cell, { at, depth: 0 }, FIRST_ROW)
  }
  return edges.slice(1).flatMap((edge, k) => withRows({ from: edges[k], to: edge, points }))
}

const halved = (cells: readonly Cell[]): Cell[] => cells.flatMap((cell) => cutAt(cell, cell.from + widthOf(cell) / 2))

const GUESS_ACCURACY = 1e-3
const GUESS_HALVINGS = 12

/** Halves a cell until it shows the curves roughly. */
function resolving(
  cell: Cell,
  curves: readonly Curve[],
  halvings = GUESS_HALVINGS,
  sizes: readonly number[] = [],
): Cell[] {
  const series = curves.map((curve) => expansionOf(curve)(cell.from, cell.to, cell.points))
  const largest = series.map((terms, j) => Math.max(boundOf(terms), sizes[j] ?? 0))
  const isRough = series.some((terms, j) => boundOf(terms.subarray(-2)) > GUESS_ACCURACY * largest[j])
  if (!isRough || halvings === 0 || cell.tip) return [cell]
  return halved([cell]).flatMap((half) => resolving(half, curves, halvings - 1, largest))
}
