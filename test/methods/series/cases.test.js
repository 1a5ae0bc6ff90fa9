import { expect, test } from 'vitest'
import { solve } from '../../../src/index.js'
import { cases, largestError } from '../../support/cases.js'

const ALL = ['power-series', 'modified-dtm', 'spectral-decomposition'].flatMap((prefix) => cases(prefix))

test.each(ALL)('$name', async ({ text, method, options, points, tolerance, ...more }) => {
  const solution = await solve(text, { method, ...options })
  expect(largestError(solution, points)).toBeLessThan(tolerance)
  if (more.seriesPoints) {
    const own = more.seriesOptions ? await solve(text, { method, ...more.seriesOptions }) : solution
    expect(largestError(own, more.seriesPoints)).toBeLessThan(more.seriesTolerance)
  }
  for (const { residual, t } of more.residualPoints ?? [])
    expect(solution.residual({ t })[0]).toBeCloseTo(-residual, 12)
})

test.each(['power-series', 'adomian'])('%s gives its formula and its residual', async (method) => {
  // The sum 1 - s/G1 + s^2/G2 leaves its last term as the residual.
  const solution = await solve('D^(1/2) y = -y; y(0) = 1; t in [0, 1]', { method, terms: 2 })
  expect(solution.residual({ t: 0.3 })[0]).toBeCloseTo(0.3, 14)
  expect(solution.expressions.y.evaluate({ t: 0.3 })).toBeCloseTo(1.3 - 2 * Math.sqrt(0.3 / Math.PI), 14)
  expect(solution.warnings[0]).toMatch(/terms left out/)
})

const RICCATI = 'D^(1/2) y = 1 - y^2; y(0) = 0; t in [0, 3]'
const HEAT = 'find u(x, t); diff(u, t) = diff(u, x, 2) + u^3; x in [0, 1]; t in [0, 1]'

test.each([
  [RICCATI, { method: 'power-series', terms: 20_000 }],
  [RICCATI, { method: 'power-series', terms: 380, pade: true }],
  [RICCATI, { method: 'adomian', terms: 200 }],
  [RICCATI, { method: 'spectral-decomposition', terms: 2000 }],
  [`${HEAT}; u(x, 0) = x; u(0, t) = sin(t); u(1, t) = 1`, { method: 'modified-dtm', terms: 60 }],
])('a signal stops %s with %j', async (text, options) => {
  const controller = new AbortController()
  const onProgress = () => controller.abort(new Error('stopped'))
  await expect(solve(text, { ...options, signal: controller.signal, onProgress })).rejects.toThrow('stopped')
})

test('symbols may stay', async () => {
  const { expressions } = await solve('D^alpha y = -k*y; y(0) = 1', { method: 'power-series', terms: 1 })
  expect(String(expressions.y)).toBe('1 - k*t^alpha/gamma(1 + alpha)')
})

test('incommensurate orders agree with the default solver', async () => {
  const text = 'D^(1/sqrt(2)) u = v; D^0.8 v = -sin(u); u(0) = 1; v(0) = 0; t in [0, 0.2]'
  const [sum, reference] = await Promise.all([solve(text, { method: 'power-series', terms: 24 }), solve(text)])
  expect(sum.at({ t: 0.2 }).v).toBeCloseTo(reference.at({ t: 0.2 }).v, 9)
})

test('a pole of the Padé approximant is named', async () => {
  const { warnings } = await solve("y' = 1 + y^2; y(0) = 0; t in [0, 2]", { method: 'power-series', pade: true })
  expect(warnings[0]).toMatch(/pole near t = 1.57/)
})
