import { expect, test } from 'vitest'
import { solve } from '../../../src/index.js'
import { cases, largestError } from '../../support/cases.js'
import { convergence, gridError } from '../../support/collocation.js'

const method = 'legendre-jacobi'

const power = (alpha) => `t in [2, 3]; a = ${alpha}; u(2) = 1; 2*u(3) = 4
  2*caputo(u, t, a) - u^2 = 2*gamma(a + 1) - (1 + (t - 2)^a)^2`

test.each([1.3, 1.5, 1.7])('smooth data of order %s converge at order 2 alpha', async (alpha) => {
  // The error peaks at the start, and its rate is in the number of nodes.
  const errorAt = (count) => gridError(power(alpha), { method, n: count - 1 }, (t) => 1 + (t - 2) ** alpha)
  expect((await convergence([16, 24, 32, 48], errorAt)).order).toBeCloseTo(2 * alpha, 0.5)
})

test('grading makes the convergence spectral', async () => {
  const [{ text, points }] = cases('legendre-jacobi-nonlinear-triple')
  expect(largestError(await solve(text, { method, n: 32, grading: 3 }), points)).toBeLessThan(1e-13)
  expect(await gridError(power(1.5), { method, grading: 2 }, (t) => 1 + (t - 2) ** 1.5)).toBeLessThan(1e-13)
})

test('each unknown may have its own order', async () => {
  const text = `find u(t), v(t); t in [0, 1]; u(0) = 0; u(1) = 1; v(0) = 0; v(1) = 1
    caputo(v, t, 7/4) = gamma(11/4) + u - t^(5/4); caputo(u, t, 5/4) = gamma(9/4) + u*v - t^3`
  expect(await gridError(text, { method, grading: 4, n: 24 }, (t) => [t ** 1.25, t ** 1.75])).toBeLessThan(1e-13)
})
