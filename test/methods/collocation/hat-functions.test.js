import { expect, test } from 'vitest'
import { solve } from '../../../src/index.js'
import { cases, largestError } from '../../support/cases.js'
import { convergence, gridError } from '../../support/collocation.js'

const method = 'hat-functions'

test('two intervals give the exact rationals', async () => {
  const text = "x in [0, 1]; y'' = 1 + integral(y(s), s, 0, x) + integral(x*s*y(s), s, 0, 1); y(0) = 0; y'(0) = 0"
  const solution = await solve(text, { method, n: 2 })
  expect(solution.at({ x: 0.5 }).y).toBeCloseTo(744 / 5729, 14)
  expect(solution.at({ x: 0.75 }).y).toBeCloseTo((744 + 3120) / 2 / 5729, 14)
})

test.each([
  ['exponential', 2],
  ['nonlinear', 1.8],
])('the %s example has order %s', async (name, expected) => {
  const [{ text, points }] = cases(`${method}-${name}`)
  const { order } = await convergence([16, 32, 64, 128], async (n) =>
    largestError(await solve(text, { method, n }), points),
  )
  expect(Math.abs(order - expected)).toBeLessThan(0.1)
})

test.each([0.4, 1.5])('order 2 holds at alpha = %s with a lower derivative, an Abel kernel and data', async (alpha) => {
  const text = `x in [1, 2]; a = ${alpha}; z(x) = x - 1; y(1) = 1; ${alpha > 1 ? "y'(1) = 0" : ''}
    power(x, q) = gamma(a + 3)/gamma(a + 3 - q)*z(x)^(a + 2 - q)
    caputo(y, x, a) + caputo(y, x, 1/4) = integral((y(s) - 1)/sqrt(x - s), s, 1, x) +
      power(x, a) + power(x, 1/4) - sqrt(pi)*power(x, -1/2)`
  const errorAt = (n) => gridError(text, { method, n }, (x) => 1 + (x - 1) ** (alpha + 2), 9)
  expect(Math.abs((await convergence([16, 32, 64, 128], errorAt)).order - 2)).toBeLessThan(0.25)
})

test('a source that is infinite at the start is refused, and one with a limit there is not', async () => {
  await expect(solve("x in [0, 1]; y' = 1/sqrt(x); y(0) = 0", { method })).rejects.toThrow(/no finite value at x = 0/)
  const sineIntegral = await solve("x in [0, 1]; y' = sin(x)/x; y(0) = 0", { method })
  expect(sineIntegral.at({ x: 1 }).y).toBeCloseTo(0.946083070367183, 4)
})
