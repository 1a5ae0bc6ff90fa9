import { addScaled, dot, norm, scale } from '../vector.js'

/** A x = b, known only by its action. */
export interface LinearOperator {
  readonly size: number
  /** y = A x. */
  apply(x: Float64Array, y: Float64Array): void
  /** y = M^-1 x, for a fixed M that is near A and cheap to invert. */
  precondition?(x: Float64Array, y: Float64Array): void
}

export interface GmresOptions {
  /** The length of b - A x to reach, relative to that of b. */
  readonly tolerance?: number
  readonly restart?: number
  readonly maxIterations?: number
}

export interface GmresResult {
  readonly converged: boolean
  readonly iterations: number
  /** The length of b - A x, computed from x, relative to that of b. */
  readonly residual: number
}

/** Restarted GMRES (Saad and Schultz 1986). It is preconditioned on the right, so it minimizes the true residual. */
export class Gmres {
  private readonly operator: LinearOperator
  private readonly options: Required<GmresOptions>
  /** Made as needed and kept, since a good preconditioner uses few. */
  private readonly basis: Float64Array[] = []
  private readonly work: Float64Array
  /** Column k of the rotated Hessenberg matrix starts at k * restart. */
  private readonly triangle: Float64Array
  private readonly cosines: Float64Array
  private readonly sines: Float64Array
  private readonly rotatedResidual: Float64Array

  constructor(operator: LinearOperator, { tolerance = 1e-12, restart = 40, maxIterations = 1000 }: GmresOptions = {}) {
    this.operator = operator
    this.options = { tolerance, restart, maxIterations }
    this.work = new Float64Array(operator.size)
    this.triangle = new Float64Array(restart * restart)
    this.cosines = new Float64Array(restart)
    this.sines = new Float64Array(restart)
    this.rotatedResidual = new Float64Array(restart + 1)
  }

  /** Improves the guess x in place. It gives up once a whole cycle gains nothing. */
  solve(b: Float64Array, x: Float64Array, tolerance = this.options.tolerance): GmresResult {
    const { restart, maxIterations } = this.options
    const size = norm(b)
    if (size === 0) {
      x.fill(0)
      return { converged: true, iterations: 0, residual: 0 }
    }
    const first = this.vector(0)
    for (let iterations = 0, before = Number.POSITIVE_INFINITY; ; ) {
      this.operator.apply(x, first)
      for (let i = 0; i < first.length; i++) first[i] = b[i] - first[i]
      const length = norm(first)
      const converged = length / size <= tolerance
      if (converged || iterations >= maxIterations || !(length < 0.999 * before))
        return { converged, iterations, residual: length / size }
      before = length
      scale(first, 1 / length)
      this.rotatedResidual[0] = length
      const most = Math.min(restart, maxIterations - iterations)
      let count = 0
      while (count < most && Math.abs(this.rotatedResidual[count]) > (tolerance * size) / 2 && this.extend(count))
        count++
      this.update(x, count)
      iterations += count
    }
  }

  /** Adds basis vector k + 1 by modified Gram-Schmidt. False if the operator is singular on the space, or not finite. */
  private extend(k: number): boolean {
    const { triangle, cosines, sines, rotatedResidual } = this
    const column = k * this.options.restart
    const next = this.vector(k + 1)
    this.operator.apply(this.preconditioned(this.basis[k], this.work), next)
    for (let i = 0; i <= k; i++) {
      triangle[column + i] = dot(next, this.basis[i])
      addScaled(next, -triangle[column + i], this.basis[i])
    }
    const length = norm(next)
    if (length > 0) scale(next, 1 / length)
    for (let i = 0, at = column; i < k; i++, at++) {
      const upper = triangle[at]
      triangle[at] = cosines[i] * upper + sines[i] * triangle[at + 1]
      triangle[at + 1] = cosines[i] * triangle[at + 1] - sines[i] * upper
    }
    const diagonal = Math.hypot(triangle[column + k], length)
    cosines[k] = triangle[column + k] / diagonal
    sines[k] = length / diagonal
    triangle[column + k] = diagonal
    if (!(diagonal > 0)) return false
    rotatedResidual[k + 1] = -sines[k] * rotatedResidual[k]
    rotatedResidual[k] *= cosines[k]
    return true
  }

  /** Adds to x the best combination of the first `count` basis vectors. */
  private update(x: Float64Array, count: number): void {
    const { triangle, rotatedResidual: y, work } = this
    work.fill(0)
    for (let k = count - 1; k >= 0; k--) {
      const column = k * this.options.restart
      y[k] /= triangle[column + k]
      for (let i = 0; i < k; i++) y[i] -= triangle[column + i] * y[k]
      addScaled(work, y[k], this.basis[k])
    }
    addScaled(x, 1, this.preconditioned(work, this.vector(0)))
  }

  private preconditioned(x: Float64Array, room: Float64Array): Float64Array {
    if (!this.operator.precondition) return x
    this.operator.precondition(x, room)
    return room
  }

  private vector(k: number): Float64Array {
    this.basis[k] ??= new Float64Array(this.operator.size)
    return this.basis[k]
  }
}
