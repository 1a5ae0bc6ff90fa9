import { readFileSync } from 'node:fs'
import fc from 'fast-check'
import { describe, expect, test } from 'vitest'
import { erfcx } from '../../src/special/erf.js'
import { reciprocalGamma } from '../../src/special/gamma.js'
import { BranchedContour } from '../../src/special/mittag-leffler/branched.js'
import { Estimate, Point } from '../../src/special/mittag-leffler/estimate.js'
import { ml, mlArray, mlComplex } from '../../src/special/mittag-leffler/index.js'
import { Singularities } from '../../src/special/mittag-leffler/singularities.js'

const read = (file) => JSON.parse(readFileSync(new URL(`../data/${file}`, import.meta.url), 'utf8'))

/** Each row is `[alpha, beta, gamma, re, im, valueRe, valueIm, condition]`. */
function misses(rows) {
  expect(rows.length).toBeGreaterThan(300)
  return rows.filter(([alpha, beta, gamma, re, im, valueRe, valueIm, condition]) => {
    const value = mlComplex(alpha, beta, gamma, { re, im })
    return !(Math.hypot(value.re - valueRe, value.im - valueIm) <= 1e-13 * condition * Math.hypot(valueRe, valueIm))
  })
}

const expectRelative = (value, exact, bound = 1e-13) => expect(Math.abs(value / exact - 1)).toBeLessThan(bound)

test('the reference table holds', () => {
  const columns = ['alpha', 'beta', 'gamma', 're', 'im', 'valueRe', 'valueIm', 'condition']
  expect(misses(read('mittag-leffler.json').map((row) => columns.map((name) => Number(row[name]))))).toEqual([])
})

// The defining series in mpmath: orders from 0.01 to 160 and within 1e-15 of 1 and 2, Stokes lines, poles of Γ(β).
test('awkward points hold', () => {
  expect(misses(read('mittag-leffler-stress.json'))).toEqual([])
})

// The defining series in mpmath, at 1300 digits.
test('a large gamma gives the right value or none', () => {
  // The scaled asymptotic sum underflows here.
  expectRelative(ml(1.75, 0.0625, -183.8125, -17268.664447546373), 2.2411181325525292e164)
  // On the contour the integrand is a wave, which coarse steps take for a constant.
  const [sum, point] = [new Estimate(), new Point()]
  const parameters = { alpha: 1.9375, beta: -2.5, gamma: 83.25 }
  sum.clear()
  point.moveTo(-1025813.0342946864, 0, parameters.alpha)
  new BranchedContour(parameters, new Singularities(parameters)).addTo(sum, point, Infinity)
  expect(Math.abs(sum.re - 2.801806337378923e91)).toBeLessThanOrEqual(sum.error)
})

describe('closed forms', () => {
  test('order 1/2 is erfcx, out to the largest doubles', () => {
    for (let x = 1e-3; x < 1e300; x *= 1.7) expectRelative(ml(0.5, 1, 1, -x), erfcx(x))
  })

  test('order 1 is exp, down to underflow', () => {
    for (let x = -700; x < 700; x += 3.3) expectRelative(ml(1, 1, 1, x), Math.exp(x))
  })

  test('order 2 is a cosine', () => {
    for (const x of [0.5, 3, 40, 12345, 2 ** 40]) expectRelative(ml(2, 1, 1, -x * x), Math.cos(x))
  })

  test('a negative whole gamma gives a Laguerre polynomial', () => {
    let [before, laguerre] = [1, 1 - 30]
    for (let n = 1; n < 40; n++) [before, laguerre] = [laguerre, ((2 * n - 29) * laguerre - n * before) / (n + 1)]
    expectRelative(ml(1, 1, -40, 30), laguerre)
  })

  test('a tiny order with beta = alpha tends to alpha/(1 - z)²', () => {
    for (const x of [-1, -1.001, -0.999, -3]) expectRelative(ml(1e-15, 1e-15, 1, x), 1e-15 / (1 - x) ** 2)
  })
})

test('E(α, β, z) = 1/Γ(β) + z E(α, α + β, z)', () => {
  const sixtyFourths = (min, max) => fc.integer({ min: 64 * min, max: 64 * max }).map((k) => k / 64)
  fc.assert(
    fc.property(sixtyFourths(0.25, 3), sixtyFourths(-4, 6), sixtyFourths(-50, 2), (alpha, beta, x) => {
      const [first, rest] = [reciprocalGamma(beta), x * ml(alpha, alpha + beta, 1, x)]
      const size = Math.abs(first) + Math.abs(rest)
      expect(Math.abs(ml(alpha, beta, 1, x) - first - rest)).toBeLessThanOrEqual(1e-12 * size)
    }),
  )
})

test('overflow, underflow and bad parameters behave as in Math', () => {
  expect([ml(0.5, 1, 1, 30), ml(0.01, 1, 1, 1e10), ml(5, 1, 1, 1e300), ml(1, 1, 1, Infinity)]).toEqual(
    Array(4).fill(Infinity),
  )
  expect(ml(0.5, 1, -0.5, 1000)).toBe(-Infinity)
  expect([ml(1, 1, 1, -800), ml(0.5, 1e9, 1, 3), ml(1, 300, 1, -1e6), ml(0.5, 1, 1, -Infinity)].map(Math.abs)).toEqual([
    0, 0, 0, 0,
  ])
  expect([ml(0, 1, 1, 1), ml(1, Number.NaN, 1, 1), ml(1, 1, 1, Number.NaN), ml(2, 1, 1, -Infinity)]).toEqual(
    Array(4).fill(Number.NaN),
  )
})

test('a value does not depend on earlier calls', () => {
  const first = ml(0.99, 1, 1, -20)
  for (let x = 0; x < 100; x++) ml(0.99, 1, 1, -x)
  expect(ml(0.99, 1, 1, -20)).toBe(first)
})

test.each([
  [0.7, 1, 1],
  [0.999, 0.999, 1],
  [1, 1, 1],
  [1.8, 2, 1],
  [0.6, -2, 1],
  [0.4, 0, 2.5],
])('an array agrees with single values at %d, %d, %d', (alpha, beta, gamma) => {
  const xs = Float64Array.from({ length: 600 }, (_, k) => -Math.sinh((k - 40) / 50))
  const values = mlArray(alpha, beta, gamma, xs)
  xs.forEach((x, k) => {
    const single = ml(alpha, beta, gamma, x)
    expect(Math.abs(values[k] - single)).toBeLessThanOrEqual(5e-14 * Math.abs(single))
  })
})
