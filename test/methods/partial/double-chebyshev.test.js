import { expect, test } from 'vitest'
import { solve } from '../../../src/index.js'
import { errorOnGrid, measured, textOf } from './errors.js'

const method = 'double-chebyshev'

// The expected errors, for n = 4, 6 and 8, are those of an independent program.
test.each([
  [{ nodes: 'uniform' }, [1.3e-4, 2.0e-6, 2.1e-8]],
  [{ nodes: 'gauss' }, [3.8e-5, 2.3e-7, 6.7e-10]],
  [{ variant: 'petrov-galerkin' }, [6.5e-5, 2.4e-7, 7.4e-10]],
])('%o converges geometrically', async (options, expected) => {
  const errors = await measured(
    textOf('double-chebyshev-riemann-liouville'),
    [4, 6, 8].map((n) => ({ method, n, ...options })),
    (solution) => errorOnGrid(solution, ({ x, t }) => Math.exp(-t) * Math.sin(Math.PI * x)),
  )
  for (const [k, error] of errors.entries()) expect(Math.abs(Math.log(error / expected[k]))).toBeLessThan(0.5)
})

test.each(['collocation', 'petrov-galerkin'])(
  '%s takes moving ends and a nonlinear term, away from 0',
  async (variant) => {
    const solution = await solve(
      `find u(x, t); x in [1, 2]; t in [1, 2]; u(x, 1) = x^2/e; u(1, t) = exp(-t); u(2, t) = 4*exp(-t)
     2*diff(u, t) + u*diff(u, x) = caputo(u, x, 3/2) + 2*exp(-t)*(x^3*exp(-t) - x^2 - sqrt(x - 1)/gamma(3/2))`,
      { method, variant, n: { x: 2, t: 10 } },
    )
    expect(errorOnGrid(solution, ({ x, t }) => x * x * Math.exp(-t))).toBeLessThan(1e-12)
  },
)

test('a Riemann-Liouville derivative of a solution that is not zero at its terminal', async () => {
  const solution = await solve(
    `find u(x, t); x in [0, 1]; t in [0, 1]; u(x, 0) = 1 + x^2; u(0, t) = exp(t); u(1, t) = 2*exp(t)
     diff(u, t) = rl(u, x, 3/2) + exp(t)*(1 + x^2 - x^(-3/2)/gamma(-1/2) - 2*sqrt(x)/gamma(3/2))`,
    { method },
  )
  expect(errorOnGrid(solution, ({ x, t }) => (1 + x * x) * Math.exp(t))).toBeLessThan(1e-12)
})

const unforced = (rate, start, [left, right] = [0, 0]) =>
  `find u(x, t); x in [0, 1]; t in [0, 1]; diff(u, t) = ${rate}; u(x, 0) = ${start}; u(0, t) = ${left}; u(1, t) = ${right}`
const timeFirst = (text) => text.replace(/u\((\w), (\w)\)/g, 'u($2, $1)')

test.each([
  [unforced('riesz(u, x, 3/2) + 1', '0'), 'converge slowly'],
  [timeFirst(unforced('riesz(u, x, 3/2) + 1', '0')), 'converge slowly'],
  [unforced('diff(u, x, 2) + 30*u', 'sin(pi*x)'), 'misses its initial values'],
])('an expansion that has not converged is told (%#)', async (text, cause) => {
  expect((await solve(text, { method, n: { x: 8, t: 12 } })).warnings[0]).toContain(cause)
})

test('coefficients that are all rounding give no warning', async () => {
  const text = unforced('caputo(u, x, 3/2) + sin(u)^2 + cos(u)^2 - 1', '1 + x/3', [1, '4/3'])
  expect((await solve(text, { method, n: 8 })).warnings).toEqual([])
})
