/**
 * The L1 rule on the differences d_n = u_n - u_(n-1): D^q u(t_n) ~ sum of W(q, j) d_(n-j) over j < n, where
 * W(q, j) = h^-q/Γ(2 - q) ((j + 1)^(1-q) - j^(1-q)).
 */
import { exponentialRates } from '../../../numeric/quadrature/exponential-sum.js'
import { reciprocalGamma } from '../../../special/gamma.js'
import type { TimeGrid } from '../time-grid.js'
import type { Memory } from './memory.js'

/** `exponentialRates` provides for stronger singularities than ours, so asking for this gives a relative error of 1e-10. */
const ASKED_ACCURACY = 1e-8
/** The rates reach down to this part of 1/T. Each slower one is interpolated between the last and the rate 0. */
const SLOWEST = 5e-5

/**
 * The L1 rule by a sum of exponentials, in work and storage that do not grow with the past. In
 *
 *     r^-q/Γ(1 - q) = sin(πq)/π times the integral of exp(qx - r e^x) dx
 *
 * the rates e^x do not depend on q, so one set of states serves an order that varies. `orderIn` gives the order
 * of each cell. If it is `current` it weighs the states as they are read; if `past`, each d_n as it enters them.
 */
export class ExponentialL1Memory implements Memory {
  lead = 0
  readonly past: Float64Array
  private readonly orderIn: (cell: number) => number
  private readonly isCurrent: boolean
  private readonly logStep: number
  /** The rates times h are exp(`lowest` + l `spacing`). */
  private readonly lowest: number
  private readonly spacing: number
  /** The quotient of two neighbouring rates. */
  private readonly rung: number
  private readonly decays: Float64Array
  private readonly gains: Float64Array
  /** For each column, the state of each rate, and then that of the rate 0. */
  private readonly states: Float64Array
  /** The order in use, and its weights: `first` `ratio`^l for rate l, `extra` more for the slowest, and `rest` for the rate 0. */
  private order = Number.NaN
  private first = 0
  private ratio = 0
  private extra = 0
  private rest = 0
  private cell = 0

  constructor(orderIn: (cell: number) => number, orderAt: 'current' | 'past', width: number, { steps, h }: TimeGrid) {
    const { values, slowCount, perOctave } = exponentialRates(1, steps / SLOWEST, ASKED_ACCURACY)
    // An even number of rates, since the loops take two at a time.
    const rates = values.subarray(slowCount - ((values.length - slowCount) % 2))
    this.orderIn = orderIn
    this.isCurrent = orderAt === 'current'
    this.logStep = Math.log(h)
    this.lowest = Math.log(rates[0])
    this.spacing = Math.LN2 / perOctave
    this.rung = Math.exp(this.spacing)
    this.decays = rates.map((rate) => Math.exp(-rate))
    this.gains = rates.map((rate) => -Math.expm1(-rate) / rate)
    this.states = new Float64Array((rates.length + 1) * width)
    this.past = new Float64Array(width)
  }

  push(differences: Float64Array): void {
    const { past } = this
    if (this.isCurrent) this.useOrder(this.orderIn(this.cell++))
    for (let column = 0; column < past.length; column++)
      past[column] = this.isCurrent
        ? this.weighStates(column, differences[column])
        : this.weighInput(column, differences[column])
    if (!this.isCurrent) this.useOrder(this.orderIn(this.cell++))
  }

  private useOrder(q: number): void {
    if (q === this.order) return
    const scale = Math.exp(-q * this.logStep)
    const growth = Math.expm1(q * this.spacing)
    this.order = q
    this.lead = scale * reciprocalGamma(2 - q)
    this.first = (scale * this.spacing * Math.sin(Math.PI * Math.min(q, 1 - q)) * Math.exp(q * this.lowest)) / Math.PI
    this.ratio = 1 + growth
    // The weights of the slower rates, and their shares in the interpolation, are geometric series.
    this.extra = this.first / (this.ratio * this.rung - 1)
    this.rest = (q === 0 ? 1 : this.first / growth) - this.extra
  }

  private weighStates(column: number, difference: number): number {
    const { decays, gains, states, ratio } = this
    const at = column * (decays.length + 1)
    const square = ratio * ratio
    let even = 0
    let odd = 0
    for (let l = decays.length - 2; l >= 0; l -= 2) {
      const low = decays[l] * (states[at + l] + gains[l] * difference)
      const high = decays[l + 1] * (states[at + l + 1] + gains[l + 1] * difference)
      states[at + l] = low
      states[at + l + 1] = high
      even = even * square + low
      odd = odd * square + high
    }
    states[at + decays.length] += difference
    return this.first * (even + ratio * odd) + this.extra * states[at] + this.rest * states[at + decays.length]
  }

  private weighInput(column: number, difference: number): number {
    const { decays, gains, states, ratio } = this
    const at = column * (decays.length + 1)
    states[at + decays.length] += this.rest * difference
    states[at] += gains[0] * this.extra * difference
    let sum = states[at + decays.length]
    for (let l = 0, input = this.first * difference; l < decays.length; l++, input *= ratio) {
      states[at + l] = decays[l] * (states[at + l] + gains[l] * input)
      sum += states[at + l]
    }
    return sum
  }
}
