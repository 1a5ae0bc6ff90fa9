import { expect, test } from 'vitest'
import { solve } from '../../../src/index.js'
import { cases, largestError } from '../../support/cases.js'
import { convergence, gridError } from '../../support/collocation.js'

const method = 'bernoulli-collocation'

test('the heat equation has the spectral decay of an independent prototype', async () => {
  const [{ text, points }] = cases('bernoulli-collocation-heat-1d')
  const errorAt = async (n) => largestError(await solve(text, { method, n }), points)
  const { errors } = await convergence([4, 6, 8, 10, 12], errorAt)
  for (const [k, expected] of [3.5e-3, 1.9e-5, 1.5e-7, 4.1e-10, 1.6e-12].entries())
    expect(errors[k] / expected).toBeCloseTo(1, 1)
})

test('a nonlinear equation with Neumann and Robin faces', async () => {
  const text = `find u(x, t); x in [0, 1]; t in [0, 1]; diff(u, t) + u*diff(u, x) = diff(u, x, 2); u(x, 0) = x
    diff(u, x)(0, t) = 1/(1 + t); u(1, t) + diff(u, x)(1, t) = 2/(1 + t)`
  expect(await gridError(text, { method, n: { x: 3, t: 18 } }, (x, t) => x / (1 + t))).toBeLessThan(1e-12)
})

test('the telegraph equation, with time first and away from zero', async () => {
  const text = `find u(t, x); x in [0, 1]; t in [1, 2]; diff(u, t, 2) + diff(u, t) = diff(u, x, 2) + cos(x + t)
    u(1, x) = sin(x + 1); diff(u, t)(1, x) = cos(x + 1); u(t, 0) = sin(t); u(t, 1) = sin(t + 1)`
  expect(await gridError(text, { method }, (t, x) => Math.sin(x + t))).toBeLessThan(1e-12)
})

test('a size that cannot fit is refused with its estimate', async () => {
  const [{ text }] = cases('bernoulli-collocation-heat-2d')
  await expect(solve(text, { method, n: 30 })).rejects.toMatchObject({
    code: 'limit',
    message: expect.stringMatching(/29,791 coefficients need 14.3 GB/),
  })
})
