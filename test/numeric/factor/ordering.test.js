import { expect, test } from 'vitest'
import { bandOrdering } from '../../../src/numeric/factor/ordering.js'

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
