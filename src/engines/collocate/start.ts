import { sub } from '../../expr/tree/arithmetic.js'
import { qrOf, solveQr } from '../../numeric/factor/qr.js'
import { createMatrix, rowOf } from '../../numeric/matrix.js'
import { addScaled, maxNorm, scale } from '../../numeric/vector.js'
import { finish } from '../../work.js'
import type { Collocation, Equation, Guess } from './index.js'
import { chebyshevNodes } from './nodes.js'
import { createSpace, type Space, type Unknown } from './space.js'
import { assemble } from './system.js'
import { atPoints, type Test } from './testing.js'

/** The method's own start, moved as little as it takes to fit the user's guess. */
export function startOf(collocation: Collocation, space: Space, guess: Guess): Float64Array {
  const { start = [], solution } = collocation
  const coefficients = start instanceof Float64Array ? start.slice() : new Float64Array(space.size)
  if (!(start instanceof Float64Array)) fit(start, space, coefficients)
  const guessed = [...solution].flatMap(([name, value]) => {
    const target = guess.get(name)
    return target ? [sub(value, target)] : []
  })
  if (guessed.length === 0) return coefficients
  const tests = new Map(collocation.variables.map((variable) => [variable, fittingTest(collocation, variable)]))
  fit(
    guessed.map((residual) => ({ residual, tests })),
    space,
    coefficients,
  )
  return coefficients
}

/** The coefficients of some unknowns that meet the conditions, or their tangents at zero, as nearly as they can. */
export function fittedTo(conditions: readonly Equation[], unknowns: readonly Unknown[]): Float64Array {
  const space = createSpace({ unknowns })
  const coefficients = new Float64Array(space.size)
  fit(conditions, space, coefficients)
  return coefficients
}

/** The points at which the equations are tested; in one variable, also enough others to fix every coefficient. */
function fittingTest({ variables, equations, unknowns }: Collocation, variable: string): Test {
  const tested = equations.flatMap(({ tests }) => tests?.get(variable)?.flat() ?? []).map(({ x }) => x)
  const basis = variables.length === 1 ? unknowns[0].bases[0] : undefined
  const spread = basis ? chebyshevNodes(basis.size).map((z) => basis.from + z * (basis.to - basis.from)) : []
  return atPoints([...new Set([...tested, ...spread.filter(Number.isFinite)])])
}

/** A start need not be exact, and is smoother without the functions that the fit barely sees. */
const RANK_TOLERANCE = 1e-10

/** One step of least squares, in place. Rows that have no value are left out. */
function fit(equations: readonly Equation[], space: Space, coefficients: Float64Array): void {
  if (equations.length === 0) return
  const system = assemble(equations, space)
  const [residual, jacobian] = [new Float64Array(system.rows), createMatrix(system.rows, space.size)]
  system.residual(coefficients, residual)
  finish(system.fillJacobian(jacobian))
  for (let i = 0; i < system.rows; i++) {
    const row = rowOf(jacobian, i)
    const size = maxNorm(row)
    const counts = Number.isFinite(residual[i] / size + size)
    if (counts) scale(row, 1 / size)
    else row.fill(0)
    residual[i] = counts ? residual[i] / size : 0
  }
  addScaled(coefficients, -1, solveQr(qrOf(jacobian, { rankTolerance: RANK_TOLERANCE }), residual))
}
