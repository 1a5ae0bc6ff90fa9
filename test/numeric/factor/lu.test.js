import { expect, test } from 'vitest'
import { conditionOf, inverseOf, luOf, solveLu, solveLuTransposed } from '../../../src/numeric/factor/lu.js'
import { identity, matrixOf, multiplyTransposedVector, multiplyVector } from '../../../src/numeric/matrix.js'
import { multiply } from '../../../src/numeric/product.js'
import { distance, randomMatrix, randomVector } from '../../support/random.js'

const fromRows = (rows) => matrixOf(rows.length, rows.length, (i, j) => rows[i][j])

test.each([1, 2, 3, 17, 64, 301, 402, 131, 67])('solves with A and its transpose at size %i', (n) => {
  const [a, x] = [randomMatrix(n, n, n), randomVector(n)]
  const lu = luOf(a)
  const [b, c] = [multiplyVector(a, x), multiplyTransposedVector(a, x)]
  solveLu(lu, b)
  solveLuTransposed(lu, c)
  expect(Math.max(distance(b, x), distance(c, x))).toBeLessThan(1e-10)
})

test('the inverse undoes the matrix', () => {
  const a = randomMatrix(9, 9)
  expect(distance(multiply(a, inverseOf(luOf(a))).data, identity(9).data)).toBeLessThan(1e-13)
})

test('the units of an equation do not mislead the pivoting', () => {
  const b = Float64Array.of(1e30, 2)
  solveLu(luOf(matrixOf(2, 2, (i, j) => (i > 0 ? 1 : [10, 1e30][j]))), b)
  expect(distance(b, [1, 1])).toBeLessThan(1e-15)
})

test('singular and non-finite matrices are reported', () => {
  for (const entry of [0, Number.NaN, Number.POSITIVE_INFINITY]) expect(luOf(fromRows([[entry]]))).toBeUndefined()
  for (const n of [2, 400]) expect(luOf(matrixOf(n, n, (i, j) => (i + 1) * (j % 2)))).toBeUndefined()
  const nearly = luOf(matrixOf(3, 3, (i, j) => (3 * i + j + 1) / 10))
  expect(nearly === undefined || conditionOf(nearly) > 1e15).toBe(true)
})

test('the condition estimate is near that of the Hilbert matrix', () => {
  const ratio = conditionOf(luOf(matrixOf(8, 8, (i, j) => 1 / (i + j + 1)))) / 3.387e10
  expect(ratio).toBeGreaterThan(0.03)
  expect(ratio).toBeLessThan(1)
})
