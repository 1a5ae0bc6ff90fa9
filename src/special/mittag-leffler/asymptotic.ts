import { gammaSign } from '../gamma.js'
import { cosPi, sinPi } from '../half-turns.js'
import { Coefficients } from './coefficients.js'
import { Estimate, modulusOf, type Parameters, type Point } from './estimate.js'
import type { Singularities } from './singularities.js'

const MOST_TERMS = 20_000
/** Both parts are scaled down to this logarithm, so that an overflow still has the right sign. */
const LARGEST_LOG = 300

const part = new Estimate()
const halfScaled = new Estimate()

/**
 * The expansion for large R: a loop round each singularity, and for the loop round the origin the algebraic series
 * (-z)^-γ Σ (γ)_k z^-k/(k! Γ(β - α(γ + k))) (Paris 2010). Its smallest term, about e^-R, is its error.
 */
export class AsymptoticSeries {
  private readonly coefficients: Coefficients

  constructor(
    private readonly parameters: Parameters,
    private readonly singularities: Singularities,
  ) {
    this.coefficients = new Coefficients(parameters.beta, parameters.gamma, -parameters.alpha, parameters.gamma)
  }

  addTo(sum: Estimate, point: Point): void {
    const { singularities } = this
    const { alpha, gamma } = this.parameters
    const first = singularities.firstSheet(point)
    if (gamma < 0) sum.logScale = Math.min(1410, Math.max(0, -gamma * alpha * point.logRadius - LARGEST_LOG))
    for (let sheet = first; sheet <= alpha; sheet += 2)
      sum.logScale = Math.max(sum.logScale, singularities.logSize(point, sheet) - LARGEST_LOG)
    if (sum.logScale > 1e4) this.addOverflow(sum, point)
    else {
      for (let sheet = first; sheet <= alpha; sheet += 2) singularities.addTo(sum, point, sheet)
      this.addAlgebraic(sum, point)
    }
  }

  /** Far past overflow only the direction of the largest exponential is left to find. */
  private addOverflow(sum: Estimate, point: Point): void {
    const { alpha, beta, gamma } = this.parameters
    const angle = point.turn / alpha
    const phase = Math.min(point.radius, 1e300) * sinPi(angle) + Math.PI * (gamma - beta) * angle
    const sign = gammaSign(gamma)
    sum.add(sign * Math.cos(phase), sign * Math.sin(phase), 0, 0, 0)
  }

  /** Adds the first `count` terms of the algebraic series; with no count, all that help, and the error of the rest. */
  addAlgebraic(sum: Estimate, point: Point, count?: number): void {
    const { gamma } = this.parameters
    // The factor |z|^-γ goes in by halves: alone it may leave the range of doubles where the product does not.
    const root = gamma === 1 ? 1 / Math.sqrt(point.modulus) : point.modulus ** (-gamma / 2)
    const scale = Math.min(root, Number.MAX_VALUE) * Math.exp(-sum.logScale / 2)
    const others = modulusOf(sum.re, sum.im)
    part.clear()
    this.sumTerms(point, others === 0 ? 0 : others / scale / scale, count)
    halfScaled.clear()
    halfScaled.addProduct(part, scale, 0, -gamma)
    const turn = gamma * (point.turn > 0 ? 1 - point.turn : -1 - point.turn)
    sum.addProduct(halfScaled, turn === 0 ? scale : scale * cosPi(turn), turn === 0 ? 0 : scale * sinPi(turn), 0)
  }

  private sumTerms({ x, y, modulus, radius }: Point, others: number, count: number | undefined): void {
    const { coefficients } = this
    const { values, bounds } = coefficients
    const { alpha, gamma } = this.parameters
    const shrink = 1 / modulus
    const inverseRe = x * shrink * shrink
    const inverseIm = -y * shrink * shrink
    let re = 1
    let im = 0
    let size = 1
    for (let k = 0; k < (count ?? MOST_TERMS); k++) {
      if (k + 1 >= values.length) coefficients.reach(k + 1)
      const c = values[k]
      const argument = coefficients.argumentAt(k)
      if (c === 0 && argument < 0.5 && Number.isInteger(alpha)) return
      if (size < 1e-300) part.error += bounds[k] * Number.MIN_VALUE
      if (count === undefined) {
        const term = bounds[k] * size
        const next = bounds[k + 1] * shrink
        const isSmall = term <= 1e-17 * (others + Math.abs(part.re) + Math.abs(part.im))
        if (isSmall && argument < radius && (term === 0 || next < bounds[k])) {
          part.error += term === 0 ? 0 : term * Math.min(1e3, 1 / (1 - next / bounds[k]))
          return
        }
        if (argument < -radius && next >= bounds[k]) {
          part.error += term * (3 + Math.sqrt(radius + Math.abs(gamma)) / alpha) * (k === 0 ? 1e3 : 1)
          return
        }
      }
      const error = Number.EPSILON * (2 + k / 4) * Math.abs(c) + coefficients.lost(k)
      part.add(c * re, c * im, -k * c * re, -k * c * im, error * size)
      const turned = re * inverseRe - im * inverseIm
      im = re * inverseIm + im * inverseRe
      re = turned
      size *= shrink
    }
    if (count === undefined) part.error = Infinity
  }
}
