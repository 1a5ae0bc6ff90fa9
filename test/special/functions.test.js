import { readFileSync } from 'node:fs'
import { describe, expect, test } from 'vitest'
import { complexErf, complexErfc } from '../../src/special/complex-erf.js'
import { complexGamma } from '../../src/special/complex-gamma.js'
import { erf, erfc, erfcx } from '../../src/special/erf.js'
import { beta, binomial, gamma, gammaRatio, logGamma, reciprocalGamma } from '../../src/special/gamma.js'
import { polygamma } from '../../src/special/polygamma.js'
import { zeta } from '../../src/special/zeta.js'

/** Rows `[name, arguments, re, im]`, computed by mpmath at 60 digits. */
const rows = JSON.parse(readFileSync(new URL('../data/special-functions.json', import.meta.url), 'utf8'))

describe('against mpmath', () => {
  const ulps = [
    [4, { gamma, reciprocalGamma, logGamma, gammaRatio, erf, erfc, erfcx }],
    [50, { beta, binomial, zeta, polygamma }],
    [400, { complexGamma, complexErf, complexErfc }],
  ]
  for (const [bound, functions] of ulps)
    for (const [name, f] of Object.entries(functions))
      test(`${name} is within ${bound} ulp`, () => {
        const own = rows.filter((row) => row[0] === name)
        expect(own.length).toBeGreaterThan(10)
        for (const [, args, re, im] of own) {
          const value = f(...args)
          const error = Math.hypot((value.re ?? value) - re, (value.im ?? 0) - im) / Math.hypot(re, im)
          expect(error, JSON.stringify(args)).toBeLessThan(bound * Number.EPSILON)
        }
      })
})

test('whole values are exact', () => {
  expect(BigInt(gamma(23))).toBe(1124000727777607680000n)
  expect(gammaRatio(1003, 1000)).toBe(1000 * 1001 * 1002)
  expect(binomial(56, 28)).toBe(7648690600760440)
  expect([binomial(-3, 3), binomial(3, 5), binomial(3, -1), binomial(0.5, 2)]).toEqual([-10, 0, 0, -0.125])
})

test('poles give NaN or the limit, and overflow gives Infinity', () => {
  expect([gamma(0), gamma(-2), polygamma(1, -1), gammaRatio(-1, 0.5)]).toEqual(Array(4).fill(Number.NaN))
  expect([reciprocalGamma(-3), gammaRatio(0.5, -1), zeta(-4), erfc(Infinity), erfcx(Infinity)]).toEqual([0, 0, 0, 0, 0])
  expect(gammaRatio(-1, -3)).toBe(6)
  expect([gamma(172), gamma(171.7), logGamma(-1), zeta(1), erfcx(-27)]).toEqual(Array(5).fill(Infinity))
  expect([erf(Infinity), erf(-Infinity), erfc(-Infinity), zeta(0)]).toEqual([1, -1, 2, -0.5])
})

test('NaN passes through', () => {
  for (const f of [gamma, reciprocalGamma, logGamma, erf, erfc, erfcx, zeta, (x) => polygamma(0, x), (x) => beta(x, 1)])
    expect(f(Number.NaN)).toBeNaN()
})
