/** Where a series in time can be trusted. */

import { evaluate } from '../../../expr/values/evaluate.js'
import * as long from '../../../number/long.js'
import { evenlyAlong } from '../../../problem/points.js'
import type { Problem } from '../../../problem/problem.js'
import { mapWork, type Work } from '../../../work.js'
import { longRing } from '../../power-series/float-rings.js'
import { radiusOf } from '../../power-series/radius.js'
import { PartialSum } from '../partial-sum.js'
import { probesAt, roughly, timeAfter, timeAxis } from '../probes.js'
import { isSurelyEntire } from './entire.js'
import type { InitialForm } from './initial-form.js'
import { powerSeriesRecipe } from './power-series.js'

/** How many orders of the series show its radius, by the number of variables. More variables cost far more. */
const PROBED_ORDERS = [96, 24, 12, 8]
/** Coefficients on which these precisions disagree are noise, and count as zero. */
const PROBE_BITS = [128, 192]

/** The least radius over the unknowns, and over a few places if there is space. Undefined if too few terms show it. */
export function* radiusInTime(form: InitialForm): Work<number | undefined> {
  if (isSurelyEntire(form)) return Number.POSITIVE_INFINITY
  const { problem, time } = form
  const sum = new PartialSum(powerSeriesRecipe(form, { terms: 0, orders: PROBED_ORDERS[problem.variables.length - 1] }))
  const radii: number[] = []
  for (const point of probesAt(problem, time.name, 0)) {
    const [coarse, fine] = yield* mapWork(PROBE_BITS, (bits) => sum.terms(longRing(bits), point))
    for (const i of problem.unknowns.keys()) {
      const sizes = fine.map((term, k) => {
        const [{ exponent, coefficient }] = term[i]
        const noise = long.sub(coefficient, coarse[k]?.[i][0].coefficient ?? long.ZERO, 64).size
        return { exponent: evaluate(exponent.node), size: coefficient.size, isSure: noise < coefficient.size }
      })
      const highest = fine.length > 8 ? sizes[sizes.length - 1].exponent : Number.POSITIVE_INFINITY
      const sure = sizes.filter(({ isSure }) => isSure)
      radii.push(radiusOf(sure, highest))
    }
  }
  const known = radii.filter((radius) => !Number.isNaN(radius))
  return known.length > 0 ? Math.min(...known) : undefined
}

export function radiusWarnings({ problem, time }: InitialForm, radius: number | undefined): string[] {
  const { from, to } = timeAxis(problem)
  if (radius === 0)
    return [
      `The series is only asymptotic: its radius of convergence is 0, so it serves only near ${time.name} = ${from}.`,
    ]
  if (radius === undefined || !(radius < to - from)) return []
  return [
    `The series diverges beyond ${time.name} = ${timeAfter(from, radius)}; its Padé approximant may reach further.`,
  ]
}

/** A partial sum or a Padé approximant. */
interface Sum {
  at(point: readonly number[]): Work<number[]>
}

/** Compares a sum with one of more terms, at ever earlier times, and tells from when they differ. */
export function* truncationWarnings(problem: Problem, sum: Sum, longer: Sum, tolerance: number): Work<string[]> {
  const axis = timeAxis(problem)
  const [start, end] = evenlyAlong(axis, 2)
  function* gapAt(time: number): Work<{ gap: number; size: number }> {
    yield 0
    const points = probesAt(problem, axis.name, time)
    const a = (yield* mapWork(points, (point) => sum.at(point))).flat()
    const b = (yield* mapWork(points, (point) => longer.at(point))).flat()
    return {
      gap: Math.max(...a.map((value, k) => Math.abs(value - b[k]))),
      size: Math.max(...[...a, ...b].map(Math.abs)),
    }
  }
  const startingSize = (yield* gapAt(start)).size
  function* isGood(length: number): Work<boolean> {
    const { gap, size } = yield* gapAt(start + length)
    return gap <= tolerance * Math.max(size, startingSize)
  }
  const isOpen = !Number.isFinite(axis.to)
  let length = isOpen ? 1e6 : end - start
  if (yield* isGood(length)) return []
  while (length > 1e-30 * (end - start) && !(yield* isGood(length / 2))) length /= 2
  let tenths = 9
  while (tenths > 5 && !(yield* isGood((tenths / 10) * length))) tenths--
  const reach = (tenths / 10) * length
  const atEnd = isOpen
    ? ''
    : `, and reach ${roughly((yield* gapAt(end)).gap)} at ${axis.name} = ${timeAfter(start, end - start)}`
  return [
    `The terms left out pass ${tolerance.toExponential()} of the solution beyond ${axis.name} = ${timeAfter(start, reach)}${atEnd}.`,
  ]
}
