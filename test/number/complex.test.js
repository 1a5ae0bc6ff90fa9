import fc from 'fast-check'
import { expect, test } from 'vitest'
import * as c from '../../src/number/complex.js'

const part = fc.integer({ min: -3000, max: 3000 }).map((k) => k / 1000 + 1e-4)
const points = fc.record({ re: part, im: part })

function expectClose(a, b) {
  expect(c.abs(c.sub(a, b))).toBeLessThan(1e-13 * (1 + c.abs(b)))
}

test.each([
  ['sin', c.sin, c.asin],
  ['cos', c.cos, c.acos],
  ['tan', c.tan, c.atan],
  ['sinh', c.sinh, c.asinh],
  ['cosh', c.cosh, c.acosh],
  ['tanh', c.tanh, c.atanh],
])('%s undoes its inverse', (_, f, inverse) => {
  fc.assert(fc.property(points, (z) => expectClose(f(inverse(z)), z)))
})

test('powers agree with exp and log', () => {
  const exponents = fc.oneof(
    points,
    fc.constantFrom(-3, -0.5, 0.3, 1.5, 5).map((x) => c.complex(x)),
  )
  fc.assert(fc.property(points, exponents, (z, w) => expectClose(c.pow(z, w), c.exp(c.mul(w, c.log(z))))))
})

test('a point on the negative axis lies above the cut', () => {
  expect(c.sqrt(c.complex(-4, -0))).toEqual({ re: 0, im: 2 })
  expect(c.log(c.complex(-1, -0))).toEqual({ re: 0, im: Math.PI })
  expectClose(c.pow(c.complex(-8), c.complex(1 / 3)), { re: 1, im: Math.sqrt(3) })
})

test('division does not overflow early', () => {
  expect(c.div(c.complex(1e300, 1e300), c.complex(1e300, -1e300))).toEqual({ re: 0, im: 1 })
})
