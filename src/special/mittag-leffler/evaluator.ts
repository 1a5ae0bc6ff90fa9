import { AsymptoticSeries } from './asymptotic.js'
import { BranchedContour } from './branched.js'
import { Estimate, type Parameters, Point } from './estimate.js'
import { LongSeries } from './long-series.js'
import { NARROW, Parabola, WIDE } from './parabola.js'
import { PowerSeries } from './series.js'
import { Singularities } from './singularities.js'
import { addSmallOrder } from './small-order.js'

/** The largest estimated error that is accepted, relative to the value times its condition number. */
export const TOLERANCE = 5e-14
/** Where long numbers would take too long, an estimate up to this is still given. Past it the value is NaN. */
const LAST_TOLERANCE = 1e-12
/** Past this order R is so small that the power series is the only method needed. */
const LARGEST_CONTOUR_ORDER = 200
const MOST_PEELED = 64

type Method = 'series' | 'asymptotic' | 'contour' | 'second contour' | 'small order'

// Every method is tried before long numbers are, the likeliest first.
const SMALL: readonly Method[] = ['series', 'contour', 'second contour', 'asymptotic', 'small order']
const MIDDLE: readonly Method[] = ['contour', 'second contour', 'series', 'asymptotic', 'small order']
const LARGE: readonly Method[] = ['asymptotic', 'contour', 'second contour', 'series', 'small order']
const SERIES_ONLY: readonly Method[] = ['series']

const point = new Point()
const sum = new Estimate()
const remainder = new Estimate()

/**
 * E^γ_{α,β} for one set of parameters. Each method estimates its own error, and the first that
 * meets the tolerance gives the value. What they keep depends only on the parameters, and never changes a result.
 */
export class Evaluator implements Parameters {
  /** The value found by the last `evaluate`. */
  re = Number.NaN
  im = Number.NaN
  private readonly singularities: Singularities
  private series?: PowerSeries
  private asymptotic?: AsymptoticSeries
  private branched?: BranchedContour
  private longSeries?: LongSeries
  private parabola?: Parabola
  /** By the number of algebraic terms taken out. */
  private peeled?: Parabola[]

  constructor(
    readonly alpha: number,
    readonly beta: number,
    readonly gamma: number,
  ) {
    this.singularities = new Singularities(this)
  }

  evaluate(x: number, y: number): void {
    const { alpha, beta, gamma } = this
    this.re = this.im = Number.NaN
    if (!(alpha > 0 && Number.isFinite(alpha + beta + gamma))) return
    if (!Number.isFinite(x) || !Number.isFinite(y)) {
      if (y === 0) this.takeLimit(x)
      return
    }
    point.moveTo(x, y, alpha)
    const methods = this.methodsInOrder()
    let least = LAST_TOLERANCE
    for (let k = 0; k < methods.length && least > TOLERANCE; k++) {
      sum.clear()
      this.apply(methods[k])
      const doubt = sum.doubt()
      if (doubt >= least) continue
      least = doubt
      this.re = unscaled(sum.re)
      this.im = y === 0 ? 0 : unscaled(sum.im)
    }
    if (least <= TOLERANCE) return
    this.longSeries ??= new LongSeries(this)
    Object.assign(this, this.longSeries.valueAt(point))
  }

  /** The value at an infinite x, where it does not oscillate. */
  private takeLimit(x: number): void {
    if (this.gamma <= 0) return
    if (x > 0) this.re = x
    else if (x < 0 && (this.alpha < 2 || (this.alpha === 2 && this.beta > this.gamma))) this.re = 0
    this.im = 0
  }

  private methodsInOrder(): readonly Method[] {
    const { alpha, beta, gamma } = this
    const { modulus, radius } = point
    if (alpha > LARGEST_CONTOUR_ORDER || modulus === 0 || (gamma <= 0 && Number.isInteger(gamma))) return SERIES_ONLY
    if (modulus < 0.25 || (alpha > 0.5 && radius < 0.5 * alpha * alpha + beta / 2)) return SMALL
    const isClosedForm = Number.isInteger(alpha) && Number.isInteger(beta) && Number.isInteger(gamma)
    // Close to the limit of its reach the asymptotic series is long, and dearer than the fixed parabola.
    const isLarge = gamma === 1 ? radius > 60 && modulus > 12 : radius > 40 && modulus > 1.5
    return isClosedForm || isLarge || radius > 1e100 ? LARGE : MIDDLE
  }

  private apply(method: Method): void {
    if (method === 'series') {
      this.series ??= new PowerSeries(this)
      this.series.addTo(sum, point)
    } else if (method === 'asymptotic') {
      if (point.radius > 1) this.asymptoticSeries().addTo(sum, point)
      else sum.error = Infinity
    } else if (method === 'small order') addSmallOrder(sum, this, point)
    else if (this.gamma !== 1) this.applyBranched(method === 'contour')
    else if (method === 'contour') {
      this.parabola ??= new Parabola(this.alpha, this.beta, WIDE)
      this.parabola.addRule(sum, point)
      this.parabola.addPoles(sum, point, this.singularities)
    } else this.applyPeeled()
  }

  private asymptoticSeries(): AsymptoticSeries {
    this.asymptotic ??= new AsymptoticSeries(this, this.singularities)
    return this.asymptotic
  }

  private applyBranched(isFirst: boolean): void {
    this.branched ??= new BranchedContour(this, this.singularities)
    if (isFirst) this.branched.addTo(sum, point, Infinity)
    else if (Number.isInteger(this.gamma)) this.branched.addTo(sum, point, 1.5)
    else sum.error = Infinity
  }

  /**
   * E_{α,β}(z) = (m terms of the algebraic series) + z^-m E_{α,β-mα}(z). The integral for the remainder is as small as
   * the next term, and so is its rounding error. This keeps the digits where the leading terms nearly vanish.
   */
  private applyPeeled(): void {
    const { alpha, beta } = this
    const useful = point.radius > 1 ? Math.floor((Math.min(point.radius, 60) + beta) / alpha) : 0
    const count = Math.max(0, Math.min(useful, MOST_PEELED))
    this.peeled ??= []
    this.peeled[count] ??= new Parabola(alpha, beta - count * alpha, NARROW)
    remainder.clear()
    this.peeled[count].addRule(remainder, point)
    const size = point.modulus ** -count
    const angle = -count * Math.PI * point.turn
    sum.addProduct(remainder, size * Math.cos(angle), size * Math.sin(angle), -count)
    if (size < 1e-300) sum.error = Infinity
    this.peeled[count].addPoles(sum, point, this.singularities)
    this.asymptoticSeries().addAlgebraic(sum, point, count)
  }
}

function unscaled(part: number): number {
  if (sum.logScale === 0 || part === 0) return part
  const root = Math.exp(sum.logScale / 2)
  return part * root * root
}
