import { describe, expect, test } from 'vitest'
import { compileFunction } from '../../src/compile/compile.js'
import { Assumptions } from '../../src/expr/algebra/assumptions.js'
import { limit } from '../../src/expr/calculus/limit.js'
import { toText } from '../../src/expr/printing/text.js'
import { readExpression as read } from '../../src/expr/reading/read.js'
import { simplify } from '../../src/expr/simplify/simplify.js'
import { holdsHeld } from '../../src/expr/tree/held.js'
import { evaluate } from '../../src/expr/values/evaluate.js'

const VALUES = Object.entries({ t: 1.3, x: 0.7, alpha: 0.6, p: 1.7, c: -0.8, b: 1.2 })
const KNOWN = new Assumptions(['0 < alpha < 2', 'p > 1', 'b > 0', 'x > 0'].map((text) => read(text)))
const valueOfText = (text) => evaluate(read(text), VALUES)
const gap = (a, b) => Math.abs(a - b) / (1 + Math.abs(b))

describe('closed forms', () => {
  test.each([
    ['caputo(t^2, t, 1/2)', '8*t^(3/2)/(3*sqrt(pi))'],
    ['caputo(exp(t), t, 1/2)', 'exp(t)*erf(sqrt(t))'],
    ['caputo(ml(3/2, -t^(3/2)), t, 3/2)', '-ml(3/2, -t^(3/2))'],
    ['caputo(1 + t, t, 3/2)', '0'],
    ['rl(1, t, 1/2)', '1/sqrt(pi)/sqrt(t)'],
    ['rl(t^(alpha - 1), t, alpha)', '0'],
    ['caputo(log(t)^2, t, 1/2, scale = log(t), from = 1)', '8*log(t)^(3/2)/(3*sqrt(pi))'],
    ['fracint(1/sqrt(t), t, 1/2)(0)', 'sqrt(pi)'],
    ['fracint(fracint(tan(x), x, 1/2), x, 1/3)', 'fracint(tan(x), x, 5/6)'],
    ['caputo(2*f(t) + tan(t) + 1, t, 1/2)', '2*caputo(f(t), t, 1/2) + caputo(tan(t), t, 1/2)'],
    ['integral(s^2/sqrt(x - s), s, 0, x)', '16*x^(5/2)/15'],
    ['integral(exp(-s^2), s, -inf, inf)', 'sqrt(pi)'],
    ['integral(log(2*s + 1), s, 0, 1)', '3*log(3)/2 - 1'],
  ])('%s is %s', (given, expected) => {
    expect(toText(simplify(read(given), KNOWN))).toBe(toText(read(expected)))
  })

  test.each([
    'caputo(t^p + (1 + t)^3, t, alpha)',
    'caputo(cos(2*t + 1) + sinh(c*t), t, 3/2)',
    'caputo(t^2*sin(t), t, 1/3)',
    'caputo(sqrt(t)*sin(t), t, 1/3)',
    'fracint(exp(-t)*cos(t) + 2^t, t, alpha, from = -1)',
    'rl(t^(b - 1)*ml(0.7, b, c*t^0.7), t, 3/2)',
    'rl(log(t)/sqrt(t), t, 1/2)',
    'caputo(t^2*log(t), t, 3/2)',
    'caputo((t - 1/2)^p + t, t, 1/2, from = 1/2)',
    'caputo_right(x^2, x, 1/2, to = 1) + rl_right(x^2*(1 - x), x, 3/2, to = 1)',
    'riesz(x^2*(1 - x)^2, x, alpha, from = 0, to = 1)',
    'riesz(x^2*(1 - x), x, 1, from = 0, to = 1)',
    'caputo(x^6, x, 0.6, scale = x^(2/3), weight = x)',
    'rl(t, t, alpha, weight = exp(2*t))',
    'caputo(t^2, t, 1/2 + sin(t)/4)',
    'cf(t^2 + exp(t) + sin(t), t, 1/3) + abc(t, t, 1/3)',
    'rl(piecewise(t < 1/2, t, t < 1, 2, t^2), t, 3/2)',
    'caputo(abs(t - 1), t, 1/2)',
    'diff(caputo(t^3, t, 1/2), t, 2)',
    'integral((1 - s)^(-1/2)*s^(1/3) + (2 - s)^(-1/3)*s^2, s, 0, 1)',
    'integral(s*sin(s)^2 + abs(s - 1/2), s, 0, x)',
  ])('%s agrees with quadrature', (text) => {
    const closed = simplify(read(text), KNOWN)
    expect(holdsHeld(closed)).toBe(false)
    expect(gap(evaluate(closed, VALUES), valueOfText(text))).toBeLessThan(1e-12)
  })

  test.each([
    'caputo(t^2, t, t/2, order = lag)',
    'caputo(t^2, t, t/2, order = past)',
    'caputo(t^q, t, 1/2)',
    'caputo(t^2, t, q)',
  ])('%s is left alone', (text) => expect(toText(simplify(read(text)))).toBe(toText(read(text))))

  test.each(['caputo(1/t, t, 1/2)', 'caputo(sqrt(t), t, 3/2)', 'fracint(exp(t)/t, t, 1/2)', 'integral(1/s, s, 0, 1)'])(
    '%s diverges, by both routes',
    (text) => {
      expect(() => simplify(read(text))).toThrow('diverges')
      expect(() => valueOfText(text)).toThrow('diverges')
    },
  )

  test('divergent terms that cancel are no divergence', () => {
    expect(holdsHeld(simplify(read('fracint((1 - cos(t))/t^2, t, 1/2)')))).toBe(true)
  })
})

describe('quadrature', () => {
  test.each([
    ['riesz((1 - x^2)^(3/4), x, 3/2, from = -1, to = 1)', '-gamma(5/2)'],
    ['riesz(sqrt(1 - x^2), x, 1, from = -1, to = 1)', '-1'],
    ['riesz(1/(1 + x^2), x, 1)', '(x^2 - 1)/(1 + x^2)^2'],
    ['riesz(cos(x)^2, x, 1/2)', '-cos(2*x)/sqrt(2)'],
    ['caputo((t + t^3)^2, t, 1/2, scale = t + t^3)', '2*(t + t^3)^(3/2)/gamma(5/2)'],
    ['fracint(1, t, 1/2, scale = t^3, from = -1)', '2*sqrt((t^3 + 1)/pi)'],
    ['caputo(t, t, t/2, order = lag)', 'integral(s^(-s/2)/gamma(1 - s/2), s, 0, t)'],
    ['caputo(t, t, t/2, order = past)', 'integral((t - s)^(-s/2)/gamma(1 - s/2), s, 0, t)'],
    ['integral(caputo(t^2, t, q)*gamma(3 - q), q, 0, 1)', '2*(t^2 - t)/log(t)'],
    ['fracint(1/sqrt(t) + tan(t), t, 1/2)(0)', 'sqrt(pi)'],
    ['rl(fracint(tan(t), t, 1/3), t, 1/3)', 'tan(t)'],
    ['diff(caputo(tan(s), s, 1/2)(x^2), x)', '2*x*rl(1 + tan(s)^2, s, 1/2)(x^2)'],
    ['diff(integral(sin(s)/sqrt(x - s), s, 0, x), x)', 'integral(cos(s)/sqrt(x - s), s, 0, x)'],
    ['diff(ml(alpha, x), alpha)', 'sum(-k*x^k*polygamma(0, alpha*k + 1)/gamma(alpha*k + 1), k, 1, inf)'],
    ['integral(abs(sin(s)), s, 0, 10)', '7 + cos(10)'],
    ['integral(1/(1e-6 + (s - 0.3)^2), s, 0, 1)', '1000*(atan(700) + atan(300))'],
    ['integral(sin(s)/s, s, 0, inf)', 'pi/2'],
    ['integral(exp(-(s - 1000)^2), s, 0, inf)', 'sqrt(pi)'],
    ['sum(1/k^2, k, 1, inf)', 'pi^2/6'],
    ['sum(sin(k)/k, k, 1, inf)', '(pi - 1)/2'],
  ])('%s is %s', (given, expected) => {
    expect(gap(valueOfText(given), valueOfText(expected))).toBeLessThan(1e-11)
  })

  test.each([
    'integral(1/s^2, s, -1, 1)',
    'integral(1/s, s, -1, 1)',
    'integral(sin(s), s, 0, inf)',
    'sum(1/k, k, 1, inf)',
    'sum((-1)^k, k, 0, inf)',
  ])('%s is refused', (text) => expect(() => valueOfText(text)).toThrow(expect.objectContaining({ code: 'diverged' })))
})

test.each([
  ['t*log(t) + t^alpha + 2', '0', 1, '2'],
  ['t^3*exp(-t) + atan(t)', 'inf', -1, 'pi/2'],
  ['piecewise(t < 1, 3, 4)', '1', -1, '3'],
  ['1/(t - 1)', '1', -1, '-inf'],
  ['sin(t)', 'inf', -1, undefined],
  ['sin(t)/t', '0', 1, undefined],
])('the limit of %s at %s', (text, point, side, expected) => {
  const value = limit(read(text), 't', read(point), side, KNOWN)
  expect(value && toText(value)).toBe(expected)
})

test('operators on known data compile, on both sides of a kink and at the terminal', () => {
  const f = compileFunction(
    read('caputo(t^2, t, 1/2) + integral(abs(s - 1)*cos(s^2 - t), s, 0, t) + fracint(tan(t), t, 1)'),
    ['t'],
  )
  const plain = (t) => (8 * t ** 1.5) / (3 * Math.sqrt(Math.PI)) - Math.log(Math.cos(t))
  const middle = (t) => evaluate(read(`integral(abs(s - 1)*cos(s^2 - ${t}), s, 0, ${t})`))
  for (const t of [0, 0.5, 1.25, 0.75]) expect(f(t)).toBeCloseTo(plain(t) + middle(t), 12)
})
