import { splineBasis } from '../../engines/collocate/bases/spline.js'
import {
  joinsOf,
  naturalConditions,
  pieceIntegrals,
  withEndSlopes,
} from '../../engines/collocate/forms/piece-integrals.js'
import { byPiece, piecesOf } from '../../engines/collocate/forms/pieces.js'
import { checkSystemSize, collocate } from '../../engines/collocate/index.js'
import { gradedMesh, type Mesh } from '../../engines/collocate/mesh.js'
import { compositeQuadrature, gaussQuadrature } from '../../engines/collocate/quadrature.js'
import { expandedIn, testedAlong } from '../../engines/collocate/setting.js'
import { atPoints } from '../../engines/collocate/testing.js'
import type { CollocationPlan } from '../../engines/plan.js'
import { sub } from '../../expr/tree/arithmetic.js'
import { evaluate } from '../../expr/values/evaluate.js'
import type { Problem } from '../../problem/problem.js'
import { featureBeyond } from '../../problem/traits/features.js'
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
    'published',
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
  const integrals = pieceIntegrals(problem, pieces)
  const { u, value } = integrals
  const meshes = pieces.map(({ from, to }) => gradedMesh(evaluate(from), evaluate(to), n))
  const cuts = [meshes[0][0], ...meshes.map((mesh) => mesh[n])]
  const collocated = pieces.flatMap((piece, k) =>
    testedAlong(variable, atPoints(meshes[k].slice(1), -1), [
      { residual: sub(u(0), value(piece)), span: problem.equations[0].span },
    ]),
  )
  const conditions = [...problem.conditions, ...joinsOf(u, pieces)].map((condition) =>
    variant === 'published' ? condition : withEndSlopes(condition, pieces, integrals),
  )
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

/** The edges after the first. */
function gradedAtStart([start, next, ...others]: Mesh): number[] {
  const graded = Array.from({ length: GRADED_CELLS }, (_, k) => start + (next - start) * 4 ** (k - GRADED_CELLS))
  return [...graded.filter((edge) => edge - start > 2 ** -44 * Math.abs(start)), next, ...others]
}
