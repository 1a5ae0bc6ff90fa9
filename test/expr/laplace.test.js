import { describe, expect, test } from 'vitest'
import { readExpression } from '../../src/expr/reading/read.js'
import { evaluate } from '../../src/expr/values/evaluate.js'
import { expr } from '../../src/index.js'

const VALUES = { a: 0.7, b: 1.3, k: 2, w: 1.5 }
const simplified = (text) => expr(text).simplify()
const numberOf = (text, more) => evaluate(readExpression(text), Object.entries({ ...VALUES, ...more }))

describe('laplace', () => {
  test.each([
    't^a*exp(-2*t) + 3',
    't*exp(-t)*cos(w*t + 1)',
    'cosh(t)*cos(t)',
    'sqrt(t)*sin(t)',
    't^(b - 1)*ml(a, b, 2, -k*t^a)',
    't*ml(1/2, -sqrt(t))',
    'exp(t)*erfc(sqrt(t))',
    'piecewise(t < 1, t, t < 2, 2 - t, 0)',
    'piecewise(t < a, 0, sin(t - a))',
    'abs(t - 1)',
    'caputo(sin(t), t, 1/2)',
  ])('of %s agrees with its integral', (f) => {
    const image = simplified(`laplace(${f}, t, s)`).toString()
    expect(image).not.toContain('laplace')
    expect(numberOf(image, { s: 3 })).toBeCloseTo(numberOf(`integral(exp(-3*t)*(${f}), t, 0, 20)`), 10)
  })

  test.each([
    ['diff(f(t), t, 2)', "s^2*F - s*f(0) - f'(0)"],
    ['caputo(f(t), t, 3/2)', "s^(3/2)*F - sqrt(s)*f(0) - f'(0)/sqrt(s)"],
    ['rl(f(t), t, 3/2)', 's^(3/2)*F - rl(f(t), t, 1/2)(0) - s*fracint(f(t), t, 1/2)(0)'],
    ['fracint(f(t), t, a)', 'F/s^a'],
    ['cf(f(t), t, 1/2)', '2*(s*F - f(0))/(s + 1)'],
    ['integral(sin(t - u)*f(u), u, 0, t)', 'F/(s^2 + 1)'],
    ['exp(2*t)*f(t)', 'laplace(f(t), t, s - 2)'],
  ])('of %s is %s', (f, truth) => {
    const image = simplified(`laplace(${f}, t, s)`)
    expect(simplified(`${image} - (${truth.replaceAll('F', 'laplace(f(t), t, s)')})`).toString()).toBe('0')
  })

  test('says what it assumes', () => {
    expect(simplified('laplace(t^a, t, s)').assumptions).toEqual(['-1 < a'])
    expect(simplified('laplace(caputo(f(t), t, a), t, s)').assumptions).toEqual(['0 < a', 'a <= 1'])
  })

  test('with no rule it stays, and has a value', () => {
    expect(simplified('laplace(tanh(t) + t, t, s)').toString()).toBe('1/s^2 + laplace(tanh(t), t, s)')
    expect(expr('laplace(tanh(t), t, s)').evaluate({ s: 2 })).toBeCloseTo(Math.LN2 - 1 / 2, 13)
  })

  test.each(['laplace(1/t, t, 1)', 'laplace(exp(2*t), t, 1)', 'laplace(exp(t^2), t, 1)'])('%s diverges', (text) => {
    expect(() => expr(text).evaluate({})).toThrow(/diverges/)
  })
})

describe('ilaplace', () => {
  test.each([
    's^(a - 1)/(s^a + k)',
    '1/(s*(s^2 + w^2))',
    '(s + 3)/(s^2 + 2*s + 5)^2',
    '1/(s^3 + 1)',
    '1/(s^2 + (a + b)*s + a*b)',
    '1/(s^2 + a*s + b)',
    'exp(-2*s)/(s*(s + 1))',
    '1/(s*sqrt(s + 1))',
    '1/(s^(2*a) + 3*s^a + 2)',
    '1/(s*(s + sqrt(s) + 1))',
    '1/((s^2 + w^2)*(s^(1/3) + k))',
    '1/(s - a)^b',
    '1/(s^2*(1 + 1/s))',
    'exp(-k*sqrt(s))/s + log(s)/s',
  ])('of %s transforms back', (image) => {
    const f = simplified(`ilaplace(${image}, s, t)`).toString()
    expect(f).not.toMatch(/laplace|sum/)
    expect(numberOf(`integral(exp(-5*t)*(${f}), t, 0, 9)`)).toBeCloseTo(numberOf(image, { s: 5 }), 10)
  })

  test('unrelated orders give a series, which agrees with partial fractions where they are related', () => {
    const series = simplified('ilaplace(1/(s^a + 3*s^b + 2), s, t)')
    expect(series.toString()).toContain('sum')
    expect(series.assumptions).toEqual(['b < a', '0 < b'])
    expect(series.evaluate({ a: 2, b: 1, t: 1 })).toBeCloseTo(Math.exp(-1) - Math.exp(-2), 13)
  })

  test('a product with an unspecified transform is a convolution', () => {
    expect(simplified('ilaplace(laplace(f(t), t, s)/s^2, s, t)').toString()).toMatch(
      /^integral\(.*f\(tau\).*tau, 0, t\)$/,
    )
  })

  test('at 0 it is the limit', () => expect(expr('ilaplace(s/(s^2 + 1), s, t)').evaluate({ t: 0 })).toBe(1))

  test.each([
    ['s/(s + 1)', /falls to 0/],
    ['exp(s)/s', /has no value here/],
    ['tanh(s)/s', /has no value here/],
  ])('of %s is refused', (image, message) => {
    expect(() => expr(`ilaplace(${image}, s, 1)`).evaluate({})).toThrow(message)
  })
})
