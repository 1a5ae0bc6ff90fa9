import { expect, test } from 'vitest'
import { weightedJacobiBasis } from '../../src/engines/collocate/bases/weighted-jacobi.js'
import { transmission } from '../../src/index.js'
import { tanhSinh } from '../../src/special/tanh-sinh.js'
import { refusalOf } from '../support/refusal.js'

function expectValues(result, expected, digits) {
  for (const [name, value] of Object.entries(expected)) {
    const [re, im = 0] = [value].flat()
    expect(result[name].re, name).toBeCloseTo(re, digits)
    expect(result[name].im, name).toBeCloseTo(im, digits)
  }
}

const HOLDS = { verdict: 'holds' }
const failsAt = (order) => ({ verdict: 'fails', order })
const EVEN = 0.8446759282579
const SLANT = ['3/5', '4/5']

test.each([
  ['r^(3/2)', [0, 1], 0.75, 0.75, 1, EVEN, HOLDS],
  ['abs(xi)^(3/2)', [-2, 7], 0.75, 0.75, 1, EVEN, HOLDS],
  ['(2*xi1^2 + 2*xi1*xi2 + 3*xi2^2)^(3/4)', SLANT, 0.75, 0.75, 2.613526304816, 2.207582757547, HOLDS],
  ['abs(xi1)^(3/2) + abs(xi2)^(3/2)', SLANT, 0.75, 0.75, 1.180299754345, 0.9969707906237, HOLDS],
  ['(1 + i)*r^(3/2)', [0, 1], 0.75, 0.75, [1, 1], [EVEN, EVEN], HOLDS],
  ['r + i*xi2', [0, 1], 0.75, 0.25, Math.SQRT2, (3 * Math.PI) / 8, failsAt(2)],
  ['r + i*xi2', [0, -1], 0.25, 0.75, Math.SQRT2, (3 * Math.PI) / 8, failsAt(2)],
  ['r + i*xi2', [1, 0], 0.5, 0.5, 1, Math.PI / 4, failsAt(1)],
  ['r + i*xi2', SLANT, 0.7147767125227, 0.2852232874773, 1.280624847487, 1.050386416116, failsAt(1)],
  ['r^(3/2) + i*xi2*r^(1/2)/2', [0, 1], 0.8975836176504, 0.6024163823496, 1.11803398875, 0.9602555325835, failsAt(2)],
  ['r + xi2/2', [0, 1], [0.5, -0.174849576283], [0.5, 0.174849576283], 0.8660254037844, 0.6610830824879, failsAt(2)],
])('%s at the normal %j', (symbol, normal, mu, muPrime, s0, C, full) => {
  const result = transmission(symbol, { normal })
  expectValues(result, { mu, muPrime, s0, C, rotation: 1 }, 12)
  expect(result).toMatchObject({ fullCondition: full, sampled: true })
})

const TWO_SIDED = 'cL*(i*xi)^alpha + cR*(-i*xi)^alpha'

test.each([
  [1.5, -0.8, -0.2, 0.577979130377369, 0.922020869622631, 0.824621125123532, 0.712508043187444, -1.232757388181542],
  [1.6, -0.3, -0.7, 0.89002646275456, 0.70997353724544, 0.842488657275264, 0.735219735894433, -0.826065029144176],
  [0.6, 0.75, 0.25, 0.491863317247756, 0.108136682752244, 0.713525491562421, 0.599380677026881, -1.218591946195019],
  [1.5, -1, 0, 0.5, 1, 1, Math.sqrt(Math.PI) / 2, -Math.sqrt(Math.PI)],
])('order %d with the weights %d and %d, at both ends', (alpha, cL, cR, mu, muPrime, s0, C, H) => {
  const set = { alpha, cL, cR }
  const left = transmission(TWO_SIDED, { set })
  expectValues(left, { order: alpha, mu, muPrime, s0, C, H }, 14)
  expect(left).toMatchObject({ fullCondition: HOLDS, sampled: false })
  expectValues(transmission(TWO_SIDED, { set, normal: [-1] }), { mu: muPrime, muPrime: mu, s0, C }, 14)
})

test('C is the boundary term of integration by parts', () => {
  const { mu, muPrime, s0, C } = transmission(TWO_SIDED, { set: { alpha: 1.5, cL: -0.8, cR: -0.2 } })
  const [own, adjoint] = [
    [mu.re, muPrime.re],
    [muPrime.re, mu.re],
  ]
  // Each half of [-1, 1] is measured from its own end, where a slope is infinite. The second is the mirror image.
  const half = (first, second) => {
    const [u, v] = [first, second].map((exponents) => weightedJacobiBasis(0, 2, exponents, 1))
    const operator = (basis, x) =>
      basis
        .fractional('riesz')(-1.5, 0, x, 0)
        .map((value) => -s0.re * value)
    const integrand = (x) =>
      operator(u, x)[0] * v.derivatives(1, x, 0)[1] + u.derivatives(1, x, 0)[0] * operator(v, x)[1]
    return tanhSinh(integrand, 0, 1).value
  }
  const boundary = C.re * 2 ** 1.5 * (-(muPrime.re + 1) - (mu.re + 1))
  expect(boundary).toBeCloseTo(-7.05346976582919, 13)
  expect(half(own, adjoint) + half(adjoint, own)).toBeCloseTo(boundary, 11)
})

test('the results are closed forms', () => {
  const { mu, s0, C } = transmission('r + i*xi2')
  expect([mu, s0, C].map(({ exact }) => String(exact))).toEqual(['3/4', 'sqrt(2)', 'sqrt(2)*gamma(5/4)*gamma(7/4)'])
  expect(String(transmission('r + i*xi2', { normal: [3, 4] }).mu.exact)).toBe('1/2 + atan(4/5)/pi')
})

test('a symbol is rotated before its logarithm is taken', () => {
  expectValues(transmission('(i*xi)^(3/2)'), { rotation: -1, mu: 0.5, muPrime: 1, s0: 1 }, 14)
  expectValues(transmission('i*r', { normal: [1, 1, 1] }), { rotation: [0, -1], mu: 0.5, s0: 1 }, 14)
})

test('the full condition is tried as far as asked, and only on a smooth symbol', () => {
  const full = (symbol, derivatives) => transmission(symbol, { normal: [0, 1], derivatives }).fullCondition
  expect(full('r + i*xi1^5/r^4', 4)).toEqual({ verdict: 'holds-to-order', order: 4 })
  expect(full('r + i*xi1^5/r^4')).toEqual(failsAt(5))
  expect(full('(abs(xi1) + i*xi2)^(1/2)')).toEqual({ verdict: 'not-smooth' })
  expect(full('abs(xi1 + 2*i*xi2)', 3)).toEqual({ verdict: 'holds-to-order', order: 3 })
})

test.each([
  ['xi1^2 - xi2^2', [0, 1], /not elliptic/],
  ['xi1^2 + xi2^2 - pi*xi3^2', [0, 0, 1], /not elliptic/],
  ['abs(xi1)^(3/2)', [0, 1], /not elliptic/],
  ['abs(xi1 - pi*xi2)^(1/4)', [0, 1], /not elliptic/],
  ['r^2 + r', [0, 1], /not homogeneous; give its principal part, r\^2/],
  ['exp(r)', [1], /not homogeneous/],
  ['i*xi*abs(xi)^(1/2)', [1], /known only modulo 1/],
  ['1/r', [1], /positive order/],
  ['r^alpha', [1], /alpha has no value/],
  ['r + xi', [0, 1], /xi is a vector/],
  ['r', [0, 0], /no direction/],
])('%s at %j is refused', (symbol, normal, message) => {
  expect(refusalOf(() => transmission(symbol, { normal })).message).toMatch(message)
})
