import { Direction } from './direction.js'
import { Estimate, modulusOf, type Parameters, type Point } from './estimate.js'
import type { Singularities } from './singularities.js'

/** The least distance, in √s, from the parabola to a singularity. */
const CLEARANCE = 0.4
const COARSE_STEP = 0.4
const HALVINGS = 6
/** A wave that turns by 4π in a step looks constant at that step and at its half, so their agreement proves nothing. */
const MOST_TURN = 3 * Math.PI

const coarse = new Estimate()
const fine = new Estimate()
const direction = new Direction()

/**
 * The inverse Laplace transform of s^-β (1 - z s^-α)^-γ for any γ, on a parabola √s = a + iu chosen for each z.
 * The singularities are branch points or multiple poles, for which `Parabola` has no correction. So `a` is moved
 * to where the integrand is smallest, and the step is halved until the sum stands still.
 */
export class BranchedContour {
  /** The step of the last rule, and the size of its nodes at which the integrand may turn too fast for it. */
  private step = 0.5
  private unresolved = 0.5

  constructor(
    private readonly parameters: Parameters,
    private readonly singularities: Singularities,
  ) {}

  /** Singularities with Re √s above `divide` stay outside the parabola. That needs a whole γ: cuts would cross it. */
  addTo(sum: Estimate, point: Point, divide: number): void {
    const { singularities } = this
    let left = 0
    let right = Infinity
    for (let sheet = singularities.firstSheet(point); sheet <= this.parameters.alpha; sheet += 2) {
      const abscissa = singularities.abscissa(point, sheet)
      if (abscissa > divide) {
        right = Math.min(right, abscissa)
        singularities.addTo(sum, point, sheet)
      } else left = Math.max(left, abscissa)
    }
    if (right - left < 2 * CLEARANCE || left > 25) sum.error = Infinity
    else this.addIntegral(sum, point, this.bestAbscissa(point, left + CLEARANCE, right - CLEARANCE))
  }

  /** The integral of the modulus is log-convex in a, so the first minimum is the one. */
  private bestAbscissa(point: Point, from: number, to: number): number {
    let best = from
    let least = Infinity
    for (let a = from; a <= Math.min(to, 26); a += 0.3) {
      coarse.clear()
      this.addNodes(coarse, point, a, COARSE_STEP, 0)
      // A wider berth needs fewer nodes, which is worth a little more rounding.
      if (coarse.error > 1.25 * least) break
      least = Math.min(least, coarse.error)
      best = a
    }
    return best
  }

  private addIntegral(sum: Estimate, point: Point, a: number): void {
    // Halving the step about squares the relative error, but only once the sharpest singularity is resolved.
    const allowance = Math.max(2, 1e5 * 8 ** -Math.abs(this.parameters.gamma))
    let step = COARSE_STEP / 2
    coarse.clear()
    this.addNodes(coarse, point, a, step, 0)
    for (let level = 0; level < HALVINGS; level++, step /= 2) {
      fine.clear()
      this.addNodes(fine, point, a, step, 0.5)
      const change = modulusOf(fine.re - coarse.re, fine.im - coarse.im)
      fine.addProduct(coarse, 1, 0, 0)
      coarse.clear()
      coarse.addProduct(fine, 0.5, 0, 0)
      if (change <= allowance * coarse.error && this.unresolved <= coarse.error && coarse.error > 1e-310) {
        sum.addProduct(coarse, 1, 0, 0)
        return
      }
    }
    sum.error = Infinity
  }

  /** The trapezoidal rule on u = (k + offset) step. */
  private addNodes(sum: Estimate, point: Point, a: number, step: number, offset: number): void {
    const { alpha, beta, gamma } = this.parameters
    this.step = step
    this.unresolved = 0
    const peak = Math.max(0, -beta, alpha * gamma - beta)
    // Past this no peak or singularity can lift the integrand again.
    const quiet = Math.min(Math.max(point.radius, -beta) + 10, 40 + 4 * Math.abs(gamma) + 3 * peak)
    for (let k = offset; k * step < 40; k++) {
      const u = k * step
      const weight = (k === 0 ? step / 2 : step) / Math.PI
      const before = sum.error
      this.addNode(sum, point, a, u, point.y === 0 ? 2 * weight : weight)
      if (point.y === 0) sum.im = sum.slopeIm = 0
      else this.addNode(sum, point, a, -u, weight)
      if (u * u > quiet && !(sum.error > before)) return
    }
    sum.error = Infinity
  }

  private addNode(sum: Estimate, point: Point, a: number, u: number, weight: number): void {
    const { alpha, beta, gamma } = this.parameters
    const square = a * a + u * u
    const log = Math.log(square)
    const angle = Math.atan(u / a)
    // v = z s^-α, and the base is 1 - v.
    const length = point.modulus * Math.exp(-alpha * log)
    direction.turnTo(Math.PI * point.turn - 2 * alpha * angle)
    const vRe = length * direction.cos
    const vIm = length * direction.sin
    const base = modulusOf(1 - vRe, vIm)
    const logBase = Math.log(base)
    const argBase = Math.atan2(-vIm, 1 - vRe)
    const size = weight * Math.exp(a * a - u * u + (0.5 - beta) * log - gamma * logBase)
    direction.turnTo(2 * a * u + (1 - 2 * beta) * angle - gamma * argBase)
    const re = size * direction.cos
    const im = size * direction.sin
    const rateRe = (gamma * (vRe - length * length)) / base / base
    const rateIm = (gamma * vIm) / base / base
    const exponent =
      square +
      Math.abs(1 - 2 * beta) * (Math.abs(log) / 2 + Math.abs(angle)) +
      Math.abs(gamma) * (Math.abs(logBase) + Math.abs(argBase) + (2 * length) / base)
    const error = Number.EPSILON * (1.5 + exponent / 4) * size
    const turnRate =
      (2 * square + Math.abs(1 - 2 * beta) + (2 * alpha * Math.abs(gamma) * length) / base) / Math.sqrt(square)
    if (turnRate * this.step > MOST_TURN) this.unresolved += size
    sum.add(re, im, re * rateRe - im * rateIm, re * rateIm + im * rateRe, error)
  }
}
