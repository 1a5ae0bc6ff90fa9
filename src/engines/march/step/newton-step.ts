import { LefflerError } from '../../../error.js'
import { Newton, type NewtonOutcome, type NewtonSystem } from '../../../numeric/solvers/newton.js'
import { shortNumber } from '../../../wording.js'

/** The equations of one step. The caller keeps them at the present time, with the present memories. */
export interface StepSystem extends NewtonSystem {
  /** A typical size of each unknown. Without it, all are measured against the largest. */
  readonly scales?: Float64Array
  /** Replaces the last step's solution by a safer first guess, where there is one. */
  guess?(x: Float64Array): void
  /** A quicker way to the solution from a very good guess. It gives its number of iterations, or 0 if it fails. */
  polish?(x: Float64Array): number
}

/** The last steps count as smooth while their second difference is below this part of their first. */
const SMOOTH = 0.25
const NUDGES = [1e-3, 1]

const CAUSES: Record<Exclude<NewtonOutcome, 'converged'>, string> = {
  singular: 'the equations do not determine the next values there; check that they are independent',
  'not-finite': 'the equations have no finite value there; check the domains of their functions',
  'no-convergence': 'the solution may blow up there, or else it needs more steps',
}

export function newtonFailure(
  outcome: Exclude<NewtonOutcome, 'converged'>,
  variable: string,
  time: number,
): LefflerError {
  return new LefflerError(
    'diverged',
    `Newton's method failed at ${variable} = ${shortNumber(time)}; ${CAUSES[outcome]}`,
  )
}

/**
 * Newton's method from a poor guess. An unknown that is still 0 has no scale of its own, so at first all are measured
 * against the largest. And 0 is just where the Jacobian of sqrt(x) or x^3 is of no use, so such a guess is moved.
 */
export function solveFromAfar(system: StepSystem, x: Float64Array): NewtonOutcome {
  const guess = x.slice()
  const rough = new Newton(system)
  let outcome = rough.solve(x)
  for (const nudge of outcome === 'singular' ? NUDGES : []) {
    x.set(guess.map((value) => value + nudge * (1 + Math.abs(value))))
    outcome = rough.solve(x)
    if (outcome === 'converged') break
  }
  if (outcome !== 'converged') return outcome
  const polished = x.slice()
  if (new Newton(system, { scales: system.scales }).solve(polished) === 'converged') x.set(polished)
  return outcome
}

/** Newton's method from step to step. It keeps its Jacobian while that serves, and allocates only where it fails. */
export class NewtonStep {
  iterations = 0
  private readonly system: StepSystem
  private readonly newton: Newton
  private readonly variable: string
  /** The last solution, and its first and second backward differences. */
  private readonly last: Float64Array
  private readonly first: Float64Array
  private readonly second: Float64Array
  private solved = 0

  constructor(system: StepSystem, variable: string) {
    this.system = system
    this.newton = new Newton(system, { scales: system.scales })
    this.variable = variable
    this.last = new Float64Array(system.unknowns)
    this.first = this.last.slice()
    this.second = this.last.slice()
  }

  /** Moves x from the solution of the last step to that of this one. */
  solve(x: Float64Array, time: number): void {
    const { last, first, second } = this
    let bend = 0
    let slope = 0
    for (let i = 0; i < x.length; i++) {
      second[i] = x[i] - last[i] - first[i]
      first[i] = x[i] - last[i]
      last[i] = x[i]
      x[i] += first[i] + second[i]
      bend = Math.max(bend, Math.abs(second[i]))
      slope = Math.max(slope, Math.abs(first[i]))
    }
    // After a jump, as at the start of a stiff problem, extrapolation could lead to another root.
    if (++this.solved > 3 && bend <= SMOOTH * slope && this.convergesFromNear(x)) return
    x.set(last)
    this.system.guess?.(x)
    if (this.converges(x)) return
    x.set(last)
    const outcome = solveFromAfar(this.system, x)
    if (outcome !== 'converged') throw newtonFailure(outcome, this.variable, time)
  }

  private convergesFromNear(x: Float64Array): boolean {
    const iterations = this.system.polish?.(x)
    this.iterations += iterations ?? 0
    return iterations === undefined ? this.converges(x) : iterations > 0
  }

  private converges(x: Float64Array): boolean {
    const outcome = this.newton.solve(x, true)
    this.iterations += this.newton.iterations
    return outcome === 'converged'
  }
}
