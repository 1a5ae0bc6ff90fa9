import { expect, test } from 'vitest'
import { sylvesterSolver } from '../../src/numeric/factor/sylvester.js'
import { applyAlong, applyKronecker } from '../../src/numeric/kronecker.js'
import { matrixOf, multiplyVector } from '../../src/numeric/matrix.js'
import { hartleyTransform, sineTransform } from '../../src/numeric/transforms/real-transforms.js'

const scattered = (rows, columns) => matrixOf(rows, columns, (i, j) => Math.sin(rows + 3 * i * i + 7 * j * j + i * j))
const expectClose = (got, wanted) =>
  expect(Math.max(...got.map((value, k) => Math.abs(value - wanted[k])))).toBeLessThan(1e-11)

test.each([2, 9])('matrices along the axes are their Kronecker product, from size %d', (size) => {
  const [a, b] = [scattered(size + 1, size), scattered(size + 3, size + 2)]
  const x = scattered(a.columns, b.columns).data
  const entry = (i, j) =>
    a.data[Math.floor(i / b.rows) * a.columns + Math.floor(j / b.columns)] *
    b.data[(i % b.rows) * b.columns + (j % b.columns)]
  expectClose(applyKronecker([a, b], x), multiplyVector(matrixOf(a.rows * b.rows, x.length, entry), x))
})

test.each([
  [2, 1],
  [9, 1],
  [9, 3],
])('a given result is overwritten, at size %d and stride %d', (size, stride) => {
  const [a, x] = [scattered(size + 1, size), scattered(size, 6).data]
  const result = new Float64Array(6 * a.rows).fill(7)
  expect(applyAlong(a, x, stride, result)).toBe(result)
  expect(result).toEqual(applyAlong(a, x, stride))
})

test.each([[[5]], [[4, 6]], [[3, 5, 4]]])('a sum of matrices along the axes %j is inverted', (shape) => {
  const matrices = shape.map((size) => scattered(size, size))
  const b = scattered(
    1,
    shape.reduce((product, size) => product * size),
  ).data
  const x = b.slice()
  sylvesterSolver(matrices)(x)
  const images = matrices.map((a, k) =>
    applyAlong(
      a,
      x,
      shape.slice(k + 1).reduce((product, size) => product * size, 1),
    ),
  )
  expectClose(
    x.map((value, i) => images.reduce((rest, image) => rest - image[i], value)),
    b,
  )
})

test.each([2, 3, 7, 8, 50])('the real transforms of length %d are their sums', (n) => {
  const kernels = [
    [sineTransform, (angle) => Math.sin(angle)],
    [hartleyTransform, (angle) => Math.cos(2 * angle) + Math.sin(2 * angle)],
  ]
  for (const [transform, kernel] of kernels) {
    const lines = scattered(n, 2).data.fill(0, 0, 2)
    const expected = applyAlong(
      matrixOf(n, n, (k, j) => kernel((Math.PI * j * k) / n)),
      lines,
      2,
    )
    transform(n).apply(lines, 0, 1, 2)
    expectClose(lines, expected)
  }
})
