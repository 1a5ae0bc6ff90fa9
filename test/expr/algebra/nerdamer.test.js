import { execFileSync } from 'node:child_process'
import { describe, expect, test, vi } from 'vitest'
import { loadNerdamer } from '#lazy/nerdamer'
import { Assumptions } from '../../../src/expr/algebra/assumptions.js'
import { proposeAntiderivative, proposeFactors, proposePartialFractions } from '../../../src/expr/algebra/nerdamer.js'
import { readExpression } from '../../../src/expr/reading/read.js'
import { productOf, sumOf } from '../../../src/expr/tree/arithmetic.js'
import { evaluate } from '../../../src/expr/values/evaluate.js'
import { expr } from '../../../src/index.js'
import { root } from '../../support/command.js'

const at = (node, x) => evaluate(node, Object.entries({ x, a: 0.3, b: 1.7 }))
const antiderivativeOf = (text) => proposeAntiderivative(readExpression(text), 'x', new Assumptions())

describe('what nerdamer gets wrong does not come through', () => {
  test.each([
    '(2 - x)^(-1/3)*x^2',
    '(3 - 2*x)^(-a)',
    'log(2*x + 1)',
    '1/(x^2 + x + 1)',
    'gamma(5/2)*x',
    'erfc(x)',
    'u(x)',
  ])('the antiderivative of %s is right or missing', (text) => {
    const found = antiderivativeOf(text)
    const slope = found && (at(found, 0.5 + 1e-6) - at(found, 0.5 - 1e-6)) / 2e-6
    expect(!found || Math.abs(slope - at(readExpression(text), 0.5)) < 1e-8).toBe(true)
  })

  test('its own antiderivative of 1/(x^2 + x + 1) is false, and is dropped', () => {
    expect(loadNerdamer()('integrate(1/(x^2+x+1),x)').toString()).toContain('log')
    expect(antiderivativeOf('1/(x^2 + x + 1)')).toBeUndefined()
  })

  test.each(['6*x^3 - 13*x^2 - 25*x + 50', 'x^3 - 2', 'x^2 - gamma(a + 1)/gamma(a)', '3.14159265358979*x^2 - 1e-20'])(
    'the factors of %s multiply to it',
    (text) => {
      const polynomial = readExpression(text)
      for (const x of [0, 0.7])
        expect(at(productOf(proposeFactors(polynomial, 'x')), x) / at(polynomial, x)).toBeCloseTo(1, 14)
    },
  )

  test('partial fractions add up', () => {
    const fraction = readExpression('-1/(2*x - 5) + (x + 1)/(3*x + 3)')
    expect(at(sumOf(proposePartialFractions(fraction, 'x')), 0.7)).toBeCloseTo(1 / 3.6 + 1 / 3, 14)
  })

  test.each([
    ['integral((1 - x)^(-1/2)*x^(1/3), x, 0, 1)', 'beta(1/2, 4/3)'],
    ['integral((2 - x)^(-1/3)*x^2, x, 0, 1)', '27*2^(2/3)/10 - 159/40'],
    ['integral(log(2*x + 1), x, 0, 1)', '3*log(3)/2 - 1'],
    ['integral(1/(x^2 + x + 1), x, 0, 1)', 'pi/sqrt(27)'],
    ['laplace(sin(t)^2, t, 1)', '2/5'],
    ['laplace(t^(1/3), t, 8)', 'gamma(4/3)/16'],
    ['ilaplace(1/(2*s + 3), s, 1)', 'exp(-3/2)/2'],
    ['ilaplace(1/(s^(1/2) + 1), s, 1)', '1/sqrt(pi) - e*erfc(1)'],
  ])('%s is %s', (text, truth) => {
    const closed = expr(text).simplify()
    expect(closed.toString()).not.toMatch(/integral|laplace/)
    expect(closed.evaluate({})).toBeCloseTo(expr(truth).evaluate({}), 14)
  })

  test.each(['integral(1/x^2, x, -1, 1)', 'integral(1/(x^2 - 4), x, 0, 3)', 'integral(1/cos(x)^2, x, 0, 2)'])(
    'no antiderivative is taken across the pole of %s',
    (text) => expect(() => expr(text).simplify().evaluate({})).toThrow(/diverges/),
  )
})

test.each([
  ['x^4 + 4', 2],
  ['x^2 + (a + b)*x + a*b', 2],
  ['x^3 + 6*x^2 + 11*x + 6', 3],
])('%s has %i factors', (text, count) => expect(proposeFactors(readExpression(text), 'x')).toHaveLength(count))

test.each([
  'integral(x*exp(x^2), x, 0, 2)',
  'integral(log(x)^2, x, 0, 1)',
  'integral(1/(x^2 - 4), x, 1, -1)',
  'integral(1/(1 + x^3), x, 0, 1)',
  'integral(atan(x), x, 0, 1)',
  'integral(x/sqrt(1 + x^2), x, -1, 3)',
])('%s closes, and agrees with quadrature', (text) => {
  const closed = expr(text).simplify()
  expect(closed.toString()).not.toContain('integral')
  expect(closed.evaluate({})).toBeCloseTo(evaluate(readExpression(text)), 11)
})

test('an answer does not depend on the clock', () => {
  let now = Date.now()
  const clock = vi.spyOn(Date, 'now').mockImplementation(() => (now += 60_000))
  const factors = proposeFactors(readExpression('x^4 + 4'), 'x')
  clock.mockRestore()
  expect(factors).toHaveLength(2)
})

test('its settings are neither heeded nor changed', () => {
  const nerdamer = loadNerdamer()
  nerdamer.set('PARSE2NUMBER', true)
  const factors = proposeFactors(readExpression('x^2 - 5*x/6 + 1/6'), 'x')
  const settings = [nerdamer.get('PARSE2NUMBER'), nerdamer.get('TIMEOUT')]
  nerdamer.set('PARSE2NUMBER', false)
  expect(factors.filter(({ kind }) => kind === 'sum')).toHaveLength(2)
  expect(settings).toEqual([true, 800])
})

test('it is loaded only when it is needed', () => {
  const program = `
    import { createRequire } from 'node:module'
    import { expr } from 'leffler'
    const isLoaded = () => Object.keys(createRequire(import.meta.url).cache).some((path) => path.includes('nerdamer-prime'))
    for (const text of ['ilaplace(1/(s*(s^2 + 1)), s, t)', 'integral(x^2, x, 0, 1)', 'integral(atan(x), x, 0, 1)']) {
      expr(text).simplify()
      console.log(isLoaded())
    }`
  const output = execFileSync(process.execPath, ['--input-type=module', '-e', program], { cwd: root, encoding: 'utf8' })
  expect(output.trim().split('\n')).toEqual(['false', 'false', 'true'])
})
