import { expect, test } from 'vitest'
import { solve } from '../../../src/index.js'
import { fittedOrder } from '../../support/order.js'
import { errorOnGrid, measured, textOf } from './errors.js'

const method = 'exponential-chebyshev'

/** Two different unknowns of different orders, with a slope given at the start and nothing at infinity. */
const pair = (alpha) => `
  find u(x, t), v(x, t); x in [1, inf); t in [0, 1]; alpha = ${alpha}
  D^alpha u = diff(u, x, 2) + v + exp(-x)*(6*t^(3 - alpha)/gamma(4 - alpha) - 1 - t^3) - t^3*exp(-2*x)
  D^(alpha/2) v = diff(v, x, 2) + diff(u*v, x) +
    exp(-2*x)*(6*t^(3 - alpha/2)/gamma(4 - alpha/2) - 4*t^3 + 3*t^3*(1 + t^3)*exp(-x))
  u(x, 0) = exp(-x); v(x, 0) = 0; diff(u, x)(1, t) = -(1 + t^3)/e; v(1, t) = t^3*exp(-2)`
const exact = ({ x, t }) => [(1 + t ** 3) * Math.exp(-x), t ** 3 * Math.exp(-2 * x)]

test.each(
  [0.4, 0.7, 1].flatMap((alpha) => [
    ['trapezoid', alpha, 2],
    ['l1', alpha, 2 - alpha],
  ]),
)('%s at alpha = %d has order %d', async (scheme, alpha, order) => {
  const counts = [32, 64, 128, 256]
  const errors = await measured(
    pair(alpha),
    counts.map((steps) => ({ method, n: 8, scheme, steps })),
    (solution) => errorOnGrid(solution, exact, 5),
  )
  expect(Math.abs(fittedOrder(counts, errors) - order)).toBeLessThan(0.15)
})

const steady = (profile) => `
  find u(x, t); x in [0, inf); t in [0, 1]; w(x) = ${profile}
  diff(u, t) = diff(u, x, 2) + w(x) - t*diff(w(x), x, 2); u(x, 0) = 0; u(0, t) = t*w(0)`

test('the error in space falls geometrically, out to infinity', async () => {
  const errors = await measured(
    `${steady('1/(exp(-x) + 2)')}; u(inf, t) = t/2`,
    [4, 7, 10, 13].map((n) => ({ method, n, mapLength: 1, steps: 4 })),
    (solution) =>
      Math.max(...[0.3, 1, 4, Infinity].map((x) => Math.abs(solution.at({ x, t: 1 }).u - 1 / (Math.exp(-x) + 2)))),
  )
  for (let k = 1; k < errors.length; k++) expect(errors[k]).toBeLessThan(errors[k - 1] / 100)
})

test('coefficients that do not decay are told', async () => {
  const warningsOf = async (text, options) => (await solve(text, { method, steps: 128, ...options })).warnings
  const told = [expect.stringContaining('The last coefficients in space')]
  const burgers = textOf('exponential-chebyshev-burgers-moving-limit')
  expect(await warningsOf(burgers, { n: 12, mapLength: 0.5 })).toEqual(told)
  expect(await warningsOf(burgers, { n: 12 })).toEqual([])
  expect(await warningsOf(`${steady('1000 + 1/(1 + x)')}; u(inf, t) = 1000*t`)).toEqual(told)
})

test('the estimate is near the error', async () => {
  const solution = await solve(pair(0.5), { method, n: 6, steps: 16, estimate: true })
  const ratio = Math.max(solution.error.u, solution.error.v) / errorOnGrid(solution, exact, 41)
  expect(Math.abs(Math.log(ratio))).toBeLessThan(1)
})

test('a source that is singular at the start needs l1', async () => {
  const text =
    'find u(x, t); x in [0, inf); t in [0, 1]; D^(1/2) u = diff(u, x, 2) + exp(-x)/t^(1/4); u(x, 0) = 0; u(0, t) = 0'
  await expect(solve(text, { method })).rejects.toThrow(/no finite value at x = .*, t = 0; this scheme needs one/)
  expect((await solve(text, { method, scheme: 'l1', steps: 16 })).at({ x: 1, t: 1 }).u).toBeGreaterThan(0)
})
