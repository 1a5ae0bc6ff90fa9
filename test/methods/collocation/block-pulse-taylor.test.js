import { expect, test } from 'vitest'
import { solve } from '../../../src/index.js'
import { cases, largestError } from '../../support/cases.js'
import { convergence, gridError } from '../../support/collocation.js'

const method = 'block-pulse-taylor'

test.each([
  ['matrix', [7.3e-2, 3.1e-2, 1.3e-2, 5.1e-3, 2.0e-3]],
  ['gauss', [7.9e-3, 3.1e-3, 1.2e-3, 4.8e-4, 1.9e-4]],
])('the variant %s has order 4/3 where the derivative is a cube root', async (variant, expected) => {
  const [{ text, points }] = cases(`${method}-cubic`)
  const errorAt = async (n) => largestError(await solve(text, { method, n, variant }), points)
  const { errors, order } = await convergence([2, 4, 8, 16, 32], errorAt)
  expect(Math.abs(order - 4 / 3)).toBeLessThan(0.1)
  for (const [k, error] of errors.entries()) expect(error / expected[k]).toBeCloseTo(1, 1)
})

test.each([
  ['matrix', 3, 2],
  ['gauss', 1, 3],
  ['gauss', 2, 4],
])('on a smooth problem %s with degree %s has order %s', async (variant, degree, expected) => {
  const text = "x in [1, 2]; y' = y + integral(x*y(s)^2, s, 1, 2) - x*(e^2 - 1)/2; y(1) = 1"
  const options = { method, variant, degree, guess: { y: 'exp(x - 1)' } }
  const errorAt = (n) => gridError(text, { ...options, n }, (x) => Math.exp(x - 1), 98)
  expect(Math.abs((await convergence([4, 8, 16, 32], errorAt)).order - expected)).toBeLessThan(0.25)
})

test('a jump on the edge of a block is seen from each side', async () => {
  const text = "x in [0, 1]; y' = piecewise(x < 0.3, 1, -1); y(0) = 0"
  const exact = (x) => 0.3 - Math.abs(x - 0.3)
  expect(await gridError(text, { method, n: 10, degree: 1 }, exact)).toBeLessThan(1e-14)
})

test('a guess picks the second solution', async () => {
  const text = "x in [0, 1]; y' - integral(x*s*y(s)^2, s, 0, 1) = 1 - x/4; y(0) = 0"
  const options = { method, variant: 'gauss', n: 2 }
  expect(await gridError(text, options, (x) => x)).toBeLessThan(1e-13)
  expect(await gridError(text, { ...options, guess: { y: '10*x^2' } }, (x) => x + 9.6 * x * x)).toBeLessThan(1e-12)
})
