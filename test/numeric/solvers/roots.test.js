import { expect, test } from 'vitest'
import { bracketedRoot, polynomialRoots } from '../../../src/numeric/solvers/roots.js'
import { distance } from '../../support/random.js'

test.each([
  ['a smooth function', Math.cos, 0, 3, Math.PI / 2, 12],
  ['an infinite end', Math.log, 5, 0, 1, 15],
  ['a root at an end', (x) => x - 2, 2, 3, 2, 2],
  ['a jump', (x) => (x < 0.3 ? -1 : 1), 0, 1, 0.3, 60],
  ['a flat root', (x) => (x - 0.7) ** 9, 0, 1, 0.7, 70],
  ['a tiny root', (x) => Math.sqrt(x) - 1e-20, 0, 1, 1e-40, 150],
])('brackets %s', (_, f, a, b, root, mostCalls) => {
  let calls = 0
  const counted = (x) => {
    calls++
    return f(x)
  }
  expect(Math.abs(bracketedRoot(counted, a, b) / root - 1)).toBeLessThan(5e-16)
  expect(calls).toBeLessThanOrEqual(mostCalls)
})

test('no change of sign gives NaN', () => {
  expect(bracketedRoot(Math.exp, 0, 1)).toBeNaN()
  expect(bracketedRoot(Math.log, -1, 2)).toBeNaN()
})

test('finds real, complex and zero roots', () => {
  // z² (z - 1/2) (z² + 4), with a leading zero.
  const roots = polynomialRoots([0, 0, -2, 4, -0.5, 1, 0])
  expect(
    distance(
      roots.flatMap(({ re, im }) => [re, im]),
      [0, 0, 0, 0, 0.5, 0, 0, 2, 0, -2],
    ),
  ).toBeLessThan(2e-15)
  expect([polynomialRoots([3]), polynomialRoots([0])]).toEqual([[], []])
})

test('roots of very different sizes all keep their digits', () => {
  const exact = [1e-12, 1e-5, 1, 1e7, 1e15]
  const coefficients = exact.reduce((c, root) => c.concat(0).map((value, k) => (c[k - 1] ?? 0) - root * value), [1])
  expect(
    distance(
      polynomialRoots(coefficients).map(({ re }, k) => re / exact[k]),
      [1, 1, 1, 1, 1],
    ),
  ).toBeLessThan(2e-15)
})
