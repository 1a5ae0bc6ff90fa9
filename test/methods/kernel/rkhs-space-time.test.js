import { expect, test } from 'vitest'
import { solve } from '../../../src/index.js'
import { cases, largestError } from '../../support/cases.js'
import { fittedOrder } from '../../support/order.js'
import { errorsOf } from './errors.js'

const method = 'rkhs-space-time'
const SQUARE = 'find u(x, t); x in [0, 1]; t in [0, 1]'

test.each([
  ['diffusion', 5, 2],
  ['reaction', 5, 2],
  ['diffusion', 7, 3],
  ['reaction', 7, 3],
])('%s with degree %i has the order %i', async (name, degree, order) => {
  const sizes = [10, 12, 16, 20]
  const errors = await errorsOf(cases(`${method}-${name}`)[0], sizes, { degree })
  expect(Math.abs(fittedOrder(sizes, errors) - order)).toBeLessThan(0.25)
})

test('Caputo derivatives in both variables, with time first and on another box', async () => {
  const text = `find w(t, y); y in [1, 2]; t in [1, 2]
    f(t, y) = (2*(t - 1)^1.5*(1 + (y - 1)^3) - 6*(1 + (t - 1)^2)*(y - 1)^1.5)/gamma(2.5)
    caputo(w, t, 1/2) = caputo(w, y, 3/2) + f(t, y)
    w(1, y) = 1 + (y - 1)^3; w(t, 1) = 1 + (t - 1)^2; w(t, 2) = 2 + 2*(t - 1)^2`
  const points = [
    [1.5, 1.5],
    [2, 1.2],
  ].map(([t, y]) => ({ t, y, w: (1 + (t - 1) ** 2) * (1 + (y - 1) ** 3) }))
  expect(largestError(await solve(text, { method, n: { y: 12, t: 8 } }), points)).toBeLessThan(1e-4)
})

test.each([
  ['x^1.5*rl(u, x, 3/2) + exp(t)*(1 + x - 1/gamma(-1/2) - x/gamma(1/2))', '1 + x', 'exp(t)', '2*exp(t)', 1.25 * Math.E],
  ['rl(u, x, 3/2)', 'sqrt(x)', '0', '1', 0.5],
])('a solution of u_t = %s that is its own lift is exact', async (right, start, left, end, value) => {
  const text = `${SQUARE}; diff(u, t) = ${right}; u(x, 0) = ${start}; u(0, t) = ${left}; u(1, t) = ${end}`
  expect((await solve(text, { method, n: 6 })).at({ x: 0.25, t: 1 }).u).toBeCloseTo(value, 12)
})

test('data that disagree at a corner are reported', async () => {
  const text = `${SQUARE}; diff(u, t) = diff(u, x, 2); u(x, 0) = x; u(0, t) = 0; u(1, t) = 0`
  expect((await solve(text, { method, n: 4 })).warnings.join()).toMatch(/disagree by 1 at x = 1.*off by that gap/)
})

test.each([
  ['diff(u, x, 2) + u^2', '0', 'u(1, t)', {}, /not linear/],
  ['riesz(u, x, 3/2)', '0', 'u(1, t)', {}, /right-sided or Riesz/],
  ['diff(u, x, 2)', '0', 'diff(u, x)(1, t)', {}, /does not give u\(1, t\)/],
  ['diff(u, x, 2)', 'min(x, 1 - x)', 'u(1, t)', {}, /given in pieces/],
  ['diff(u, x, 2)', '0', 'u(1, t)', { n: 300 }, /GB/],
])('u_t = %s from %s, with %s and %j, is refused', async (right, start, end, options, message) => {
  const text = `${SQUARE}; diff(u, t) = ${right}; u(x, 0) = ${start}; u(0, t) = 0; ${end} = 0`
  await expect(solve(text, { method, ...options })).rejects.toThrow(message)
})
