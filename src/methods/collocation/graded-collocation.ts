import { legendreBasis } from '../../engines/collocate/bases/legendre.js'
import { fromZero } from '../../engines/collocate/forms/shift.js'
import {
  directVolterra,
  SINGULAR_WEIGHT,
  subtractedVolterra,
  suitsSubtraction,
  twoPointForm,
} from '../../engines/collocate/forms/two-point.js'
import { checkSystemSize, collocate } from '../../engines/collocate/index.js'
import { gradedMesh } from '../../engines/collocate/mesh.js'
import { gaussNodes } from '../../engines/collocate/nodes.js'
import { productQuadrature } from '../../engines/collocate/quadrature.js'
import { held } from '../../engines/collocate/sampling/operators.js'
import { testedAlong } from '../../engines/collocate/setting.js'
import { inCells } from '../../engines/collocate/testing.js'
import type { CollocationPlan } from '../../engines/plan.js'
import { LefflerError } from '../../error.js'
import type { Node } from '../../expr/node.js'
import { sub } from '../../expr/tree/arithmetic.js'
import { unknown } from '../../expr/tree/operators.js'
import { replace } from '../../expr/tree/rebuild.js'
import { equal } from '../../expr/tree/structure.js'
import { evaluate } from '../../expr/values/evaluate.js'
import { termsIn } from '../../problem/forms/terms.js'
import type { Problem } from '../../problem/problem.js'
import { featureBeyond } from '../../problem/traits/features.js'
import { defineMethod } from '../method.js'
import { badValue, choice, numbers, type OptionValues, optional, positive, whole } from '../options.js'

const DEFAULT_DEGREE = 2
const MOST_DEGREE = 12
/** Powers of a shorter interval underflow. */
const SHORTEST_INTERVAL = 1e-250
const SWAMPED =
  'The singular part that is subtracted grows fast and magnifies the error, so the solution may be far off; use the variant direct.'

const OPTIONS = {
  n: whole('number of intervals', 64, { most: 100_000 }),
  degree: optional(whole(`degree on each interval; by default ${DEFAULT_DEGREE}`, 0, { least: 0, most: MOST_DEGREE })),
  grading: optional(positive('exponent of the mesh; by default (degree + 1)/(alpha - 1)', 1)),
  collocation: numbers('the degree + 1 points of [0, 1] in each interval; by default Gauss points'),
  variant: optional(
    choice('by default the first, unless the end condition holds a slope and the second suits', [
      'direct',
      'subtraction',
    ]),
  ),
}

/**
 * The problem as a weakly singular Volterra equation, collocated by piecewise polynomials on a graded mesh. The paper
 * solves for v and w and then finds k in u = w + k v; here k is one more unknown, which gives the same u.
 */
export const gradedCollocation = defineMethod({
  name: 'graded-collocation',
  summary: 'collocation on a graded mesh for linear Riemann-Liouville two-point problems of order in (1, 2)',
  source: 'Kopteva and Stynes 2016, Advances in Computational Mathematics',
  convergence: 'order degree + 1; with Gauss points, degree + alpha',
  options: OPTIONS,
  refusal(problem) {
    const feature = featureBeyond(problem)
    if (!feature) twoPointForm(problem)
    return feature
  },
  async solve(original, options, { monitor }) {
    const { problem, toOld, restore } = fromZero(original)
    const solution = await collocate({ ...planOf(original, options), toOld }, { monitor })
    const isSwamped = options.variant === 'subtraction' && !suitsSubtraction(twoPointForm(problem))
    return restore(isSwamped ? { ...solution, warnings: [SWAMPED, ...solution.warnings] } : solution)
  },
  plan: planOf,
  refine: (options) => ({ ...options, n: 2 * options.n }),
})

function planOf(original: Problem, options: OptionValues<typeof OPTIONS>): CollocationPlan {
  const { problem } = fromZero(original)
  const form = twoPointForm(problem)
  const { variable, mu, end, value, slope } = form
  const points = fractionsOf(options.degree, options.collocation)
  checkSystemSize(options.n * points.length)
  const grading = options.grading ?? points.length / evaluate(mu)
  const mesh = gradedMesh(0, evaluate(end.points[0]), options.n, grading)
  if (!(mesh[1] > SHORTEST_INTERVAL))
    throw new LefflerError('limit', 'the first interval of this mesh is too short for doubles; lower grading or n')
  const hasSlope = termsIn(end.residual).some((term) => equal(term, slope))
  const variant = options.variant ?? (hasSlope && suitsSubtraction(form) ? 'subtraction' : 'direct')
  const { iterate, u, endSlope } =
    variant === 'direct' ? directVolterra(form, mesh, points.length) : subtractedVolterra(form)
  const atEnd = (node: Node): Node | undefined =>
    equal(node, value) ? held(u, variable, end.points[0]) : equal(node, slope) ? endSlope : undefined
  const volterra = { residual: sub(unknown('y', [variable]), iterate), span: problem.equations[0].span }
  return {
    kind: 'collocation',
    origin: original.variables[0].from,
    variables: [variable],
    unknowns: [
      { name: 'y', bases: [legendreBasis(mesh, points.length - 1)] },
      { name: SINGULAR_WEIGHT.name, bases: [] },
    ],
    quadratures: new Map([[variable, productQuadrature(mesh, points)]]),
    samplesData: true,
    equations: [
      ...testedAlong(variable, inCells(mesh, points), [volterra]),
      { residual: replace(end.residual, atEnd), span: end.span },
    ],
    solution: new Map([[problem.unknowns[0], u]]),
  }
}

function fractionsOf(degree: number | undefined, given: readonly number[] | undefined): readonly number[] {
  if (!given) return gaussNodes((degree ?? DEFAULT_DEGREE) + 1)
  const count = degree === undefined ? Math.min(given.length, MOST_DEGREE + 1) : degree + 1
  if (given.length === count && given.every((c, k) => c >= 0 && c <= 1 && (k === 0 || c > given[k - 1]))) return given
  throw badValue('collocation', given.join(','), `${count} rising points of [0, 1], one more than the degree`)
}
