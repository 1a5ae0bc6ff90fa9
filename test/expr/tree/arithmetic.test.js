import { expect, test } from 'vitest'
import { toText } from '../../../src/expr/printing/text.js'
import { readExpression } from '../../../src/expr/reading/read.js'
import { num } from '../../../src/expr/tree/arithmetic.js'
import { equal } from '../../../src/expr/tree/structure.js'
import { substitute, substituteUnknowns } from '../../../src/expr/tree/substitute.js'
import { refusalOf } from '../../support/refusal.js'

test.each([
  ['0.1 + 0.2', '3/10'],
  ['2e-3', '1/500'],
  ['0.1234567890123*x - 1.5e-30', '0.1234567890123*x - 1.5e-30'],
  ['-2^2', '-4'],
  ['2^3^2', '512'],
  ['x + 2*x - y + y', '3*x'],
  ['x*x/x^5', '1/x^3'],
  ['2*(x - 1) + 2', '2*x'],
  ['sqrt(8)', '2*sqrt(2)'],
  ['sqrt(2)*sqrt(6)', '2*sqrt(3)'],
  ['(8/27)^(2/3)', '4/9'],
  ['1/sqrt(2)', 'sqrt(2)/2'],
  ['sqrt(-4)', '2*i'],
  ['i^7', '-i'],
  ['sqrt(x^2)', 'sqrt(x^2)'],
  ['exp(t)*exp(-2*t)', 'exp(-t)'],
  ['t^alpha*t^(1 - 2*alpha)', 't^(1 - alpha)'],
  ['sin(-x) + cos(-x)', 'cos(x) - sin(x)'],
  ['sin(3*pi) + cos(pi)', '-1'],
  ['gamma(5) + factorial(3) + binomial(1/2, 2)', '239/8'],
  ['sum(k^2, k, 1, 10)', '385'],
  ['piecewise(2 < 1, 1/0, x > 0, 1, 2)', 'piecewise(0 < x, 1, 2)'],
  ['caputo(t^3, t, 2)', '6*t'],
  ['D^alpha t', 'caputo(t, t, alpha)'],
  ['D^2 + constructor', 'constructor + D^2'],
])('%s is %s', (typed, canonical) => {
  expect(toText(readExpression(typed))).toBe(canonical)
})

test('the order of terms and factors does not matter', () => {
  expect(equal(readExpression('a*b*sin(x) + c - 1'), readExpression('-1 + c + sin(x)*b*a'))).toBe(true)
})

test.each([
  [0.1, '1/10'],
  [1 / 3, '1/3'],
  [1e-9, '1/1000000000'],
  [1.23456789e-5, '123456789/10000000000000'],
])('the double %d means %s', (double, exact) => {
  expect(num(double).value.toFraction()).toBe(exact)
})

test.each([
  ['integral(x*s, s, 0, x)', { x: 's' }, 'integral(s*s1, s1, 0, s)'],
  ['integral(s, s, 0, s)', { s: '2' }, 'integral(s, s, 0, 2)'],
  ['x - y', { x: 'y', y: 'x' }, 'y - x'],
  ['caputo(t^2, t, alpha)', { t: 'x' }, 'caputo(x^2, x, alpha)'],
  ['caputo(t^2, t, alpha)', { t: '1 - t', alpha: '1/2' }, 'caputo(t^2, t, 1/2)(1 - t)'],
  ['piecewise(x > 0, 1/x, 7)', { x: '0' }, '7'],
])('%s with %j is %s', (typed, values, expected) => {
  const entries = Object.entries(values).map(([name, value]) => [name, readExpression(value)])
  expect(equal(substitute(readExpression(typed), entries), readExpression(expected))).toBe(true)
})

test('a formula replaces an unknown under derivatives and at points', () => {
  const node = substituteUnknowns(readExpression("y''(2) + y'(t - 1)"), new Map([['y', readExpression('t^3')]]))
  expect(toText(node)).toBe('12 + 3*(t - 1)^2')
})

test.each([
  ['1/(x - x)', 'problem', /divides by zero/],
  ['inf - inf', 'problem', /no value/],
  ['9^9^9^9', 'limit', /digits/],
  ['1e999999999', 'limit', /digits/],
  ['sum(k, k, 1, 1e12)', 'limit', /terms/],
  ['('.repeat(100_000), 'limit', /nesting/],
  ['sinn(x)', 'problem', /did you mean sin\?/],
  ['D^alpha y^2', 'syntax', /\(D\^alpha y\)\^2 or D\^alpha \(y\^2\)/],
  ['caputo(y, t, -1)', 'problem', /fracint is the integral/],
])('refusal %#', (typed, code, message) => {
  expect(refusalOf(() => readExpression(typed))).toMatchObject({ code, message: expect.stringMatching(message) })
})
