import { compile } from '../../../compile/compile.js'
import { differentiate } from '../../../expr/calculus/differentiate.js'
import { evaluate } from '../../../expr/values/evaluate.js'
import type { Long } from '../../../number/long.js'
import * as long from '../../../number/long.js'
import { termsIn } from '../../../problem/forms/terms.js'
import { gamma, reciprocalGamma } from '../../../special/gamma.js'
import { mlArray } from '../../../special/mittag-leffler/index.js'
import { tanhSinh } from '../../../special/tanh-sinh.js'
import type { Work } from '../../../work.js'
import { collecting } from '../../power-series/feasible.js'
import { longRing } from '../../power-series/float-rings.js'
import { radiusOf } from '../../power-series/radius.js'
import type { Ring } from '../../power-series/ring.js'
import { isBareUnknown } from '../actions.js'
import type { Values } from '../derived.js'
import { type Flow, flowOf } from './flow.js'
import { modeCoefficients } from './modes.js'
import { type Clock, randomClock } from './random-clock.js'
import { functionOf, type RateEquation } from './rate-equation.js'

/** X and D^alpha X at a time since the start. */
export type Trajectory = (time: number) => readonly [number, number]

const BITS = 128
/** So many modes show the radius, and so many serve near the fixed point. */
const PROBED_MODES = 160
const NEAR_MODES = 20

/** The mode expansion in numbers: as a sum, and as the average that the sum stands for. */
export class ModeSums {
  readonly lambda: number
  /** The radius of psi. The sum converges if the amplitude lies within it. */
  readonly radius: number
  readonly flow: Flow
  /** c_k w_0^k, for k = 1 ... terms. */
  readonly modes: Float64Array
  private readonly equation: RateEquation
  private readonly alpha: number
  private readonly start: number
  /** f, f' and f''. */
  private readonly f: readonly ((x: number) => number)[]
  private clock?: Clock

  static *derive(equation: RateEquation, terms: number, fixedPointIn: (ring: Ring<Long>) => Long): Work<ModeSums> {
    const ring = longRing(BITS)
    const c = yield* collecting(modeCoefficients(ring, equation, fixedPointIn(ring), Math.max(terms, PROBED_MODES)))
    return new ModeSums(equation, terms, c)
  }

  private constructor(equation: RateEquation, terms: number, c: readonly Long[]) {
    this.equation = { ...equation, fixedPoint: long.toDouble(c[0]) }
    this.alpha = evaluate(equation.order)
    this.start = evaluate(equation.start)
    this.f = [0, 1, 2].map((order) =>
      functionOf(differentiate(equation.f, equation.x, order), equation.x, equation.sample),
    )
    this.lambda = this.f[1](this.equation.fixedPoint)
    const sizes = c.slice(0, PROBED_MODES + 1).map(({ size }, exponent) => ({ exponent, size }))
    this.radius = radiusOf(
      sizes.filter(({ size }) => Number.isFinite(size)),
      PROBED_MODES,
    )
    const near = c.slice(0, NEAR_MODES).map((value, k) => (k === 0 ? 0 : long.toDouble(value)))
    const unit = 1 / Math.max(Math.abs(this.lambda), Math.abs(this.f[1](this.start)))
    this.flow = flowOf(this.equation, this.start, this.lambda, near, unit)
    const w = long.fromDouble(Math.max(-Number.MAX_VALUE, Math.min(this.flow.amplitude, Number.MAX_VALUE)))
    this.modes = Float64Array.from(c.slice(1, terms + 1), (value, k) =>
      long.toDouble(long.mul(value, long.wholePower(w, BigInt(k + 1), BITS), BITS)),
    )
  }

  /** X = x* + sum of c_k w_0^k E_alpha(k lambda t^alpha). */
  readonly sum: Trajectory = (time) => {
    const { alpha, lambda, modes } = this
    const decays = mlArray(
      alpha,
      1,
      1,
      modes.map((_, k) => (k + 1) * lambda * time ** alpha),
    )
    const weighted = (weight: (k: number) => number): number =>
      modes.reduceRight((total, mode, k) => total + weight(k + 1) * mode * decays[k], 0)
    return [this.equation.fixedPoint + weighted(() => 1), weighted((k) => k * lambda)]
  }

  /** X = mean[flow(S_t)] and D^alpha X = mean[f(flow(S_t))], which hold in the whole basin of the fixed point. */
  readonly average: Trajectory = (time) => {
    this.clock ??= randomClock(this.alpha)
    const { readings, weights } = this.clock
    const [{ fixedPoint }, [f], scale] = [this.equation, this.f, time ** this.alpha]
    if (time === 0) return [this.start, f(this.start)]
    let [mean, rate] = [0, 0]
    for (let k = 0; k < readings.length; k++) {
      const distance = this.flow.at(scale * readings[k])
      mean += weights[k] * distance
      rate += weights[k] * f(fixedPoint + distance)
    }
    return [fixedPoint + mean, rate]
  }

  valuesOf(trajectory: Trajectory): Values {
    const { problem, time } = this.equation
    const [{ residual }] = problem.equations
    const terms = termsIn(residual)
    const [kernel, from] = [compile(terms, [residual]), evaluate(time.from)]
    return {
      at: ([t]) => [trajectory(t - from)[0]],
      residual([t]) {
        const [value, rate] = trajectory(t - from)
        const output = new Float64Array(1)
        kernel(
          Float64Array.from(terms, (term) => (isBareUnknown(term) ? value : rate)),
          output,
        )
        return [...output]
      },
    }
  }

  /** The largest gap |f(X) - D^alpha X| up to a time. It has one hump, near the flow's own time. */
  largestGap(trajectory: Trajectory, end: number): number {
    const rates = [Math.abs(this.lambda), Math.abs(this.f[1](this.start))]
    const latest = Math.min(end ** this.alpha, 100 / rates[0])
    const earliest = Math.min(latest, 1 / Math.max(...rates)) / 100
    const gaps = Array.from({ length: 48 }, (_, k) => {
      const [value, rate] = trajectory((latest * (earliest / latest) ** (k / 47)) ** (1 / this.alpha))
      return Math.abs(this.f[0](value) - rate)
    })
    return Math.max(...gaps)
  }

  /** The least of -f' between the start and the fixed point. Where it is positive, the error is at most the gap over it. */
  leastDamping(): number {
    const { fixedPoint } = this.equation
    return Math.min(
      ...Array.from({ length: 65 }, (_, k) => -this.f[1](this.start + ((fixedPoint - this.start) * k) / 64)),
    )
  }

  /** The integral of s^power times the flow's distance from the fixed point, over all s. */
  moment(power: number): number {
    const { lambda, flow } = this
    return (
      tanhSinh((s) => s ** power * flow.at(-s / lambda), 0, Number.POSITIVE_INFINITY, 1e-12).value /
      (-lambda) ** (power + 1)
    )
  }

  /** The gap is about `earlyGap` t^(2 alpha) at first, and `lateGap` t^-alpha + `lateGapNext` t^(-2 alpha) at last. */
  gapLaws(): Record<'earlyGap' | 'lateGap' | 'lateGapNext', number> {
    const { alpha, lambda, start, f } = this
    const { fixedPoint } = this.equation
    const [A, B] = [this.moment(0), this.moment(1)]
    const variance = 2 / gamma(1 + 2 * alpha) - 1 / gamma(1 + alpha) ** 2
    return {
      earlyGap: (-f[2](start) * f[0](start) ** 2 * variance) / 2,
      lateGap: (lambda * A + start - fixedPoint) * reciprocalGamma(1 - alpha),
      lateGapNext:
        (f[2](fixedPoint) / 2) * (A * reciprocalGamma(1 - alpha)) ** 2 -
        (lambda * B + A) * reciprocalGamma(1 - 2 * alpha),
    }
  }
}
