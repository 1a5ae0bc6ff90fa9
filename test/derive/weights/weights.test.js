import { readFileSync } from 'node:fs'
import katex from 'katex'
import { describe, expect, test } from 'vitest'
import { consistencyOrder, gearGenerating, trapezoidGenerating } from '../../../src/derive/weights/generating.js'
import { weights } from '../../../src/index.js'
import { gammaRatio, reciprocalGamma } from '../../../src/special/gamma.js'
import { expectFormulas } from '../../support/formulas.js'

const fractions = (rule, options) => weights(rule, options).coefficients.map((g) => g.toFraction())
const worstRatio = (a, b) => Math.max(...Array.from(a, (value, j) => Math.abs(value / Number(b[j]) - 1)))

describe('exact coefficients', () => {
  const table = JSON.parse(readFileSync(new URL('../../data/gear.json', import.meta.url), 'utf8'))

  test.each(Object.entries(table.coefficients))('Table 1 of Galucio et al. at alpha = %s', (alpha, published) => {
    expect(fractions('gear', { alpha, count: 21 })).toEqual(published)
  })

  test.each([
    ['1/3', 605, 609],
    ['1/2', 392, 397],
    ['3/4', 468, 473],
  ])('the digit counts that the paper quotes at alpha = %s', (alpha, top, bottom) => {
    const last = weights('gear', { alpha, count: 513 }).coefficients[512]
    expect([String(last.n).length, String(last.d).length]).toEqual([top, bottom])
    expect(Number.isFinite(+last)).toBe(true)
  })

  test.each([
    [3, ['1', '-9/11', '9/121', '-40/1331']],
    [4, ['1', '-24/25', '162/625', '-1112/15625']],
    [6, ['1', '-60/49', '1875/2401']],
  ])('order %i', (order, expected) => {
    expect(fractions('gear', { alpha: 0.5, order, count: expected.length })).toEqual(expected)
  })

  test.each(['gear', 'trapezoid', { generating: '(3 - 2*z)^2*(1 - z)/(7 + z^2)' }])(
    'powers of %o multiply, and are reduced',
    (rule) => {
      const [a, b, sum] = ['5/6', '-7/4', '-11/12'].map((alpha) => weights(rule, { alpha, count: 30 }).coefficients)
      const product = a.map((_, n) =>
        a
          .slice(0, n + 1)
          .map((g, j) => g.mul(b[n - j]))
          .reduce((x, y) => x.add(y))
          .toFraction(),
      )
      expect(sum.map((g) => g.toFraction())).toEqual(product)
    },
  )

  test('a symbolic order', () => {
    const published = [
      '1',
      '-4*a/3',
      'a*(8*a - 5)/9',
      '-4*a*(a - 1)*(8*a - 7)/81',
      'a*(a - 1)*(64*a^2 - 176*a + 123)/486',
    ]
    const { coefficients, factor } = weights('gear', { alpha: 'a', count: 5 })
    expectFormulas([factor, ...coefficients], ['(3/2)^a', ...published])
    expect(String(coefficients[4])).toContain('(a - 1)')
  })

  test('LaTeX renders', () => {
    for (const rule of ['gear', 'l1', 'l2-1sigma'])
      expect(katex.renderToString(weights(rule, { alpha: 'alpha', count: 4 }).toLatex(), { strict: true })).toContain(
        'katex',
      )
  })
})

describe('numbers', () => {
  test('each formula has its order', () => {
    expect([1, 2, 3, 4, 5, 6].map((order) => consistencyOrder(gearGenerating(order)))).toEqual([1, 2, 3, 4, 5, 6])
    expect(consistencyOrder(trapezoidGenerating())).toBe(2)
  })

  test.each([0.5, -1.75])('the millionth Grünwald weight at alpha = %d', (alpha) => {
    const last = weights('grunwald', { alpha, count: 1e6 + 1 }).toFloat64Array()[1e6]
    expect(last / (gammaRatio(1e6 - alpha, 1e6 + 1) * reciprocalGamma(-alpha))).toBeCloseTo(1, 13)
  })

  test.each([
    ['gear', { alpha: '-3/4', order: 6 }],
    ['trapezoid', { alpha: '1/2' }],
    [{ generating: '(1 - 3*z)^2/(1 - z)' }, { alpha: '1/2' }],
    ['l1', { alpha: '1/4' }],
    ['l2-1sigma', { alpha: '3/4' }],
  ])('doubles agree with decimals for %o', (rule, options) => {
    const table = weights(rule, { ...options, count: 300 })
    expect(worstRatio(table.toFloat64Array(), table.toDecimal(20))).toBeLessThan(3e-15)
  })

  test('decimals hold the factor', () => {
    const [first, second] = weights('trapezoid', { alpha: '1/2', count: 2 }).toDecimal(40).map(String)
    expect([first, second]).toEqual([
      '1.41421356237309504880168872420969807857',
      '-1.41421356237309504880168872420969807857',
    ])
  })

  test.each([
    ['l1', [1, 0.41421356, 0.31783725]],
    ['l2-1sigma', [0.8819171, 0.44724899, 0.32914631]],
  ])('%s at alpha = 1/2', (rule, expected) => {
    const { coefficients } = weights(rule, { alpha: '1/2', count: 3 })
    for (const [j, g] of coefficients.entries()) expect(g.evaluate?.() ?? +g).toBeCloseTo(expected[j], 7)
  })
})

test.each([
  ['gaer', { alpha: 1 }, /did you mean gear/],
  ['gear', {}, /give alpha/],
  ['gear', { alpha: 0.5, order: 7 }, /from 1 to 6/],
  ['grunwald', { alpha: 0.5, order: 2 }, /only gear/],
  ['l1', { alpha: 1.5 }, /outside \[0, 1\]/],
  [{ generating: 'z - z^2' }, { alpha: 0.5 }, /zero or infinite at z = 0/],
  [{ generating: 'z - 1' }, { alpha: 0.5 }, /negative at z = 0/],
  [{ generating: 'exp(z)' }, { alpha: 0.5 }, /quotient of polynomials/],
  ['gear', { alpha: '1/3', count: 1e6 }, /exact fractions/],
])('%o with %o is refused', (rule, options, message) => {
  expect(() => weights(rule, options).coefficients).toThrow(message)
})
