import { expect, test } from 'vitest'
import { solve } from '../../../../src/index.js'
import { gamma } from '../../../../src/special/gamma.js'
import { fittedOrder } from '../../../support/order.js'

const forced = (forcing) => `find y(t); D^(1/2) y = ${forcing} - y; y(0) = 1; t in [0, 2]`
const warningsOf = async (text, options) => (await solve(text, { method: 'gear', steps: 200, ...options })).warnings

test.each([
  ['piecewise(t < 1, 0, 1)', { method: 'l1-explicit' }, 'at t = 1, so from there the order may fall from 1 to 0.5.'],
  ['sign(t - 0.703)', { method: 'pece' }, 'at t = 0.703, so from there the order may fall from 1.5 to 0.5.'],
  ['abs(sin(20*t))', { method: 'l1-implicit', scheme: 'l2-1sigma' }, 'at t = 0.15708, so'],
  ['abs(t - 0.5) + sqrt(abs(t - 1.234))', {}, 'at t = 1.234, so from there the order may fall from 2 to 1.'],
  ['abs(y - 0.7)', {}, 'from 2 to 1.5.'],
  ['max(0, t - 0.7)^3', { order: 4 }, 'from 4 to 3.5.'],
  ['1/(t - 0.703)', {}, 'infinite at t = 0.703'],
  ['tan(t)', { method: 'l1-implicit' }, 'infinite at t = 1.5708'],
])('%s is found with %o', async (forcing, options, words) => {
  expect(await warningsOf(forced(forcing), options)).toEqual([expect.stringContaining(words)])
})

test.each([
  ['max(0, t - 0.7)^3', {}],
  ['abs(t - 0.7)', { method: 'pece' }],
  ['sign(t) + abs(t - 2) + abs(t - 5)', {}],
  ['piecewise(t < 1, sin(t)^2, 1 - cos(t)^2)', { order: 4 }],
  ['(1 - cos(t - 0.703))/(t - 0.703)^2', {}],
])('%s costs no order with %o', async (forcing, options) => {
  expect(await warningsOf(forced(forcing), options)).toEqual([])
})

test('a load that ends is found in an oscillator', async () => {
  const text = "u'' + D^(1/2) u + u = piecewise(t < 1, 1, 0); u(0) = 0; u'(0) = 0; t in [0, 3]"
  expect(await warningsOf(text, { scheme: 'newmark' })).toEqual([expect.stringContaining('from 2 to 1.')])
})

test('the order that it names is the measured one', async () => {
  const [text, sizes] = ['D^(1/2) y = max(0, t - 1); y(0) = 0; t in [0, 2]', [32, 64, 128, 256]]
  const solutions = await Promise.all(sizes.map((steps) => solve(text, { method: 'gear', order: 3, steps })))
  const errors = sizes.map((steps, k) => solutions[k].at({ t: 1 + 2 / steps }).y - (2 / steps) ** 1.5 / gamma(2.5))
  expect(solutions[0].warnings).toEqual([expect.stringContaining('from 3 to 1.5.')])
  expect(fittedOrder(sizes, errors.map(Math.abs))).toBeCloseTo(1.5, 1)
})

test('two mild kinks that nearly cancel are not taken for a sharp one', async () => {
  const source = '-2*t^1.4/gamma(2.4) + (1 - t^2)*abs(1 - t^2)'
  const solution = await solve(`D^0.6 y + y*abs(y) = ${source}; y(0) = 1; t in [0, 2]`, { method: 'gear', steps: 200 })
  expect(solution.warnings).toEqual([])
  expect(solution.at({ t: 1.5 }).y).toBeCloseTo(-1.25, 3)
})
