import { expect, test } from 'vitest'
import { tanhSinh } from '../../src/special/tanh-sinh.js'

test.each([
  ['a power that is barely integrable', (x) => x ** -0.999, 0, 1, 1000],
  ['singularities at both ends', (_, left, right) => (left * right) ** -0.5, 1, 2, Math.PI],
  ['a reversed range', (_, fromStart) => fromStart ** -0.5, 5, 1, -4],
  ['a logarithm', Math.log, 0, 1, -1],
  ['the whole line', (x) => Math.exp(-x * x), -Infinity, Infinity, Math.sqrt(Math.PI)],
  ['a slow decay', (x) => x ** -1.01, 1, Infinity, 100],
  ['a left half line', (x) => x ** 9 * Math.exp(x), -Infinity, 0, -362880],
  ['an integrand that overflows on the way', (x) => Math.exp(x) * Math.exp(-2 * x), 0, Infinity, 1],
])('%s', (_, f, start, end, exact) => {
  const { value, error } = tanhSinh(f, start, end)
  expect(Math.abs(value / exact - 1)).toBeLessThan(1e-14)
  expect(error).toBeLessThan(1e-13 * Math.abs(exact))
})

test('a kink shows in the error', () => {
  const { value, error } = tanhSinh((x) => Math.abs(x - 0.3), 0, 1)
  expect(Math.abs(value - 0.29)).toBeLessThan(error)
  expect(error).toBeLessThan(1e-6)
})

test('a divergent integral has an infinite error', () => {
  expect(tanhSinh((x) => 1 / x, 0, 1).error).toBe(Infinity)
  expect(tanhSinh((x) => x ** -1.5, 0, 1).error).toBe(Infinity)
  expect(tanhSinh(Math.sin, 0, Infinity).error).toBe(Infinity)
})
