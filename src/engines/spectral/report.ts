import { maxNorm } from '../../numeric/vector.js'
import { listOf, shortNumber } from '../../wording.js'
import type { Approximation } from '../approximation.js'
import { shortfall } from '../shortfall.js'
import { relativeError } from './adapt/estimate.js'
import { scalesOf } from './adapt/gap.js'
import { EARLY, HEAD, type Level } from './adapt/level.js'
import type { Found } from './adapt/search.js'
import { largestWithin, marginOf, singularPoints } from './adapt/window.js'
import { Evaluator } from './solve/evaluator.js'

/** A part of the domain is left out only if it misses `tol`, and its error is so many times that of the rest. */
const STANDS_OUT = 10

const rough = (error: number): string => error.toExponential(0)

/** The error, and all that the user must know about it. */
export function reportOn(
  { level, errors, isRough, levelCount }: Found,
  tol: number,
): Pick<Approximation, 'error' | 'warnings' | 'stats'> {
  const { grid, stats, aim } = level
  const standsOut = (part: Float64Array, rest: Float64Array, factor: number): boolean =>
    relativeError(level, part) > Math.max(tol, factor * relativeError(level, rest))
  const leavesMargins = standsOut(errors.late, errors.inner, STANDS_OUT)
  const [early, late] = leavesMargins ? [errors.earlyInner, errors.inner] : [errors.early, errors.late]
  const leavesStart = standsOut(early, late, isRough ? 1 : STANDS_OUT)
  const error = leavesStart ? late : late.map((value, j) => Math.max(value, early[j]))
  const inTime = grid.form.clock && { steps: stats.steps, degree: aim.nodeCount - 1 }
  return {
    error,
    warnings: [
      ...(leavesStart ? startWarning(level, maxNorm(early)) : []),
      ...(leavesMargins ? [marginWarning(level, maxNorm(errors.late))] : []),
      ...windowWarnings(level),
      ...jumpWarnings(level),
      ...errorWarnings(level, error, tol),
    ],
    stats: { points: grid.shape.join(' x '), grids: levelCount, ...inTime, newtonIterations: stats.newtonIterations },
  }
}

function startWarning({ grid: { form }, aim }: Level, error: number): string[] {
  const { clock, components } = form
  if (!clock) return []
  const from = `tol and the error estimate hold from ${clock.place(EARLY * aim.end)} on`
  const pole = components.find(({ hasPole }) => hasPole)
  return [
    pole
      ? `${pole.name} is unbounded at the start, so ${from}.`
      : `The solution starts rough, so ${from}; before that, the error may reach ${rough(error)}.`,
  ]
}

function marginWarning({ grid: { axes, form } }: Level, error: number): string {
  const places = axes.flatMap(({ layout }, k) => {
    const points = singularPoints(layout).map((x) => `${form.variables[k].name} = ${shortNumber(x)}`)
    return points.length > 0 ? [`${shortNumber(marginOf(layout))} from ${listOf(points)}`] : []
  })
  return `The solution is singular, so tol and the error estimate hold at a distance of ${places.join(', and of ')}; nearer, the error may reach ${rough(error)}.`
}

function windowWarnings({ grid: { axes, form } }: Level): string[] {
  const ranges = axes.flatMap(({ layout: { window } }, k) =>
    window ? [`${form.variables[k].name} in [${window.map(shortNumber).join(', ')}]`] : [],
  )
  if (ranges.length === 0) return []
  return [`The data do not settle towards infinity, so tol and the error estimate hold for ${listOf(ranges)} only.`]
}

/** `cf` and `abc` are 0 at the start. If the rest of the equation is not, the solution leaves its initial value at once. */
function jumpWarnings(level: Level): string[] {
  const { grid, aim, sizes } = level
  const { components, fields } = grid.form
  if (aim.head > HEAD * aim.end || !fields.some((field) => field.kind === 'memory' && field.memory.isBounded)) return []
  const evaluator = new Evaluator(grid, 1)
  const first = level.at(0)
  return components.flatMap(({ name, depth, initial, start }, j) => {
    if (depth > 0 || !initial) return []
    const [given, map] = [evaluator.valuesOf(start), grid.mapOf(start, grid.shape)]
    const jump = largestWithin(
      grid,
      Float64Array.from(map, (at, point) => given[at] - first[j * grid.size + point]),
    )
    return jump > 0.01 * sizes[j]
      ? [`${name} jumps by ${rough(jump)} at the start: cf and abc are 0 there, and the rest of the equation is not.`]
      : []
  })
}

function errorWarnings(level: Level, errors: Float64Array, tol: number): string[] {
  if (!(relativeError(level, errors) <= Math.max(tol, 0.3)))
    return ['No digit can be trusted: the solution is too rough or too unstable for the grids that were tried.']
  return shortfall(level.grid.form.problem.unknowns, { errors, sizes: scalesOf(level) }, tol)
}
