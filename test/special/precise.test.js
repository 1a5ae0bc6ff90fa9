import fc from 'fast-check'
import { expect, test } from 'vitest'
import * as long from '../../src/number/long.js'
import * as complex from '../../src/number/long-complex.js'
import { rational } from '../../src/number/rational.js'
import * as elementary from '../../src/special/precise/elementary.js'
import { erf, erfc } from '../../src/special/precise/erf.js'
import { gamma } from '../../src/special/precise/gamma.js'
import { ml } from '../../src/special/precise/mittag-leffler/index.js'
import { mlSeries } from '../../src/special/precise/mittag-leffler/series.js'
import { polygamma } from '../../src/special/precise/polygamma.js'

const point = (re, im) => ({ re: long.fromDouble(re), im: long.fromDouble(im) })
const twelfths = (min, max) => fc.integer({ min, max }).map((n) => complex.fromFraction(rational(n, 12), 2000))

/** The rough value must hold the fine one within its bound, and that bound must be of some use. */
function expectEnclosure(rough, fine) {
  for (const part of ['re', 'im'])
    expect(long.sub(rough[part], fine[part], 2000).size).toBeLessThanOrEqual(
      long.logSum(rough[part].error, fine[part].error),
    )
  expect(complex.error(rough)).toBeLessThan(complex.size(fine) - 20)
}

const { exp, log, sqrt, sin, tan, cosh, tanh, asin, acos, atan } = elementary
const trigamma = (z, bits) => polygamma(complex.ONE, z, bits)

test.each(Object.entries({ exp, log, sqrt, sin, tan, cosh, tanh, asin, acos, atan, gamma, trigamma, erf, erfc }))(
  'the error bound of %s holds its value at a higher precision',
  (_, f) => {
    const part = fc.integer({ min: -3000, max: 3000 }).map((n) => (n + 0.37) / 150)
    fc.assert(
      fc.property(part, fc.oneof(fc.constant(0), part), (re, im) =>
        expectEnclosure(f(point(re, im), 80), f(point(re, im), 300)),
      ),
      { numRuns: 40 },
    )
  },
)

test('the asymptotic expansion of ml holds the value of the series, in every direction', () => {
  const parameters = fc.record({
    alpha: twelfths(4, 60),
    beta: twelfths(-40, 60),
    gamma: fc.oneof(twelfths(12, 12), twelfths(-30, 48)),
  })
  fc.assert(
    fc.property(parameters, fc.integer({ min: -23, max: 24 }), ({ alpha, beta, gamma }, turn) => {
      fc.pre(!complex.isZero(gamma))
      const modulus = (complex.isWhole(gamma) ? 130 : 340) ** alpha.exact.valueOf()
      const angle = (turn * Math.PI) / 24
      const z = point(modulus * Math.cos(angle), turn % 24 ? modulus * Math.sin(angle) : 0)
      expectEnclosure(ml(alpha, beta, gamma, z, 64), mlSeries({ alpha, beta, gamma }, z, 640))
    }),
    { numRuns: 30 },
  )
})
