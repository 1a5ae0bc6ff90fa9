import { expect, test } from 'vitest'
import { solve } from '../../../src/index.js'
import { cases, largestError } from '../../support/cases.js'
import { convergence, gridError } from '../../support/collocation.js'

const method = 'fuzzy-least-squares'

test('degree 2 gives the exact rational minimum', async () => {
  const solution = await solve("x in [0, 1]; y' = 1 + integral(y(s), s, 0, x); y(0) = 0", { method, n: 2 })
  const [c0, c1, c2] = [2128575939 / 3919416866, 1132551252 / 1959708433, 86624790 / 1959708433]
  expect(solution.at({ x: 1 }).y).toBeCloseTo(c0 + c1 + c2, 13)
  expect(solution.at({ x: 0 }).y).toBeCloseTo(c0 - c1 + c2, 13)
})

test.each([
  ['sinh', "y' = 1", 1, [2, 4, 6, 8], [1.0e-2, 3.9e-5, 6.7e-8, 6.5e-11]],
  ['mittag-leffler', 'D^(3/4) y = 1', 4, [8, 16], [3.1e-4, 6.2e-9]],
])('%s has the spectral decay of an independent prototype', async (name, start, grading, sizes, expected) => {
  // At the level r, each end is 1 - r times the solution of this crisp problem, or its negative.
  const text = `x in [0, 1]; ${start} + integral(y(s), s, 0, x); y(0) = 0`
  const [{ points }] = cases(`${method}-${name}`)
  const { errors } = await convergence(sizes, async (n) => {
    const solution = await solve(text, { method, n, grading })
    return Math.max(...points.map(({ x, r, ...ends }) => Math.abs((1 - r) * solution.at({ x }).y - ends['y.upper'])))
  })
  for (const [k, error] of errors.entries()) expect(error / expected[k]).toBeCloseTo(1, 1)
})

test('a fractional power in the source beside a Volterra term does not limit the accuracy', async () => {
  const [{ text, points }] = cases(`${method}-square`)
  expect(largestError(await solve(text, { method, n: 8 }), points)).toBeLessThan(1e-6)
})

test('a negative factor swaps the ends, on any interval and at any level', async () => {
  const text = "find y(x); x in [1, 2]; r in [0, 1] level; y' = -y; y(1) = triangular(0, 1, 2)"
  const exact = (x, r) => [-1, 1].map((sign) => Math.exp(1 - x) + sign * (1 - r) * Math.exp(x - 1))
  expect(await gridError(text, { method, n: 12 }, exact, 4)).toBeLessThan(1e-13)
})
