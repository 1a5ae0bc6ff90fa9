/** An infinite domain is cut off, ever farther out, until the solution settles. */

import { compileFunction } from '../../../../compile/compile.js'
import { LefflerError } from '../../../../error.js'
import { isInfinite } from '../../../../expr/arithmetic.js'
import { evaluate } from '../../../../expr/evaluate.js'
import { findAll, freeSymbols } from '../../../../expr/search.js'
import type { Work } from '../../../work.js'
import { taylorValue } from '../../kernel/far-field.js'
import { type Cell, cutAt } from '../cells.js'
import { type Converged, converge, type Effort, isSpent, type Start, unlessRefused } from '../converge.js'
import { isOutside } from '../estimate.js'
import type { Closure } from '../form/closure.js'
import { dataIn } from '../form/data.js'
import { type Restated, residualsOf } from '../form/restated.js'
import { FAR_UNIT, setupOf } from '../form/truncate.js'
import { boundOf, type Piecewise, peakOf, reexpansionOf, valueAt } from '../piecewise.js'
import type { Setup } from '../setup.js'
import { search } from '../start/search.js'
import { coefficientCount } from '../trial.js'
import { layerCurves } from './layer.js'

export interface Lengthened extends Converged {
  readonly reach: number
  /** Each unknown on the whole domain. */
  readonly curves: readonly ((x: number) => number)[]
  /** If the values far out never settled: the distance up to which the error holds. */
  readonly horizon?: number
}

const FIRST_REACH = 8
const MOST_REACH = 1e30
const MOST_COEFFICIENTS = 1500
/** An exponential has mostly settled by this reach. A power needs longer steps, up to the second number. */
const NEAR_REACH = 64
const MOST_FACTOR = 4 ** 5
/** Lengths in a row that may fail to halve the error. All of these are tuned. */
const PATIENCE = 5
const EFFORT_SHARE = 1 / 3
const NEW_POINTS = 16

export function* lengthen(form: Restated, closure: Closure, tol: number, effort: Effort): Work<Lengthened> {
  let last = yield* firstSolve(form, closure, tol, effort)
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
    const gaps = gapsBetween(last, next, setup, reach)
    const change = Math.max(...gaps.map((gap, j) => gap / next.sizes[j]))
    const isNoise = change <= 2 * (last.relative + next.relative)
    // What is left of a geometric series of changes.
    const rest = isNoise ? 1 : Math.max(1, change / Math.max(lastChange - change, 0))
    const result = withGaps(
      next,
      gaps.map((gap) => gap * rest),
    )
    if (isNoise || (before && result.relative <= tol)) return result
    idle = best && !(result.relative < best.relative / 2) && reach > 16 * NEAR_REACH ? idle + 1 : 0
    if (before && !(best && best.relative < result.relative)) best = result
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
function* firstSolve(form: Restated, closure: Closure, tol: number, effort: Effort): Work<Lengthened> {
  const least = landmarkOf(form)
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

const SCANNED = Array.from({ length: 640 }, (_, k) => 2 ** (k / 32))

/** A power of two beyond all points that the conditions name, and beyond the peak of each known function that dies out. */
function landmarkOf(form: Restated): number {
  const residuals = residualsOf(form)
  const points = findAll(residuals, 'unknown').map(({ args }) => args[0])
  const named = points
    .filter((point) => freeSymbols(point).size === 0 && !isInfinite(point))
    .map((point) => evaluate(point))
  const peaks = dataIn(residuals, form.variable).flatMap((node) => {
    const f = compileFunction(node, [form.variable])
    return (isInfinite(form.from) ? [-1, 1] : [1]).map((sign) => {
      const values = SCANNED.map((x) => Math.abs(f(sign * x)) || 0)
      const peak = values.indexOf(Math.max(...values))
      const isFlat = values.slice(-64).some((value) => value > values[peak] / 2)
      const lastChange = values.findLastIndex((value) => value !== values[values.length - 1])
      return isFlat ? (SCANNED[lastChange < 400 ? lastChange : 0] ?? 0) : SCANNED[peak]
    })
  })
  return 2 ** Math.ceil(Math.log2(1.5 * Math.max(0.5, ...named.map(Math.abs), ...peaks.filter((peak) => peak > 1))))
}

/** The power with which a function seems to grow beyond an end: 1 for the stream function of a boundary layer. */
function degreeAt(pieces: Piecewise, end: number): number {
  const size = Math.max(...pieces.series.map(peakOf))
  const degree = Math.round((end * valueAt(pieces, end, 1) * Math.sign(valueAt(pieces, end))) / size) || 0
  return Math.abs(valueAt(pieces, end)) < size / 2 || degree > 3 ? 0 : Math.max(degree, 0)
}

/** Beyond the cut each unknown goes on as its Taylor polynomial of that degree. */
function extended(solution: Converged, reach: number): Lengthened {
  const curves = solution.pieces.map((pieces) => {
    const ends = [pieces.mesh[0], pieces.mesh[pieces.mesh.length - 1]]
    const taylors = ends.map((end) =>
      Array.from({ length: 1 + degreeAt(pieces, end) }, (_, k) => valueAt(pieces, end, k)),
    )
    return (x: number): number => {
      if (ends[0] <= x && x <= ends[1]) return valueAt(pieces, x)
      const side = x < ends[0] ? 0 : 1
      return taylorValue(taylors[side], x - ends[side])
    }
  })
  return { ...solution, reach, curves }
}

function growthOf({ pieces, reach }: Lengthened): Setup['growth'] {
  const degrees = pieces.map((piece) => [piece.mesh[0], reach].map((end) => degreeAt(piece, end)))
  return (unknown, x) => Math.max(1, Math.abs(x) / FAR_UNIT) ** degrees[unknown][x < 0 ? 0 : 1]
}

/** The old cells, without a row towards an old end, and new ones that double in width. */
function startBeyond({ cells, pieces, curves, margins, reach }: Lengthened, setup: Setup): Start {
  const isOldEnd = (x: number): boolean => Math.abs(x) === reach
  const hasRow = cells.some(({ tip }) => tip && isOldEnd(tip.at))
  const kept = cells.filter(({ from, to }) => !hasRow || Math.max(-from, to) < 0.95 * reach)
  const outwards = (first: number, last: number): number[] => {
    const count = Math.ceil(Math.log(last / first) / Math.log(4))
    const isNear = !(last / first > 1) || count > 12
    return isNear ? [last] : Array.from({ length: count }, (_, k) => (k === count - 1 ? last : first * 4 ** (k + 1)))
  }
  const between = (edges: readonly number[]): Cell[] =>
    edges.slice(1).map((to, k) => ({ from: edges[k], to, points: NEW_POINTS }))
  const [low, high] = [kept[0].from, kept[kept.length - 1].to]
  const left = low === setup.from ? [] : between([...outwards(low, setup.from).reverse(), low])
  let all = [...left, ...kept, ...between([high, ...outwards(high, setup.to)])]
  for (const cut of setup.cuts)
    all = all.flatMap((cell) =>
      cell.from + 1e-10 * Math.abs(cut) < cut && cut < cell.to - 1e-10 * Math.abs(cut) ? cutAt(cell, cut) : [cell],
    )
  return {
    cells: all,
    functions: pieces.map((piece, j) => reexpansionOf(piece, curves[j])),
    margins: margins.filter(({ at }) => !isOldEnd(at)),
  }
}

/** By unknown: the largest difference within `horizon`. */
function gapsBetween(shorter: Lengthened, longer: Lengthened, { growth }: Setup, horizon: number): number[] {
  return longer.errors.map((_, j) => {
    const { mesh, series } = longer.pieces[j]
    const old = reexpansionOf(shorter.pieces[j], shorter.curves[j])
    const gaps = series.map((terms, k) => {
      const cell = { from: mesh[k], to: mesh[k + 1], points: terms.length }
      const isBeyond = cell.from >= horizon || cell.to <= -horizon
      if (isBeyond || !isOutside(cell, longer.margins)) return 0
      const difference = old(cell.from, cell.to, terms.length).map((term, i) => term - terms[i])
      return boundOf(difference) / (growth?.(j, (cell.from + cell.to) / 2) ?? 1)
    })
    return Math.max(...gaps)
  })
}

function withGaps(solution: Lengthened, gaps: readonly number[]): Lengthened {
  const errors = solution.errors.map((error, j) => error + gaps[j])
  return { ...solution, errors, relative: Math.max(...errors.map((error, j) => error / solution.sizes[j])) }
}

/** A solution that has no limit, such as log x, may still settle on every finite part of the domain. */
function withinHorizon(shorter: Lengthened, longer: Lengthened, setup: Setup, tol: number): Lengthened {
  const results: Lengthened[] = []
  for (let horizon = shorter.reach; horizon >= 1; horizon /= 4)
    results.push({
      ...withGaps(
        longer,
        gapsBetween(shorter, longer, setup, horizon).map((gap) => 4 * gap),
      ),
      horizon,
    })
  const least = Math.min(...results.map(({ relative }) => relative))
  return results.find(({ relative }) => relative <= Math.max(tol, 4 * least)) ?? results[0]
}
