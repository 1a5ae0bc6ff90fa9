import { legendreBasis } from '../../engines/collocate/bases/legendre.js'
import { faceConditions, spaceVariables } from '../../engines/collocate/forms/faces.js'
import { gradedMesh } from '../../engines/collocate/mesh.js'
import { chebyshevLobattoNodes, chebyshevNodes, gaussNodes } from '../../engines/collocate/nodes.js'
import { expandedIn, gridEquations, nodesOn } from '../../engines/collocate/setting.js'
import { firstOrderEvolutions, spaceTimeOf } from '../../engines/lines/evolution.js'
import { marchLines } from '../../engines/lines/index.js'
import { checkLines, type Lines, semiDiscretise } from '../../engines/lines/semi-discrete.js'
import type { CollocationPlan } from '../../engines/plan.js'
import { timeOf } from '../../problem/forms/initial-value.js'
import type { Problem } from '../../problem/problem.js'
import { featureBeyond } from '../../problem/traits/features.js'
import { defineMethod } from '../method.js'
import { choice, mapResolution, type OptionValues, resolution, sizesAlong } from '../options.js'
import { STEPS } from '../stepping/steps.js'
import { beyondOneDimension } from './refusals.js'

/** The n + 1 nodes on [0, 1]. */
const NODES = {
  'chebyshev-lobatto': (n: number) => chebyshevLobattoNodes(n + 1),
  chebyshev: (n: number) => [0, ...chebyshevNodes(n - 1), 1],
  legendre: (n: number) => [0, ...gaussNodes(n - 1), 1],
  uniform: (n: number) => gradedMesh(0, 1, n),
}

const OPTIONS = {
  n: resolution('degree in space', 16, { least: 2, most: 256 }),
  nodes: choice('the inner nodes', ['chebyshev-lobatto', 'chebyshev', 'legendre', 'uniform']),
  steps: STEPS,
  scheme: choice('the time formula', ['crank-nicolson', 'euler']),
}

/**
 * A polynomial in space, collocated at the inner nodes and stepped in time. It does not depend on the basis, so
 * Legendre polynomials, whose fractional derivatives have a closed form, stand in for Lagrange's.
 */
export const lagrangeCollocation = defineMethod({
  name: 'lagrange-collocation',
  summary: 'polynomial collocation in space and equal steps in time, for space-fractional diffusion on an interval',
  source: 'Nova, Molla and Banu, American Journal of Computational Mathematics 7 (2017)',
  convergence: 'order 2 in time, or 1 with euler; spectral in space for a smooth solution',
  options: OPTIONS,
  refusal(problem) {
    checkLines(problem)
    firstOrderEvolutions(problem)
    return (
      beyondOneDimension(problem) ??
      featureBeyond(problem, 'severalVariables', 'system', 'twoSided', 'variableOrder', 'integral')
    )
  },
  solve(problem, options, run) {
    const on = (changes: Partial<typeof options>): Lines => {
      const { unknowns, equations } = planOf(problem, { ...options, ...changes })
      return semiDiscretise(problem, unknowns[0].bases, equations)
    }
    const [degree] = sizesAlong(options.n, [spaceTimeOf(problem).space[0].name])
    const control = (): Lines => on({ nodes: 'chebyshev-lobatto', n: degree < 12 ? 13 : Math.round(0.75 * degree) })
    const rule = options.scheme === 'euler' ? 'rectangle' : 'trapezoid'
    return marchLines(on({}), { rule, steps: options.steps, control }, run)
  },
  plan: planOf,
  // The spectrum grows like n^4 at most, and an explicit step has to shrink with it.
  refine(options) {
    const n = mapResolution(options.n, (degree) => degree + Math.ceil(degree / 5))
    return { ...options, n, steps: (options.scheme === 'euler' ? 4 : 2) * options.steps }
  },
})

function planOf(problem: Problem, { n, nodes, steps, scheme }: OptionValues<typeof OPTIONS>): CollocationPlan {
  const [x] = spaceTimeOf(problem).space
  const [degree] = sizesAlong(n, [x.name])
  const inSpace = { ...problem, variables: spaceVariables(problem), conditions: faceConditions(problem) }
  return {
    kind: 'collocation',
    ...expandedIn(problem, [legendreBasis([x.from, x.to], degree)]),
    equations: gridEquations(inSpace, [nodesOn(x, NODES[nodes](degree))]),
    stepped: { time: timeOf(problem).name, scheme, steps },
  }
}
