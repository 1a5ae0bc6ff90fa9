import { describe, expect, test } from 'vitest'
import { mittagLeffler, solve } from '../../../src/index.js'
import { cases, largestError } from '../../support/cases.js'
import { errorOf, FIXED_ENDS, ONE_MODE, orderOf, ROD } from './problems.js'

const method = 'diffusion-wave'
const AT_REST = 'u(x, 0) = sin(pi*x); diff(u, t)(x, 0) = 0'
const string = (alpha, right = 'diff(u, x, 2)') =>
  `${ROD}; ${FIXED_ENDS}; ${AT_REST}; caputo(u, t, ${alpha}) = ${right}`

test.each(cases(method))('$name', async ({ text, options, points, tolerance }) => {
  const solution = await solve(text, { method, ...options })
  expect(largestError(solution, points)).toBeLessThan(tolerance)
  expect(solution.warnings).toEqual([])
})

describe.each([1.2, 1.5, 1.8])('alpha = %f', (alpha) => {
  test.each([
    ['grunwald', 1],
    ['l1', alpha],
  ])('%s has the order %f in time', async (scheme, expected) => {
    const optionsFor = (steps) => ({ method, scheme, steps, n: 8 })
    const order = await orderOf(
      string(alpha, ONE_MODE),
      `ml(${alpha}, -t^${alpha})`,
      [100, 200, 400, 800],
      optionsFor,
      [0.5],
    )
    expect(Math.abs(order - expected)).toBeLessThan(0.25)
  })
})

test.each([
  ['grunwald', 2.9e-3],
  ['l1', 1.0e-4],
])('the string by %s has the error of an independent program', async (scheme, expected) => {
  const solution = await solve(string(1.5), { method, scheme, n: 40, steps: 400 })
  const errorAt = (t) =>
    Math.abs(solution.at({ x: 0.5, t }).u - mittagLeffler(-(Math.PI ** 2) * t ** 1.5, { alpha: 1.5 }))
  expect(Math.max(...[0.1, 0.25, 0.5, 0.75, 1].map(errorAt)) / expected).toBeCloseTo(1, 0.7)
})

test.each([
  [
    'a term outside the derivative, and a velocity',
    `${ROD}; ${FIXED_ENDS}; u(x, 0) = 0; diff(u, t)(x, 0) = sin(pi*x)
     2*diff(u, t, 2) - 3*rl(diff(u, x, 2), t, 1/4) = (4 + 3*pi^2*rl(t^2 + t, t, 1/4))*sin(pi*x)`,
    '(t^2 + t)*sin(pi*x)',
  ],
  [
    'a beam',
    `${string(1.8, '-diff(u, x, 4)/pi^4')}; diff(u, x, 2)(0, t) = 0; diff(u, x, 2)(1, t) = 0`,
    'ml(1.8, -t^1.8)*sin(pi*x)',
  ],
  [
    'a box with edges of three kinds',
    `find u(x, y, z, t); x in [0, 1]; y in [0, 1]; z in [0, 2] periodic; t in [0, 1]
     caputo(u, t, 7/4) = (diff(u, x, 2) + diff(u, y, 2) + diff(u, z, 2))/(3*pi^2)
     u(0, y, z, t) = 0; u(1, y, z, t) = 0; diff(u, y)(x, 0, z, t) = 0; diff(u, y)(x, 1, z, t) = 0
     u(x, y, z, 0) = sin(pi*x)*cos(pi*y)*cos(pi*z); diff(u, t)(x, y, z, 0) = 0`,
    'ml(7/4, -t^(7/4))*sin(pi*x)*cos(pi*y)*cos(pi*z)',
  ],
  [
    'a system of two orders',
    `find u(x, t), v(x, t); x in [0, 1] periodic; t in [0, 1]
     diff(v, t, 2) = diff(v, x, 2)/(4*pi^2)
     caputo(u, t, 3/2) = diff(u, x, 2)/(4*pi^2) + v - cos(2*pi*x - t)
     u(x, 0) = sin(2*pi*x); diff(u, t)(x, 0) = 0; v(x, 0) = cos(2*pi*x); diff(v, t)(x, 0) = sin(2*pi*x)`,
    'ml(3/2, -t^(3/2))*sin(2*pi*x)',
  ],
])('order 2 in space: %s', async (_, text, exact) => {
  const sizes = text.includes('z') ? [8, 12, 16, 20] : [12, 18, 27, 40]
  expect(Math.abs((await orderOf(text, exact, sizes, (n) => ({ method, n }))) - 2)).toBeLessThan(0.25)
})

describe('the stability limit', () => {
  test.each([
    ['grunwald', 1.5, Math.SQRT1_2],
    ['grunwald', 1.1, 0.5359],
    ['l1', 1.5, 0.5829],
    ['l1', 1.9, 0.8697],
  ])('%s at alpha = %f names the least steps, and those are stable', async (scheme, alpha, limit) => {
    const rough = string(alpha).replace('sin(pi*x)', 'sin(pi*x) + sin(39*pi*x)')
    const least = Math.ceil((40 ** 2 / limit) ** (1 / alpha))
    await expect(solve(rough, { method, scheme, n: 40, steps: least - 1 })).rejects.toMatchObject({
      code: 'limit',
      message: expect.stringContaining(`take at least ${least} steps`),
    })
    const solution = await solve(rough, { method, scheme, n: 40, steps: least })
    expect(Math.abs(solution.at({ x: 0.5, t: 1 }).u)).toBeLessThan(10)
  })

  test('the wave equation runs at dt = dx, where it is exact', async () => {
    const solution = await solve(string(2), { method, n: 16, steps: 16 })
    expect(solution.at({ x: 0.5, t: 0.75 }).u).toBeCloseTo(-Math.SQRT1_2, 13)
  })

  test('a coefficient that grows with the time is seen before the start', async () => {
    await expect(solve(string(2, '(1 + 3*t)*diff(u, x, 2)'), { method, n: 16, steps: 20 })).rejects.toThrow(
      /at least 32 steps/,
    )
  })

  test('a strong Robin condition lowers it', async () => {
    const text = string(2).replace('u(1, t) = 0', 'diff(u, x)(1, t) + 500*u(1, t) = 0')
    await expect(solve(text, { method, n: 16, steps: 20 })).rejects.toThrow(/stability limit/)
    expect(errorOf(await solve(text, { method, n: 16 }), 'cos(pi*t)*sin(pi*x)')).toBeLessThan(0.05)
  })

  test('a solution that stiffens is stopped, unless the steps are left to the method', async () => {
    const text = string(1.5, 'diff((1 + u^2)*diff(u, x), x) + 60').replace('sin(pi*x)', '0')
    await expect(solve(text, { method, n: 32, steps: 256 })).rejects.toThrow(
      /stability limit from t = 0.\d+ on; take at least/,
    )
    const [explicit, implicit] = [
      await solve(text, { method, n: 32 }),
      await solve(text, { method: 'gear', n: 32, steps: 200 }),
    ]
    expect(explicit.at({ x: 0.5, t: 1 }).u).toBeCloseTo(implicit.at({ x: 0.5, t: 1 }).u, 2)
  })
})

test.each([
  ['diff(x*diff(u, x), x)', /vanishes at x = 0/],
  ['-diff(u, x, 2)/100', /is negative/],
])('an ill-posed problem gets a warning: %s', async (right, warning) => {
  expect((await solve(string(1.5, right), { method, n: 8 })).warnings).toEqual([expect.stringMatching(warning)])
})

test.each([
  [
    `${ROD}; ${FIXED_ENDS}; u(x, 0) = 0; caputo(u, t, 1/2) = diff(u, x, 2)`,
    /no Caputo derivative in t of an order in \(1, 2\]/,
  ],
  [string(1.5, 'diff(u, x, 2) - diff(u, t)'), /beside caputo.*; use .*gear/],
  [string(1.5, 'caputo(u, x, 3/2)'), /fractional operator in space/],
])('a problem outside the class is refused: %#', async (text, message) => {
  await expect(solve(text, { method })).rejects.toThrow(message)
})

test('the estimate is of the size of the error', async () => {
  const solution = await solve(string(1.5), { method, n: 10, steps: 60, estimate: true })
  const ratio = solution.error.u / errorOf(solution, 'ml(3/2, -pi^2*t^(3/2))*sin(pi*x)')
  expect(ratio).toBeGreaterThan(0.8)
  expect(ratio).toBeLessThan(5)
})
