import fc from 'fast-check'
import { expect, test } from 'vitest'
import { isSurelyIrreducible } from '../../../src/expr/polynomial/irreducible.js'
import { coefficientsOf, fromFractions, product } from '../../../src/expr/polynomial/univariate.js'
import { readExpression } from '../../../src/expr/reading/read.js'
import { rational } from '../../../src/number/rational.js'

test.each(['x^4 + x + 1', 'x^4 + x^3/2 + 1/2', 'x^3 - 2', 'x^6 + x + 1'])('%s has no factor', (text) => {
  expect(isSurelyIrreducible(coefficientsOf(readExpression(text), 'x'))).toBe(true)
})

test('a product is never called irreducible', () => {
  const fraction = fc.tuple(fc.integer({ min: -9, max: 9 }), fc.integer({ min: 1, max: 6 }))
  const monic = fc
    .array(fraction, { minLength: 1, maxLength: 4 })
    .map((lower) => fromFractions([...lower, [1, 1]].map(([n, d]) => rational(n, d))))
  fc.assert(fc.property(monic, monic, (a, b) => !isSurelyIrreducible(product(a, b))))
})
