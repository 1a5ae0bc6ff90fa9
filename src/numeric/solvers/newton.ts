import { addScaled, maxNorm, norm } from '../vector.js'

/** F(x) = 0, or the least squares of F where there are more equations than unknowns. */
export interface NewtonSystem {
  readonly unknowns: number
  /** As many as the unknowns, if left out. */
  readonly equations?: number
  residual(x: Float64Array, residual: Float64Array): void
  /** Forms and factors the Jacobian J at x, where `residual` was called last. False if J is singular or not finite. */
  linearize(x: Float64Array): boolean
  /** Overwrites the first `unknowns` entries of b, which has `equations` entries, with J^-1 b. */
  solve(b: Float64Array): void
}

export interface NewtonOptions {
  /** The last correction, relative to the size of x. */
  readonly tolerance?: number
  readonly maxIterations?: number
  /**
   * A typical size of each unknown, read anew at each call. Unknown i is then measured against the larger of abs(x_i)
   * and `scales[i]`. Without it, all are measured against the largest.
   */
  readonly scales?: Float64Array
  /** A Jacobian is kept while each correction is at most this part of the one before. */
  readonly keepBelow?: number
}

/** `singular`: at the first guess. A Jacobian that turns singular on the way is `no-convergence`. */
export type NewtonOutcome = 'converged' | 'singular' | 'no-convergence' | 'not-finite'

const LEAST_DAMPING = 2 ** -30
/** A residual is round-off if moving x by this part of its size changes the residual by as much. Both are tuned. */
const ROUNDING = 2 ** -46
const NOISE = 2 ** -30
const SMALL_STEP = 1e-6

/**
 * Damped Newton and Gauss-Newton iteration. A square system accepts a step that shrinks the next correction, a test
 * that no scaling of the equations affects (Deuflhard 2004, chapter 3); least squares accept one that shrinks the
 * residual. `solve` allocates nothing.
 */
export class Newton {
  /** Steps and Jacobians of the last call. */
  iterations = 0
  linearizations = 0
  /** F at the last point that was accepted. A last correction within the tolerance may follow it. */
  readonly residual: Float64Array

  private readonly system: NewtonSystem
  private readonly tolerance: number
  private readonly maxIterations: number
  private readonly keepBelow: number
  private readonly scales: Float64Array | undefined
  private readonly step: Float64Array
  private readonly nextStep: Float64Array
  private readonly trial: Float64Array
  private readonly trialResidual: Float64Array
  private readonly sizes: Float64Array
  private factored = false
  /** Whether `step` is ready, made with the Jacobian of an earlier point. */
  private keeping = false
  private lastLength = 0
  /** How far the last full Gauss-Newton step moved the residual. */
  private lastChange = 0
  private firstSize = 0
  private firstResidual = 0

  constructor(system: NewtonSystem, options: NewtonOptions = {}) {
    const { unknowns, equations = unknowns } = system
    this.system = system
    this.tolerance = options.tolerance ?? 1e-14
    this.maxIterations = options.maxIterations ?? 50
    this.keepBelow = options.keepBelow ?? 1e-3
    this.scales = options.scales
    this.residual = new Float64Array(equations)
    this.step = new Float64Array(equations)
    this.nextStep = new Float64Array(equations)
    this.trialResidual = new Float64Array(equations)
    this.trial = new Float64Array(unknowns)
    this.sizes = new Float64Array(unknowns)
  }

  /** Improves the guess x in place. With `keepJacobian`, it starts with the factors that the last call left. */
  solve(x: Float64Array, keepJacobian = false): NewtonOutcome {
    let outcome = this.start(x, keepJacobian)
    while (outcome === undefined) outcome = this.iterate(x)
    return outcome
  }

  /** `solve` in pieces, for a caller who reports progress: `start`, then `iterate`, until one gives an outcome. */
  start(x: Float64Array, keepJacobian = false): NewtonOutcome | undefined {
    this.iterations = 0
    this.linearizations = 0
    this.lastLength = this.lastChange = Number.POSITIVE_INFINITY
    this.system.residual(x, this.residual)
    this.firstSize = maxNorm(x)
    this.firstResidual = maxNorm(this.residual)
    if (!Number.isFinite(this.firstResidual)) return 'not-finite'
    this.keeping = keepJacobian && this.factored && this.residual.length === x.length
    if (this.keeping) this.correction(this.residual, this.step)
    return undefined
  }

  iterate(x: Float64Array): NewtonOutcome | undefined {
    if (this.iterations === this.maxIterations) {
      // Gauss-Newton converges only linearly where the least residual is not zero.
      const settled = this.lastChange <= SMALL_STEP * norm(this.residual)
      return settled || this.isRoundOff(x, NOISE, this.lastLength) ? 'converged' : 'no-convergence'
    }
    if (!this.keeping && !this.linearize(x)) return this.withoutJacobian(x)
    this.iterations++
    this.measure(x)
    const length = this.lengthOf(this.step)
    // An old Jacobian may be far too large, so its short step proves nothing.
    if (length === 0 || (length <= this.tolerance && !this.keeping)) return this.finish(x, this.step)
    const outcome = this.residual.length > x.length ? this.descend(x, length) : this.contract(x, length)
    this.lastLength = length
    return outcome
  }

  private contract(x: Float64Array, length: number): NewtonOutcome | undefined {
    let nextLength = this.lengthAfter(x, 1)
    if (nextLength <= length / 2) {
      this.accept(x)
      if (nextLength <= this.tolerance) return this.finish(x, this.nextStep)
      this.keeping = nextLength <= this.keepBelow * length
      if (this.keeping) copy(this.nextStep, this.step)
      return undefined
    }
    if (this.isRoundOff(x, ROUNDING, length)) return 'converged'
    if (this.keeping) {
      this.keeping = false
      this.system.residual(x, this.residual)
      return undefined
    }
    for (let damping = 0.5; damping >= LEAST_DAMPING; damping /= 2) {
      nextLength = this.lengthAfter(x, damping)
      if (nextLength < (1 - damping / 4) * length) return this.accept(x)
    }
    return this.stalled(x, length)
  }

  private descend(x: Float64Array, length: number): NewtonOutcome | undefined {
    const size = norm(this.residual)
    this.move(x, 1)
    const change = this.residualChange()
    const settling = change < this.lastChange
    this.lastChange = change
    // Near a minimum the sum of squares is flat to rounding, and only the steps can show progress.
    if (change <= SMALL_STEP * size) return settling ? this.accept(x) : 'converged'
    // With large, cancelling unknowns, the steps end up moving the residual no more than rounding does.
    if (!(settling && norm(this.trialResidual) < size) && change <= Math.max(size / 10, this.firstResidual / 1000)) {
      if (change <= norm(this.shake(x, ROUNDING))) return 'converged'
      this.move(x, 1)
    }
    if (norm(this.trialResidual) < size) return this.accept(x)
    if (this.isRoundOff(x, ROUNDING, length)) return 'converged'
    for (let damping = 0.5; damping >= LEAST_DAMPING; damping /= 2) {
      this.move(x, damping)
      if (norm(this.trialResidual) < size) return this.accept(x)
    }
    return length <= SMALL_STEP ? 'converged' : this.stalled(x, length)
  }

  /** Factors the Jacobian at x, and finds the full step. */
  private linearize(x: Float64Array): boolean {
    this.linearizations++
    this.factored = this.system.linearize(x)
    if (this.factored) this.correction(this.residual, this.step)
    return this.factored
  }

  private withoutJacobian(x: Float64Array): NewtonOutcome {
    if (maxNorm(this.residual) === 0) return 'converged'
    if (this.iterations === 0) return 'singular'
    return this.isRoundOff(x, ROUNDING, Number.POSITIVE_INFINITY) ? 'converged' : 'no-convergence'
  }

  /** No part of the step helps. If even the least part leaves the domain of F, that is the cause. */
  private stalled(x: Float64Array, length: number): NewtonOutcome {
    const leftDomain = Number.isFinite(length) && Number.isNaN(maxNorm(this.trialResidual))
    if (this.isRoundOff(x, NOISE, length)) return 'converged'
    return leftDomain ? 'not-finite' : 'no-convergence'
  }

  private correction(residual: Float64Array, step: Float64Array): void {
    copy(residual, step)
    this.system.solve(step)
  }

  private move(x: Float64Array, damping: number): void {
    for (let i = 0; i < x.length; i++) this.trial[i] = x[i] - damping * this.step[i]
    this.system.residual(this.trial, this.trialResidual)
  }

  /** The length of the correction, by the present Jacobian, that would follow a damped step. */
  private lengthAfter(x: Float64Array, damping: number): number {
    this.move(x, damping)
    if (!Number.isFinite(maxNorm(this.trialResidual))) return Number.NaN
    this.correction(this.trialResidual, this.nextStep)
    return this.lengthOf(this.nextStep)
  }

  private accept(x: Float64Array): undefined {
    copy(this.trial, x)
    copy(this.trialResidual, this.residual)
  }

  private finish(x: Float64Array, step: Float64Array): NewtonOutcome {
    addScaled(x, -1, step)
    return 'converged'
  }

  /** Sets the size that each unknown is measured against, from x before and after the step. */
  private measure(x: Float64Array): void {
    const { sizes, scales, step } = this
    let largest = 0
    for (let i = 0; i < x.length; i++) {
      sizes[i] = Math.max(Math.abs(x[i]), Math.abs(x[i] - step[i]), scales ? scales[i] : 0, 1e-300)
      largest = Math.max(largest, sizes[i])
    }
    if (!scales) for (let i = 0; i < x.length; i++) sizes[i] = Math.max(largest, Number.EPSILON * this.firstSize)
  }

  private lengthOf(step: Float64Array): number {
    let length = 0
    for (let i = 0; i < this.sizes.length; i++) length = Math.max(length, Math.abs(step[i]) / this.sizes[i])
    return length
  }

  private residualChange(): number {
    for (let i = 0; i < this.residual.length; i++) this.nextStep[i] = this.trialResidual[i] - this.residual[i]
    return norm(this.nextStep)
  }

  /**
   * Whether every equation is met as well as x can be known: shaking x by the part `level` of its size changes each
   * residual by more than its value. The steps of an ill-conditioned system never become small, but this test holds.
   */
  private isRoundOff(x: Float64Array, level: number, stepLength: number): boolean {
    const { residual } = this
    if (!(stepLength <= SMALL_STEP || maxNorm(residual) <= SMALL_STEP * this.firstResidual)) return false
    const change = this.shake(x, level)
    for (let i = 0; i < change.length; i++) if (Math.abs(residual[i]) > change[i]) return false
    return true
  }

  /** The largest change of each residual under three patternless moves of x by the part `level` of its size. */
  private shake(x: Float64Array, level: number): Float64Array {
    const { residual, trial, trialResidual, nextStep: change, scales } = this
    const largest = Math.max(maxNorm(x), this.firstSize)
    change.fill(0)
    for (let round = 1; round <= 3; round++) {
      for (let i = 0; i < x.length; i++) {
        const size = scales ? Math.max(Math.abs(x[i]), scales[i]) : largest
        trial[i] = x[i] + level * size * Math.cos(round * round * (i + 1) * (i + 2))
      }
      this.system.residual(trial, trialResidual)
      for (let i = 0; i < change.length; i++) {
        const difference = Math.abs(trialResidual[i] - residual[i])
        if (difference > change[i] && difference < Number.POSITIVE_INFINITY) change[i] = difference
      }
    }
    return change
  }
}

/** For a few entries, a loop is much faster than `set`. */
function copy(from: Float64Array, to: Float64Array): void {
  for (let i = 0; i < from.length; i++) to[i] = from[i]
}
