import { describe, expect, test } from 'vitest'
import { legendreBasis } from '../../../../src/engines/collocate/bases/legendre.js'
import { mappedBasis } from '../../../../src/engines/collocate/bases/mapped.js'
import { collocateNow } from '../../../../src/engines/collocate/index.js'
import { gaussNodes } from '../../../../src/engines/collocate/nodes.js'
import { compositeQuadrature, gaussQuadrature } from '../../../../src/engines/collocate/quadrature.js'
import { pointsOf } from '../../../../src/engines/collocate/sampling/points.js'
import { samplerOf } from '../../../../src/engines/collocate/sampling/sampler.js'
import { createSpace } from '../../../../src/engines/collocate/space.js'
import { galerkin, inCells, probesOf } from '../../../../src/engines/collocate/testing.js'
import { readExpression } from '../../../../src/expr/reading/read.js'
import { readProblem } from '../../../../src/problem/read.js'
import { gamma } from '../../../../src/special/gamma.js'

const { scope } = readProblem("find u(x); x in [0, 1]; u' = 0; u(0) = 0")
const read = (text) => readExpression(text, scope)

/** u = x^2, on a mesh. */
function square(mesh) {
  const discretisation = {
    unknowns: [{ name: 'u', bases: [legendreBasis(mesh, 4)] }],
    quadratures: new Map([['x', compositeQuadrature(mesh, gaussQuadrature(20))]]),
  }
  const solution = collocateNow({
    ...discretisation,
    variables: ['x'],
    equations: [{ residual: read('u - x^2'), tests: new Map([['x', inCells(mesh, gaussNodes(5))]]) }],
    solution: new Map([['u', read('u')]]),
  })
  return { solution, space: createSpace(discretisation) }
}

const x = 0.7
const left = (k, order, y = x) => (gamma(k + 1) / gamma(k + 1 - order)) * y ** (k - order)
const right = (order) => left(0, order, 1 - x) - 2 * left(1, order, 1 - x) + left(2, order, 1 - x)

const EXPRESSIONS = [
  ['caputo(u, x, 1/2)', left(2, 0.5)],
  ['rl(u, x, 3/2)', left(2, 1.5)],
  ['fracint(u, x, 5/2)', left(2, -2.5)],
  ['caputo(u^2 + 1, x, 3/2)', left(4, 1.5)],
  ['rl(1 + x*u, x, 3/2)', left(0, 1.5) + left(3, 1.5)],
  ['diff(fracint(u^2, x, 1/2), x)', left(4, 0.5)],
  ['caputo(fracint(u, x, 3/4), x, 1/4)', left(2, -0.5)],
  ['rl_right(u, x, 3/2)', right(1.5)],
  ['caputo_right(u, x, 1/2)', right(0.5) - left(0, 0.5, 1 - x)],
  ['fracint_right(x*u - x^3 + u, x, 1/3)', right(-1 / 3)],
  ['riesz(u, x, 3/5)', -(left(2, 0.6) + right(0.6)) / (2 * Math.cos(0.3 * Math.PI))],
  ['caputo(u, x, 1/2, from = 2/5)', left(2, 0.5, x - 0.4) + 0.8 * left(1, 0.5, x - 0.4)],
  ['caputo(u, x, 1/2 + x)', left(2, 1.2)],
  ['caputo(u, x, 1/2, weight = x)', left(3, 0.5) / x],
  ['cf(u, x, 1/2)', 4 * (x - 1 + Math.exp(-x))],
  ['integral(gamma(3 - q)*caputo(u, x, q), q, 0, 1)', (2 * x * (x - 1)) / Math.log(x)],
  ['integral(u(s)/sqrt(x - s) + s*u(s), s, 0, x)', Math.sqrt(Math.PI) * left(2, -0.5) + x ** 4 / 4],
  ['integral(abs(x - s)^(-1/2)*u(s), s, 0, 1)', Math.sqrt(Math.PI) * (left(2, -0.5) + right(-0.5))],
  ['integral(min(x, s)*u(s), s, 0, 1)', x / 3 - x ** 4 / 12],
  ['integral(u(s)*integral(u(r), r, s, 0), s, 0, x)', -(x ** 6) / 18],
  ['integral(u(x - s)*u(s), s, 0, x)', x ** 5 / 30],
  ['u(x/2)*fracint(u, x, 1/2)(1)', (x * x * left(2, -0.5, 1)) / 4],
  ['piecewise(x < 1/2, u(x + 1/2), u(x - 1/2))', 0.04],
  ['u*fracint(x^(-9/10), x, 1/100)', x * x * left(-0.9, -0.01)],
]

describe.each([[[0, 1]], [[0, 1e-9, 0.4, 0.6999, 0.8, 1]]])('for u = x^2 on the mesh %j', (mesh) => {
  const { solution, space } = square(mesh)
  const points = pointsOf(['x'], [[x]])

  test.each(EXPRESSIONS)('%s has its closed form, and the gradient that differences give', (text, expected) => {
    expect(solution.reader([read(text)])(points)[0]).toBeCloseTo(expected, 10)
    const sampled = samplerOf(read(text), space)(points)
    const direction = solution.coefficients.map((c, j) => c * Math.cos(j))
    const valueAt = (step) => {
      sampled.update(solution.coefficients.map((c, j) => c + step * direction[j]))
      return sampled.values[0]
    }
    const difference = (valueAt(1e-5) - valueAt(-1e-5)) / 2e-5
    const gradient = new Float64Array(space.size)
    valueAt(0)
    sampled.addGradient(0, 1, gradient)
    expect(gradient.reduce((sum, slope, j) => sum + slope * direction[j], 0)).toBeCloseTo(difference, 5)
  })
})

test('a mapped basis has the derivatives of the composition', () => {
  const map = { from: 0, to: 1, derivative: (_, at) => Math.exp(at) }
  const basis = mappedBasis(legendreBasis([-1, 1], 2), map)
  // The third function is (3 exp(2 x) - 1)/2.
  expect(basis.derivatives(4, -0.5, 0)[2]).toBeCloseTo(24 / Math.E, 12)
})

test("Galerkin's method with linear functions gives the classical answer to u' = u", () => {
  const tests = new Map([['x', galerkin(probesOf(gaussQuadrature(2), 0, 1), () => [1])]])
  const collocation = {
    variables: ['x'],
    unknowns: [{ name: 'u', bases: [legendreBasis([0, 1], 1)] }],
    equations: [{ residual: read("u' - u"), tests }, { residual: read('u(0) - 1') }],
    solution: new Map([['u', read('u')]]),
  }
  expect(collocateNow(collocation).at([1])[0]).toBeCloseTo(3, 14)
  expect(() => collocateNow({ ...collocation, equations: collocation.equations.slice(0, 1) })).toThrow(/too few/)
})
