import { splineBasis } from '../../engines/collocate/bases/spline.js'
import { checkSystemSize, collocate, type Equation } from '../../engines/collocate/index.js'
import { gradedMesh, type Mesh } from '../../engines/collocate/mesh.js'
import { held } from '../../engines/collocate/sampling/operators.js'
import { byPiece, type Piece, piecesOf } from '../../engines/collocate/forms/pieces.js'
import { compositeQuadrature, gaussQuadrature } from '../../engines/collocate/quadrature.js'
import { expandedIn, testedAlong } from '../../engines/collocate/setting.js'
import { atPoints } from '../../engines/collocate/testing.js'
import type { CollocationPlan } from '../../engines/plan.js'
import { add, mul, num, sub, sym, ZERO } from '../../expr/arithmetic.js'
import { evaluate } from '../../expr/evaluate.js'
import type { Node, Side } from '../../expr/node.js'
import { fractional, unknown } from '../../expr/operators.js'
import { replace } from '../../expr/rebuild.js'
import { equal } from '../../expr/structure.js'
import { featureBeyond } from '../../problem/features.js'
import type { Problem } from '../../problem/problem.js'
import { defineMethod } from '../method.js'
import { choice, type OptionValues, whole } from '../options.js'
import { kernelDegree, smoothnessOf } from './degree.js'

const GAUSS_POINTS = 8
/** The first cell of a piece is cut so often by 4, for powers of the distance from its start. */
const GRADED_CELLS = 14

const OPTIONS = {
  n: whole('number of cells in each piece', 50, { most: 100_000 }),
  degree: kernelDegree('degree of the kernel', 5, 3),
  variant: choice("the spline; the integral form on it; or the spline with the paper's slope at the end of a piece", [
    'spline',
    'iterated',
    'paper',
  ]),
}

/**
 * On each piece, a line plus sections of a kernel at the nodes meets the integral form of the equation there. Those
 * sections span the splines with the kernel's natural end conditions, so B-splines stand in for them: the same
 * solution, without a condition number of 1e13. The paper shoots from piece to piece; here all are solved together.
 */
export const rkhsInterface = defineMethod({
  name: 'rkhs-interface',
  summary: 'kernel collocation for Caputo problems of order in (1, 2] with interfaces',
  source: 'Int. J. Appl. Comput. Math. 2022, doi 10.1007/s40819-022-01397-z',
  convergence: 'order (degree + 1)/2 for a smooth solution',
  options: OPTIONS,
  refusal(problem) {
    const feature = featureBeyond(problem, 'interface', 'terminal')
    if (!feature) piecesOf(problem)
    return feature
  },
  solve: (problem, options, run) => collocate(planOf(problem, options), run),
  plan: planOf,
  refine: (options) => ({ ...options, n: 2 * options.n }),
})

function planOf(problem: Problem, { n, degree, variant }: OptionValues<typeof OPTIONS>): CollocationPlan {
  const [{ name: variable }] = problem.variables
  const pieces = piecesOf(problem)
  checkSystemSize(pieces.length * (n + degree))
  const { u, value, endSlope } = integralForm(problem, pieces)
  const meshes = pieces.map(({ from, to }) => gradedMesh(evaluate(from), evaluate(to), n))
  const cuts = [meshes[0][0], ...meshes.map((mesh) => mesh[n])]
  const collocated = pieces.flatMap((piece, k) =>
    testedAlong(variable, atPoints(meshes[k].slice(1), -1), [
      { residual: sub(u(0), value(piece)), span: problem.equations[0].span },
    ]),
  )
  const joins = pieces
    .filter(({ isJoined }) => isJoined)
    .flatMap(({ from }) => [0, 1].map((order) => ({ residual: sub(u(order, from, 1), u(order, from, -1)) })))
  const slopeOf = (node: Node): Node | undefined => {
    const ended = pieces.find(
      ({ to }, k) => equal(node, u(1, to, -1)) || (k === pieces.length - 1 && equal(node, u(1, to))),
    )
    return ended && variant !== 'paper' ? endSlope(ended) : undefined
  }
  const conditions = [...problem.conditions, ...joins].map((one) => ({
    ...one,
    residual: replace(one.residual, slopeOf),
  }))
  const natural = pieces.flatMap((piece) => naturalConditions(u, piece, smoothnessOf(degree)))
  const rule = compositeQuadrature([cuts[0], ...meshes.flatMap(gradedAtStart)], gaussQuadrature(GAUSS_POINTS))
  return {
    kind: 'collocation',
    ...expandedIn(problem, [splineBasis(cuts, n, degree)]),
    quadratures: new Map([[variable, rule]]),
    samplesData: true,
    equations: [...collocated, ...conditions, ...natural],
    solution: new Map([[problem.unknowns[0], variant === 'iterated' ? byPiece(pieces, variable, value) : u(0)]]),
  }
}

/** A derivative of the unknown, at the general point unless another is given. */
type Derivative = (order: number, point?: Node, side?: Side) => Node

interface IntegralForm {
  readonly u: Derivative
  value(piece: Piece): Node
  endSlope(piece: Piece): Node
}

/** On a piece from z, u - G is a line, where G = J^alpha F runs from the piece's terminal. */
function integralForm({ unknowns, variables }: Problem, pieces: readonly Piece[]): IntegralForm {
  const [{ name: variable }] = variables
  const x = sym(variable)
  const u: Derivative = (order, point = x, side = 0) =>
    unknown(unknowns[0], [variable], { args: [point], orders: [order], sides: [side] })
  const operand = held(
    byPiece(pieces, variable, ({ rate }) => rate),
    variable,
    x,
  )
  const g = ({ order, terminal }: Piece, count: number): Node =>
    fractional({ name: 'fracint', operand, variable, order: sub(order, num(count)), from: terminal })
  const line = (piece: Piece, count: number): Node =>
    sub(u(count, piece.from, 1), equal(piece.from, piece.terminal) ? ZERO : held(g(piece, count), variable, piece.from))
  return {
    u,
    value: (piece) => add(line(piece, 0), mul(line(piece, 1), sub(x, piece.from)), g(piece, 0)),
    endSlope: (piece) => add(line(piece, 1), held(g(piece, 1), variable, piece.to)),
  }
}

/** What integration by parts leaves of the inner product of W^r, for the kernel with v = v' = 0 at the start. */
function naturalConditions(u: Derivative, { from, to }: Piece, r: number): Equation[] {
  const orders = Array.from({ length: r - 1 }, (_, k) => k + 1)
  const atStart = orders.slice(1).map((j) => add(u(j, from, 1), mul(num((-1) ** (r - j)), u(2 * r - 1 - j, from, 1))))
  return [...atStart, ...orders.map((j) => u(2 * r - 1 - j, to, -1))].map((residual) => ({ residual }))
}

/** The edges after the first. */
function gradedAtStart([start, next, ...others]: Mesh): number[] {
  const graded = Array.from({ length: GRADED_CELLS }, (_, k) => start + (next - start) * 4 ** (k - GRADED_CELLS))
  return [...graded.filter((edge) => edge - start > 2 ** -44 * Math.abs(start)), next, ...others]
}
