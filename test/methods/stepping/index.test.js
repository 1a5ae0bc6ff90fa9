import { describe, expect, test } from 'vitest'
import { solve } from '../../../src/index.js'
import { STEPPING_METHODS } from '../../../src/methods/stepping/index.js'
import { cases, largestError } from '../../support/cases.js'

const RICCATI = 'D^(1/2) y = 1 - y^2; y(0) = 0; t in [0, 2]'

test.each(STEPPING_METHODS.flatMap(({ name }) => cases(name)))(
  '$name',
  async ({ text, method, options, points, tolerance }) => {
    const solution = await solve(text, { method, ...options })
    expect(largestError(solution, points)).toBeLessThan(tolerance)
    expect(solution.warnings).toEqual([])
  },
)

describe.each(STEPPING_METHODS.map(({ name }) => name))('%s', (method) => {
  test('the back ends agree, and say which ran', async () => {
    const [js, wasm] = await Promise.all(
      ['js', 'wasm'].map((backend) => solve(RICCATI, { method, steps: 3000, backend })),
    )
    expect([js.stats.backend, wasm.stats.backend]).toEqual(['js', 'wasm'])
    expect(wasm.at({ t: 2 }).y).toBeCloseTo(js.at({ t: 2 }).y, 10)
  })

  test.each([1, 2, 3])('%i steps are enough to run', async (steps) => {
    const solution = await solve('D^(1/2) y = -y; y(0) = 1; t in [0, 1/100]', { method, steps })
    expect(solution.at({ t: 0 }).y).toBe(1)
    expect(solution.at({ t: 0.01 }).y).toBeCloseTo(0.89646, 1)
  })

  test('the estimate is of the size of the error', async () => {
    const solution = await solve('y(0) = 0; D^(1/2) y = 6/gamma(7/2)*t^(5/2); t in [0, 1]', { method, estimate: true })
    const ratio = solution.error.y / Math.abs(solution.at({ t: 1 }).y - 1)
    expect(ratio).toBeGreaterThan(0.5)
    expect(ratio).toBeLessThan(10)
  })

  test('a run too large for memory is refused at once', async () => {
    await expect(solve(RICCATI, { method, steps: 2e9 })).rejects.toMatchObject({
      code: 'limit',
      message: expect.stringMatching(/GB/),
    })
  })

  test('a long run reports its progress and can be stopped', async () => {
    const controller = new AbortController()
    const options = { method, steps: 2 ** 20, signal: controller.signal, onProgress: () => controller.abort() }
    await expect(solve(RICCATI, options)).rejects.toMatchObject({ name: 'AbortError' })
  })

  test('a blow-up names the time', async () => {
    await expect(solve('D^(1/2) y = y^2; y(0) = 1; t in [0, 1]', { method })).rejects.toThrow(/at t = 0\.1[789]/)
  })

  test('a delay is outside the class', async () => {
    const delayed = 'D^(1/2) y = -y(t - 1); y(t) = 1 for t < 0; y(0) = 1; t in [0, 2]'
    await expect(solve(delayed, { method })).rejects.toThrow(/cannot take this problem, since it has the delayed value/)
  })
})
