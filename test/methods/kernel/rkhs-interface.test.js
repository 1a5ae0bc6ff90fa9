import { expect, test } from 'vitest'
import { reproducingKernel, solve } from '../../../src/index.js'
import { luOf, solveLu } from '../../../src/numeric/factor/lu.js'
import { matrixOf } from '../../../src/numeric/matrix.js'
import { cases, largestError } from '../../support/cases.js'
import { fittedOrder } from '../../support/order.js'
import { errorsOf, pointsOn } from './errors.js'

const method = 'rkhs-interface'
const broken = (x) => (x < 0.5 ? Math.exp(x) : Math.exp(0.5) * (Math.cos(x - 0.5) + Math.sin(x - 0.5)))
const BROKEN = {
  method,
  text: "u'' = piecewise(x < 1/2, exp(x), -u); x in [0, 1]; u(0) = 1; u(1) = exp(1/2)*(cos(1/2) + sin(1/2))",
  points: pointsOn(broken, 0, 1, 397),
}

test.each([
  [{ degree: 3 }, 2],
  [{ degree: 5 }, 3],
  [{ degree: 7 }, 4],
  [{ degree: 5, variant: 'published' }, 2],
])('%j has the order %i', async (options, order) => {
  const sizes = [8, 12, 16, 24]
  expect(Math.abs(fittedOrder(sizes, await errorsOf(BROKEN, sizes, options)) - order)).toBeLessThan(0.25)
})

test.each([5, 7])("the spline of degree %i is a sum of the derived kernel's sections", async (degree) => {
  const solution = await solve("u'' = exp(x); x in [0, 1]; u(0) = 0; u'(0) = 0", { method, n: 4, degree })
  const kernel = reproducingKernel((degree + 1) / 2, { conditions: "u(0); u'(0)" }).expression.compile(['x', 'y'])
  const nodes = [0.25, 0.5, 0.75, 1]
  const shares = Float64Array.from(nodes, (x) => Math.exp(x) - 1 - x)
  solveLu(luOf(matrixOf(4, 4, (i, j) => kernel(nodes[i], nodes[j]))), shares)
  const sum = (x) => shares.reduce((total, share, j) => total + share * kernel(x, nodes[j]), 0)
  expect(largestError(solution, pointsOn(sum, 0, 1))).toBeLessThan(1e-12)
})

test('the iterated form is exact where the right side holds no unknown', async () => {
  const [error] = await errorsOf(cases('rkhs-interface-memory')[0], [6], { variant: 'iterated' })
  expect(error).toBeLessThan(1e-12)
})

test('a nonlinear problem with two interfaces and a Robin end', async () => {
  const text = `caputo(u, x, 1.3) + u*u' = 2*(x + 1)^0.7/gamma(1.7) + 2*(x + 1)^3; x in [-1, 1]
    u(-1) = 0; u(1) + u'(1) = 8
    u(-1/3+) = u(-1/3-); u'(-1/3+) = u'(-1/3-); u(1/3+) = u(1/3-); u'(1/3+) = u'(1/3-)`
  const solution = await solve(text, { method, n: 10, guess: { u: '2*(x + 1)' } })
  expect(
    largestError(
      solution,
      pointsOn((x) => (x + 1) ** 2, -1, 1),
    ),
  ).toBeLessThan(1e-5)
})

test('with a restart each piece has its own order', async () => {
  const text =
    "piecewise(x < 1, u'', caputo(u, x, 3/2, from = 1)) = piecewise(x < 1, 2, gamma(5/2)); x in [0, 2]; u(0) = 0; u(2) = 4"
  const solution = await solve(text, { method, n: 4, variant: 'iterated' })
  expect(
    largestError(
      solution,
      pointsOn((x) => (x < 1 ? x * x : 2 * x - 1 + (x - 1) ** 1.5), 0, 2),
    ),
  ).toBeLessThan(1e-13)
})

test.each([
  ["piecewise(x < 1/2, u'', caputo(u, x, 3/2)) = 1", {}, /neither starts there nor continues/],
  ["diff(piecewise(x < 1/2, 1, 2)*u', x) = 1", {}, /differentiates across 1\/2/],
  ['rl(u, x, 3/2) = 1', {}, /not one Caputo derivative/],
  ["u'' = 1", { degree: 6 }, /degree must be odd/],
])('%s with %j is refused', async (equation, options, message) => {
  await expect(solve(`${equation}; x in [0, 1]; u(0) = 0; u(1) = 0`, { method, ...options })).rejects.toThrow(message)
})
