import { expect, test } from 'vitest'
import { solve } from '../../../src/index.js'

test('an integral of known functions alone is carried into the scale', async () => {
  const text = 't in [0, 1]; caputo(u, t, 1/2, scale = sqrt(t), weight = 1 + t) = gamma(3/2)/(1 + t); u(0) = 1'
  const solution = await solve(text, { method: 'scale-weight-collocation', n: 8, grading: 2 })
  expect(solution.at({ t: 1 / 16 }).u).toBeCloseTo(24 / 17, 12)
})
