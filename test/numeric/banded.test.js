import { expect, test } from 'vitest'
import { bandIndex, createBandedLu, factorBanded, solveBanded } from '../../src/numeric/banded.js'
import { matrixOf, multiplyVector } from '../../src/numeric/matrix.js'
import { bandOrdering } from '../../src/numeric/ordering.js'
import { distance, randomNumbers, randomVector } from '../support/random.js'

test.each([
  [1, 0, 0],
  [30, 1, 1],
  [40, 3, 5],
  [6, 0, 2],
  [6, 2, 0],
  [5, 4, 4],
])('solves size %i with band %i, %i', (n, lower, upper) => {
  const lu = createBandedLu(n, { lower, upper })
  const random = randomNumbers(n)
  const a = matrixOf(n, n, (i, j) => {
    if (i - j > lower || j - i > upper) return 0
    lu.data[bandIndex(lu, i, j)] = random()
    return lu.data[bandIndex(lu, i, j)]
  })
  const b = multiplyVector(a, randomVector(n))
  expect(factorBanded(lu)).toBe(true)
  solveBanded(lu, b)
  expect(distance(b, randomVector(n))).toBeLessThan(1e-11)
})

test('a singular band is reported', () => {
  const lu = createBandedLu(2, { lower: 1, upper: 1 })
  for (const i of [0, 1]) for (const j of [0, 1]) lu.data[bandIndex(lu, i, j)] = 1
  expect(factorBanded(lu)).toBe(false)
})

test('the ordering narrows a shuffled chain, a ring and separate pairs', () => {
  const range = Array.from({ length: 100 }, (_, k) => k)
  const chain = []
  for (const k of range)
    chain[(37 * k + 11) % 100] = [k - 1, k, k + 1].filter((j) => j in range).map((j) => (37 * j + 11) % 100)
  expect(bandOrdering(chain)).toMatchObject({ lower: 1, upper: 1 })
  expect(bandOrdering(range.map((k) => [(k + 99) % 100, k, (k + 1) % 100]))).toMatchObject({ lower: 2, upper: 2 })
  const pairs = bandOrdering(range.map((k) => [k, (k + 50) % 100]))
  expect(pairs).toMatchObject({ lower: 1, upper: 1 })
  expect([...pairs.position.toSorted()]).toEqual(range)
})
