import { expect, test } from 'vitest'
import { discretise } from '../../src/derive/stencil.js'
import { expandDerivatives } from '../../src/expr/calculus/differentiate.js'
import { readExpression } from '../../src/expr/reading/read.js'
import { add, mul, num, sym } from '../../src/expr/tree/arithmetic.js'
import { substitute, substituteUnknowns } from '../../src/expr/tree/substitute.js'
import { evaluate } from '../../src/expr/values/evaluate.js'
import { readProblem } from '../../src/problem/read.js'
import { fittedOrder } from '../support/order.js'

const h = sym('h')
const axes = ['x', 'y'].map((name) => ({
  name,
  spacing: h,
  coordinate: (shift) => add(sym(name), mul(num(2 * shift, 2), h)),
}))
const { scope } = readProblem(
  'find u(x, y); x in [0, 1] periodic; y in [0, 1] periodic; diff(u, x, 2) + diff(u, y, 2) = u',
)
const u = readExpression('exp(x)*sin(x + 2*y)')
const valueAt = (_, offset) =>
  substitute(
    u,
    axes.map((axis, k) => [axis.name, axis.coordinate(offset[k])]),
  )
const at = (node, spacing) => evaluate(node, Object.entries({ x: 0.3, y: 0.4, h: spacing }))

test.each([
  'diff(u, x)',
  'diff(u, y, 3)',
  'diff(u, x, 4)',
  'diff(diff(u, x), y)',
  'diff(u^2/2, x)',
  'diff(u^3, y, 2)',
  'diff((1 + x*y + u^2)*diff(u, x), x)',
  'diff(cos(x)*diff(u, y), x)',
  'diff(diff(u, x)/sqrt(1 + diff(u, x)^2 + diff(u, y)^2), x)',
])('%s is of second order', (text) => {
  const node = readExpression(text, scope)
  const exact = at(substituteUnknowns(expandDerivatives(node), new Map([['u', u]])), 0)
  const sizes = [20, 40, 80, 160]
  const errors = sizes.map((n) => Math.abs(at(discretise(node, axes, valueAt), 1 / n) - exact))
  expect(fittedOrder(sizes, errors)).toBeCloseTo(2, 1)
})

test('a flux takes its coefficient half a spacing to either side', () => {
  const formula = discretise(readExpression('diff(x^3*diff(u, x), x)', scope), axes, (_, [i]) => num([2, 3, 7][i + 1]))
  expect(at(formula, 0.2)).toBeCloseTo((0.4 ** 3 * (7 - 3) - 0.2 ** 3 * (3 - 2)) / 0.2 ** 2, 12)
})
