import { Direction } from './direction.js'
import { Estimate, modulusOf, type Point } from './estimate.js'
import type { Singularities } from './singularities.js'

/** Each node is Re s^α, Im s^α, the two parts of its weight, and the weight's rounding error. */
const STRIDE = 5
const MOST_NODES = 2000
/** The rounding error grows as exp(a²), and the number of nodes as 1/a. */
export const WIDE = 1.5
export const NARROW = 0.8

const half = new Estimate()
const direction = new Direction()
const wideLogarithms: number[][] = []

/** Where log |s| and arg √s at the nodes are kept. The wide parabola serves most parameters, which share these. */
function logarithmsOn(abscissa: number, frequency: number): number[] {
  if (abscissa !== WIDE) return []
  wideLogarithms[frequency] ??= []
  return wideLogarithms[frequency]
}

/**
 * The inverse Laplace transform of s^(α-β)/(s^α - z), by the midpoint rule on the parabola √s = a + iu (Weideman and
 * Trefethen 2007; Garrappa 2015). Garrappa moves the parabola away from the poles. Here it stays, and each pole's
 * share of the rule's error is added in closed form, so that the nodes depend on the parameters alone.
 */
export class Parabola {
  private readonly nodes: number[] = []
  /** a, the square root of the vertex. */
  private readonly abscissa: number
  /** 2π over the step. */
  private readonly frequency: number
  /** The step is chosen by a bound on the line Re √s = `margin`. Poles to its left are within that bound. */
  private readonly margin: number

  /** For a large β the parabola goes through the saddle point. */
  constructor(
    private readonly alpha: number,
    beta: number,
    leastAbscissa: number,
  ) {
    const a = Math.sqrt(Math.max(leastAbscissa ** 2, beta - 0.5 - Math.min(alpha, 2) / 2))
    // The branch point w^-q at the origin costs exp(-x) (e x/q)^q, where x = a · frequency.
    const q = Math.max(2 * beta - 1, 0)
    const digits = 36.5 - Math.min(a * a, 2)
    let x = digits + 3 * q
    for (let round = 0; round < 2 && q > 0; round++) x = digits + q + q * Math.log(x / q)
    this.abscissa = a
    this.frequency = Math.ceil(Math.max(x / a, 18 + (beta < alpha + 1 ? 4 * a : 0)))
    this.margin = q / this.frequency
    this.placeNodes(2 * (alpha - beta) + 1)
  }

  /** The weight at w = √s is (step/π) e^s w^`power`. */
  private placeNodes(power: number): void {
    const { alpha, abscissa: a, nodes } = this
    const step = (2 * Math.PI) / this.frequency
    const logs = logarithmsOn(a, this.frequency)
    let peak = 0
    for (let k = 0; k < MOST_NODES; k++) {
      const u = (k + 0.5) * step
      const square = a * a + u * u
      if (2 * k === logs.length) logs.push(Math.log(square), Math.atan(u / a))
      const log = logs[2 * k]
      const angle = logs[2 * k + 1]
      const size = (step / Math.PI) * Math.exp(a * a - u * u + (power / 2) * log)
      peak = Math.max(peak, size)
      if (!(size > 3e-17 * peak) && 2 * square > power) break
      const length = Math.exp(alpha * log)
      const rounding = Number.EPSILON * (1 + (square + Math.abs(power) * (Math.abs(log) / 2 + angle)) / 4)
      direction.turnTo(2 * alpha * angle)
      nodes.push(length * direction.cos, length * direction.sin)
      direction.turnTo(2 * a * u + power * angle)
      nodes.push(size * direction.cos, size * direction.sin, size * rounding)
    }
    if (!(peak > 1e-290 && peak < 1e290 && nodes.length < MOST_NODES * STRIDE)) nodes.push(0, 0, 0, 0, Infinity)
  }

  /** Adds the rule's sum. The lower half of the parabola at z is the conjugate of the upper half at conj z. */
  addRule(sum: Estimate, { x, y, modulus }: Point): void {
    this.sumUpperHalf(x, y, modulus)
    sum.add(half.re, half.im, half.slopeRe, half.slopeIm, half.error)
    if (y !== 0) this.sumUpperHalf(x, -y, modulus)
    sum.add(half.re, -half.im, half.slopeRe, -half.slopeIm, half.error)
  }

  private sumUpperHalf(x: number, y: number, modulus: number): void {
    const { nodes } = this
    let re = 0
    let im = 0
    let slopeRe = 0
    let slopeIm = 0
    let error = 0
    for (let k = 0; k < nodes.length; k += STRIDE) {
      const gapRe = nodes[k] - x
      const gapIm = nodes[k + 1] - y
      const shrink = 1 / (gapRe * gapRe + gapIm * gapIm)
      const termRe = (nodes[k + 2] * gapRe + nodes[k + 3] * gapIm) * shrink
      const termIm = (nodes[k + 3] * gapRe - nodes[k + 2] * gapIm) * shrink
      re += termRe
      im += termIm
      slopeRe += (termRe * gapRe + termIm * gapIm) * shrink
      slopeIm += (termIm * gapRe - termRe * gapIm) * shrink
      error += nodes[k + 4] * (Math.abs(gapRe) + Math.abs(gapIm) + modulus / 4) * shrink
    }
    half.clear()
    half.add(re, im, slopeRe * x - slopeIm * y, slopeRe * y + slopeIm * x, modulus < 1e100 ? error : Infinity)
  }

  /** Adds each residue over 1 + exp(frequency (a - √s)): all of it far to the right of the parabola, none far left. */
  addPoles(sum: Estimate, point: Point, poles: Singularities): void {
    const { alpha, frequency } = this
    for (let sheet = poles.firstSheet(point); sheet <= alpha; sheet += 2) {
      const abscissa = poles.abscissa(point, sheet)
      if (abscissa <= this.margin) continue
      const size = Math.exp(frequency * (this.abscissa - abscissa))
      const phase = size < 1e-18 ? 0 : frequency * Math.sqrt(point.radius) * Math.sin((Math.PI * sheet) / (2 * alpha))
      const re = 1 + size * Math.cos(phase)
      const im = size * Math.sin(phase)
      const distance = modulusOf(re, im)
      const before = sum.error
      poles.addTo(sum, point, sheet, re / distance / distance, im / distance / distance)
      sum.error += ((sum.error - before) * frequency * Math.sqrt(point.radius) * size) / distance / 4
    }
  }
}
