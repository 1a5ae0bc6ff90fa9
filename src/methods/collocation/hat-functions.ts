import { hatBasis } from '../../engines/collocate/bases/hat.js'
import { beyondIntegralForm, integralForm } from '../../engines/collocate/forms/highest.js'
import { collocate } from '../../engines/collocate/index.js'
import { cellOf, gradedMesh } from '../../engines/collocate/mesh.js'
import { productQuadrature } from '../../engines/collocate/quadrature.js'
import { inCells } from '../../engines/collocate/testing.js'
import type { CollocationPlan } from '../../engines/plan.js'
import { axesOf } from '../../problem/points.js'
import type { Problem } from '../../problem/problem.js'
import { defineMethod } from '../method.js'
import { type OptionValues, whole } from '../options.js'

const OPTIONS = { n: whole('number of intervals', 64, { most: 100_000 }) }

/**
 * The highest derivative is piecewise linear, and is collocated at the nodes; integrals take the product trapezoidal
 * rule. The paper averages everything over the cells, which leaves it one equation short.
 */
export const hatFunctions = defineMethod({
  name: 'hat-functions',
  summary: 'hat-function collocation for Caputo equations with Volterra and Fredholm terms',
  source: 'Li 2014, CMES 99(2), 105-122',
  convergence: 'order 2 if the highest derivative is smooth',
  options: OPTIONS,
  refusal: beyondIntegralForm,
  async solve(problem, { n }, run) {
    const [{ from, to }] = axesOf(problem)
    const mesh = gradedMesh(from, to, n)
    const solution = await collocate(planOf(problem, { n }), run)
    return {
      ...solution,
      at([x]) {
        const cell = cellOf(mesh, x, 0)
        const part = (x - mesh[cell]) / (mesh[cell + 1] - mesh[cell])
        const [left, right] = [solution.at([mesh[cell]]), solution.at([mesh[cell + 1]])]
        return Array.from(left, (value, k) => (1 - part) * value + part * right[k])
      },
    }
  },
  plan: planOf,
  refine: ({ n }) => ({ n: 2 * n }),
})

function planOf(problem: Problem, { n }: OptionValues<typeof OPTIONS>): CollocationPlan {
  const [{ name, from, to }] = axesOf(problem)
  const mesh = gradedMesh(from, to, n)
  const nodes = [...inCells(mesh.slice(0, 2), [0]), ...inCells(mesh, [1])]
  const quadratures = new Map([[name, productQuadrature(mesh, [0, 1])]])
  return { kind: 'collocation', ...integralForm(problem, hatBasis(mesh), nodes), quadratures }
}
