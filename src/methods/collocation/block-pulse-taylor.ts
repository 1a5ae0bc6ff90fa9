import { blockPulseBasis } from '../../engines/collocate/bases/block-pulse.js'
import { legendreBasis } from '../../engines/collocate/bases/legendre.js'
import { beyondIntegralForm, integralForm } from '../../engines/collocate/forms/highest.js'
import { collocate } from '../../engines/collocate/index.js'
import { gradedMesh } from '../../engines/collocate/mesh.js'
import { chebyshevLobattoNodes, gaussNodes } from '../../engines/collocate/nodes.js'
import { compositeQuadrature, gaussQuadrature, interpolatoryQuadrature } from '../../engines/collocate/quadrature.js'
import { inCells } from '../../engines/collocate/testing.js'
import type { CollocationPlan } from '../../engines/plan.js'
import { axesOf } from '../../problem/points.js'
import type { Problem } from '../../problem/problem.js'
import { defineMethod } from '../method.js'
import { choice, type OptionValues, whole } from '../options.js'

/** The points of the quadrature on each block. The paper does not give their number. */
const QUADRATURE_POINTS = 17

const OPTIONS = {
  n: whole('number of blocks', 16, { most: 100_000 }),
  degree: whole('degree on each block', 2, { least: 0, most: 12 }),
  variant: choice('how the basis is integrated', ['matrix', 'gauss']),
}

/**
 * The highest derivative is a polynomial on each block. The variant `matrix` is the paper's: it integrates through
 * block pulses, at Chebyshev-Lobatto nodes, by Clenshaw and Curtis's rule. `gauss` integrates exactly, at Gauss nodes.
 */
export const blockPulseTaylor = defineMethod({
  name: 'block-pulse-taylor',
  summary: 'hybrid block-pulse and Taylor collocation for nonlinear Caputo equations with Fredholm terms',
  source: 'Hou, Qin and Yang 2012, Journal of Applied Mathematics, article 687030',
  convergence: 'order 2 at most; with the variant gauss, at least degree + 1 if the highest derivative is smooth',
  options: OPTIONS,
  refusal: beyondIntegralForm,
  solve: (problem, options, run) => collocate(planOf(problem, options), run),
  plan: planOf,
  refine: (options) => ({ ...options, n: 2 * options.n }),
})

function planOf(problem: Problem, { n, degree, variant }: OptionValues<typeof OPTIONS>): CollocationPlan {
  const [axis] = axesOf(problem)
  const mesh = gradedMesh(axis.from, axis.to, n)
  const [basisOn, nodes, quadrature] =
    variant === 'matrix'
      ? [blockPulseBasis, chebyshevLobattoNodes, interpolatoryQuadrature(chebyshevLobattoNodes(QUADRATURE_POINTS))]
      : [legendreBasis, gaussNodes, gaussQuadrature(QUADRATURE_POINTS)]
  const form = integralForm(problem, basisOn(mesh, degree), inCells(mesh, nodes(degree + 1)))
  return { kind: 'collocation', ...form, quadratures: new Map([[axis.name, compositeQuadrature(mesh, quadrature)]]) }
}
