import fc from 'fast-check'
import { beforeAll, expect, test } from 'vitest'
import { workspaceIfWorthwhile } from '../../src/backends/wasm/workspace.js'
import { matrixOf, rowOf, transpose } from '../../src/numeric/matrix.js'
import { multiply } from '../../src/numeric/product.js'
import { distance, randomMatrix } from '../support/random.js'

// From here on, all but the smallest products run in WASM.
beforeAll(() => expect(workspaceIfWorthwhile(1, 1e9)).toBeDefined())

function check(rows, columns, depth, transposeA, transposeB, accumulate) {
  const [a, b, into] = [randomMatrix(rows, depth, 1), randomMatrix(depth, columns, 2), randomMatrix(rows, columns, 3)]
  const expected = matrixOf(rows, columns, (i, j) =>
    rowOf(a, i).reduce((sum, entry, k) => sum + entry * b.data[k * columns + j], accumulate ? rowOf(into, i)[j] : 0),
  )
  multiply(transposeA ? transpose(a) : a, transposeB ? transpose(b) : b, { transposeA, transposeB, into, accumulate })
  expect(distance(into.data, expected.data)).toBe(0)
}

test('every shape and form agrees with the plain sum to the last bit', () => {
  const [size, flag] = [fc.integer({ min: 0, max: 30 }), fc.boolean()]
  fc.assert(fc.property(size, size, size, flag, flag, flag, check), { numRuns: 300 })
})

test('so does a product that is larger than the packed blocks', () => {
  check(9, 523, 261, false, false, true)
  check(6, 257, 129, true, true, false)
})
