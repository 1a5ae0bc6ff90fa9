import { expect, test } from 'vitest'
import { solve } from '../../../src/index.js'
import { cases } from '../../support/cases.js'
import { convergence, gridError } from '../../support/collocation.js'

const method = 'euler-collocation'

test('the error falls faster than any power of the degree', async () => {
  const text = "x in [1, 3]; diff(u, x, 3) + u*u' = -cos(x) + sin(2*x)/2; u(1) = sin(1); u'(2) = cos(2); u(3) = sin(3)"
  const { errors, gains } = await convergence([4, 6, 8, 10, 12, 14], (n) => gridError(text, { method, n }, Math.sin))
  expect(Math.min(...gains)).toBeGreaterThan(30)
  expect(gains.at(-1)).toBeGreaterThan(gains[0])
  expect(errors.at(-1)).toBeLessThan(1e-11)
})

test.each([
  ['uniform', 8.4e-12],
  ['chebyshev', 5.6e-13],
  ['jacobi', 3.8e-15],
])('%s nodes have the error that 50-digit arithmetic gives', async (nodes, expected) => {
  const [{ text }] = cases('euler-collocation-tenth-linear')
  const error = await gridError(text, { method, n: 12, nodes }, (x) => (x - 1) * Math.sin(x), 21)
  expect(error / expected).toBeCloseTo(1, 0)
})

test('order 20 is solved to rounding', async () => {
  const conditions = Array.from({ length: 10 }, (_, k) => `diff(u, x, ${k})(0) = 1; diff(u, x, ${k})(1) = e`)
  const text = `x in [0, 1]; diff(u, x, 20) = exp(-x)*u^2; ${conditions.join('; ')}`
  expect(await gridError(text, { method }, Math.exp)).toBeLessThan(1e-14)
})

test('a system may list its equations in any order', async () => {
  const text = "find p(x), q(x); x in [0, 1]; q' = -p'; p'' = -p; p(0) = 0; p(1) = sin(1); q(1/2) = -sin(1/2)"
  expect(await gridError(text, { method }, (x) => [Math.sin(x), -Math.sin(x)])).toBeLessThan(1e-14)
})

test('the start meets the conditions, where zero would make the Jacobian singular', async () => {
  expect(await gridError("x in [1, 2]; u*u'' = u'^2; u(1) = e; u(2) = e^2", { method }, Math.exp)).toBeLessThan(1e-13)
})

test('a degree below the order is refused', async () => {
  await expect(solve(cases(method)[0].text, { method, n: 9 })).rejects.toThrow(/at least the order, 10/)
})

test('an equation in the square of its highest derivative keeps to one branch', async () => {
  const solution = await solve("x in [0, 1]; (u'')^2 = u^2; u(0) = 1; u(1) = e", { method: 'euler-collocation', n: 15 })
  expect(solution.at({ x: 0.4 }).u).toBeCloseTo(Math.exp(0.4), 12)
})

test('a guess picks the other branch', async () => {
  const solution = await solve("x in [0, 1]; u'^2 = 1 + u^2; u(0) = 0", { method: 'euler-collocation', guess: '-x' })
  expect(solution.at({ x: 1 }).u).toBeCloseTo(-Math.sinh(1), 13)
})
