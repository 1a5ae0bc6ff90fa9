import { expect, test } from 'vitest'
import { shortened, termOf } from '../../../src/numeric/quadrature/shortened-sum.js'

test.each([0.2, 1, 1.7])('the trapezoidal rule for (j + 1)^-%f shrinks to about thirty terms', (power) => {
  const rates = Float64Array.from({ length: 400 }, (_, l) => Math.exp(4 - 0.3 * l))
  const weights = rates.map((rate) => rate ** power * Math.exp(-rate))
  const short = shortened({ rates, weights }, 5000, 1e-10)
  expect(short.rates.length).toBeLessThan(32)
  for (const j of [1, 2, 7, 33, 500, 4321])
    expect(termOf(short, j) / termOf(short, 0) / (j + 1) ** -power).toBeCloseTo(1, 8)
})
