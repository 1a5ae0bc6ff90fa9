import { productError, sumError } from '../../number/rounding.js'
import { logGamma, reciprocalGamma } from '../gamma.js'
import { sinPi } from '../half-turns.js'

/** Past this Γ overflows. */
const LARGEST_ARGUMENT = 171.5

/**
 * The numbers (γ)_k/(k! Γ(β + step (k + offset))), made as they are asked for. The power series has them with
 * step α, and the asymptotic series with step -α and offset γ. The argument of Γ is carried in two doubles:
 * near a pole, as for α close to 1, its last bits are all that the coefficient consists of.
 */
export class Coefficients {
  readonly values: number[] = []
  /** Bounds on the values that are smooth in k: they ignore the zeros of 1/Γ. */
  readonly bounds: number[] = []
  private weight = 1

  constructor(
    private readonly beta: number,
    private readonly gamma: number,
    private readonly step: number,
    private readonly offset: number,
  ) {}

  argumentAt(k: number): number {
    return this.beta + this.step * (k + this.offset)
  }

  /** What underflow may have cost the entry k. */
  lost(k: number): number {
    return this.argumentAt(k) > LARGEST_ARGUMENT ? this.bounds[k] : 0
  }

  /** Makes sure of the entries 0 to `last`. */
  reach(last: number): void {
    const { beta, step, offset } = this
    for (let k = this.values.length; k <= last; k++) {
      const start = beta + step * offset
      const high = start + step * k
      const low =
        sumError(beta, step * offset) + productError(step, offset) + sumError(start, step * k) + productError(step, k)
      this.append(high + low, sumError(high, low))
      this.weight *= (this.gamma + k) / (k + 1)
    }
  }

  /** 1/Γ(x + low), to first order in `low`; to the left by the reflection formula. */
  private append(x: number, low: number): void {
    const y = x > 0.5 ? x : 1 - x
    const shift = x > 0.5 ? low : sumError(1, -x) - low
    const reciprocal = reciprocalGamma(y) * (shift === 0 ? 1 : 1 - shift * (Math.log(y + 0.5) - 1 / y))
    const whole = Math.round(x)
    const sine = x > 0.5 ? 0 : (whole % 2 === 0 ? 1 : -1) * sinPi(x - whole + low)
    const value = x > 0.5 ? reciprocal : sine === 0 ? 0 : sine / (Math.PI * reciprocal)
    const left = x > -2 ? 1.13 : Math.max(1.13, 1 / (Math.PI * reciprocal))
    const envelope = x > 1.5 ? reciprocal || Math.exp(-logGamma(x)) || Number.MIN_VALUE : left
    this.values.push(this.weight * value)
    this.bounds.push(this.weight === 0 ? 0 : Math.max(Math.abs(this.weight) * envelope, Number.MIN_VALUE))
  }
}
