import fc from 'fast-check'
import { expect, test } from 'vitest'
import { eigensystem, eigenvalues, symmetricEigensystem } from '../../../src/numeric/factor/eigen.js'
import { realSchur } from '../../../src/numeric/factor/schur.js'
import { identity, matrixOf } from '../../../src/numeric/matrix.js'
import { multiply } from '../../../src/numeric/product.js'
import { distance, randomMatrix } from '../../support/random.js'

/** Matrices of -1, 0 and 1 are often singular, defective or cyclic. */
const awkward = fc
  .integer({ min: 1, max: 7 })
  .chain((n) =>
    fc
      .array(fc.constantFrom(0, 0, 0, 1, -1), { minLength: n * n, maxLength: n * n })
      .map((entries) => matrixOf(n, n, (i, j) => entries[i * n + j])),
  )

function checkSchur(a) {
  const { t, q } = realSchur(a)
  const n = a.rows
  expect(distance(multiply(multiply(q, t), q, { transposeB: true }).data, a.data)).toBeLessThan(1e-13)
  expect(distance(multiply(q, q, { transposeA: true }).data, identity(n).data)).toBeLessThan(1e-13)
  expect(t.data.every((entry, at) => entry === 0 || Math.floor(at / n) <= (at % n) + 1)).toBe(true)
}

function checkVectors(a) {
  const {
    values,
    vectors: { re, im },
  } = eigensystem(a)
  const value = (at) => values[at % a.rows]
  expect(
    distance(
      multiply(a, re).data,
      re.data.map((x, at) => value(at).re * x - value(at).im * im.data[at]),
    ),
  ).toBeLessThan(1e-12)
  expect(
    distance(
      multiply(a, im).data,
      im.data.map((y, at) => value(at).re * y + value(at).im * re.data[at]),
    ),
  ).toBeLessThan(1e-12)
  expect(re.data.reduce((sum, x, at) => sum + x * x + im.data[at] ** 2, 0)).toBeCloseTo(a.rows, 10)
}

test.each([
  ['the Schur form', checkSchur],
  ['the eigenvectors', checkVectors],
])('%s of random and awkward matrices', (_, check) => {
  for (const n of [1, 2, 3, 10, 60]) check(randomMatrix(n, n, n))
  fc.assert(fc.property(awkward, check), { numRuns: 600 })
})

test('a cyclic shift has the roots of unity', () => {
  const angles = eigenvalues(matrixOf(7, 7, (i, j) => Number(j === (i + 1) % 7))).map(
    ({ re, im }) => (7 * Math.atan2(im, re)) / (2 * Math.PI),
  )
  expect(
    distance(
      angles.sort((p, q) => p - q),
      [-3, -2, -1, 0, 1, 2, 3],
    ),
  ).toBeLessThan(1e-14)
})

const secondDifference = (i, j) => (i === j ? 2 : -Number(Math.abs(i - j) === 1))
const spectrum = (n) => Array.from({ length: n }, (_, k) => 2 - 2 * Math.cos((Math.PI * (k + 1)) / (n + 1)))

test('bad scaling costs no digits', () => {
  const values = eigenvalues(matrixOf(6, 6, (i, j) => 1e200 * secondDifference(i, j) * 1e9 ** (i - j)))
  expect(
    distance(
      values.map(({ re }) => re / 1e200).sort((p, q) => p - q),
      spectrum(6),
    ),
  ).toBeLessThan(1e-13)
})

test('a symmetric matrix has rising eigenvalues and orthonormal vectors', () => {
  const a = matrixOf(20, 20, (i, j) => secondDifference((7 * i) % 20, (7 * j) % 20))
  const { values, vectors } = symmetricEigensystem(a)
  expect(distance(values, spectrum(20))).toBeLessThan(1e-14)
  const diagonal = matrixOf(20, 20, (i, j) => (i === j ? values[i] : 0))
  expect(distance(multiply(vectors, multiply(a, vectors), { transposeA: true }).data, diagonal.data)).toBeLessThan(
    1e-14,
  )
})

test('a matrix that is not finite is refused', () => {
  expect(() => eigenvalues(matrixOf(3, 3, () => Number.NaN))).toThrow(/check that all data are finite/)
})

test('the repeated eigenvalue of a lower triangular matrix stays exact', () => {
  const values = eigenvalues(matrixOf(40, 40, (i, j) => (j <= i ? 3 : 0)))
  expect(values).toEqual(Array(40).fill({ re: 3, im: 0 }))
})
