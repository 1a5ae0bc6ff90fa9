import { LefflerError } from '../../error.js'
import { createLu, factorLu, solveLu } from '../../numeric/factor/lu.js'
import { qrOf, solveQr } from '../../numeric/factor/qr.js'
import { createMatrix, type Matrix, multiplyVector, rowOf } from '../../numeric/matrix.js'
import { Newton, type NewtonOutcome } from '../../numeric/solvers/newton.js'
import { addScaled, maxNorm, scale } from '../../numeric/vector.js'
import { finish, type Work } from '../../work.js'
import type { System } from './system.js'

export interface Solved extends Steps {
  /** How far rounding moves the values that are watched, relative to their size. */
  readonly roundingError: number
}

/** Overwrites the start of b with J^-1 b, or with the least-squares solution. */
type Solver = (b: Float64Array) => void

/** Where continuation starts if Newton's method fails: nowhere, where that did, or there and then at zero. */
export type Fallback = 'none' | 'start' | 'start or zero'

/** Values that the user sees, as a function of the coefficients. */
type Watch = (coefficients: Float64Array) => Float64Array

/** Rounding that moves the solution by this part of its size has left nothing of it. Tuned. */
const SINGULAR = 1e-3

/** How long Newton's method and continuation go on. All are tuned. */
const MOST_ITERATIONS = 50
const STAGE_ITERATIONS = 10
const MOST_CONTINUED_ITERATIONS = 150
const FIRST_STRIDE = 1 / 8
const LEAST_STRIDE = 1 / 1024

/** Improves `coefficients` in place: in one step if the system is linear, else by (Gauss-)Newton and continuation. */
export function* solveSystem(
  system: System,
  coefficients: Float64Array,
  watch: Watch | undefined,
  fallback: Fallback,
): Work<Solved> {
  const jacobian = createMatrix(system.rows, coefficients.length)
  const residual = new Float64Array(system.rows)
  system.residual(coefficients, residual)
  const badRow = residual.findIndex((value) => !Number.isFinite(value))
  if (badRow >= 0) throw system.notFinite(badRow)
  const { solver, iterations } = yield* system.linear
    ? solveLinear(system, coefficients, jacobian, residual)
    : solveNonlinear(system, coefficients, jacobian, fallback)
  const roundingError = solver && watch ? roundingErrorOf(jacobian, solver, coefficients, watch) : 0
  if (system.linear && !(roundingError < SINGULAR)) throw singular()
  return { solver, iterations, roundingError }
}

interface Steps {
  /** For the last Jacobian, unless that is singular. */
  readonly solver: Solver | undefined
  readonly iterations: number
}

function* solveLinear(system: System, x: Float64Array, jacobian: Matrix, residual: Float64Array): Work<Steps> {
  for (const done of system.fillJacobian(jacobian)) yield done / 2
  const solver = solverOf(jacobian, system.scales)
  if (!solver) throw singular()
  // The second round is iterative refinement.
  for (let round = 0; round < 2; round++) {
    if (round > 0) system.residual(x, residual)
    solver(residual)
    addScaled(x, -1, residual.subarray(0, x.length))
  }
  return { solver, iterations: 1 }
}

function* solveNonlinear(system: System, x: Float64Array, jacobian: Matrix, fallback: Fallback): Work<Steps> {
  const starts = fallback === 'none' ? [] : [x.slice()]
  if (fallback === 'start or zero' && maxNorm(x) > 0) starts.push(new Float64Array(x.length))
  const direct = yield* iterate(system, x, jacobian, MOST_ITERATIONS)
  if (direct.outcome === 'converged') return direct
  for (const start of starts) {
    x.set(start)
    const continued = yield* continueFrom(x, system, jacobian)
    if (continued) return { ...continued, iterations: direct.iterations + continued.iterations }
  }
  throw newtonFailure(direct.outcome)
}

type Rows = Pick<System, 'rows' | 'scales' | 'residual' | 'fillJacobian'>

function* iterate(
  system: Rows,
  x: Float64Array,
  jacobian: Matrix,
  maxIterations: number,
): Work<Steps & { readonly outcome: NewtonOutcome }> {
  let solver: Solver | undefined
  const linearize = (): boolean => {
    finish(system.fillJacobian(jacobian))
    solver = solverOf(jacobian, system.scales)
    return solver !== undefined
  }
  const newton = new Newton(
    { unknowns: x.length, equations: system.rows, residual: system.residual, linearize, solve: (b) => solver?.(b) },
    { maxIterations },
  )
  let outcome = newton.start(x)
  while (!outcome) {
    yield 1 - 0.75 ** newton.iterations
    outcome = newton.iterate(x)
  }
  return { outcome, solver, iterations: newton.iterations }
}

/** Turns the nonlinearity on by stages, from the equations' tangent at x to the equations. It moves x in place. */
function* continueFrom(x: Float64Array, system: System, jacobian: Matrix): Work<Steps | undefined> {
  const [offset, tangent] = [new Float64Array(system.rows), createMatrix(system.rows, x.length)]
  system.residual(x, offset)
  finish(system.fillJacobian(tangent))
  addScaled(offset, -1, multiplyVector(tangent, x))
  const blend = (share: number): Rows => ({
    rows: system.rows,
    scales: system.scales,
    residual(trial, residual) {
      system.residual(trial, residual)
      const linear = multiplyVector(tangent, trial)
      for (let i = 0; i < linear.length; i++) residual[i] = share * residual[i] + (1 - share) * (linear[i] + offset[i])
    },
    *fillJacobian(matrix) {
      yield* system.fillJacobian(matrix)
      scale(matrix.data, share)
      addScaled(matrix.data, 1 - share, tangent.data)
    },
  })
  let [reached, stride, iterations] = [0, FIRST_STRIDE, 0]
  while (iterations < MOST_CONTINUED_ITERATIONS && stride >= LEAST_STRIDE) {
    const [share, trial] = [Math.min(1, reached + stride), x.slice()]
    const stage = yield* iterate(blend(share), trial, jacobian, STAGE_ITERATIONS)
    iterations += Math.max(1, stage.iterations)
    stride = stage.outcome === 'converged' ? 2 * stride : (share - reached) / 4
    if (stage.outcome !== 'converged') continue
    x.set(trial)
    reached = share
    if (reached === 1) return { solver: stage.solver, iterations }
  }
  return undefined
}

function solverOf(jacobian: Matrix, scales?: Float64Array): Solver | undefined {
  if (jacobian.rows === jacobian.columns) {
    const lu = createLu(jacobian.rows)
    const timesScales = (values: Float64Array): void => {
      for (let at = 0; scales && at < values.length; ) for (let j = 0; j < scales.length; j++) values[at++] *= scales[j]
    }
    lu.data.set(jacobian.data)
    timesScales(lu.data)
    if (!factorLu(lu)) return undefined
    return (b) => {
      solveLu(lu, b)
      timesScales(b)
    }
  }
  const qr = qrOf(jacobian)
  return qr.rank < jacobian.columns ? undefined : (b) => b.set(solveQr(qr, b))
}

/**
 * Shakes each row by the rounding error of its terms, and sees how far the watched values move. Unlike a condition
 * number this does not depend on the basis, whose coefficients may be far less certain than their sum.
 */
function roundingErrorOf(jacobian: Matrix, solver: Solver, solution: Float64Array, watch: Watch): number {
  const solvedFor = (entry: (row: Float64Array, i: number) => number): Float64Array => {
    const b = new Float64Array(jacobian.rows).map((_, i) => entry(rowOf(jacobian, i), i))
    solver(b)
    return b.subarray(0, solution.length)
  }
  // Zero is not moved by rounding, even where it is one solution of many: then another right side stands in.
  const x = maxNorm(solution) > 0 ? solution : solvedFor((row, i) => maxNorm(row) * Math.cos(i * i))
  const values = watch(x).map((value) => (Number.isFinite(value) ? value : Number.NaN))
  const largest = (list: Float64Array): number => maxNorm(list.filter((_, k) => !Number.isNaN(values[k])))
  const changes = [1, 2, 3].map((round) => {
    const shift = solvedFor((row, i) => Number.EPSILON * Math.cos(round * (i + 1) ** 2) * absoluteDot(row, x))
    return largest(watch(x.map((value, j) => value + shift[j])).map((value, k) => value - values[k]))
  })
  const change = Number.isFinite(maxNorm(x)) ? Math.max(...changes) : Number.NaN
  return change === 0 ? 0 : change / largest(values)
}

function absoluteDot(row: Float64Array, x: Float64Array): number {
  let sum = 0
  for (let j = 0; j < row.length; j++) sum += Math.abs(row[j] * x[j])
  return sum
}

function singular(): LefflerError {
  return new LefflerError(
    'diverged',
    'the linear system is singular to working precision: the problem has no solution, or many, or is too sensitive; ' +
      'check that its conditions are independent and that no constant is an eigenvalue',
  )
}

function newtonFailure(outcome: Exclude<NewtonOutcome, 'converged'>): LefflerError {
  const causes = {
    singular: "Newton's method cannot start, as the Jacobian is singular or not finite at the first guess",
    'not-finite': "Newton's method left the range in which the equations have a value",
    'no-convergence': "Newton's method does not converge, so the problem may have no solution",
  }
  return new LefflerError('diverged', `${causes[outcome]}; give a guess near the solution that you expect`)
}
