import { gammaSign, logGamma } from '../gamma.js'
import { cosPi, sinPi } from '../half-turns.js'
import { type Estimate, modulusOf, type Parameters, type Point } from './estimate.js'

const MOST_TERMS = 120

/**
 * The singularities s = R exp(iπθ), -1 < θ ≤ 1, of the Laplace transform s^(αγ-β)/(s^α - z)^γ. Each is named by its
 * `sheet` αθ = arg z/π + 2j. A loop round one gives α^-γ s^(γ-β) e^s Σ c_k s^-k/Γ(γ - k), where
 * Σ c_k v^k = (1 + v)^(αγ-β) (αv/((1 + v)^α - 1))^γ. For a whole γ that is the residue; otherwise it is asymptotic.
 */
export class Singularities {
  /** The Taylor coefficients of ((1 + v)^α - 1)/(αv), of its power -γ, and of (1 + v)^(αγ-β). */
  private readonly base = [1]
  private readonly power = [1]
  private readonly binomials = [1]
  /** c_k |Γ(γ)|/Γ(γ - k), and the same with no cancellation in c_k. */
  private readonly values: number[]
  private readonly bounds = [1]
  private reciprocal: number
  /** log |α^γ Γ(γ)|. */
  private readonly logDivisor: number

  constructor(private readonly parameters: Parameters) {
    const { alpha, gamma } = parameters
    this.reciprocal = gammaSign(gamma)
    this.values = [this.reciprocal]
    this.logDivisor = gamma * Math.log(alpha) + logGamma(gamma)
  }

  /** The lowest sheet. The others follow in steps of 2, up to α. */
  firstSheet({ turn }: Point): number {
    const { alpha } = this.parameters
    const sheet = turn - 2 * Math.floor((turn + alpha) / 2)
    return sheet > -alpha ? sheet : sheet + 2
  }

  /** cos πθ, with its digits where it is close to zero. */
  private cosine(sheet: number): number {
    const { alpha } = this.parameters
    return sinPi((alpha / 2 - Math.abs(sheet)) / alpha)
  }

  /** Re √s. */
  abscissa(point: Point, sheet: number): number {
    return Math.sqrt(Math.min(point.radius, 1e300)) * this.cosine(sheet / 2)
  }

  /** log |α^-γ s^(γ-β) e^s/Γ(γ)|. */
  logSize(point: Point, sheet: number, radius = point.radius): number {
    const { beta, gamma } = this.parameters
    return Math.min(radius, 1e300) * this.cosine(sheet) + (gamma - beta) * point.logRadius - this.logDivisor
  }

  /** Adds the loop round one singularity, times re + i im. */
  addTo(sum: Estimate, point: Point, sheet: number, re = 1, im = 0): void {
    const { alpha, beta, gamma } = this.parameters
    const radius = Math.min(alpha === 2 ? Math.sqrt(point.modulus) : point.modulus ** (1 / alpha), 1e300)
    const logSize = this.logSize(point, sheet, radius) - sum.logScale
    const size = Math.exp(logSize)
    // The first term may underflow where later ones would not.
    if (size < 1e-310 && gamma !== 1)
      sum.error += Math.exp(
        logSize + Math.abs(gamma) * Math.log1p((Math.abs(gamma) * (1 + alpha) + Math.abs(beta)) / radius),
      )
    if (size === 0) return
    const cos = this.cosine(sheet)
    const sin = sinPi(sheet / alpha)
    const turn = ((gamma - beta) * sheet) / alpha
    const waveRe = Math.cos(radius * sin)
    const waveIm = Math.sin(radius * sin)
    const turnCos = cosPi(turn)
    const turnSin = sinPi(turn)
    const turnedRe = re * turnCos - im * turnSin
    const turnedIm = re * turnSin + im * turnCos
    let termRe = waveRe * turnedRe - waveIm * turnedIm
    let termIm = waveRe * turnedIm + waveIm * turnedRe
    let termSize = modulusOf(re, im)
    const logarithms = Math.abs(gamma - beta) * (Math.abs(point.logRadius) + 1) + Math.abs(this.logDivisor)
    const rounding = Number.EPSILON * (2 + logarithms / 2)
    const { values, bounds } = this
    const isResidue = Number.isInteger(gamma)
    let mass = 0
    for (let k = 0; !isResidue || k < gamma; k++) {
      if (!isResidue) {
        // Two neighbours stand for the remainder, as one coefficient may be small by accident.
        this.reach(k + 3)
        const rest = termSize * (bounds[k] + bounds[k + 1] / radius)
        const isGrowing = bounds[k + 2] + bounds[k + 3] / radius > radius * (radius * bounds[k] + bounds[k + 1])
        const isDone = isGrowing ? k > Math.abs(gamma) + 2 : rest <= 1e-17 * mass
        if (isDone || k === MOST_TERMS) {
          sum.error += 4 * rest * size
          return
        }
      }
      this.reach(k)
      const partRe = values[k] * termRe * size
      const partIm = values[k] * termIm * size
      const rateRe = (radius * cos + gamma - beta - k) / alpha
      const rateIm = (radius * sin) / alpha
      const error = (rounding + k * Number.EPSILON) * bounds[k] * termSize * size
      sum.add(partRe, partIm, partRe * rateRe - partIm * rateIm, partRe * rateIm + partIm * rateRe, error)
      mass += bounds[k] * termSize
      const nextRe = (termRe * cos + termIm * sin) / radius
      termIm = (termIm * cos - termRe * sin) / radius
      termRe = nextRe
      termSize /= radius
    }
  }

  private reach(last: number): void {
    const { alpha, beta, gamma } = this.parameters
    const { base, power, binomials } = this
    for (let k = this.values.length; k <= last; k++) {
      base.push((base[k - 1] * (alpha - k)) / (k + 1))
      binomials.push((binomials[k - 1] * (alpha * gamma - beta - k + 1)) / k)
      let next = 0
      for (let j = 1; j <= k; j++) next += ((1 - gamma) * j - k) * base[j] * power[k - j]
      power.push(next / k)
      let value = 0
      let bound = 0
      for (let j = 0; j <= k; j++) {
        value += power[j] * binomials[k - j]
        bound += Math.abs(power[j] * binomials[k - j])
      }
      this.reciprocal *= gamma - k
      this.values.push(value * this.reciprocal)
      this.bounds.push(bound * Math.abs(this.reciprocal))
    }
  }
}
