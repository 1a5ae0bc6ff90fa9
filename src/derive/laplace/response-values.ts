/** The numbers of one unknown: those of its inverse transform, plus its convolutions by quadrature. */
import { LefflerError } from '../../error.js'
import { asLine, gather } from '../../expr/calculus/switches.js'
import type { Node } from '../../expr/node.js'
import { isZero, num, sub, ZERO } from '../../expr/tree/arithmetic.js'
import { evaluate, evaluatorAlong } from '../../expr/values/evaluate.js'
import { type Integral, type Integrand, tanhSinh } from '../../special/tanh-sinh.js'
import { shortNumber } from '../../wording.js'
import type { Transformed } from './equations.js'
import type { Convolution, Response } from './solution.js'
import { InverseValues } from './values.js'

/** Relative to the size of the impulse response times the integral of the forcing's size. */
const QUADRATURE_TOLERANCE = 1e-10
/** The general quadrature is too slow for a longer formula. */
const MOST_PARTS = 200
/** Parts of the time since the start, at which the size of an impulse response is taken. */
const LAGS = [0.137, 0.414, 1]

export interface ResponseValues {
  /** The error is that of the convolutions alone. */
  at(time: number): Integral
  /** What the rest may lose to rounding near a time, where no value exceeds `largest`. */
  roundingNear(time: number, largest: number): number
}

export function valuesOf(response: Response, system: Transformed): ResponseValues {
  const { plane, start } = system
  const inverse = new InverseValues(response, plane)
  const convolutions = response.convolutions.map((each) => convolutionAt(each, system))
  const sinceStart = (time: number): Node => (time === evaluate(start) ? ZERO : sub(num(time), start))
  return {
    at(time) {
      const since = sinceStart(time)
      const memory = total(isZero(since) ? [] : convolutions.map((at) => at(time)))
      const value = memory.value + inverse.at(since)
      // A part that begins here may be truly infinite.
      const beginsHere = ([delay]: readonly [Node, Node]): boolean => evaluate(sub(since, delay)) === 0
      if (Math.abs(value) !== Number.POSITIVE_INFINITY || [...response.parts].some(beginsHere))
        return { value, error: memory.error }
      throw new LefflerError(
        'limit',
        `the solution overflows a double at ${plane.t} = ${shortNumber(time)}; take digits of its formula, with toDecimal`,
      )
    },
    roundingNear: (time, largest) => inverse.roundingNear(sinceStart(time), largest),
  }
}

const total = (integrals: readonly Integral[]): Integral =>
  integrals.reduce((a, b) => ({ value: a.value + b.value, error: a.error + b.error }), { value: 0, error: 0 })

/** The convolution as a function of time, by quadrature between the forcing's switches. */
function convolutionAt({ impulse, forcing, formula }: Convolution, system: Transformed): (time: number) => Integral {
  const { t } = system.plane
  const start = evaluate(system.start)
  const response = new InverseValues(impulse, system.plane)
  const f = evaluatorAlong(forcing, t, new Map())
  const switches = gather(forcing, t)
    .flatMap((part) => asLine(part, t)?.zero ?? [])
    .map((zero) => evaluate(zero))
    .sort((a, b) => a - b)
  return (time) => {
    const cuts = [start, ...switches.filter((x) => start < x && x < time), time]
    const integrate = (integrandUpTo: (end: number) => Integrand, tolerance: number): Integral =>
      total(cuts.slice(1).map((end, k) => tanhSinh(integrandUpTo(end), cuts[k], end, tolerance)))
    const lags = LAGS.map((part) => num(part * (time - start)))
    const scale = Math.max(...lags.map((lag) => Math.abs(response.at(lag))))
    const mass = integrate(() => (x) => Math.abs(f(x)), 0.01).value
    const rounding = mass * Math.max(...lags.map((lag) => response.roundingNear(lag, scale)))
    const { value, error } = integrate(
      (end) => (x, _, toEnd) => response.atLag(time - end + toEnd, scale) * f(x),
      QUADRATURE_TOLERANCE / 10,
    )
    const allowed = QUADRATURE_TOLERANCE * Math.max(Math.abs(value) || 0, scale * mass)
    if (error <= allowed) return { value, error: error + rounding }
    // The general quadrature also finds curved switches and poles.
    return {
      value: formula.parts < MOST_PARTS ? evaluate(formula, [[t, time]]) : Number.NaN,
      error: allowed + rounding,
    }
  }
}
