import { readFileSync } from 'node:fs'
import { describe, expect, test } from 'vitest'
import { evaluateLong } from '../../../src/expr/precise/evaluate.js'
import { readExpression } from '../../../src/expr/reading/read.js'
import { toComplexDigits, toDecimal, toDigits } from '../../../src/expr/values/decimal.js'
import { evaluateComplex } from '../../../src/expr/values/evaluate-complex.js'
import { complexValueOf } from '../../../src/expr/values/value.js'
import { certainDecimal, Decimal } from '../../../src/number/decimal.js'
import * as long from '../../../src/number/long.js'
import * as complex from '../../../src/number/long-complex.js'

const digitsOf = (text, digits) => toDecimal(readExpression(text), digits).toString()
/** Rows [expression, real part, imaginary part], from mpmath; for ml, from its defining series. */
const reference = JSON.parse(readFileSync(new URL('../../data/long-values.json', import.meta.url), 'utf8'))

test.each(reference)('%s has the 50 digits that mpmath gives', (text, ...parts) => {
  const { re, im } = toComplexDigits(readExpression(text), 50)
  expect([re.value, im.value].map(String)).toEqual(parts.map((part) => String(new Decimal(part))))
})

describe('two routes give the same digits', () => {
  test.each([
    ['gamma(1/3)*gamma(2/3)', '2*pi/sqrt(3)', 1000],
    ['gamma(sqrt(2))*gamma(1 - sqrt(2))', 'pi/sin(pi*sqrt(2))', 1000],
    ['polygamma(1, 1/4) + polygamma(1, 3/4)', '2*pi^2', 1000],
    ['4*atan(1/2) + 4*atan(1/3)', 'pi', 3000],
    ['log(cosh(7/3) + sinh(7/3))', '7/3', 3000],
    ['erf(7) + erfc(7)', '1', 1000],
    ['ml(0.7, 0.2, -5) + 5*ml(0.7, 0.9, -5)', '1/gamma(0.2)', 1000],
    ['sum(1/k^2, k, 1, inf)', 'pi^2/6', 100],
    ['sum((-1)^k/(2*k + 1), k, 0, inf)', 'pi/4', 100],
    ['sum((-9)^k/gamma(k/2 + 1), k, 0, inf)', 'exp(81)*erfc(9)', 30],
    ['integral(s^(-1/3)*(pi - s)^(-0.99), s, 0, pi)', 'pi^(2/3 - 0.99)*beta(2/3, 0.01)', 40],
    ['integral(1/sqrt(1 - s^2), s, -1, 1)', 'pi', 40],
    ['integral(exp(-s^2), s, -inf, inf)', 'sqrt(pi)', 40],
    ['integral(abs(s - 1/3)^(-1/2), s, 0, 1)', '2*sqrt(1/3) + 2*sqrt(2/3)', 40],
    ['integral(piecewise(s < 1/3, s, 1), s, 1, 0)', '-13/18', 30],
    ['integral(abs(sin(s)), s, 1, 7)', '4 + cos(1) - cos(7)', 30],
    ['integral(piecewise(s^2 < 2, 1, 0), s, 0, 3)', 'sqrt(2)', 30],
    ['integral(ml(0.7, -s^0.7), s, 0, 2)', '2*ml(0.7, 2, -2^0.7)', 30],
  ])('%s = %s', (left, right, digits) => {
    expect(digitsOf(left, digits)).toBe(digitsOf(right, digits))
  })
})

test('cancellation raises the precision, also where a term is absorbed at first', () => {
  expect(digitsOf('exp(1e-500) - 1', 30)).toBe('1e-500')
  expect(digitsOf('(sin(1e-200) - 1e-200)*6', 30)).toBe('-1e-600')
})

test('a hidden zero is told apart from an exact one', () => {
  expect(toDigits(readExpression('sin(1)^2 + cos(1)^2 - 1'), 20).zeroTo).toBeGreaterThan(2500)
  expect(toDigits(readExpression('0'), 20).zeroTo).toBeUndefined()
})

test('conjugate terms give a real value', () => {
  expect(digitsOf('exp(1 + i) + exp(1 - i)', 40)).toBe(digitsOf('2*e*cos(1)', 40))
})

test('hidden ties round away from zero, and compare as equal', () => {
  expect(digitsOf('(sin(1)^2 + cos(1)^2)/8', 2)).toBe('0.13')
  expect(digitsOf('piecewise(sin(1)^2 + cos(1)^2 < 1, 2, 3)', 5)).toBe('3')
})

test.each([
  ['1/(sin(1)^2 + cos(1)^2 - 1)', /has a pole/],
  ['exp(exp(100))', /overflows/],
  ['exp(-1e30)', /underflows/],
  ['x + 1', /x has no value/],
  ['log(-2)', /is complex/],
  ['sum((-1)^k, k, 1, inf)', /diverges/],
  ['integral(1/s, s, 0, 1)', /diverges/],
  ['integral(1/s^2, s, -1, 1)', /diverges/],
  ['caputo(sin(t), t, 1/2)', /no value at long precision/],
])('%s is refused', (text, message) => {
  expect(() => digitsOf(text, 20)).toThrow(message)
})

test('symbols take long values, and an integral hides its own variable', () => {
  const values = [['t', complex.real(long.sqrt(long.fromInteger(2), 200))]]
  const { re } = evaluateLong(readExpression('t^2 + integral(t^3, t, 0, t)'), 200, values)
  expect(certainDecimal(re, 45).toString()).toBe('3')
})

// From mpmath, on the cuts and off them.
test.each([
  ['asinh(-1e20)', -46.74484904044086, 0.0],
  ['asinh(-2*i)', -1.3169578969248168, -Math.PI / 2],
  ['asinh(-1+2*i)', -1.4693517443681852, 1.0634400235777521],
  ['acosh(3)', 1.762747174039086, 0.0],
  ['acosh(-3)', 1.762747174039086, Math.PI],
  ['acosh(-2-i)', 1.4693517443681852, -2.6342363503726487],
  ['atanh(3)', 0.34657359027997264, -Math.PI / 2],
  ['atanh(1e-20)', 1e-20, 0.0],
  ['atanh(-1+2*i)', -0.17328679513998632, 1.1780972450961724],
])('%s is the principal value, in doubles and in long numbers', (text, re, im) => {
  for (const z of [evaluateComplex, complexValueOf].map((value) => value(readExpression(text))))
    expect(Math.hypot(z.re - re, z.im - im)).toBeLessThan(1e-15 * Math.hypot(re, im))
})
