import { expect, test } from 'vitest'
import { steppingForm } from '../../../../src/engines/march/form/form.js'
import { startingExponents } from '../../../../src/engines/march/form/integrated.js'
import { readProblem } from '../../../../src/problem/read.js'

test.each([
  ["y'' + D^(1/2) y + y = 1; y(0) = 0; y'(0) = 0; t in [0, 1]", [0, 1.5, 2]],
  ['D^(3/4) y = 1 - y^2; y(0) = 0; t in [0, 1]', [0, 1.5]],
  ['D^(3/4) y = t^(1/3) - y; y(0) = 0; t in [0, 1]', [1 / 3, 13 / 12, 11 / 6]],
  ["y' = sqrt(log(t)); y(1) = 0; t in [1, 2]", [0.5, 1.5]],
  ["y' = sin(t)/t; y(0) = 0; t in [0, 1]", [0, 1, 2]],
  ["y' + rl(y, t, 1/2) = 0; y(0) = 1; t in [0, 1]", [-0.5, 0, 0.5, 1, 1.5, 2]],
])('the powers in the highest derivative of %s', (text, expected) => {
  const { exponents, irregular } = startingExponents(steppingForm(readProblem(text)), 2.1)
  expect(exponents).toEqual(expected.map((exponent) => expect.closeTo(exponent, 12)))
  expect(irregular).toBe(false)
})
