import { expect, test } from 'vitest'
import { solve } from '../../../src/index.js'
import { COLLOCATION_METHODS } from '../../../src/methods/collocation/index.js'
import { cases, largestError } from '../../support/cases.js'

test.each(COLLOCATION_METHODS.flatMap(({ name }) => cases(name)))(
  '$name has the error of an independent prototype, and no warning',
  async ({ text, method, options, points, tolerance, prototype }) => {
    const solution = await solve(text, { method, ...options })
    expect(largestError(solution, points)).toBeLessThan(tolerance)
    if (prototype > 1e-12) expect(largestError(solution, points)).toBeGreaterThan(prototype / 3)
    expect(solution.warnings).toEqual([])
  },
)

test.each([
  ['euler-collocation-tenth-linear', { n: 11 }],
  ['bernoulli-collocation-heat-1d', { n: 6 }],
  ['legendre-jacobi-linear-pair', { n: 8 }],
  ['graded-collocation-dirichlet', { n: 8 }],
  ['hat-functions-exponential', { n: 8 }],
  ['block-pulse-taylor-cubic', { n: 4 }],
  ['scale-weight-collocation-stretched-diffusion', { n: 8 }],
  ['fuzzy-least-squares-sinh', { n: 3 }],
])('the estimate covers the error of %s', async (name, options) => {
  const [{ text, method, points }] = cases(name)
  const solution = await solve(text, { method, ...options, estimate: true })
  const ratio = Math.max(...Object.values(solution.error)) / largestError(solution, points)
  expect(ratio).toBeGreaterThan(0.8)
  expect(ratio).toBeLessThan(100)
})

test.each([
  ['euler-collocation', 'caputo(u, x, 3/2) = 1; u(0) = 0; u(1) = 1', /fractional operator; use .*legendre-jacobi/],
  ['bernoulli-collocation', "u' = u; u(0) = 1", /not a partial differential equation/],
  ['legendre-jacobi', 'caputo(u, x, 1/2) = u; u(0) = 1', /order 1\/2 is outside \(1, 2\)/],
  ['legendre-jacobi', "caputo(u, x, 3/2) = u; u(0) = 1; u'(1) = 0", /does not give u\(1\)/],
  ['graded-collocation', 'rl(u, x, 3/2) = 1; u(0) = 1; u(1) = 2', /lacks u\(0\) = 0, which every bounded solution/],
  ['graded-collocation', 'rl(u, x, 3/2) = u^2; u(0) = 0; u(1) = 2', /not linear/],
  ['hat-functions', "u'' = u; u(0) = 0; u(1) = 1", /condition away from the start; use .*euler-collocation/],
  ['block-pulse-taylor', 'u = 1 + integral(u(s)/2, s, 0, 1)', /no derivative of u/],
  ['scale-weight-collocation', "u' + caputo(u, x, 1/2, scale = x^2) = 1; u(0) = 0", /differ in their scale/],
  ['fuzzy-least-squares', "u'' = u; u(0) = 1; u'(0) = 0", /order 2 is above 1/],
])('%s refuses %s', async (method, text, message) => {
  const refusal = solve(`find u(x); x in [0, 1]; ${text}`, { method })
  await expect(refusal).rejects.toMatchObject({ code: 'unsupported', message: expect.stringMatching(message) })
})
