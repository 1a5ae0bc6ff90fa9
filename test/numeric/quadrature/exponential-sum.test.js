import { expect, test } from 'vitest'
import { exponentialRates, kernelWeights } from '../../../src/numeric/quadrature/exponential-sum.js'
import { reciprocalGamma } from '../../../src/special/gamma.js'

test.each([1e-3, 1e-6, 1e-10, 1e-14])('the sum gives the kernel of every order to %d', (accuracy) => {
  const rates = exponentialRates(1e-7, 30, accuracy)
  for (const mu of [-0.9, -0.3, 0.001, 0.3, 0.5, 0.9, 0.999999, 1]) {
    const weights = kernelWeights(rates, mu)
    for (let r = 30; r >= 1e-7; r /= 1.37) {
      const sum = weights.reduce((total, weight, j) => total + weight * Math.exp(-rates.values[j] * r), 0)
      expect(Math.abs(sum / (r ** (mu - 1) * reciprocalGamma(mu)) - 1)).toBeLessThan(accuracy)
    }
  }
})

test('a looser accuracy takes fewer rates', () => {
  const count = (accuracy) => exponentialRates(1e-4, 1, accuracy).values.length
  expect(count(1e-4)).toBeLessThan(count(1e-14))
})
