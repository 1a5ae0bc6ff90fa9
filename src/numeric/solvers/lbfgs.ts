import { addScaled, dot, maxNorm, norm, scale } from '../vector.js'
import { type LinePoint, wolfeSearch } from './line-search.js'
import { type VectorPool, vectorPool } from './vector-pool.js'

/** Returns the value at x, and fills `gradient`. */
export type Objective = (x: Float64Array, gradient: Float64Array) => number

export interface LbfgsOptions {
  /** Past steps that shape the next one. */
  readonly memory?: number
  /** The largest entry of a gradient that counts as zero. */
  readonly gradientTolerance?: number
  /** Multiplies a vector, in place, by a positive definite guess at the inverse Hessian. It may change between steps. */
  readonly precondition?: (vector: Float64Array) => void
  readonly backend?: 'js' | 'wasm'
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
  private readonly pool: VectorPool
  /** Oldest first. Together with the unused ones they are always `memory` many. */
  private readonly pairs: Pair[] = []
  private readonly unused: Pair[]
  private trialStep = 0

  constructor(
    objective: Objective,
    x: Float64Array,
    { memory = 20, gradientTolerance = 0, precondition, backend = 'js' }: LbfgsOptions = {},
  ) {
    this.objective = objective
    this.gradientTolerance = gradientTolerance
    this.precondition = precondition
    this.x = x
    this.gradient = new Float64Array(x.length)
    this.pool = vectorPool(x.length, 2 * memory + 1, backend)
    this.unused = Array.from({ length: memory }, () => ({ s: this.pool.take(), y: this.pool.take(), curvature: 0 }))
    this.direction = this.pool.take()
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
    else this.unused.push(...this.pairs.splice(0))
    return undefined
  }

  /**
   * The two-loop recursion. With no past, it gives the unit vector down the gradient. A long memory makes it costly,
   * so each pass over the direction also takes the inner product that the next one needs.
   */
  private chooseDirection(): void {
    const { direction, pairs, shares, pool } = this
    const last = pairs.at(-1)
    direction.set(this.gradient)
    for (let k = pairs.length - 1, product = last ? dot(last.s, direction) : 0; k >= 0; k--) {
      shares[k] = product / pairs[k].curvature
      product = pool.addScaledThenDot(direction, -shares[k], pairs[k].y, pairs[Math.max(k - 1, 0)].s)
    }
    this.precondition?.(direction)
    scale(direction, last ? last.curvature / this.weightedSquare(last.y) : 1 / norm(direction))
    for (let k = 0, product = last ? dot(pairs[0].y, direction) : 0; k < pairs.length; k++) {
      const next = pairs[Math.min(k + 1, pairs.length - 1)]
      product = pool.addScaledThenDot(direction, shares[k] - product / pairs[k].curvature, pairs[k].s, next.y)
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
    const { s, y } = this.unused.pop() ?? pairs.splice(0, 1)[0]
    for (let i = 0; i < x.length; i++) {
      s[i] = trial[i] - x[i]
      y[i] = trialGradient[i] - gradient[i]
    }
    const curvature = dot(s, y)
    const list = curvature > 0 ? pairs : this.unused
    list.push({ s, y, curvature })
    x.set(trial)
    gradient.set(trialGradient)
    this.value = value
  }
}
