import { liftFromStart } from '../../engines/collocate/forms/lift.js'
import { checkSystemSize } from '../../engines/collocate/index.js'
import { operatorAlong } from '../../engines/collocate/kernel/functionals.js'
import { unitFor } from '../../engines/collocate/kernel/sobolev-kernel.js'
import { collocateSymmetrically } from '../../engines/collocate/kernel/symmetric.js'
import { gradedMesh } from '../../engines/collocate/mesh.js'
import type { KernelPlan } from '../../engines/plan.js'
import { expandDerivatives } from '../../expr/calculus/differentiate.js'
import { linearForm } from '../../problem/forms/linear.js'
import { axesOf, gridOf } from '../../problem/points.js'
import type { Problem } from '../../problem/problem.js'
import { cornerWarnings } from '../../problem/traits/corners.js'
import { featureBeyond } from '../../problem/traits/features.js'
import { defineMethod } from '../method.js'
import { mapResolution, type OptionValues, resolution, sizesAlong } from '../options.js'
import { kernelDegree, smoothnessOf } from './degree.js'

const SHIFTED =
  'This method keeps the initial data, so a boundary value that disagrees is off by that gap at all times.'

const OPTIONS = {
  n: resolution('number of nodes in each variable', 20, { most: 10_000 }),
  degree: kernelDegree('degree of the kernel in space', 5, 5),
}

/**
 * Symmetric collocation on an even grid, with the kernel of W^r in space times that of W^(r - 1) in time. No node lies
 * at the start of either, where a fractional derivative of the space's functions may be infinite.
 */
export const rkhsSpaceTime = defineMethod({
  name: 'rkhs-space-time',
  summary: 'space-time kernel collocation for linear equations with left fractional derivatives and Dirichlet data',
  source: 'Liu and Wang 2024, AIMS Mathematics 9(11), 33286-33300',
  convergence: 'order about (degree - 1)/2',
  options: OPTIONS,
  refusal(problem) {
    if (problem.variables.length !== 2 || !problem.time) return 'it is not a problem in one space variable and time'
    const feature = featureBeyond(problem, 'severalVariables')
    if (feature) return feature
    const terms = linearForm(expandDerivatives(problem.equations[0].residual))?.coefficients.keys()
    if (!terms) return 'it is not linear'
    for (const { name } of problem.variables) {
      const operators = terms.map((term) => operatorAlong(term, name))
      const most = name === problem.time ? 1 : 2
      if (operators.some(({ order }) => order > most)) return `its order in ${name} is above ${most}`
      if (name === problem.time && operators.some(({ order, lowest }) => order > lowest))
        return `it has a Riemann-Liouville derivative in ${name}`
    }
    liftFromStart(problem)
    return undefined
  },
  async solve(problem, options, { monitor }) {
    const solution = await collocateSymmetrically(planOf(problem, options), monitor)
    return cornerWarnings(problem).length === 0 ? solution : { ...solution, warnings: [SHIFTED, ...solution.warnings] }
  },
  plan: planOf,
  refine: (options) => ({ ...options, n: mapResolution(options.n, (count) => Math.ceil(1.3 * count)) }),
})

function planOf(problem: Problem, { n, degree }: OptionValues<typeof OPTIONS>): KernelPlan {
  const axes = axesOf(problem)
  const variables = axes.map(({ name }) => name)
  const counts = sizesAlong(n, variables)
  checkSystemSize(counts[0] * counts[1])
  const r = smoothnessOf(degree)
  const spaces = axes.map(({ name, from, to }) => ({
    ...(name === problem.time ? { r: r - 1, zeros: [from] } : { r, zeros: [from, to] }),
    from,
    unit: unitFor(to - from),
  }))
  const nodes = gridOf(axes.map(({ from, to }, k) => gradedMesh(from, to, counts[k]).slice(1)))
  const equations = problem.equations.map(({ residual, span }) => ({
    residual: expandDerivatives(residual),
    span,
    nodes,
  }))
  return { kind: 'kernel', variables, spaces, equations, lift: liftFromStart(problem) }
}
