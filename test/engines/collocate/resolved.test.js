import { expect, test } from 'vitest'
import { solve } from '../../../src/index.js'

test('a solution that is the lift of its data leaves noise in the coefficients, and no warning', async () => {
  const text = `find u(x, t); x in [0, 1]; t in [1, 2]; u(x, 1) = 1 + x; u(0, t) = t; u(1, t) = 2*t
    diff(u, t) = rl(u, x, 1.2) + 1 + x - t*(x^(-1.2)/gamma(-0.2) + x^(-0.2)/gamma(0.8))`
  const solution = await solve(text, { method: 'double-chebyshev', n: 8 })
  expect(solution.at({ x: 0.5, t: 2 }).u).toBeCloseTo(3, 10)
  expect(solution.warnings).toEqual([])
})
