import { describe, expect, test } from 'vitest'
import { solve } from '../../../src/index.js'
import { fittedOrder } from '../../support/order.js'
import { errorOf, known, orderOf } from './errors.js'

const method = 'gear'

// Tables 4 and 5 of Galucio et al. (2006): the rates with the second and the first Gear formula.
describe.each([
  ['1/3', 1, { newmark: [1.99, 1.0], 'heun-published': [1.81, 1.24] }],
  ['1/2', 1, { newmark: [1.96, 0.99], 'heun-published': [1.65, 1.19], heun: [2.0, 1.03] }],
  ['3/4', 1, { newmark: [1.9, 0.99], 'heun-published': [1.37, 1.13] }],
  ['1/2', 0.5, { newmark: [1.98, 0.96], 'heun-published': [1.71, 1.22] }],
  ['1/2', 1.5, { newmark: [1.93, 1.0], 'heun-published': [1.63, 1.17] }],
])('alpha = %s, c = %d', (alpha, c, rates) => {
  const text = `u'' + ${c}*D^(${alpha}) u + u = 1; u(0) = 0; u'(0) = 0; t in [0, 15]`
  const sizes = [128, 256, 512]
  let reference

  test.each(Object.entries(rates))('%s', async (scheme, [second, first]) => {
    reference ??= await solve(text, { method, order: 4, steps: 2048 })
    const error = async (order, steps) => {
      const solution = await solve(text, { method, scheme, order, steps })
      const times = Array.from({ length: steps }, (_, n) => (15 * (n + 1)) / steps)
      return Math.max(...times.map((t) => Math.abs(solution.at({ t }).u - reference.at({ t }).u)))
    }
    const rate = async (order) => fittedOrder(sizes, await Promise.all(sizes.map((steps) => error(order, steps))))
    expect(Math.abs((await rate(2)) - second)).toBeLessThan(0.011)
    expect(Math.abs((await rate(1)) - first)).toBeLessThan(0.011)
  })
})

describe.each(['newmark', 'heun'])('%s', (scheme) => {
  test('a full mass matrix, a nonlinear spring and a moving start keep order 2', async () => {
    const problem = known(
      `2*x'' + y'' + D^(1/2) x + x^3 = 12*t + exp(t) + t^(1/2)/gamma(3/2) + 6*t^(5/2)/gamma(7/2) + (t + t^3)^3
      x'' + 3*y'' + y' - x = 5*t + 4*exp(t) - t^3
      x(0) = 0; x'(0) = 1; y(0) = 1; y'(0) = 1`,
      { x: 't + t^3', y: 'exp(t)' },
    )
    expect(Math.abs((await orderOf(problem, { method, scheme }, { offset: 0.4 })) - 2)).toBeLessThan(0.25)
  })

  test('damping of order 3/2', async () => {
    const text = "y'' + D^(3/2) y + y = 6*t + 6*t^(3/2)/gamma(5/2) + t^3 + t + 1; y(0) = 1; y'(0) = 1"
    expect(await errorOf(known(text, { y: 't^3 + t + 1' }), { method, scheme, steps: 2048 })).toBeLessThan(1e-4)
  })

  test('another class is refused', async () => {
    const text = 'D^(1/2) y = -y; y(0) = 1; t in [0, 1]'
    await expect(solve(text, { method, scheme })).rejects.toThrow(/to be the second; leave out scheme/)
  })
})
