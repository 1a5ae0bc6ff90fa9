import { expect, test } from 'vitest'
import { gaussJacobi, unitGaussJacobi } from '../../../src/numeric/quadrature/gauss.js'
import {
  jacobiDerivatives,
  jacobiValues,
  legendreIntegrals,
  legendreValues,
} from '../../../src/numeric/quadrature/jacobi.js'
import { binomial, gamma } from '../../../src/special/gamma.js'
import { distance } from '../../support/random.js'

const room = () => new Float64Array(9)

test('a Jacobi polynomial has the standard value at 1, and vanishes at its Gauss nodes', () => {
  expect(jacobiValues(0.5, -0.3, 1, room())[8]).toBeCloseTo(binomial(8.5, 8), 13)
  for (const x of gaussJacobi(8, 0.5, -0.3).nodes) expect(jacobiValues(0.5, -0.3, x, room())[8]).toBeCloseTo(0, 13)
})

test('the derivatives satisfy the Jacobi equation', () => {
  const [a, b, x] = [1.5, -0.25, 0.3]
  const [y, dy, ddy] = [0, 1, 2].map((order) => jacobiDerivatives(a, b, order, x, room()))
  const left = y.map((_, k) => (1 - x * x) * ddy[k] + (b - a - (a + b + 2) * x) * dy[k])
  expect(
    distance(
      left,
      y.map((value, k) => -k * (k + a + b + 1) * value),
    ),
  ).toBeLessThan(1e-12)
})

test.each([0.3, 1, 2.5])('the integral of order %d agrees with quadrature', (mu) => {
  const { nodes, weights } = unitGaussJacobi(8, mu - 1, 0)
  const exact = room().map((_, k) =>
    weights.reduce((sum, w, j) => sum + (w * 1.4 ** mu * legendreValues(1.4 * nodes[j] - 1, room())[k]) / gamma(mu), 0),
  )
  expect(distance(legendreIntegrals(mu, 0.4, room()), exact)).toBeLessThan(1e-14)
})

test.each([-0.5, -1, -1.5, -2])('the order %d differentiates L_2 = 1 - 3 d + 3 d²/2, with d = 1 + x', (mu) => {
  const power = (k) => (k + mu < 0 && Number.isInteger(mu) ? 0 : (gamma(k + 1) / gamma(k + 1 + mu)) * 1.4 ** (k + mu))
  expect(legendreIntegrals(mu, 0.4, room())[2]).toBeCloseTo(power(0) - 3 * power(1) + 1.5 * power(2), 13)
})
