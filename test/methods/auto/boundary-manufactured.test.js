import fc from 'fast-check'
import { expect, test } from 'vitest'
import { expr, solve } from '../../../src/index.js'

const between = (low, high) =>
  fc.integer({ min: Math.round(low * 100), max: Math.round(high * 100) }).map((k) => k / 100)
const fractionIn = (low, high) => between(low, high).filter((order) => !Number.isInteger(order))

/** u = a x^p + b max(x - c, 0)^q, a singularity at the start and a kink inside, and its derivative of any order. */
function solutionOf({ a, b, c, p, q }) {
  const term = (factor, base, power, order) =>
    `(${factor})*gamma(${power} + 1)/gamma(${power} + 1 - (${order}))*(${base})^(${power} - (${order}))`
  return (order) => `(${term(a, 'x', p, order)} + piecewise(x < ${c}, 0, ${term(b, `x - ${c}`, q, order)}))`
}

const FAMILIES = {
  'Caputo, with two ends': [
    fractionIn(1.1, 1.95),
    (order, u) => `-caputo(u, x, ${order}) + u + u^3/9 = -${u(order)} + ${u(0)} + ${u(0)}^3/9; u(0) = 0; u(1) = END`,
  ],
  'Riemann-Liouville, with a Robin end': [
    fractionIn(1.3, 1.95),
    (order, u) =>
      `-rl(u, x, ${order}) + (1 + x)*u = -${u(order)} + (1 + x)*${u(0)}; u(0) = 0; u(1) + u'(1) = END + SLOPE`,
  ],
  'a nonlocal condition': [
    fractionIn(0.5, 0.95),
    (order, u) => `caputo(u, x, ${order}) + u = ${u(order)} + ${u(0)}; 2*u(0) + u(1) = END`,
  ],
  'a whole order': [fc.constant(2), (_, u) => `u'' - x*u' = ${u(2)} - x*${u(1)}; u'(0) = 0; u(1) = END`],
  'the first kind': [
    fractionIn(0.1, 0.9).map((order) => -order),
    (order, u) => `fracint(u, x, ${-order}) = ${u(order)}`,
  ],
}

const PARTS = [0, 1e-14, 1e-9, 1e-5, 1e-3, ...Array.from({ length: 37 }, (_, k) => (k + 1) / 37)]

test.each(Object.entries(FAMILIES))('the estimate covers the error: %s', async (_, [orders, textOf]) => {
  const shapes = fc.record({
    a: between(0.5, 2),
    b: between(-2, 2),
    c: between(0.1, 0.9),
    p: between(0, 1),
    q: between(0.3, 1.5),
  })
  const tols = fc.constantFrom(1e-4, 1e-6, 1e-8)
  const property = fc.asyncProperty(orders, shapes, tols, async (order, shape, tol) => {
    const above = (excess) => Math.round(100 * (Math.max(order, 0.7) + excess)) / 100
    const u = solutionOf({ ...shape, p: above(shape.p - (order === 2 ? 0.49 : 0)), q: above(shape.q) })
    const [end, slope] = [0, 1].map((k) => `(${expr(u(k)).subs({ x: 1 })})`)
    const text = textOf(order, u).replace('END', end).replace('SLOPE', slope)
    const solution = await solve(`find u(x); x in [0, 1]; ${text}`, { tol })
    const exact = expr(u(0)).compile(['x'])
    const points = [...PARTS, shape.c, shape.c + 1e-6, shape.c + 1e-3]
    const size = Math.max(...points.map((x) => Math.abs(exact(x))))
    const error = Math.max(...points.map((x) => Math.abs(solution.at({ x }).u - exact(x))))
    expect(solution.warnings).toEqual([])
    expect(error).toBeLessThanOrEqual(solution.error.u + 1e-14 * size)
    expect(solution.error.u).toBeLessThanOrEqual(1.1 * tol * size)
  })
  await fc.assert(property, { numRuns: 8, endOnFailure: true })
})
