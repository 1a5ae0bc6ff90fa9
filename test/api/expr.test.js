import { inspect } from 'node:util'
import { expect, test } from 'vitest'
import { expr } from '../../src/index.js'

test('simplify states what it had to assume, and holds later values to it', () => {
  const result = expr('caputo(t^2, t, alpha)').simplify()
  expect(inspect(result)).toBe('Expr(2*t^(2 - alpha)/gamma(3 - alpha), assuming 0 < alpha <= 1)')
  expect(result.evaluate({ t: 3, alpha: 1 })).toBe(6)
  expect(() => result.evaluate({ t: 3, alpha: 2.5 })).toThrow('break the assumption 0 < alpha <= 1')
  expect(expr('caputo(t^2, t, alpha)').evaluate({ t: 3, alpha: 2.5 })).toBe(0)
  expect(String(expr('caputo(t^2, t, alpha)', { assume: '2 < alpha < 3' }).simplify())).toBe('0')
})

test('evaluate takes exact values, and survives an overflow on the way', () => {
  expect(expr('sin(x)').evaluate({ x: 'pi' })).toBe(0)
  expect(expr('exp(x^2)*erfc(x)').evaluate({ x: 30 })).toBeCloseTo(expr('ml(1/2, -30)').evaluate(), 15)
})

test('evaluateComplex gives principal values, of operators too', () => {
  expect(expr('z^2').evaluateComplex({ z: { re: 1, im: 1 } })).toEqual({ re: 0, im: 2 })
  expect(expr('log(-1)').evaluateComplex()).toEqual({ re: 0, im: Math.PI })
  const { re, im } = expr('integral(1/(s + i), s, 0, 1)').evaluateComplex()
  expect(re).toBeCloseTo(Math.log(2) / 2, 13)
  expect(im).toBeCloseTo(-Math.PI / 4, 13)
})

test('toDecimal computes an operator that has no closed form', () => {
  const value = expr('riesz((1 - x^2)^(3/4), x, 3/2, from = -1, to = 1)').toDecimal(25, { x: '1/3' })
  expect(value.toString()).toBe(expr('-3*sqrt(pi)/4').toDecimal(25).toString())
})

test('series and compile see closed forms', () => {
  expect(String(expr('fracint(exp(t), t, 1)').series('t', { terms: 2 }))).toBe('t + t^2/2')
  expect(expr('caputo(t, t, alpha)', { assume: '0 < alpha < 1' }).compile(['t', 'alpha'])(Math.PI, 0.5)).toBeCloseTo(
    2,
    14,
  )
})

test.each([
  [() => expr('x').evaluate(), 'x has no value'],
  [() => expr('x').evaluate({ x: Number.NaN }), 'the value of x must be'],
  [() => expr('gamma(x)').evaluate({ x: -1 }), 'pole'],
  [() => expr('exp(x)').evaluate({ x: 1000 }), 'overflows'],
  [() => expr('sqrt(x)').evaluate({ x: -1 }), 'is complex'],
  [() => expr('caputo(t^2, t, 1/2)').evaluate({ t: -1 }), 'past the terminal'],
  [() => expr('caputo(t^2, t, a)').evaluate({ t: 1, a: -1 }), 'the order -1 of caputo is outside'],
  [() => expr('x', { asume: 'x > 0' }), 'did you mean assume?'],
  [() => expr('x', { assume: 'x' }), 'must be a comparison'],
  [() => expr('x', { assume: ['x > 1', 'x < 0'] }), 'cannot hold'],
  [() => expr('x').diff('2x'), 'must be a name'],
  [() => expr('x').compile('x'), 'must be an array'],
  [() => expr('pi').toDecimal(0), 'digits must be a whole number'],
])('bad input is named: %s', (work, message) => {
  expect(work).toThrow(message)
})

test('a Decimal is read back, and a value for a built-in constant is refused', () => {
  expect(String(expr(expr('1/8').toDecimal(30)))).toBe('1/8')
  expect(() => expr('e*x').evaluate({ e: 2, x: 1 })).toThrow(/e is a built-in constant/)
  expect(() => expr('e*x').compile(['e', 'x'])).toThrow(/e is a built-in constant/)
})

test('an infinite sum keeps its digits where its terms cancel', () => {
  expect(expr('sum((-x)^k/factorial(k), k, 0, inf)').evaluate({ x: 9 }) / Math.exp(-9)).toBeCloseTo(1, 14)
})
