import fc from 'fast-check'
import { expect, test } from 'vitest'
import { certainDecimal, fractionToDecimal, longToDecimal } from '../../src/number/decimal.js'
import * as long from '../../src/number/long.js'
import { rational } from '../../src/number/rational.js'

const doubles = fc.double({ noNaN: true, noDefaultInfinity: true }).filter((x) => x !== 0)
const fractions = fc
  .tuple(fc.bigInt(-(10n ** 30n), 10n ** 30n), fc.bigInt(1n, 10n ** 30n))
  .map(([n, d]) => rational(n, d))

test('products round to the same doubles as those of the hardware, subnormal and infinite ones too', () => {
  fc.assert(
    fc.property(
      doubles,
      doubles,
      (x, y) => long.toDouble(long.mul(long.fromDouble(x), long.fromDouble(y), 200)) === x * y,
    ),
    { numRuns: 2000 },
  )
})

test.each(Object.entries({ add: long.add, sub: long.sub, mul: long.mul, div: long.div }))(
  'the error bound of %s holds the exact result',
  (name, operate) => {
    fc.assert(
      fc.property(fractions, fractions, fc.integer({ min: 8, max: 200 }), (x, y, bits) => {
        fc.pre(y.n !== 0n)
        const result = operate(long.fromFraction(x, bits), long.fromFraction(y, bits), bits)
        return long.sub(result, long.fromFraction(x[name](y), 2000), 2000).size <= result.error + 1e-9
      }),
      { numRuns: 500 },
    )
  },
)

test('what fits the precision stays exact', () => {
  const root = long.sqrt(long.div(long.fromInteger(9), long.fromInteger(4), 100), 100)
  expect([long.toDouble(root), root.error]).toEqual([1.5, -Infinity])
})

test('a long number and its fraction round to the same decimal', () => {
  fc.assert(
    fc.property(fractions, fc.integer({ min: 1, max: 60 }), (x, digits) =>
      longToDecimal(long.fromFraction(x, 600), digits).eq(fractionToDecimal(x, digits)),
    ),
  )
})

test('no decimal is given while the bound straddles a rounding', () => {
  const eighth = long.fromDouble(0.125)
  expect(certainDecimal(eighth, 2).toString()).toBe('0.13')
  expect(certainDecimal(long.widen(eighth, -500), 2)).toBeUndefined()
})
