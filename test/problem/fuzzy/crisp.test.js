import { expect, test } from 'vitest'
import { readExpression } from '../../../src/expr/reading/read.js'
import { num } from '../../../src/expr/tree/arithmetic.js'
import { substituteUnknowns } from '../../../src/expr/tree/substitute.js'
import { evaluate, evaluatorAlong } from '../../../src/expr/values/evaluate.js'
import { crispProblem } from '../../../src/problem/fuzzy/crisp.js'
import { readProblem } from '../../../src/problem/read.js'
import { refusalOf } from '../../support/refusal.js'

const fuzzy = (equation, start = '0') =>
  readProblem(`find y(x); x in [0, 1]; r in [0, 1] level; ${equation}; y(0) = ${start}`)

/** The ends of the right side at x = 0.9, where y is the interval [lower, upper]. */
function endsAt(right, lower, upper) {
  const values = new Map([
    ['y.lower', num(lower)],
    ['y.upper', num(upper)],
  ])
  const { equations } = crispProblem(fuzzy(`y' = ${right}`), 0.5)
  return equations.map((equation) => evaluate(substituteUnknowns(equation.right, values), [['x', 0.9]]))
}

test.each(['-2*y', 'y^2', 'y^3', 'sin(y)', 'cos(2*y)', 'abs(y)', 'cosh(y)', 'exp(-y)', 'cos(3*x)*y', '1/(4 + y)'])(
  '%s gives its range over the cut',
  (right) => {
    const valueAt = evaluatorAlong(readExpression(right), 'y', new Map([['x', 0.9]]))
    for (const [lower, upper] of [
      [-1, 2],
      [0.25, 1],
      [-3, -2],
    ]) {
      const values = Array.from({ length: 3001 }, (_, k) => valueAt(lower + ((upper - lower) * k) / 3000))
      const [least, most] = endsAt(right, lower, upper)
      expect(least).toBeCloseTo(Math.min(...values), 5)
      expect(most).toBeCloseTo(Math.max(...values), 5)
    }
  },
)

test('the right side is taken as it is written', () => {
  expect(endsAt('y - y', -1, 2)).toEqual([-3, 3])
  expect(endsAt('y*y', -1, 2)).toEqual([-2, 4])
  expect(endsAt('triangular(-2, 0, 4)*y', 1, 2)).toEqual([-2, 4])
})

test.each([
  [fuzzy("y' + y = 1"), /derivative alone/],
  [fuzzy("y' = y", 'fuzzy(-r, 1)'), /lower end falls/],
  [fuzzy("y' = y", 'fuzzy(2*r, 1)'), /ends cross/],
  [fuzzy("y' = y", 'triangular(0, 2, 1)'), /upper end rises/],
])('refusal %#', (problem, message) => {
  expect(refusalOf(() => crispProblem(problem)).message).toMatch(message)
})
