import { describe, expect, test } from 'vitest'
import { Assumptions } from '../../src/expr/algebra/assumptions.js'
import { expand } from '../../src/expr/algebra/expand.js'
import { toText } from '../../src/expr/printing/text.js'
import { readExpression as read } from '../../src/expr/reading/read.js'
import { rewrite } from '../../src/expr/rewrite/rewrite.js'
import { simplify, vanishes } from '../../src/expr/simplify/simplify.js'
import { evaluateComplex } from '../../src/expr/values/evaluate-complex.js'
import { LefflerError } from '../../src/index.js'
import { randomNumbers } from '../support/random.js'

const assuming = (...texts) => new Assumptions(texts.map((text) => read(text)))
const canonical = (text) => toText(read(text))

describe('simplify', () => {
  test.each([
    ['(x + 1)^2 - x^2', '2*x + 1'],
    ['(x^2 - 1)/(x - 1)', 'x + 1'],
    ['(x^2 - 1)/(x^2 + 2*x + 1)', '(x - 1)/(x + 1)'],
    ['(x^2 - y^2)/(x^3 - y^3)', '(x + y)/(x^2 + x*y + y^2)'],
    ['-1/(2*x - 5) + (x + 1)/(3*x + 3)', '1/3 - 1/(2*x - 5)'],
    ['gamma(a + 1)/gamma(a)', 'a'],
    ['a*(a + 1)*gamma(a)', 'gamma(a + 2)'],
    ['gamma(7/3)/gamma(1/3)', '4/9'],
    ['gamma(5/2) + gamma(-1/2)', '-5*sqrt(pi)/4'],
    ['gamma(1/3)*gamma(2/3)', '2*pi/sqrt(3)'],
    ['x/gamma(-2)', '0'],
    ['ml(1, z) + ml(2, -z^2) + ml(1/2, -z)', 'exp(z) + cos(z) + exp(z^2)*erfc(z)'],
    ['ml(a, z) - z*ml(a, a + 1, z)', '1'],
    ['diff(ml(a, c*t^a), t)', 'c*t^(a - 1)*ml(a, a, c*t^a)'],
    ['sin(2*x) - 2*sin(x)*cos(x)', '0'],
    ['tan(x)^2 - 1/cos(x)^2', '-1'],
    ['cos(2*pi/3) + log(8)/log(2)', '5/2'],
  ])('%s is %s', (given, expected) => {
    expect(toText(simplify(read(given)))).toBe(canonical(expected))
  })

  test.each([
    ['sqrt(x^2)', 'x > 0', 'x'],
    ['sqrt(x^2)', 'x < 5', 'abs(x)'],
    ['abs(x - 1)', '2*x < 1', '1 - x'],
    ['log(exp(x))', '-inf < x < inf', 'x'],
    ['(x*y)^a', 'x > 0', 'x^a*y^a'],
    ['piecewise(x < 1, a, b)', 'x >= 1', 'b'],
  ])('%s needs %s', (given, assumption, expected) => {
    expect(toText(simplify(read(given)))).toBe(canonical(given))
    expect(toText(simplify(read(given), assuming(assumption)))).toBe(canonical(expected))
  })

  test('an assumption does not reach a bound variable of the same name', () => {
    expect(toText(simplify(read('integral(abs(x), x, -1, 1)'), assuming('x > 0')))).toBe('1')
  })

  test('names a pole', () => {
    expect(() => simplify(read('gamma(-1)/gamma(-2)'))).toThrow('gamma(-1) is at a pole')
  })

  test('keeps the value of random expressions, as expand does', () => {
    const random = randomNumbers(5)
    const pick = (items) => items[Math.floor(((random() + 1) / 2) * items.length)]
    const grow = (depth) => {
      if (depth === 0) return pick(['x', 'y', 'a', '2', '1/2', '-1', 'pi', 'x + 1', 'a - 1'])
      const [u, v] = [`(${grow(depth - 1)})`, `(${grow(depth - 1)})`]
      const name = pick(['sin', 'cos', 'exp', 'log', 'abs', 'gamma', 'tan', 'cosh', 'erfc', 'sqrt'])
      return pick([`${u} + ${v}`, `${u}*${v}`, `${u}/${v}`, `${u}^${pick(['2', '(-1/2)', 'a'])}`, name + u])
    }
    const values = Object.entries({ x: { re: -0.73, im: 0 }, y: { re: 1.31, im: 0 }, a: { re: 0.37, im: 0 } })
    let compared = 0
    for (let k = 0; k < 80; k++) {
      try {
        const node = read(grow(3))
        const known = k % 2 === 0 ? assuming() : assuming('x < 0 < y', '0 < a < 1')
        const [before, ...after] = [node, simplify(node, known), expand(node)].map((form) =>
          evaluateComplex(form, values),
        )
        const size = 1 + Math.hypot(before.re, before.im)
        if (!(size < 1e8)) continue
        for (const { re, im } of after)
          expect(Math.hypot(re - before.re, im - before.im), toText(node)).toBeLessThan(1e-9 * size)
        compared++
      } catch (error) {
        if (!(error instanceof LefflerError)) throw error
      }
    }
    expect(compared).toBeGreaterThan(60)
  })
})

test('expand multiplies out, inside functions too, and refuses a huge power', () => {
  expect(toText(expand(read('sin((a + b)^2)*(1 + x)')))).toBe(
    canonical('sin(a^2 + 2*a*b + b^2) + x*sin(a^2 + 2*a*b + b^2)'),
  )
  expect(() => expand(read('(a + b + c + d)^500'))).toThrow(expect.objectContaining({ code: 'limit' }))
})

test('vanishes proves identities, and nothing that is only near one', () => {
  expect(vanishes(read('sin(3*x) - 3*sin(x) + 4*sin(x)^3'))).toBe(true)
  expect(vanishes(read('tanh(x) - (exp(2*x) - 1)/(exp(2*x) + 1)'))).toBe(true)
  expect(vanishes(read('sin(3*x) - 3*sin(x) + 4.000001*sin(x)^3'))).toBe(false)
})

test.each([
  ['3 - 2*a > 0', true],
  ['a < 1', undefined],
  ['a > 1', false],
  ['b - a > 0', true],
  ['cos(pi*a/3) > 0', true],
  ['1/2 + sin(b)/4 < 1', true],
  ['exp(z) > 0', undefined],
])('with 0 < a <= 1 < b, %s is %s', (text, answer) => {
  expect(assuming('0 < a <= 1 < b').decide(read(text))).toBe(answer)
})

test('rules that go round in a circle end at the step limit', () => {
  const rules = [
    { name: 'there', from: 'sin(x)', to: 'cos(x)' },
    { name: 'back', from: 'cos(x)', to: 'sin(x)' },
  ]
  expect(() => rewrite(read('sin(y)'), rules, assuming())).toThrow(expect.objectContaining({ code: 'limit' }))
})
