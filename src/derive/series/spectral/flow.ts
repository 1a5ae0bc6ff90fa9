import { LefflerError } from '../../../error.js'
import { doubleRing } from '../../power-series/float-rings.js'
import { ORIGIN } from '../../power-series/lattice.js'
import type { Series } from '../../power-series/series.js'
import { wholeSeries } from './modes.js'
import type { RateEquation } from './rate-equation.js'

/** The solution of x' = f(x), as its distance from the fixed point. */
export interface Flow {
  /** w_0: far out, the distance is w_0 e^(lambda s). */
  readonly amplitude: number
  at(s: number): number
}

/** A Taylor polynomial in (s - from)/unit. */
interface Segment {
  readonly from: number
  readonly unit: number
  readonly coefficients: readonly number[]
}

const DEGREE = 24
const MOST_SEGMENTS = 20_000

function horner(coefficients: readonly number[], x: number): number {
  let value = 0
  for (let k = coefficients.length - 1; k >= 0; k--) value = value * x + coefficients[k]
  return value
}

/**
 * Taylor steps, until the fixed point is so near that the `modes` 0, 1, c_2, ... take over. The amplitude comes from
 * there, and so never from the Taylor series of the Koenigs function, which may diverge at the start.
 */
export function flowOf(
  equation: RateEquation,
  start: number,
  lambda: number,
  modes: readonly number[],
  firstUnit: number,
): Flow {
  const { fixedPoint } = equation
  const near = 0.1 * Math.min(...modes.map((c, k) => (k < 2 ? Number.POSITIVE_INFINITY : Math.abs(c) ** (1 / (1 - k)))))
  const segments: Segment[] = []
  let [s, x, unit] = [0, start, firstUnit]
  while (!(Math.abs(x - fixedPoint) <= near)) {
    if (segments.length === MOST_SEGMENTS || Number.isNaN(x))
      throw new LefflerError('diverged', 'the flow to the fixed point cannot be followed; start nearer to it')
    const coefficients = taylorStep(equation, x, unit)
    const size = Math.min(Math.abs(x), Math.abs(x - fixedPoint)) + Math.abs(coefficients[1])
    const part = Math.min(
      2,
      ...[DEGREE - 1, DEGREE].map((n) => ((1e-17 * size) / Math.abs(coefficients[n])) ** (1 / n)),
    )
    segments.push({ from: s, unit, coefficients })
    x = horner(coefficients, part)
    unit *= part
    s += unit
  }
  let w = x - fixedPoint
  for (let k = 0; k < 40; k++) w -= horner(modes, w) - (x - fixedPoint)
  const at = (time: number): number => {
    if (time >= s) return horner(modes, w * Math.exp(lambda * (time - s)))
    const { from, unit: length, coefficients } = segments.findLast((segment) => segment.from <= time) as Segment
    return horner(coefficients, (time - from) / length) - fixedPoint
  }
  return { amplitude: w * Math.exp(-lambda * s), at }
}

function taylorStep(equation: RateEquation, start: number, unit: number): number[] {
  const { algebra, compose } = wholeSeries(doubleRing(), equation)
  let rate: Series<number> | undefined
  const x: Series<number> = algebra.series(ORIGIN, Number.POSITIVE_INFINITY, (n) => {
    if (n === 0) return start
    rate ??= compose(equation.f, x)
    return (unit * rate.at(n - 1)) / n
  })
  return Array.from({ length: DEGREE + 1 }, (_, n) => x.at(n))
}
