import { expect, test } from 'vitest'
import { toText } from '../../../src/expr/printing/text.js'
import { readExpression as read } from '../../../src/expr/reading/read.js'
import { substituteUnknowns } from '../../../src/expr/tree/substitute.js'

test.each([
  ['u(1-) + 10*u(1+)', 'piecewise(x < 1, x, 2*x)', '21'],
  ['u(1-) + 10*u(1+)', 'piecewise(x <= 1, x, 2*x)', '21'],
  ['diff(u(x), x)(a+) - diff(u(x), x)(a-)', 'abs(x - a)', '2'],
  ['u(0-) + 10*u(0+)', 'sign(x^2) + sign(x^3)', '20'],
  ['u(1+) - u(1-)', 'x + v(x) + v(0)', 'v(1+) - v(1-)'],
  ['u(1-)', 'fracint(v(x), x, 1/2)', 'fracint(v(x), x, 1/2)(1-)'],
  ['u(0+)', 'abs(sqrt(x))', '0'],
])('%s, with u = %s, is %s', (text, formula, expected) => {
  expect(toText(substituteUnknowns(read(text), new Map([['u', read(formula)]])))).toBe(toText(read(expected)))
})
