import type { Approximation } from '../engines/approximation.js'
import { LefflerError } from '../error.js'
import { isInfinite } from '../expr/tree/arithmetic.js'
import { probePoints } from '../problem/points.js'
import type { Problem } from '../problem/problem.js'
import type { Request } from './request.js'

export type Values = (point: readonly number[]) => ArrayLike<number>

export type Points = readonly (readonly number[])[]

export const valuesOf =
  (solution: Pick<Approximation, 'at'>): Values =>
  (point) =>
    solution.at(point)

/** For each value, the largest gap between two solutions over the points. */
export function largestGaps(first: Values, second: Values, points: Points): number[] {
  const gaps: number[] = []
  for (const point of points) {
    const [a, b] = [Array.from(first(point)), second(point)]
    for (const [k, value] of a.entries()) gaps[k] = Math.max(gaps[k] ?? 0, value === b[k] ? 0 : Math.abs(value - b[k]))
  }
  return gaps
}

/** For each value, its largest size over the points. */
export function largestSizes(solution: Values, points: Points): number[] {
  const zeros = Array.from(solution(points[0]), () => 0)
  return largestGaps(solution, () => zeros, points)
}

/** The slowest shrinking of the error, from one refinement to the next, that is still extrapolated. */
const SLOWEST_RATIO = 0.95

/**
 * The error of `solution`, from two finer ones. If the gaps between them are d and r d, and go on shrinking so,
 * they add up to d/(1 - r). Measuring r keeps this honest where the method falls short of its order.
 */
export async function estimateError(
  solution: Approximation,
  problem: Problem,
  { method, options, run }: Omit<Request, 'estimate'>,
): Promise<{ error: number[]; warnings: string[] }> {
  if (!method.refine)
    throw new LefflerError('unsupported', `${method.name} has no error estimate; compare it with auto`)
  const finerOptions = method.refine(options, problem)
  const finer = await method.solve(problem, finerOptions, { ...run, monitor: run.monitor.part(0, 0.3) })
  const finest = await method.solve(problem, method.refine(finerOptions, problem), {
    ...run,
    monitor: run.monitor.part(0.3, 1),
  })
  const points = withFarPoints(problem, probePoints(problem, solution.times))
  const first = largestGaps(valuesOf(solution), valuesOf(finer), points)
  const second = largestGaps(valuesOf(finer), valuesOf(finest), points)
  const sizes = largestSizes(valuesOf(solution), points)
  const isRounding = (k: number): boolean => first[k] + second[k] <= 1e-11 * sizes[k]
  const stalls = first.some((gap, k) => !isRounding(k) && !(second[k] < SLOWEST_RATIO * gap))
  const error = first.map((gap, k) => {
    if (isRounding(k)) return gap + second[k] + 4 * Number.EPSILON * sizes[k]
    return Math.max(gap, second[k]) / (1 - Math.min(second[k] / gap, SLOWEST_RATIO))
  })
  return {
    error,
    warnings: stalls ? [`Refining ${method.name} did not shrink its error, so the estimate is only a guess.`] : [],
  }
}

/** Distances beyond the last probe: four to an octave, up to about 200. */
const FAR_STEPS = Array.from({ length: 32 }, (_, k) => 2 ** (k / 4))

/** The outermost points again, ever farther out towards each infinite end in space. */
function withFarPoints({ variables, time }: Problem, near: Points): Points {
  let points = near
  for (const [axis, { name, from, to }] of variables.entries()) {
    if (name === time) continue
    const signs = [...(isInfinite(from) ? [-1] : []), ...(to && isInfinite(to) ? [1] : [])]
    points = points.concat(signs.flatMap((sign) => pointsBeyond(points, axis, sign)))
  }
  return points
}

function pointsBeyond(points: Points, axis: number, sign: number): Points {
  const edge = sign * points.reduce((most, point) => Math.max(most, sign * point[axis]), Number.NEGATIVE_INFINITY)
  const outermost = points.filter((point) => point[axis] === edge)
  return outermost.flatMap((point) => FAR_STEPS.map((step) => point.with(axis, edge + sign * step)))
}
