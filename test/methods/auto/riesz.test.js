import { expect, test } from 'vitest'
import { solve } from '../../../src/index.js'

test('riesz of order 1 meets tol where a kink rules out a single basis', async () => {
  // The Green's function of the half Laplacian on [-1, 1], seen from 0, is log((1 + sqrt(1 - s²))/abs(s))/pi.
  // Its integral against abs(s) is 1/pi.
  const solution = await solve('x in [-1, 1]; -riesz(u, x, 1) = abs(x); u(-1) = 0; u(1) = 0', { tol: 1e-6 })
  expect(Math.abs(solution.at({ x: 0 }).u - 1 / Math.PI)).toBeLessThanOrEqual(solution.error.u)
  expect(solution.error.u).toBeLessThan(1e-6 / Math.PI)
})

test('riesz of order 1 on the whole line needs no condition', async () => {
  // The half Laplacian of Poisson's kernel 1/(1 + x²) is (1 - x²)/(1 + x²)².
  const solution = await solve('x in (-inf, inf); u - riesz(u, x, 1) = 2/(1 + x^2)^2', { tol: 1e-3 })
  expect(Math.abs(solution.at({ x: 2 }).u - 1 / 5)).toBeLessThanOrEqual(solution.error.u)
  expect(solution.error.u).toBeLessThan(1e-3)
}, 30_000)
