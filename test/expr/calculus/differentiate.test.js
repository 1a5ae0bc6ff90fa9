import fc from 'fast-check'
import { expect, test } from 'vitest'
import { differentiate, expandDerivatives } from '../../../src/expr/calculus/differentiate.js'
import { readExpression } from '../../../src/expr/reading/read.js'
import { equal } from '../../../src/expr/tree/structure.js'
import { evaluate } from '../../../src/expr/values/evaluate.js'
import { expression, POINT } from '../../support/expressions.js'

test('a derivative matches a central difference', () => {
  fc.assert(
    fc.property(expression, (text) => {
      const node = readExpression(text)
      const at = (x) => evaluate(node, Object.entries({ ...POINT, x }))
      const slope = evaluate(differentiate(node, 'x'), Object.entries(POINT))
      const h = 1e-6
      const difference = (at(POINT.x + h) - at(POINT.x - h)) / (2 * h)
      expect(Math.abs(slope - difference)).toBeLessThan(1e-5 * (1 + Math.abs(slope) + Math.abs(at(POINT.x))))
    }),
    { numRuns: 300 },
  )
})

test.each([
  ['f(x^2)', "2*x*f'(x^2)"],
  ['integral(x*f(s), s, 0, x)', 'x*f(x) + integral(f(s), s, 0, x)'],
  ['caputo(x^2*t, t, 1/2)', 'caputo(2*x*t, t, 1/2)'],
  ['caputo(f(x), x, 1/2)', 'diff(caputo(f(x), x, 1/2), x)'],
  ['integral(f(s)/sqrt(x - s), s, 0, x)', 'diff(integral(f(s)/sqrt(x - s), s, 0, x), x)'],
])('d/dx of %s is %s', (typed, expected) => {
  expect(equal(differentiate(readExpression(typed), 'x'), readExpression(expected))).toBe(true)
})

test('a conservation form is kept until it is expanded', () => {
  const kept = readExpression('diff(u(x)^2/2, x)')
  expect(kept.kind).toBe('derivative')
  expect(equal(expandDerivatives(kept), readExpression("u(x)*u'(x)"))).toBe(true)
})
