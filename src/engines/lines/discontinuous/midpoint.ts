import { sylvesterSolver } from '../../../numeric/factor/sylvester.js'
import type { Matrix } from '../../../numeric/matrix.js'
import { Gmres } from '../../../numeric/solvers/gmres.js'
import { Newton } from '../../../numeric/solvers/newton.js'
import { addScaled, maxNorm } from '../../../numeric/vector.js'
import { newtonFailure } from '../../march/step/newton-step.js'
import type { Projection } from './projection.js'

/** U' = sum of A_k U along each axis + the nonlinear terms + the forcing. */
export interface SplitSystem {
  readonly size: number
  readonly operators: readonly Matrix[]
  readonly nonlinear: readonly Projection[]
  readonly forcing: (time: number) => Float64Array
}

const TOLERANCE = 1e-13
/** The plain iteration gives way to Newton's method unless each change is below this part of the last. */
const CONTRACTION = 0.5
/** A change this small that has stopped shrinking is rounding. */
const ROUNDING = 1e-11
const DIFFERENCE = 1e-7
export const KRYLOV_VECTORS = 40

/** Crank-Nicolson in midpoint form: W = U + h/2 U'(W, t + h/2), then U becomes 2 W - U. */
export class MidpointStep {
  iterations = 0
  private readonly system: SplitSystem
  private readonly h: number
  private readonly variable: string
  private readonly solveLinear: (b: Float64Array) => void
  private readonly known: Float64Array
  /** W - U of the last step, from which this one starts. */
  private readonly drift: Float64Array
  private newton?: Newton
  private middle = 0

  constructor(system: SplitSystem, h: number, variable: string) {
    this.system = system
    this.h = h
    this.variable = variable
    this.solveLinear = sylvesterSolver(system.operators.map((a) => ({ ...a, data: a.data.map((x) => (h / 2) * x) })))
    this.known = new Float64Array(system.size)
    this.drift = new Float64Array(system.size)
  }

  /** Moves u on to `time`. */
  advance(u: Float64Array, time: number): void {
    this.middle = time - this.h / 2
    this.known.set(u)
    addScaled(this.known, this.h / 2, this.system.forcing(this.middle))
    const w = this.iterated(u) ?? this.byNewton(u, time)
    for (let i = 0; i < u.length; i++) {
      this.drift[i] = w[i] - u[i]
      u[i] = w[i] + this.drift[i]
    }
  }

  /** The right side of W = (I - h/2 A)^-1 (U + h/2 (S + N(W))). */
  private image(w: Float64Array): Float64Array {
    const b = this.known.slice()
    for (const term of this.system.nonlinear) addScaled(b, this.h / 2, term(w, this.middle))
    this.solveLinear(b)
    this.iterations++
    return b
  }

  private iterated(u: Float64Array): Float64Array | undefined {
    let w: Float64Array = u.map((value, i) => value + this.drift[i])
    for (let last = Number.POSITIVE_INFINITY; ; ) {
      const next = this.image(w)
      addScaled(w, -1, next)
      const [change, size] = [maxNorm(w), maxNorm(next)]
      if (!Number.isFinite(size)) return undefined
      if (this.system.nonlinear.length === 0 || change <= TOLERANCE * size) return next
      if (!(change < CONTRACTION * last)) return change <= ROUNDING * size ? next : undefined
      w = next
      last = change
    }
  }

  private byNewton(u: Float64Array, time: number): Float64Array {
    const w = u.slice()
    this.newton ??= this.newtonKrylov()
    const outcome = this.newton.solve(w)
    if (outcome !== 'converged') throw newtonFailure(outcome, this.variable, time)
    return w
  }

  /** Newton's method on W - image(W), whose Jacobian is applied by differences inside GMRES. */
  private newtonKrylov(): Newton {
    const { size } = this.system
    const [base, baseImage] = [new Float64Array(size), new Float64Array(size)]
    const apply = (x: Float64Array, y: Float64Array): void => {
      const step = (DIFFERENCE * (maxNorm(base) || 1)) / (maxNorm(x) || 1)
      const moved = this.image(base.map((value, i) => value + step * x[i]))
      for (let i = 0; i < size; i++) y[i] = x[i] - (moved[i] - baseImage[i]) / step
    }
    const gmres = new Gmres({ size, apply }, { tolerance: 1e-4, restart: KRYLOV_VECTORS })
    return new Newton(
      {
        unknowns: size,
        residual: (w, residual) => residual.set(this.image(w).map((value, i) => w[i] - value)),
        linearize: (w) => {
          base.set(w)
          baseImage.set(this.image(w))
          return true
        },
        solve(b) {
          const target = b.slice()
          gmres.solve(target, b.fill(0))
        },
      },
      { tolerance: ROUNDING },
    )
  }
}
