import katex from 'katex'
import { expect, test } from 'vitest'
import { blockPulseBasis } from '../../src/engines/collocate/bases/block-pulse.js'
import { hatBasis } from '../../src/engines/collocate/bases/hat.js'
import { expr, operationalMatrix } from '../../src/index.js'
import { gamma } from '../../src/special/gamma.js'
import { tanhSinh } from '../../src/special/tanh-sinh.js'
import { refusalOf } from '../support/refusal.js'

const exact = ({ factor, entries }) =>
  entries.map((row) => row.map((entry) => expr(`(${factor})*(${entry})`)).join(' '))
const dot = (a, b) => a.reduce((sum, value, k) => sum + value * b[k], 0)

/** The first four of each family on [0, 1], by rising power. */
const FAMILIES = {
  legendre: [[1], [-1, 2], [1, -6, 6], [-1, 12, -30, 20]],
  chebyshev: [[1], [-1, 2], [1, -8, 8], [-1, 18, -48, 32]],
  bernoulli: [[1], [-1 / 2, 1], [1 / 6, -1, 1], [0, 1 / 2, -3 / 2, 1]],
  euler: [[1], [-1 / 2, 1], [0, -1, 1], [1 / 4, 0, -3 / 2, 1]],
  bernstein: [
    [1, -3, 3, -1],
    [0, 3, -6, 3],
    [0, 0, 3, -3],
    [0, 0, 0, 1],
  ],
  monomial: [[1], [0, 1], [0, 0, 1], [0, 0, 0, 1]],
}

test.each(Object.keys(FAMILIES))('what the %s matrices leave of the power rule is orthogonal to the basis', (basis) => {
  const apply = (coefficients, mu, lowest, s) =>
    coefficients.reduce(
      (sum, c, k) => (k < lowest ? sum : sum + (c * gamma(k + 1) * s ** (k + mu)) / gamma(k + 1 + mu)),
      0,
    )
  for (const [operator, alpha, lowest] of [
    ['fracint', 0.7, 0],
    ['caputo', 0.5, 1],
    ['caputo', 1.25, 2],
    ['rl', 0.2, 0],
  ]) {
    const mu = operator === 'fracint' ? alpha : -alpha
    const matrix = operationalMatrix(basis, { operator, alpha, size: 4, interval: [1, 3] }).toArray()
    for (const [i, row] of matrix.entries())
      for (let power = 0; power < 4; power++) {
        const rest = (_, s, toEnd) => {
          const weight = basis === 'chebyshev' ? 1 / Math.sqrt(s) / Math.sqrt(toEnd) : 1
          const values = FAMILIES[basis].map((p) => apply(p, 0, 0, s))
          return weight * s ** power * (2 ** mu * apply(FAMILIES[basis][i], mu, lowest, s) - dot(row, values))
        }
        expect(tanhSinh(rest, 0, 1).value).toBeCloseTo(0, 11)
      }
  }
})

test("Legendre's matrix of symbolic order is the closed product", () => {
  const { factor, entries } = operationalMatrix('legendre', { alpha: 'a', size: 6, interval: [0, 'T'] })
  const product = (last, term) => Array.from({ length: last >> 1 }, (_, k) => `*${term(2 * k + (last % 2))}`).join('')
  const r = (p, q) =>
    p < q
      ? `(-1)^${p + q}*${r(q, p)}`
      : ((p + q) % 2 ? 'a/(a + 2)' : '1') +
        product(p + q, (i) => `(${i + 1} - a)/(${i + 3} + a)`) +
        product(p - q, (i) => `(${i} - a)/(${i + 2} + a)`)
  expect(String(factor)).toBe('T^a/gamma(2 + a)')
  for (const [q, row] of entries.entries())
    for (const [p, entry] of row.entries())
      for (const a of ['1/3', '7/5'])
        expect(String(entry.subs({ a }))).toBe(String(expr(`${2 * p + 1}*${r(p, q)}`).subs({ a })))
})

test('whole orders give the classical matrices', () => {
  for (const basis of ['bernoulli', 'euler'])
    expect(exact(operationalMatrix(basis, { operator: 'caputo', alpha: 1, size: 4, interval: [0, 2] }))).toEqual([
      '0 0 0 0',
      '1/2 0 0 0',
      '0 1 0 0',
      '0 0 3/2 0',
    ])
  expect(exact(operationalMatrix('legendre', { operator: 'rl', alpha: 2, size: 3 }))).toEqual([
    '0 0 0',
    '0 0 0',
    '12 0 0',
  ])
  expect(exact(operationalMatrix('block-pulse', { alpha: 1, size: 3 }))).toEqual([
    '1/6 1/3 1/3',
    '0 1/6 1/3',
    '0 0 1/6',
  ])
  expect(exact(operationalMatrix('hat', { alpha: 1, size: 3 }))).toEqual(['0 1/4 1/4', '0 1/4 1/2', '0 0 1/4'])
})

test('the hat matrices hold the operators at the nodes', () => {
  const mesh = [1, 1.5, 2, 2.5, 3]
  const rows = hatBasis(mesh).fractional('left', 1)
  for (const [operator, integral, derivative] of [
    ['fracint', 0.3, 0],
    ['caputo', 0.7, 1],
  ]) {
    const matrix = operationalMatrix('hat', { operator, alpha: 0.3, size: 5, interval: [1, 3] }).toArray()
    for (const [k, x] of mesh.entries())
      for (const [i, value] of rows(integral, derivative, x, 0).entries()) expect(matrix[i][k]).toBeCloseTo(value, 13)
  }
})

test('the hybrid matrix is the one that block-pulse-taylor solves with', () => {
  const matrix = operationalMatrix('hybrid', { alpha: '2/3', size: 6, degree: 1, interval: [0, 3] }).toArray()
  const rows = blockPulseBasis([0, 1, 2, 3], 1).fractional('left', 0)
  for (const x of [0.2, 1.7, 2.4]) {
    const values = matrix.map((_, j) => (j >> 1 === Math.floor(x) ? (x % 1) ** (j % 2) : 0))
    const legendre = rows(2 / 3, 0, x, 0)
    for (const [i, row] of matrix.entries())
      expect(dot(row, values)).toBeCloseTo(i % 2 ? (legendre[i - 1] + legendre[i]) / 2 : legendre[i], 13)
  }
})

test('the derivative of a block pulse is its average over each cell', () => {
  const [first] = operationalMatrix('block-pulse', { operator: 'rl', alpha: 0.5, size: 2, interval: [0, 2] }).toArray()
  expect(first[0]).toBeCloseTo(1 / gamma(1.5), 14)
  expect(first[1]).toBeCloseTo((Math.SQRT2 - 2) / gamma(1.5), 14)
})

test.each(['chebyshev', 'bernstein', 'hat', 'hybrid'])('a symbolic order agrees with a number in %s', (basis) => {
  const operator = basis === 'hybrid' ? 'rl' : 'caputo'
  const [assume, alpha] = basis === 'chebyshev' ? ['1 < q <= 2', 1.4] : [undefined, 0.4]
  const general = operationalMatrix(basis, { operator, alpha: 'q', assume })
  expect(general.assumptions).toEqual([assume ?? (operator === 'rl' ? '0 < q < 1' : '0 < q <= 1')])
  for (const [i, row] of operationalMatrix(basis, { operator, alpha }).toArray().entries())
    for (const [j, value] of row.entries())
      expect(general.factor.evaluate({ q: alpha }) * general.entries[i][j].evaluate({ q: alpha })).toBeCloseTo(value, 9)
  expect(katex.renderToString(general.toLatex(), { displayMode: true })).toContain('array')
})

test.each([
  ['legendre', {}, /needs an order/],
  ['hermite', { alpha: 1 }, /the basis must be legendre/],
  ['legendre', { alpha: -1 }, /outside \(0, 1000\]/],
  ['legendre', { alpha: 1, degree: 2 }, /only hybrid has a degree/],
  ['legendre', { alpha: 1, size: 1e6 }, /more than/],
  ['legendre', { alpha: 1, interval: [0, 'inf'] }, /finite interval/],
  ['chebyshev', { alpha: 0.5, operator: 'rl' }, /too singular/],
  ['hat', { alpha: 1.5, operator: 'caputo' }, /infinite at a node/],
  ['block-pulse', { alpha: 0.5, operator: 'caputo' }, /use rl/],
  ['hybrid', { alpha: 1, size: 7 }, /multiple/],
])('%s with %j is refused', (basis, options, message) => {
  expect(refusalOf(() => operationalMatrix(basis, options)).message).toMatch(message)
})
