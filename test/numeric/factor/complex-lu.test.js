import { expect, test } from 'vitest'
import {
  complexIndex,
  createComplexLu,
  factorComplexLu,
  solveComplexLu,
} from '../../../src/numeric/factor/complex-lu.js'
import { distance, randomNumbers, randomVector } from '../../support/random.js'

test.each([[1], [2], [25], [1, { lower: 0, upper: 0 }], [30, { lower: 1, upper: 1 }], [30, { lower: 4, upper: 2 }]])(
  'solves size %i with band %j',
  (n, band = undefined) => {
    const lu = createComplexLu(n, band)
    const [x, y, random] = [randomVector(n, 3), randomVector(n, 4), randomNumbers(n)]
    const [p, q] = [new Float64Array(n), new Float64Array(n)]
    for (let i = 0; i < n; i++)
      for (let j = Math.max(0, i - lu.lower); j <= Math.min(n - 1, i + lu.upper); j++) {
        const [re, im] = [random() * 10 ** i, random() * 10 ** i]
        lu.re[complexIndex(lu, i, j)] = re
        lu.im[complexIndex(lu, i, j)] = im
        p[i] += re * x[j] - im * y[j]
        q[i] += re * y[j] + im * x[j]
      }
    expect(factorComplexLu(lu)).toBe(true)
    solveComplexLu(lu, p, q)
    expect(Math.max(distance(p, x), distance(q, y))).toBeLessThan(1e-12)
  },
)

test('a singular matrix is reported', () => {
  const lu = createComplexLu(2)
  lu.re.set([1, 0, 0, -1])
  lu.im.set([0, 1, 1, 0])
  expect(factorComplexLu(lu)).toBe(false)
})
