import { expect, test } from 'vitest'
import { solve } from '../../../src/index.js'
import { fittedOrder } from '../../support/order.js'
import { errorOnGrid, measured, textOf } from './errors.js'

const method = 'lagrange-collocation'

test.each([
  ['chebyshev-lobatto', 3.60065e-5, 1.29786e-4],
  ['chebyshev', 1.49475e-5, 1.39473e-4],
  ['legendre', 3.12289e-5, 1.37378e-4],
  ['uniform', 4.07057e-5, 2.02811e-4],
])("%s nodes give the paper's integrals of the error", async (nodes, first, second) => {
  const examples = [
    ['lagrange-collocation-sine', (x) => (x * x + 1) * Math.sin(3), first],
    ['lagrange-collocation-decay', (x) => x * x * Math.exp(-2), second],
  ]
  for (const [name, exact, published] of examples) {
    const solution = await solve(textOf(name), { method, nodes, n: 5, steps: 800, scheme: 'euler' })
    const xs = Array.from({ length: 400 }, (_, k) => (k + 0.5) / 400)
    const integral = xs.reduce((sum, x) => sum + Math.abs(solution.at({ x, t: 2 }).u - exact(x)) / 400, 0)
    expect(integral / published).toBeCloseTo(1, 3)
  }
})

test.each([
  ['euler', 1],
  ['crank-nicolson', 2],
])('%s has order %d in time', async (scheme, order) => {
  const counts = [64, 128, 256, 512]
  const errors = await measured(
    textOf('lagrange-collocation-sine'),
    counts.map((steps) => ({ method, n: 4, scheme, steps })),
    (solution) => errorOnGrid(solution, ({ x, t }) => (x * x + 1) * Math.sin(t + 1)),
  )
  expect(fittedOrder(counts, errors)).toBeCloseTo(order, 1)
})

test('the error in space falls geometrically', async () => {
  const errors = await measured(
    `find u(x, t); x in [0, 1]; t in [0, 1]; u(x, 0) = exp(x); u(0, t) = 1 + t; u(1, t) = e*(1 + t)
     diff(u, t) = caputo(u, x, 9/5) + exp(x) - (1 + t)*x^(1/5)*ml(1, 6/5, x)`,
    [4, 6, 8, 10].map((n) => ({ method, n, steps: 8 })),
    (solution) => errorOnGrid(solution, ({ x, t }) => (1 + t) * Math.exp(x)),
  )
  for (let k = 1; k < errors.length; k++) expect(errors[k]).toBeLessThan(errors[k - 1] / 100)
})

test('Robin ends, a nonlinear source, and the time inside an operator', async () => {
  const solution = await solve(
    `find u(x, t); x in [1, 2]; t in [0, 1]; u(x, 0) = x^2; diff(u, x)(1, t) = 2*u(1, t)
     u(2, t) + diff(u, x)(2, t) = 8*(1 + t)
     diff(u, t) = caputo(u + t*x*u, x, 3/2) - u^2 + x^2 + x^4*(1 + t)^2 -
       (1 + t)*((2 + 6*t)*sqrt(x - 1)/gamma(3/2) + 6*t*(x - 1)^1.5/gamma(5/2))`,
    { method, n: 4, steps: 8 },
  )
  expect(errorOnGrid(solution, ({ x, t }) => (1 + t) * x * x)).toBeLessThan(1e-11)
})

const unforced = (rate) =>
  `find u(x, t); x in [0, 1]; t in [0, 1]; diff(u, t) = ${rate}; u(x, 0) = sin(pi*x); u(0, t) = 0; u(1, t) = 0`

test.each([8, 16, 24, 32])('the spurious growth on %d uniform intervals is told', async (n) => {
  const { warnings } = await solve(unforced('caputo(u, x, 1.1)'), { method, n, nodes: 'uniform', steps: 64 })
  expect(warnings).toEqual([expect.stringContaining('a mode grows')])
})

test('true growth is no cause for a warning', async () => {
  const solution = await solve(unforced('diff(u, x, 2) + 12*u'), { method })
  expect(solution.warnings).toEqual([])
  expect(solution.at({ x: 0.5, t: 1 }).u).toBeCloseTo(Math.exp(12 - Math.PI ** 2), 4)
})

test("a step outside Euler's region is told, also where the run overflows", async () => {
  const options = { method, scheme: 'euler', n: 32 }
  const { warnings } = await solve(unforced('caputo(u, x, 3/2)'), { ...options, steps: 50 })
  expect(warnings).toEqual([expect.stringContaining("outside the scheme's stability region")])
  await expect(solve(unforced('caputo(u, x, 3/2)'), { ...options, steps: 1000 })).rejects.toThrow(
    /blew up.*take more steps/,
  )
})
