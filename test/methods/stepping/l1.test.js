import { describe, expect, test } from 'vitest'
import { solve } from '../../../src/index.js'
import { cases, largestError } from '../../support/cases.js'
import { errorOf, known, orderOf, smooth } from './errors.js'

describe('l1-implicit', () => {
  const method = 'l1-implicit'

  test.each([0.25, 0.5, 0.75])('at alpha = %d the orders are 2 - alpha and 2', async (alpha) => {
    const problem = smooth(alpha, 3)
    expect(Math.abs((await orderOf(problem, { method })) - (2 - alpha))).toBeLessThan(0.25)
    expect(Math.abs((await orderOf(problem, { method, scheme: 'l2-1sigma' }, { offset: 0.5 })) - 2)).toBeLessThan(0.25)
  })

  test.each([
    [0.9999, 0, 0.063871],
    [0.75, 0.499, 0.070173],
    [0.5, 0.999, 0.305098],
    [0.25, 0.499, 0.180735],
  ])('the tables of Tverdyi and Parovik (2021), for delta = %d', async (delta, theta, published) => {
    const text = `find u(t); caputo(u, t, ${delta} + ${theta}/2*cos(pi*t/2)) = t/50*(u^2 - 1); u(0) = 0; t in [0, 50]`
    const [fine, coarse] = await Promise.all([129, 64].map((steps) => solve(text, { method, steps })))
    const gap = (_, k) => Math.abs(fine.at({ t: (50 * (2 * k + 1)) / 129 }).u - coarse.at({ t: (50 * (k + 1)) / 64 }).u)
    expect(Math.max(...Array.from({ length: 64 }, gap))).toBeCloseTo(published, 5)
  })

  test('l2-1sigma takes each equation at the point of its own order', async () => {
    const problem = known(
      'D^0.3 x = 2*t^1.7/gamma(2.7) + y - t - 1; D^0.8 y = t^0.2/gamma(1.2) + t + 1 - y; x(0) = 0; y(0) = 1',
      { y: '1 + t' },
    )
    const solution = await solve(problem.text, { method, scheme: 'l2-1sigma', steps: 100 })
    expect(await errorOf(problem, { method, scheme: 'l2-1sigma', steps: 100 })).toBeLessThan(1e-13)
    // Only the first step, which is linear, leaves an error.
    expect(solution.at({ t: 1 }).x).toBeCloseTo(1, 5)
  })

  test('several terms, an order that reaches 0 and 1, and a later start are exact on a line', async () => {
    const text =
      "find u(t); q(t) = t - 2; u' + caputo(u, t, q(t)) = 1 + (t - 2)^(1 - q(t))/gamma(2 - q(t)) + t^2 - u^2; u(2) = 2"
    expect(await errorOf(known(text, { u: 't' }, [2, 3]), { method, steps: 200 }, 0.5)).toBeLessThan(1e-10)
  })

  test.each([
    ['caputo(u, t, 1/2 - t) = -u', {}, /is -0\.0\d+ at t = 0\.50\d+; keep it within \[0, 1\]/],
    ['caputo(u, t, 1 - t/2, order = lag) = -u', {}, /is 1 at the lag 0/],
    ["caputo(u, t, 3/2) = -u; u'(0) = 0", {}, /is above 1/],
    ['D^(1/2) u + D^(1/3) u = -u', { scheme: 'l2-1sigma' }, /one constant order in each equation/],
  ])('%s is refused', async (equation, options, message) => {
    await expect(
      solve(`find u(t); ${equation}; u(0) = 1; t in [0, 1]`, { method, steps: 200, ...options }),
    ).rejects.toThrow(message)
  })
})

describe('l1-explicit', () => {
  const method = 'l1-explicit'

  test("it gives the scheme's own values on the benchmark", async () => {
    const { text, seriesPoints } = cases('l1-explicit-benchmark').find((known) => known.seriesPoints)
    expect(largestError(await solve(text, { method, steps: 2000 }), seriesPoints)).toBeLessThan(1e-8)
  })

  test('its order is 1', async () => {
    expect(Math.abs((await orderOf(smooth(0.5, 2), { method })) - 1)).toBeLessThan(0.25)
  })

  test('it keeps a constant', async () => {
    expect(await errorOf(known('D^(1/2) y = 4 - y^2; y(0) = 2', { y: '2' }), { method, steps: 100 })).toBeLessThan(
      1e-14,
    )
  })

  test.each([
    [0.1, 1.15],
    [0.5, 1.716],
    [0.9, 2.006],
  ])('at order %d it warns just past the limit %d, where it turns unstable', async (q, limit) => {
    for (const part of [0.99, 1.01]) {
      const solution = await solve(`D^${q} y = -${part}*${limit}*y; y(0) = 1; t in [0, 2000]`, { method, steps: 2000 })
      expect(Math.abs(solution.at({ t: 2000 }).y) > 1).toBe(part > 1)
      expect(/stability region.*use l1-implicit/.test(solution.warnings.join())).toBe(part > 1)
    }
  })

  test("an overflow within the paper's own step condition is blamed on stability", async () => {
    const text = 'D^(1/2) u = -u^2 + u + 20; u(0) = 0; t in [0, 20]'
    await expect(solve(text, { method, steps: 100 })).rejects.toThrow(/no finite value at t = .*stability region/)
  })
})

test.each([
  ['D^0.9 y = t^(-0.7)', [/infinite at the start, so there the order may fall to 0.2;/]],
  ['D^0.5 y = t^(-0.7)', [/may not take its initial values/]],
  ['caputo(y, t, 0.9 - t/9) = t^(-0.7)', [/fall to 0.2;/]],
  ['D^0.5 y = 1/t', [/may not take its initial values/]],
  ['D^0.5 y = t*log(t)', []],
  ['caputo(y, t, 0.5 + t/4) = sin(t)/t', []],
  ['D^0.5 y = sin(t)/t', []],
  ['D^0.5 y = t - (y - 2)/sqrt(t)', []],
])('l1-implicit says whether %s is too singular at the start', async (equation, patterns) => {
  const { warnings } = await solve(`${equation}; y(0) = 2; t in [0, 1]`, { method: 'l1-implicit', steps: 64 })
  expect(warnings).toEqual(patterns.map((pattern) => expect.stringMatching(pattern)))
})
