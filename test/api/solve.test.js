import { Fraction } from 'fraction.js'
import { expect, test } from 'vitest'
import { expr, methods, problem, solve } from '../../src/index.js'
import { refusalOf } from '../support/refusal.js'

const DECAY = "y' = -k*y; y(0) = 1; t in [0, 2]; k = 1"
const GEAR = { method: 'gear', order: 4, steps: 512 }

test('a Problem is immutable, and set makes another', async () => {
  const decay = problem(DECAY)
  expect(decay).toMatchObject({ kind: 'initial-value', unknowns: ['y'], variables: ['t'] })
  expect(Object.isFrozen(decay)).toBe(true)
  expect((await solve(decay, { ...GEAR, set: { k: '1/2' } })).at({ t: 2 }).y).toBeCloseTo(Math.exp(-1), 9)
  expect((await solve(decay, GEAR)).at({ t: 2 }).y).toBeCloseTo(Math.exp(-2), 9)
})

test('sample gives columns', async () => {
  const { t, y } = (await solve(DECAY, GEAR)).sample(5)
  expect([...t]).toEqual([0, 0.5, 1, 1.5, 2])
  expect(y[3]).toBeCloseTo(Math.exp(-1.5), 9)
})

test.each([
  ['gear', {}],
  ['gear', { corrections: 0 }],
  ['l1-implicit', {}],
])('the estimate of %s %j is close to its error', async (method, options) => {
  const solution = await solve('D^(1/2) y = 2*sqrt(t/pi) + y - t + 2*t^(3/2)/gamma(5/2) - t^2; y(0) = 0; t in [0, 1]', {
    method,
    ...options,
    steps: 64,
    estimate: true,
  })
  const { t, y } = solution.sample(301)
  const error = Math.max(...t.map((time, k) => Math.abs(y[k] - time - time ** 2)))
  expect(solution.error.y).toBeGreaterThan(error / 2)
  expect(solution.error.y).toBeLessThan(3 * error + 1e-13)
})

test.each([
  [DECAY, { method: 'gear', step: 8 }, /gear has no option step; did you mean steps\?/],
  [DECAY, { method: 'geer' }, /no method geer; did you mean gear\?/],
  [DECAY, { method: 'gear', steps: -1 }, /steps must be a whole number/],
  [DECAY, { tol: Number.NaN }, /tol must be a positive number, not NaN/],
  [DECAY, { set: { kk: 1 } }, /no constant kk to set/],
  [42, {}, /the problem must be text or a Problem, not 42/],
  ["y' = -k*y; y(0) = 1; t in [0, 1]", GEAR, /line 1, column 7: k has no value/],
  ['D^alpah y = -y; y(0) = 1; t in [0, 1]; alpha = 1/2', GEAR, /alpah has no value; did you mean alpha\?/],
  ["y' = ty; y(0) = 1; t in [0, 1]", GEAR, /ty has no value; write t\*y for a product/],
  ["y' = -y; y(0) = 1", GEAR, /t has no domain/],
  ["y'' = y; y(0) = 1; y(1) = 0; t in [0, 1]", GEAR, /gear cannot take this problem, since/],
])('refusal %#', async (text, options, message) => {
  await expect(solve(text, options)).rejects.toThrow(message)
})

test('a method that cannot follow tol says so', async () => {
  expect((await solve(DECAY, { ...GEAR, tol: 1e-14 })).warnings).toEqual([expect.stringMatching(/until it meets tol/)])
})

test.each([new Fraction(3), expr('16*x*(1 - x)'), { u: 3 }])(
  'the guess %s picks the upper solution of Bratu',
  async (guess) => {
    // u(1/2) = 2 log cosh(theta/4), where theta = sqrt(2) cosh(theta/4) = 10.9387...
    const solution = await solve("u'' + exp(u) = 0; u(0) = 0; u(1) = 0; x in [0, 1]", { guess })
    expect(solution.at(0.5).u).toBeCloseTo(4.0914672461893, 9)
  },
)

test('a point must be whole, and inside the domain', async () => {
  const solution = await solve(DECAY, GEAR)
  expect(refusalOf(() => solution.at({ t: 3 })).message).toMatch(/outside \[0, 2\]/)
  expect(refusalOf(() => solution.at({ x: 1 })).message).toMatch(/gives x; give t/)
  expect(refusalOf(() => solution.at({ t: Number.NaN })).message).toMatch(/t must be a number/)
})

test('a long run reports progress, and stops on a signal', async () => {
  const controller = new AbortController()
  const fractions = []
  const onProgress = (fraction) => fractions.push(fraction) && controller.abort()
  const run = solve('D^(1/2) y = 1 - y^2; y(0) = 0; t in [0, 1]', {
    method: 'gear',
    steps: 2 ** 21,
    signal: controller.signal,
    onProgress,
  })
  await expect(run).rejects.toMatchObject({ name: 'AbortError' })
  expect(fractions).toHaveLength(1)
  expect(fractions[0]).toBeLessThan(1)
})

test('methods says which fit, and why the others do not', () => {
  const byName = Object.fromEntries(
    methods("y'' = -y; y(0) = 0; y'(0) = 1; t in [0, 1]").map((info) => [info.name, info]),
  )
  expect(byName.gear.fits).toBe(true)
  expect(byName['l1-implicit']).toMatchObject({ fits: false, reason: expect.stringMatching(/order/) })
})
