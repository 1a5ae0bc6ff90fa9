import { describe, expect } from 'vitest'
import { expr } from '../../../src/index.js'
import { backendTest } from '../../support/backends.js'
import { missingGpu } from '../../support/gpu.js'

/** Each is an f32, so that the error is the function's own and not that of its argument. */
const between = (from, to) => Array.from({ length: 200 }, (_, k) => Math.fround(from + ((to - from) * k) / 199))
const SMALL = [1e-25, -1e-12, 1e-5].map(Math.fround)
const EDGES = [0, 1, -1]

const FUNCTIONS = [
  ['exp(x)', [...between(-65, 88), ...SMALL]],
  ['log(x)', [...between(0.01, 4), 2 ** -90, 2 ** 127, 1 + 2 ** -23]],
  ['sqrt(x)', [...between(0, 9), 2 ** 127]],
  ['sin(x)', [...between(-9, 9), ...SMALL, 355, 4e6]],
  ['cos(x)', between(-900, 900)],
  ['tan(x)', between(-5, 5)],
  ['sinh(x)', [...between(-30, 30), ...SMALL]],
  ['cosh(x)', between(-30, 30)],
  ['tanh(x)', [...between(-3, 3), ...SMALL, 500]],
  ['asin(x)', [...between(-1, 1), ...SMALL, 2]],
  ['acos(x)', [...between(-1, 1), 1 - 2 ** -24, -2]],
  ['atan(x)', [...between(-9, 9), ...SMALL, 2 ** 127]],
  ['erf(x)', [...between(-4, 4), ...SMALL, 50]],
  ['erfc(x)', between(-4, 7.5)],
  ['gamma(x)', [...between(-20.5, 30), -3]],
  ['x^x', [...between(0, 4), -2, -3, -0.5]],
  ['max(x, 1/2, x^2) + min(x, 0) + 3*sign(x) + abs(x)', between(-2, 2)],
]

describe.each(FUNCTIONS)('%s', (text, points) => {
  backendTest('has 13 digits, and the poles and the domain of doubles', missingGpu, async () => {
    const x = [...points, ...EDGES]
    const inDoubles = expr(text).compile(['x'])
    for (const [k, value] of (await expr(text).tabulate({ x }, { backend: 'webgpu' })).entries()) {
      const expected = inDoubles(x[k])
      if (!Number.isFinite(expected)) expect(value, `at ${x[k]}`).toBe(expected)
      else expect(Math.abs(value - expected), `at ${x[k]}`).toBeLessThanOrEqual(1e-13 * Math.abs(expected))
    }
  })
})
