import { gradedPolynomials } from '../../engines/collocate/bases/mapped.js'
import { fromEndValues } from '../../engines/collocate/forms/integrated.js'
import { fromZero } from '../../engines/collocate/forms/shift.js'
import { collocate } from '../../engines/collocate/index.js'
import { gaussNodes } from '../../engines/collocate/nodes.js'
import { gradedQuadrature } from '../../engines/collocate/quadrature.js'
import { expandedIn, testedAlong } from '../../engines/collocate/setting.js'
import { atPoints } from '../../engines/collocate/testing.js'
import type { CollocationPlan } from '../../engines/plan.js'
import { axesOf } from '../../problem/points.js'
import type { Problem } from '../../problem/problem.js'
import { featureBeyond } from '../../problem/traits/features.js'
import { defineMethod } from '../method.js'
import { type OptionValues, whole } from '../options.js'
import { rootGrading } from './grading.js'

const OPTIONS = {
  n: whole('degree of the polynomial', 16, { most: 200 }),
  grading: rootGrading,
}

/**
 * The integral equation u = A + (B - A) s + G(s) - s G(1), with G = J^alpha g(., u), at Gauss-Legendre nodes, by
 * Gauss-Jacobi quadrature. Separate orders and `grading` are not in the paper.
 */
export const legendreJacobi = defineMethod({
  name: 'legendre-jacobi',
  summary: 'spectral collocation for nonlinear systems of Caputo two-point problems of orders in (1, 2)',
  source: 'Numerical Algorithms 2019, doi 10.1007/s11075-019-00743-5',
  convergence: 'order 2 alpha for smooth data; spectral if grading times alpha is whole',
  options: OPTIONS,
  refusal(problem) {
    const feature = featureBeyond(problem, 'system')
    if (!feature) fromEndValues(problem)
    return feature
  },
  async solve(original, options, run) {
    const { guess, toOld, restore } = fromZero(original, run.guess)
    return restore(await collocate({ ...planOf(original, options), toOld }, { ...run, guess }))
  },
  plan: planOf,
  refine: (options) => ({ ...options, n: 2 * options.n }),
})

function planOf(original: Problem, { n, grading }: OptionValues<typeof OPTIONS>): CollocationPlan {
  const { problem } = fromZero(original)
  const [{ name, to }] = axesOf(problem)
  const test = atPoints(gaussNodes(n + 1).map((s) => to * s ** grading))
  const { equations, starts } = fromEndValues(problem)
  return {
    kind: 'collocation',
    origin: original.variables[0].from,
    ...expandedIn(problem, [gradedPolynomials(0, to, n, grading)]),
    quadratures: new Map([[name, gradedQuadrature(n + 1, grading)]]),
    samplesData: true,
    equations: testedAlong(name, test, equations),
    start: testedAlong(name, test, starts),
  }
}
