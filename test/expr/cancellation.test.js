import { expect, test } from 'vitest'
import { readExpression } from '../../src/expr/reading/read.js'
import { evaluate } from '../../src/expr/values/evaluate.js'
import { evaluateComplex } from '../../src/expr/values/evaluate-complex.js'
import { realValueOf } from '../../src/expr/values/value.js'

test.each([
  // Si(1) + cos(1) - 1, and Shi(1) - cosh(1) + 1.
  ['integral((1 - cos(t))/t^2, t, 0, 1)', 0.946083070367183 + Math.cos(1) - 1],
  ['integral((cosh(t) - 1)/t^2, t, 0, 1)', 1.0572508753757286 - Math.cosh(1) + 1],
  ['integral((1 - exp(-t))/t^(3/2), t, 0, inf)', 2 * Math.sqrt(Math.PI)],
])('%s keeps its digits where it cancels', (text, value) => {
  expect(evaluate(readExpression(text))).toBeCloseTo(value, 13)
})

test('an integrand that is zero but for rounding is not chased', () => {
  expect(evaluate(readExpression('integral(sin(2*t) - 2*sin(t)*cos(t), t, 0, 1)'))).toBeCloseTo(0, 15)
})

/** The sum of (-1)^k term(k)/(2k + 3)!, which is the series of (t - sin t)/t^3 under a linear map. */
function overSineSeries(term) {
  let total = 0
  for (let k = 0, factorial = 6; k < 12; k++, factorial *= (2 * k + 2) * (2 * k + 3))
    total += ((-1) ** k * term(k)) / factorial
  return total
}

test.each([
  ['integral((t - sin(t))/t^3, t, 0, 1)', overSineSeries((k) => 1 / (2 * k + 1))],
  ['integral((t - sin(t))/t^(7/2), t, 0, 1)', overSineSeries((k) => 1 / (2 * k + 0.5))],
  ['integral(t - sin(t), t, 0, 1/1000)', overSineSeries((k) => 1e-3 ** (2 * k + 4) / (2 * k + 4))],
  ['integral((t - log(1 + t))/t^2, t, 0, 1)', 2 * Math.LN2 - 1],
  ['integral(1/sin(t)^2 - 1/t^2, t, 0, 1)', 1 - 1 / Math.tan(1)],
  ['integral(log(1 + t)/t^(3/2), t, 0, inf)', 2 * Math.PI],
  ['integral(exp(t)*(1 - tanh(t)), t, 0, inf)', Math.PI / 2],
  [
    'integral(log(1 + exp(-t))*exp(3*t/4), t, 0, inf)',
    (4 / 3) * evaluate(readExpression('integral(4/(1 + u^4), u, 0, 1) - log(2)')),
  ],
  ['integral(sqrt(1 + t^4) - t^2, t, 0, inf)', evaluate(readExpression('gamma(1/4)^2/(6*sqrt(pi))'))],
  ['integral(1/sqrt(-log(t)), t, 0, 1)', Math.sqrt(Math.PI)],
  ['integral(1/sqrt(sin(pi*t)), t, 0, 1)', evaluate(readExpression('beta(1/4, 1/2)/pi'))],
])('%s keeps its digits where doubles lose them', (text, value) => {
  expect(evaluate(readExpression(text)) / value).toBeCloseTo(1, 13)
})

test.each([
  ['integral((sinh(i*t) - i*t)/t^(7/2), t, 0, 1)', -1],
  ['integral((t - sin(t))/(-t)^(7/2), t, 0, 1)', 1],
])('%s keeps its digits though it is complex', (text, sign) => {
  const { re, im } = evaluateComplex(readExpression(text))
  expect(re).toBeCloseTo(0, 14)
  expect(im).toBeCloseTo(sign * overSineSeries((k) => 1 / (2 * k + 0.5)), 13)
})

test('an integral that cancels inside another is taken as far as its rounding allows', () => {
  const at = (t) => evaluate(readExpression('fracint(t*integral(exp(s^2), s, 0, t) - t^2, t, 1)'), [['t', t]])
  expect(at(1e-3) / (1e-15 / 15 + 1e-21 / 70)).toBeCloseTo(1, 8)
  expect(evaluate(readExpression('fracint(t*integral(exp(s^2), s, 0, t) - t^2, t, 1/2)(0)'))).toBe(0)
})

test('a part with a closed form is not taken out if it cancels the rest', () => {
  const value = realValueOf(readExpression('integral(tan(t) - t, t, 0, 1/1000)'))
  expect(value / (1e-12 / 12 + 1e-18 / 45 + 17e-24 / 2520)).toBeCloseTo(1, 13)
})

test('a complex integrand keeps its digits far out', () => {
  const { re, im } = evaluateComplex(readExpression('integral(i*exp(t)*(1 - tanh(t)), t, 0, inf)'))
  expect(Math.hypot(re, im - Math.PI / 2)).toBeLessThan(1e-13)
})
