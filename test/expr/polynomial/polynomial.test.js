import fc from 'fast-check'
import { expect, test } from 'vitest'
import { factored } from '../../../src/expr/polynomial/factored.js'
import { Indeterminates } from '../../../src/expr/polynomial/indeterminates.js'
import * as polynomial from '../../../src/expr/polynomial/polynomial.js'
import { toText } from '../../../src/expr/printing/text.js'
import { readExpression } from '../../../src/expr/reading/read.js'
import { evaluate } from '../../../src/expr/values/evaluate.js'

const ATOMS = ['x', 'y', 'sqrt(2)', 'exp(-x/2)', 'exp(x)', '1/(1 + x)', 'sqrt(1 + y)', 'x^y', 'cos(x)', 'y^(1/11)']
const terms = fc.tuple(
  fc.integer({ min: -6, max: 6 }),
  fc.integer({ min: 1, max: 6 }),
  fc.subarray(ATOMS, { maxLength: 3 }),
)
const sums = fc
  .array(terms, { minLength: 1, maxLength: 4 })
  .map((list) => list.map(([n, d, atoms]) => [`(${n}/${d})`, ...atoms].join('*')).join(' + '))
const valueIn = (node) => evaluate(node, Object.entries({ x: 0.3, y: 0.7 }))

test('multiplying out and factoring keep the value', () => {
  fc.assert(
    fc.property(sums, sums, (a, b) => {
      const table = new Indeterminates({ pythagoras: true })
      const node = readExpression(`(${a})^2*(${b})`)
      const p = table.fromNode(node)
      expect(valueIn(table.toNode(p))).toBeCloseTo(valueIn(node), 8)
      expect(valueIn(factored(table, p).node)).toBeCloseTo(valueIn(node), 8)
    }),
  )
})

test('a product divides exactly, in lowest terms', () => {
  fc.assert(
    fc.property(sums, sums, (first, second) => {
      const table = new Indeterminates()
      const [a, b] = [first, second].map((text) => table.fromNode(readExpression(text)))
      fc.pre(!polynomial.isZero(b))
      expect(polynomial.exactQuotient(polynomial.mul(a, b), b)).toEqual(a)
    }),
  )
})

test.each([
  ['(sqrt(2) + i)^2*(sqrt(2) - i)^2', '9'],
  ['x/(1 + x) + 1/(1 + x) - 1', '0'],
  ['1/(1 + x) - x/(1 + x)^2', '1/(1 + x)^2'],
])('%s is %s', (text, short) => {
  const table = new Indeterminates()
  expect(toText(factored(table, table.fromNode(readExpression(text))).node)).toBe(short)
})

test('a hopeless power is refused', () => {
  expect(() => new Indeterminates().fromNode(readExpression('(a + b + c + d)^500'))).toThrow(/expand a smaller power/)
})
