import { expect, test } from 'vitest'
import { qrOf, solveQr } from '../../../src/numeric/factor/qr.js'
import { matrixOf, multiplyTransposedVector, multiplyVector } from '../../../src/numeric/matrix.js'
import { multiply } from '../../../src/numeric/product.js'
import { maxNorm } from '../../../src/numeric/vector.js'
import { distance, randomMatrix, randomVector } from '../../support/random.js'

/** A^T (A x - b), which vanishes at the least squares. */
function gradient(a, x, b) {
  return maxNorm(
    multiplyTransposedVector(
      a,
      multiplyVector(a, x).map((value, i) => value - b[i]),
    ),
  )
}

test.each([
  [1, 1],
  [7, 7],
  [30, 8],
  [5, 9],
  [451, 263],
  [270, 270],
  [203, 301],
])('minimizes the residual of a %i by %i system', (m, n) => {
  const [a, b] = [randomMatrix(m, n), randomVector(m)]
  const qr = qrOf(a)
  expect(qr.rank).toBe(Math.min(m, n))
  expect(gradient(a, solveQr(qr, b), b)).toBeLessThan(1e-10)
})

test.each([
  [20, 10, 4],
  [420, 300, 77],
])('finds the rank of a %i by %i product', (m, n, rank) => {
  const [a, b] = [multiply(randomMatrix(m, rank), randomMatrix(rank, n, 5)), randomVector(m)]
  const qr = qrOf(a, { rankTolerance: 1e-12 })
  expect(qr.rank).toBe(rank)
  expect(gradient(a, solveQr(qr, b), b)).toBeLessThan(1e-10)
})

test('a tiny column is not a dependent one', () => {
  const a = matrixOf(5, 2, (i, j) => (j === 0 ? 1 : 1e-200 * i))
  const [intercept, slope] = solveQr(qrOf(a), Float64Array.of(3, 5, 7, 9, 11))
  expect(distance([intercept, slope / 1e200], [3, 2])).toBeLessThan(1e-14)
})

test('a matrix that is zero or not finite has no rank', () => {
  for (const entry of [0, Number.NaN]) expect(qrOf(matrixOf(3, 2, () => entry)).rank).toBe(0)
})
