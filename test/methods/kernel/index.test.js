import { expect, test } from 'vitest'
import { solve } from '../../../src/index.js'
import { cases, largestError } from '../../support/cases.js'

test.each([...cases('rkhs-'), ...cases('transmission-')])(
  '$name',
  async ({ text, method, options, points, tolerance }) => {
    const solution = await solve(text, { method, ...options })
    expect(largestError(solution, points)).toBeLessThan(tolerance)
    expect(solution.warnings).toEqual([])
  },
)

test.each([
  ['rkhs-interface-variable-coefficient', 8],
  ['rkhs-boundary-layer-blasius', 24],
  ['rkhs-space-time-reaction', 6],
  ['transmission-jacobi-riesz-absorption', 12],
])('the estimate of %s is of the size of its error', async (name, n) => {
  const [{ text, method, options, points }] = cases(name)
  const solution = await solve(text, { method, ...options, n, estimate: true })
  const ratio = Object.values(solution.error)[0] / largestError(solution, points)
  expect(ratio).toBeGreaterThan(0.8)
  expect(ratio).toBeLessThan(20)
})
