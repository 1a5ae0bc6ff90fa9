import { Coefficients } from './coefficients.js'
import type { Estimate, Parameters, Point } from './estimate.js'

const MOST_TERMS = 20_000
/** 1/Γ is below 1e-330 from here on. */
const UNDERFLOW_BETA = 182

/** The defining series. It serves while R is small, and wherever its terms do not cancel. */
export class PowerSeries {
  private readonly coefficients: Coefficients

  constructor(private readonly parameters: Parameters) {
    this.coefficients = new Coefficients(parameters.beta, parameters.gamma, parameters.alpha, 0)
  }

  addTo(sum: Estimate, { x, y, modulus }: Point): void {
    const { coefficients, parameters } = this
    const { values, bounds } = coefficients
    if (parameters.beta > UNDERFLOW_BETA && decayAfter(parameters, 0, modulus) < 0.999) return
    let re = 1
    let im = 0
    let size = 1
    let mass = 0
    for (let k = 0; k < MOST_TERMS && size < Infinity; k++) {
      if (k + 1 >= values.length) coefficients.reach(k + 1)
      const c = values[k]
      const term = Math.abs(c) * size
      sum.add(
        c * re,
        c * im,
        k * c * re,
        k * c * im,
        Number.EPSILON * (1.5 + k / 8) * term + coefficients.lost(k) * size,
      )
      mass += term
      size *= modulus
      const next = bounds[k + 1] * size
      const room = 1e-17 * mass
      if (bounds[k + 1] === 0 || (next <= room && next <= room * (1 - decayAfter(parameters, k + 1, modulus)))) return
      const turned = re * x - im * y
      im = re * y + im * x
      re = turned
    }
    sum.error = Infinity
  }
}

/** A bound on the ratio of each term to the one before, past the term k. It rests on ψ(x) > log(x - 1/2). */
export function decayAfter({ alpha, beta, gamma }: Parameters, k: number, modulus: number): number {
  const argument = alpha * k + beta
  const growth = Math.max(1, Math.abs(gamma + k) / (k + 1))
  return growth * (argument > 1.5 ? Math.exp(Math.log(modulus) - alpha * Math.log(argument - 0.5)) : modulus)
}
