import { expect, test } from 'vitest'
import { solve } from '../../../src/index.js'
import { gamma } from '../../../src/special/gamma.js'
import { known, orderOf, smooth } from './errors.js'

const method = 'pece'

/** The algorithm as Diethelm, Ford and Freed print it, on [0, 1]. */
function byDirectSums(f, alpha, taylor, steps) {
  const h = 1 / steps
  const slopes = [f(0, taylor(0))]
  let y
  for (let n = 0; n < steps; n++) {
    const t = (n + 1) * h
    const sum = (weight) => slopes.reduce((total, slope, j) => total + weight(n - j, j) * slope, 0)
    const p = alpha + 1
    const predicted = taylor(t) + (h ** alpha / gamma(p)) * sum((k) => (k + 1) ** alpha - k ** alpha)
    const past = sum((k, j) =>
      j === 0 ? n ** p - (n - alpha) * (n + 1) ** alpha : (k + 2) ** p + k ** p - 2 * (k + 1) ** p,
    )
    y = taylor(t) + (h ** alpha / gamma(p + 1)) * (f(t, predicted) + past)
    slopes.push(f(t, y))
  }
  return y
}

test.each([
  [0.3, '', () => 1],
  [1.6, "y'(0) = 2", (t) => 1 + 2 * t],
])('it is the published algorithm at order %d', async (alpha, slope, taylor) => {
  const solution = await solve(`D^${alpha} y = sin(t) - y^2; y(0) = 1; t in [0, 1]; ${slope}`, { method, steps: 200 })
  expect(solution.at({ t: 1 }).y).toBeCloseTo(
    byDirectSums((t, y) => Math.sin(t) - y * y, alpha, taylor, 200),
    11,
  )
})

test.each([0.5, 0.75, 1])('its order at alpha = %d is 1 + alpha', async (alpha) => {
  const measured = await orderOf(smooth(alpha, 3), { method }, { sizes: [256, 512, 1024, 2048] })
  expect(Math.abs(measured - 1 - alpha)).toBeLessThan(0.25)
})

test('a system with several terms and orders', async () => {
  const problem = known(
    `x'' + D^(1/2) x = 12*t^2 + 24/gamma(9/2)*t^(7/2) + y - t^3; D^(3/2) y = 6/gamma(5/2)*t^(3/2) + x*y - t^7
    x(0) = 0; x'(0) = 0; y(0) = 0; y'(0) = 0`,
    { x: 't^4', y: 't^3' },
  )
  expect(Math.abs((await orderOf(problem, { method }, { offset: 0.5 })) - 2)).toBeLessThan(0.25)
})

test.each([
  [1.3, false],
  [1.36, true],
])('at lambda h^alpha = %d, either side of Gamma(5/2), it warns just when it is unstable', async (rate, isUnstable) => {
  const solution = await solve(`D^(1/2) y = -${rate}*y; y(0) = 1; t in [0, 4000]`, { method, steps: 4000 })
  expect(Math.abs(solution.at({ t: 4000 }).y) > 1).toBe(isUnstable)
  expect(/stability region.*use gear/.test(solution.warnings.join())).toBe(isUnstable)
})

test('0/0 at the initial values is named, and its cure works', async () => {
  const text = (side) => `y' = ${side}; y(0) = 0; t in [0, 1]`
  await expect(solve(text('y/sin(y)'), { method })).rejects.toThrow(/divide by zero at the initial values.*piecewise/)
  const solution = await solve(text('piecewise(y > 0, y/sin(y), 1)'), { method })
  // The sine integral of y is t.
  expect(solution.at({ t: 0.946083070367183 }).y).toBeCloseTo(1, 4)
})
