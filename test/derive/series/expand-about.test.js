import { expect, test } from 'vitest'
import { expr } from '../../../src/index.js'
import { expectFormula } from '../../support/formulas.js'

test.each([
  ['sin(x)', 0, 5, 'x - x^3/6 + x^5/120'],
  ['exp(x^2)', 0, 4, '1 + x^2 + x^4/2'],
  ['1/sin(x)', 0, 3, '1/x + x/6 + 7*x^3/360'],
  ['sqrt(sin(x))', 0, 5, 'sqrt(x) - x^(5/2)/12'],
  ['log(x)', 1, 2, '(x - 1) - (x - 1)^2/2'],
  ['x^x', 0, 2, '1 + x*log(x) + x^2*log(x)^2/2'],
  ['tan(x)', 'pi/2', 1, '-1/(x - pi/2) + (x - pi/2)/3'],
  ['gamma(x)', 0, 0, '1/x + polygamma(0, 1)'],
  ['binomial(x, 2)', 0, 3, 'x*(x - 1)/2'],
  ['integral(exp(-s^2), s, 0, x)', 0, 3, 'x - x^3/3'],
  ['ml(a, b, x)', 0, 2, '1/gamma(b) + x/gamma(a + b) + x^2/gamma(2*a + b)'],
  ['ml(alpha, -x^alpha)', 0, 2, '1 - x^alpha/G1 + x^(2*alpha)/G2'],
  ['ml(alpha, -x^alpha)', 'inf', 2, 'x^(-alpha)/gamma(1 - alpha) - x^(-2*alpha)/gamma(1 - 2*alpha)'],
  ['ml(1/2, x)', 'inf', 1, '2*exp(x^2) - 1/(sqrt(pi)*x)'],
  ['ml(2, -x^2)', 'inf', 4, 'cos(x)'],
  ['erfc(x)', 'inf', 3, 'exp(-x^2)/sqrt(pi)*(1/x - 1/(2*x^3))'],
  ['(1 + 1/x)^x', 'inf', 2, 'e*(1 - 1/(2*x) + 11/(24*x^2))'],
  ['atan(x)', '-inf', 1, '-pi/2 - 1/x'],
])('%s about %s', (text, at, terms, known) => expectFormula(expr(text).series('x', { at, terms }), known))

test.each(['ml(3/2, 1/2, -x)', 'ml(0.6, 1.3, 2, -x)'])('the asymptotic series of %s has its values', (text) => {
  const ratio = expr(text).series('x', { at: 'inf', terms: 9 }).evaluate({ x: 300 }) / expr(text).evaluate({ x: 300 })
  expect(ratio).toBeCloseTo(1, 6)
})

test.each([
  ['abs(x)', 0],
  ['sqrt(x^2)', 0],
  ['1/(1 + exp(x))', 'inf'],
])('%s has no series at %s', (text, at) => {
  expect(() => expr(text).series('x', { at, terms: 3 })).toThrow(/has no power series/)
})
