import { expect, test } from 'vitest'
import { solve } from '../../../src/index.js'

test.each([1e-200, 1e200])('data of the size %d keep their digits', async (size) => {
  const text = `x in [0, pi]; t in [0, 1]; diff(u, t) = diff(u, x, 2); u(x, 0) = ${size}*sin(x); u(0, t) = 0; u(pi, t) = 0`
  const solution = await solve(text, { method: 'legendre-least-squares' })
  expect(solution.at({ x: 1, t: 1 }).u / size).toBeCloseTo(Math.sin(1) / Math.E, 8)
})
