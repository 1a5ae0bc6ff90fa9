import { type LinePoint, wolfeSearch } from './line-search.js'
import { addScaled, dot, maxNorm, norm, scale } from './vector.js'

/** Returns the value at x, and fills `gradient`. */
export type Objective = (x: Float64Array, gradient: Float64Array) => number

export interface LbfgsOptions {
  /** Past steps that shape the next one. */
  readonly memory?: number
  /** The largest entry of a gradient that counts as zero. */
  readonly gradientTolerance?: number
  /** Multiplies a vector, in place, by a positive definite guess at the inverse Hessian. It may change between steps. */
  readonly precondition?: (vector: Float64Array) => void
}

/** `stalled`: not even a step along the gradient lowers the value, as happens at the round-off floor. */
export type LbfgsOutcome = 'converged' | 'stalled' | 'not-finite'

/** A past step s, the change y of the gradient over it, and s . y. */
interface Pair {
  readonly s: Float64Array
  readonly y: Float64Array
  readonly curvature: number
}

/** Limited-memory BFGS (Liu and Nocedal 1989). The caller runs `iterate` until it gives an outcome or time is up. */
export class Lbfgs {
  /** The best point so far: the array that the constructor was given. */
  readonly x: Float64Array
  value: number
  iterations = 0
  evaluations = 1

  private readonly objective: Objective
  private readonly gradientTolerance: number
  private readonly precondition?: (vector: Float64Array) => void
  private readonly gradient: Float64Array
  private readonly direction: Float64Array
  private readonly trial: Float64Array
  private readonly trialGradient: Float64Array
  private readonly shares: Float64Array
  private readonly pairs: Pair[] = []
  private trialStep = 0

  constructor(
    objective: Objective,
    x: Float64Array,
    { memory = 20, gradientTolerance = 0, precondition }: LbfgsOptions = {},
  ) {
    this.objective = objective
    this.gradientTolerance = gradientTolerance
    this.precondition = precondition
    this.x = x
    this.gradient = new Float64Array(x.length)
    this.direction = new Float64Array(x.length)
    this.trial = new Float64Array(x.length)
    this.trialGradient = new Float64Array(x.length)
    this.shares = new Float64Array(memory)
    this.value = objective(x, this.gradient)
  }

  iterate(): LbfgsOutcome | undefined {
    const steepness = maxNorm(this.gradient)
    if (!Number.isFinite(this.value + steepness)) return 'not-finite'
    if (steepness <= this.gradientTolerance) return 'converged'
    this.iterations++
    this.chooseDirection()
    const origin = { step: 0, value: this.value, slope: dot(this.gradient, this.direction) }
    const point = origin.slope < 0 ? wolfeSearch((step) => this.tryStep(step), origin, 1) : origin
    if (point !== origin) this.accept(point)
    else if (this.pairs.length === 0) return 'stalled'
    else this.pairs.length = 0
    return undefined
  }

  /**
   * The two-loop recursion. With no past, it gives the unit vector down the gradient. A long memory makes it costly,
   * so each pass over the direction also takes the inner product that the next one needs.
   */
  private chooseDirection(): void {
    const { direction, pairs, shares } = this
    const last = pairs.at(-1)
    direction.set(this.gradient)
    for (let k = pairs.length - 1, product = last ? dot(last.s, direction) : 0; k >= 0; k--) {
      shares[k] = product / pairs[k].curvature
      product = addScaledThenDot(direction, -shares[k], pairs[k].y, pairs[Math.max(k - 1, 0)].s)
    }
    this.precondition?.(direction)
    scale(direction, last ? last.curvature / this.weightedSquare(last.y) : 1 / norm(direction))
    for (let k = 0, product = last ? dot(pairs[0].y, direction) : 0; k < pairs.length; k++) {
      const next = pairs[Math.min(k + 1, pairs.length - 1)]
      product = addScaledThenDot(direction, shares[k] - product / pairs[k].curvature, pairs[k].s, next.y)
    }
    scale(direction, -1)
  }

  private weightedSquare(y: Float64Array): number {
    this.trial.set(y)
    this.precondition?.(this.trial)
    return dot(y, this.trial)
  }

  private tryStep(step: number): LinePoint {
    this.evaluations++
    this.trialStep = step
    this.trial.set(this.x)
    addScaled(this.trial, step, this.direction)
    const value = this.objective(this.trial, this.trialGradient)
    return { step, value, slope: dot(this.trialGradient, this.direction) }
  }

  private accept({ step, value }: LinePoint): void {
    const { x, gradient, trial, trialGradient, pairs } = this
    if (step !== this.trialStep) this.tryStep(step)
    const oldest = pairs.length === this.shares.length ? pairs.shift() : undefined
    const { s, y } = oldest ?? { s: new Float64Array(x.length), y: new Float64Array(x.length) }
    for (let i = 0; i < x.length; i++) {
      s[i] = trial[i] - x[i]
      y[i] = trialGradient[i] - gradient[i]
    }
    const curvature = dot(s, y)
    if (curvature > 0) pairs.push({ s, y, curvature })
    x.set(trial)
    gradient.set(trialGradient)
    this.value = value
  }
}

/** y += factor x, and then y . z. Two sums are kept, so that neither waits for the other. */
function addScaledThenDot(y: Float64Array, factor: number, x: Float64Array, z: Float64Array): number {
  let even = 0
  let odd = 0
  let i = y.length % 2
  if (i === 1) {
    y[0] += factor * x[0]
    even = y[0] * z[0]
  }
  for (; i < y.length; i += 2) {
    const first = y[i] + factor * x[i]
    const second = y[i + 1] + factor * x[i + 1]
    y[i] = first
    y[i + 1] = second
    odd += first * z[i]
    even += second * z[i + 1]
  }
  return even + odd
}
