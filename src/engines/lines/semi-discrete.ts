import { LefflerError, type Span } from '../../error.js'
import type { Node } from '../../expr/node.js'
import { unknown } from '../../expr/tree/operators.js'
import { findAll } from '../../expr/tree/search.js'
import { createLu, factorLu, solveLu } from '../../numeric/factor/lu.js'
import type { Matrix } from '../../numeric/matrix.js'
import type { Condition, Problem } from '../../problem/problem.js'
import type { Basis } from '../collocate/basis.js'
import { faceConditions } from '../collocate/forms/faces.js'
import { checkSystemSize, type Equation } from '../collocate/index.js'
import { createSpace, type Space } from '../collocate/space.js'
import { rowCount } from '../collocate/system.js'
import { newtonFailure, type StepSystem, solveFromAfar } from '../march/step/newton-step.js'
import { evolutionsOf, type SpaceTime, spaceTimeOf } from './evolution.js'
import { frozenInTime, type Moving, moving } from './moving.js'

/** The rows of one unknown's equation: D^order state = rate. */
export interface Line {
  readonly order: Node
  readonly state: Moving
  readonly rate: Moving
  readonly initial: Moving
  /** The number of its first row. */
  readonly first: number
}

/** Equations in time for the coefficients, under constraints that hold at every time. */
export interface Lines {
  readonly domain: SpaceTime
  readonly space: Space
  readonly lines: readonly Line[]
  /** The conditions on the faces. Their rows follow those of the lines. */
  readonly constraints: readonly Moving[]
  moveTo(time: number): void
}

/** The rows a state + b rate + offset = 0 of one line. A scheme changes all three from step to step. */
export interface Blend {
  state: number
  rate: number
  readonly offset: Float64Array
}

/** Refuses, as `unsupported`, a problem that `semiDiscretise` cannot take. */
export function checkLines(problem: Problem): void {
  const { time } = spaceTimeOf(problem)
  for (const { rate } of evolutionsOf(problem, 1)) frozenInTime(rate, time.name)
  for (const { residual } of faceConditions(problem)) frozenInTime(residual, time.name)
}

/**
 * Every unknown in `bases`, one for each variable but time. `tested` holds the problem's equations and then its
 * conditions on the faces, each with its tests in space, as `gridEquations` gives them.
 */
export function semiDiscretise(problem: Problem, bases: readonly Basis[], tested: readonly Equation[]): Lines {
  const domain = spaceTimeOf(problem)
  const space = createSpace({ unknowns: problem.unknowns.map((name) => ({ name, bases })) })
  checkSystemSize(space.size)
  if (rowCount(tested) !== space.size)
    throw new LefflerError('problem', 'the conditions do not fit the order in space; give each unknown as many')
  const variables = problem.variables.map(({ name }) => name)
  const rowsOf = (equation: Equation): Moving => moving(equation, space, domain.time.name)
  const { tests } = tested[0]
  const lines = evolutionsOf(problem, 1).map(({ name, order, rate, initial, span }, k) => ({
    order,
    state: rowsOf({ residual: unknown(name, variables), tests }),
    rate: rowsOf({ residual: rate, tests, span }),
    initial: rowsOf({ residual: initial[0], tests, span: initialSpan(problem, name) }),
    first: k * rowCount([tested[0]]),
  }))
  const constraints = tested.slice(problem.equations.length).map(rowsOf)
  for (const { state, initial } of lines) for (const rows of [state, initial]) rows.moveTo(domain.time.from)
  const timed = [...lines.map(({ rate }) => rate), ...constraints]
  const moveTo = (time: number): void => {
    for (const rows of timed) rows.moveTo(time)
  }
  return { domain, space, lines, constraints, moveTo }
}

function initialSpan({ conditions, time }: Problem, name: string): Span | undefined {
  const isOwn = ({ variable, residual }: Condition): boolean =>
    variable === time && findAll(residual, 'unknown').some((node) => node.name === name)
  return conditions.find(isOwn)?.span
}

/** The equations of one step at the present time, with a dense Jacobian. */
export function stepSystem(system: Lines, blends: readonly Blend[]): StepSystem {
  const { space, lines, constraints } = system
  const lu = createLu(space.size)
  return {
    unknowns: space.size,
    residual(coefficients, residual) {
      let row = 0
      for (const [k, { state, rate }] of lines.entries()) {
        const { state: a, rate: b, offset } = blends[k]
        state.update(coefficients)
        if (b !== 0) rate.update(coefficients)
        for (let i = 0; i < offset.length; i++)
          residual[row++] = a * state.values[i] + (b === 0 ? 0 : b * rate.values[i]) + offset[i]
      }
      for (const constraint of constraints) {
        constraint.update(coefficients)
        residual.set(constraint.values, row)
        row += constraint.values.length
      }
    },
    linearize() {
      fillJacobian(system, blends, lu)
      return factorLu(lu)
    },
    solve: (b) => solveLu(lu, b),
  }
}

/** As of the last update of each part. */
export function fillJacobian(
  { lines, constraints }: Lines,
  blends: readonly Omit<Blend, 'offset'>[],
  matrix: Matrix,
): void {
  matrix.data.fill(0)
  for (const [k, { state, rate, first }] of lines.entries()) {
    state.addJacobian(blends[k].state, matrix, first)
    if (blends[k].rate !== 0) rate.addJacobian(blends[k].rate, matrix, first)
  }
  let row = lines.length * lines[0].state.values.length
  for (const constraint of constraints) {
    constraint.addJacobian(1, matrix, row)
    row += constraint.values.length
  }
}

/** The coefficients that meet the initial data in the tests of the equations, and the conditions on the faces. */
export function startingCoefficients(system: Lines): Float64Array {
  const { time } = system.domain
  const coefficients = new Float64Array(system.space.size)
  system.moveTo(time.from)
  const blends = system.lines.map(({ initial }) => {
    initial.update(coefficients)
    initial.checkFinite('give initial data that have one')
    return { state: 1, rate: 0, offset: initial.values.map((value) => -value) }
  })
  const outcome = solveFromAfar(stepSystem(system, blends), coefficients)
  if (outcome === 'converged') return coefficients
  for (const constraint of system.constraints) constraint.checkFinite('give boundary data that have one')
  throw newtonFailure(outcome, time.name, time.from)
}
