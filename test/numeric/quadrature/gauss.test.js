import { expect, test } from 'vitest'
import {
  gaussJacobi,
  gaussLegendre,
  gaussLobatto,
  gaussRadau,
  unitGaussJacobi,
} from '../../../src/numeric/quadrature/gauss.js'
import { beta } from '../../../src/special/gamma.js'
import { distance } from '../../support/random.js'

const integral = ({ nodes, weights }, f) => weights.reduce((sum, weight, k) => sum + weight * f(nodes[k]), 0)
const exponents = [
  [0, 0],
  [-0.5, -0.5],
  [-0.999, 0.3],
  [2.5, -0.98],
  [7, 12],
]

test('small rules have their closed forms', () => {
  expect(distance(gaussLegendre(3).nodes, [-Math.sqrt(0.6), 0, Math.sqrt(0.6)])).toBeLessThan(3e-16)
  expect(distance(gaussLobatto(3).weights, [1 / 3, 4 / 3, 1 / 3])).toBeLessThan(1e-15)
  expect(distance(gaussRadau(2, 'right').nodes, [-1 / 3, 1])).toBeLessThan(3e-16)
})

test('600 Chebyshev nodes and weights are accurate up to the ends', () => {
  const { nodes, weights } = unitGaussJacobi(600, -0.5, -0.5)
  for (const [k, node] of nodes.entries()) {
    expect(Math.abs(node / Math.sin((Math.PI * (2 * k + 1)) / 2400) ** 2 - 1)).toBeLessThan(2e-14)
    expect(Math.abs((weights[k] * 600) / Math.PI - 1)).toBeLessThan(2e-13)
  }
})

test.each(exponents)('each rule is exact to its degree for the exponents %d and %d', (a, b) => {
  for (const n of [2, 3, 8, 25]) {
    const rules = [
      [gaussJacobi(n, a, b), 2 * n - 1],
      [gaussRadau(n, 'left', a, b), 2 * n - 2],
      [gaussRadau(n, 'right', a, b), 2 * n - 2],
      [gaussLobatto(n, a, b), 2 * n - 3],
    ]
    for (const [rule, degree] of rules)
      for (const k of [0, 1, degree]) {
        const exact = 2 ** (a + b + k + 1) * beta(a + 1, b + k + 1)
        expect(Math.abs(integral(rule, (x) => (1 + x) ** k) / exact - 1)).toBeLessThan(2e-14)
      }
  }
})
