import { expect, test } from 'vitest'
import { evaluate } from '../../src/expr/evaluate.js'
import { readExpression } from '../../src/expr/read.js'

test.each([
  // Si(1) + cos(1) - 1, and Shi(1) - cosh(1) + 1.
  ['integral((1 - cos(t))/t^2, t, 0, 1)', 0.946083070367183 + Math.cos(1) - 1],
  ['integral((cosh(t) - 1)/t^2, t, 0, 1)', 1.0572508753757286 - Math.cosh(1) + 1],
  ['integral((1 - exp(-t))/t^(3/2), t, 0, inf)', 2 * Math.sqrt(Math.PI)],
])('%s keeps its digits where it cancels', (text, value) => {
  expect(evaluate(readExpression(text))).toBeCloseTo(value, 13)
})
