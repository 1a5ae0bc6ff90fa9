/**
 * The collocation engine. Each unknown is a sum of coefficients times products of bases, one along each variable.
 * Each residual is tested along each variable, and Newton's method solves for the coefficients.
 *
 *     await collocate({
 *       ...expandedIn(problem, [legendreBasis([0, 1], 16)]),
 *       equations: [...testedAlong('x', atPoints(chebyshevNodes(15)), problem.equations), ...problem.conditions],
 *     }, run)
 *
 * A residual is any expression: unknowns at any points, whole and fractional operators, integrals and piecewise
 * functions, nested at will. An operator on a bare unknown takes the basis's own rows if it has them; one on anything
 * else takes the quadrature of its variable; one on known functions alone is integrated to full accuracy.
 *
 * | part | where |
 * | --- | --- |
 * | bases, and coordinate maps | `basis.ts`, `bases/` |
 * | meshes and nodes | `mesh.ts`, `nodes.ts` |
 * | quadratures | `quadrature.ts` |
 * | collocation, least squares, Petrov-Galerkin | `testing.ts` |
 * | a problem's unknowns and equations on given bases and nodes | `setting.ts` |
 * | an expression's values and gradients at points | `sampling/` |
 * | a problem rewritten: in a new variable, solved for a derivative, as an integral equation | `forms/` |
 * | the function of least norm in a space with a reproducing kernel | `kernel/` |
 * | meshes and degrees that adapt to a tolerance | `adapt/` |
 * | a fuzzy problem, level by level | `levels.ts` |
 *
 * A method with an iteration of its own can take rows from `assemble` or `samplerOf`, on a `createSpace`.
 */

import { LefflerError, type Span } from '../../error.js'
import type { Node } from '../../expr/node.js'
import type { Monitor } from '../../monitor.js'
import { maxNorm } from '../../numeric/vector.js'
import { countOf } from '../../wording.js'
import { finish, perform, type Work } from '../../work.js'
import type { Approximation } from '../approximation.js'
import { checkMemory } from '../memory-limit.js'
import { isResolved } from './resolved.js'
import { type Points, pointsOf, select } from './sampling/points.js'
import type { Sampler } from './sampling/sampled.js'
import { samplerOf } from './sampling/sampler.js'
import { solveSystem } from './solve.js'
import { createSpace, type Discretisation, type Space } from './space.js'
import { startOf } from './start.js'
import { assemble, readAll, rowCount, testGrid } from './system.js'
import type { Test } from './testing.js'

export interface Collocation extends Discretisation {
  /** The coordinates of a point of the solution, in order. */
  readonly variables: readonly string[]
  /** Together they give one row for each coefficient. The first is tested along every variable. */
  readonly equations: readonly Equation[]
  /** True if there are more rows than that, and their sum of squares is to be made least. */
  readonly leastSquares?: boolean
  /** Each of the user's unknowns, in order, as an expression in those of the collocation. */
  readonly solution: ReadonlyMap<string, Node>
  /** Where Newton's method starts but for the user's guess: coefficients, or linear equations to fit. Else at zero. */
  readonly start?: Float64Array | readonly Equation[]
}

/** residual = 0. A problem's `Relation` with no variable left in it is one already. */
export interface Equation {
  readonly residual: Node
  /** For each variable that the residual depends on. The rows are the product of these tests. */
  readonly tests?: ReadonlyMap<string, Test>
  readonly span?: Span
}

export interface Collocated extends Approximation {
  /** Unknown after unknown, the last variable running fastest. */
  readonly coefficients: Float64Array
  /** How far rounding may have moved the solution, relative to its size. */
  readonly roundingError: number
  /** Any expressions in the solved unknowns, at any points: the values of each in turn. */
  reader(nodes: readonly Node[]): (points: Points) => Float64Array
}

/** By the user's unknown: where Newton's method starts. */
export type Guess = ReadonlyMap<string, Node>

export async function collocate(
  collocation: Collocation,
  { guess, monitor }: { readonly guess?: Guess; readonly monitor: Monitor },
): Promise<Collocated> {
  return perform(stepsOf(collocation, guess), monitor)
}

/** The same with no pause, for a solve that is made on demand. */
export function collocateNow(collocation: Collocation, guess?: Guess): Collocated {
  return finish(stepsOf(collocation, guess))
}

/** A rounding error above this is told to the user. */
const NOTABLE_ROUNDING = 1e-9
const WATCHED_POINTS = 12
const UNRESOLVED = 'The solution is not resolved and may be far off; if a higher n does not help, it may blow up.'

function* stepsOf(collocation: Collocation, guess: Guess = new Map()): Work<Collocated> {
  const { variables, equations, solution } = collocation
  const space = createSpace(collocation)
  checkShape(rowCount(equations), space.size, collocation.leastSquares)
  const system = assemble(equations, space)
  const coefficients = system.linear ? new Float64Array(space.size) : startOf(collocation, space, guess)
  const watched = someOf(testGrid(equations[0].tests ?? new Map()).points)
  const watch = valuesOf(samplersOf([...solution.values()], space), watched)
  const fallback = guess.size > 0 ? 'start' : 'start or zero'
  const { iterations, roundingError } = yield* solveSystem(system, coefficients, watch, fallback)
  const reader = readerOf({ ...space, solved: coefficients })
  const read = reader([...solution.values()])
  return {
    coefficients,
    roundingError,
    reader,
    at: atOf(read, variables),
    warnings: [
      ...(roundingError <= NOTABLE_ROUNDING ? [] : [illConditioned(roundingError)]),
      ...(isResolved(space, coefficients, maxNorm(watch(coefficients).filter(Number.isFinite))) ? [] : [UNRESOLVED]),
    ],
    stats: { unknowns: space.size, newtonIterations: iterations },
  }
}

const samplersOf = (nodes: readonly Node[], space: Space): Sampler[] => nodes.map((node) => samplerOf(node, space))

/** A closure made in `stepsOf` would keep the whole system alive, so this one and the next are made outside it. */
function readerOf(space: Space): Collocated['reader'] {
  return (nodes) => {
    const samplers = samplersOf(nodes, space)
    return (points) => valuesOf(samplers, points)(new Float64Array(0))
  }
}

function atOf(read: (points: Points) => Float64Array, variables: readonly string[]): Approximation['at'] {
  return (point) => read(pointsOf(variables, [point]))
}

function valuesOf(samplers: readonly Sampler[], points: Points): (coefficients: Float64Array) => Float64Array {
  const parts = samplers.map((sampler) => sampler(points))
  return (coefficients) => {
    const values = new Float64Array(parts.length * points.count)
    readAll(parts, coefficients, values)
    return values
  }
}

/** A few of the points, spread by the golden ratio so that they follow no line of a grid. */
function someOf(points: Points): Points {
  const numberOf = (k: number): number => Math.floor(((k * 0.6180339887) % 1) * points.count)
  return select(points, [points.count - 1, ...Array.from({ length: WATCHED_POINTS }, (_, k) => numberOf(k + 1))])
}

export function illConditioned(roundingError: number): string {
  const digits = Math.max(0, Math.floor(-Math.log10(roundingError)) || 0)
  return `The system is ill-conditioned: rounding leaves only about ${countOf(digits, 'digit')} of the solution.`
}

/** Refuses a dense Jacobian and factors that cannot fit. A method calls it first if even its nodes take long to make. */
export function checkSystemSize(unknowns: number, rows = unknowns): void {
  const bytes = 2 * Float64Array.BYTES_PER_ELEMENT * rows * unknowns
  checkMemory(bytes, `${unknowns.toLocaleString('en-US')} coefficients`, 'lower n')
}

function checkShape(rows: number, unknowns: number, leastSquares = false): void {
  checkSystemSize(unknowns, rows)
  if (rows === unknowns || (leastSquares && rows > unknowns)) return
  const count = countOf(Math.abs(rows - unknowns), 'condition')
  const cure = rows < unknowns ? `few; add ${count}` : `many; take away ${count}`
  throw new LefflerError('problem', `the conditions are too ${cure}`)
}
