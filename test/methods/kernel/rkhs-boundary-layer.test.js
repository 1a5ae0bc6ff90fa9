import { expect, test } from 'vitest'
import { solve } from '../../../src/index.js'
import { cases, largestError } from '../../support/cases.js'
import { fittedOrder } from '../../support/order.js'
import { errorsOf, pointsOn } from './errors.js'

const method = 'rkhs-boundary-layer'
const [blasius] = cases('rkhs-boundary-layer-blasius')

test.each([
  [7, 2],
  [9, 4],
])('degree %i has the order %i on Blasius flow', async (degree, order) => {
  const sizes = [32, 48, 64, 96]
  expect(Math.abs(fittedOrder(sizes, await errorsOf(blasius, sizes, { degree })) - order)).toBeLessThan(0.25)
})

test('past the cut the solution follows its far condition', async () => {
  const solution = await solve(blasius.text, { method })
  // The displacement thickness is 1.7207876575.
  expect(solution.at({ x: 1000 }).f).toBeCloseTo(1000 - 1.7207876575, 4)
  expect(solution.warnings).toEqual([])
})

test("the estimate covers the error past the cut, where that of Crane's flow is largest", async () => {
  const [{ text }] = cases('rkhs-boundary-layer-crane')
  const solution = await solve(text, { method, n: 24, length: 12, estimate: true })
  expect(Math.abs(solution.at({ x: 100 }).f - Math.sqrt(1.3))).toBeLessThan(solution.error.f)
})

test('the half-line is lengthened for a slow decay, with a warning if that is algebraic', async () => {
  const slow = await solve("u'' = u/25; x in [2, inf); u(2) = 1; u(inf) = 0", { method, n: 24 })
  expect(
    largestError(
      slow,
      pointsOn((x) => Math.exp((2 - x) / 5), 2, 100),
    ),
  ).toBeLessThan(1e-4)
  expect(slow.warnings).toEqual([])
  const algebraic = await solve("u'' = 2*u^3; x in [0, inf); u(0) = 1; u(inf) = 0", { method, n: 16 })
  expect(algebraic.warnings.join()).toMatch(/did not settle/)
})

test.each([
  ['diff(u, x, 4) = u; u(0) = 1; diff(u, x)(0) = 1; u(1) = e; diff(u, x)(1) = e', Math.exp],
  // At x = 0 the equation repeats a condition.
  ["x*u'' + 2*u' + x*u^5 = 0; u'(0) = 0; u(1) = sqrt(3/4)", (x) => 1 / Math.sqrt(1 + (x * x) / 3)],
  ["u'' + u''^3 = exp(x) + exp(3*x); u(0) + u'(0) = 2; u(1) = e", Math.exp],
])('%s on an interval', async (text, exact) => {
  expect(largestError(await solve(`${text}; x in [0, 1]`, { method }), pointsOn(exact, 0, 1))).toBeLessThan(1e-8)
})

test.each([1e-3, 1e3])('an interval of length %d', async (length) => {
  const solution = await solve(`u'' = u/${length}^2; x in [0, ${length}]; u(0) = 1; u(${length}) = e`, { method })
  expect(solution.at({ x: length / 2 }).u).toBeCloseTo(Math.exp(0.5), 3)
  expect(solution.warnings).toEqual([])
})

test("a guess picks Bratu's upper solution", async () => {
  const solution = await solve("u'' + exp(u) = 0; x in [0, 1]; u(0) = 0; u(1) = 0", {
    method,
    guess: { u: '16*x*(1 - x)' },
  })
  expect(solution.at({ x: 0.5 }).u).toBeCloseTo(4.09146724619, 5)
})

test.each([
  [
    "(1.3 - 9*f''^2)*f''' - f'^2 + f*f'' = 0; x in [0, inf); f(0) = 0; f'(0) = 1; f'(inf) = 0",
    { n: 24 },
    /passes through zero/,
  ],
  ["u'' + 4*exp(u) = 0; x in [0, 1]; u(0) = 0; u(1) = 0", { n: 16 }, /does not converge/],
  ["u'' = 1; x in [0, 1]; u'(0) = 0; u'(1) = 0", {}, /singular/],
  ["u'' + pi^2*u = 1; x in [0, 1]; u(0) = 0; u(1) = 0", {}, /singular/],
  ["u' = 1; x in [0, inf); u(0) = 0", {}, /no condition at infinity/],
  ["u'' = u; x in [0, 1]; u(0) = 0; u(1) = 1", { length: 3 }, /this domain is finite/],
  [blasius.text, { degree: 5 }, /at least twice the order plus 1/],
])('refusal %#', async (text, options, message) => {
  await expect(solve(text, { method, ...options })).rejects.toThrow(message)
})
