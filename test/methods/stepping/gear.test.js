import { describe, expect, test } from 'vitest'
import { mittagLeffler, solve } from '../../../src/index.js'
import { fittedOrder } from '../../support/order.js'
import { errorOf, known, orderOf, relaxation, smooth } from './errors.js'

const method = 'gear'
const OSCILLATOR = "u'' + D^(1/2) u + u = 1; u(0) = 0; u'(0) = 0; t in [0, 15]"
const OSCILLATOR_END = 0.857933655594915

describe('orders', () => {
  test.each([1, 2, 3, 4, 5, 6])('order %i on a smooth nonlinear problem', async (order) => {
    const measured = await orderOf(smooth('1/2', 8), { method, order, corrections: 0 }, { sizes: [32, 64, 128, 256] })
    expect(Math.abs(measured - order)).toBeLessThan(0.25)
  })

  test.each([
    ['1/3', 2, 5, 9.0e-8],
    ['1/3', 3, 8, 1.5e-10],
    ['1/2', 2, 3, 6.1e-7],
    ['1/2', 3, 5, 1.2e-9],
    ['1/2', 4, 7, 3.0e-12],
    ['3/4', 2, 3, 3.1e-7],
    ['3/4', 3, 6, 1.6e-10],
  ])('relaxation of order %s by formula %i takes %i starting weights', async (alpha, order, count, error) => {
    const problem = relaxation(alpha)
    expect((await solve(problem.text, { method, order })).stats.corrections).toBe(count)
    expect(await errorOf(problem, { method, order, steps: 512 })).toBeLessThan(1.2 * error)
    expect(await errorOf(problem, { method, order, steps: 512 }, 0.6)).toBeLessThan(4 * error)
  })

  test.each([
    ['1/3', 0.23, 0.25],
    ['1/2', 0.43, 0.47],
    ['3/4', 0.72, 0.82],
  ])("the paper's Table 3, without starting weights, at alpha = %s", async (alpha, second, first) => {
    const sizes = [8, 16, 32, 64, 128, 256, 512]
    const rate = (order) => orderOf(relaxation(alpha), { method, order, corrections: 0 }, { sizes })
    expect(Math.abs((await rate(2)) - second)).toBeLessThan(0.011)
    expect(Math.abs((await rate(1)) - first)).toBeLessThan(0.011)
  })

  test.each([2, 3, 4])('the oscillator shows order %i, with one starting weight fewer', async (order) => {
    const sizes = [256, 512, 1024, 2048]
    const solutions = await Promise.all(sizes.map((steps) => solve(OSCILLATOR, { method, order, steps })))
    const errors = solutions.map((solution) => Math.abs(solution.at({ t: 15 }).u - OSCILLATOR_END))
    expect(solutions[0].stats.corrections).toBe(order - 1)
    expect(fittedOrder(sizes, errors)).toBeCloseTo(order, 1)
  })
})

describe('many steps', () => {
  test('a million steps of the oscillator run in WASM and lose nothing to round-off', async () => {
    const solution = await solve(OSCILLATOR, { method, steps: 2 ** 20 })
    expect(solution.stats.backend).toBe('wasm')
    expect(Math.abs(solution.at({ t: 15 }).u - OSCILLATOR_END)).toBeLessThan(1e-10)
  })

  test('seven starting weights stay accurate far from the start', async () => {
    expect(await errorOf(relaxation('1/2'), { method, order: 4, steps: 2 ** 18 }, 0.5)).toBeLessThan(1e-12)
  })

  test('more starting weights than the order needs do no harm', async () => {
    expect(await errorOf(relaxation('1/2'), { method, corrections: 9, steps: 2 ** 16 })).toBeLessThan(1e-10)
  })

  test('a short run stays in JavaScript', async () => {
    expect((await solve(OSCILLATOR, { method })).stats.backend).toBe('js')
  })
})

const RELAXED = 'ml(1/2, -sqrt(t))'

test.each([
  ['a later start', known('D^(1/2) y = -y; y(2) = 1', { y: 'ml(1/2, -sqrt(t - 2))' }, [2, 3])],
  [
    'an order above 1',
    known("D^(3/2) y = -y; y(0) = 1; y'(0) = 2", { y: 'ml(3/2, -t^(3/2)) + 2*t*ml(3/2, 2, -t^(3/2))' }),
  ],
  ['a third derivative', known("y''' = y; y(0) = 1; y'(0) = 1; y''(0) = 1", { y: 'exp(t)' })],
  ['a lower Riemann-Liouville term', known("y' + rl(y, t, 1/2) = 0; y(0) = 1", { y: RELAXED })],
  [
    'a Riemann-Liouville condition',
    known('find y(t); rl(y, t, 0.8) = -y; fracint(y, t, 0.2)(0) = 1', { y: 't^(-0.2)*ml(0.8, 0.8, -t^0.8)' }),
  ],
  ['an Abel equation of the second kind', known('find u(t); u = 1 - fracint(u, t, 1/2)', { u: RELAXED })],
  ['one of the first kind', known('find u(t); fracint(u, t, 1/2) = exp(t) - 1', { u: 'exp(t)*erf(sqrt(t))' })],
  [
    'the integral of an expression',
    known('find u(t); u = sqrt(t) + t^(3/2)/gamma(5/2) - fracint(u^2, t, 1/2)', { u: 'sqrt(t)' }),
  ],
  ['the derivative of one', known('find u(t); caputo(u^2, t, 1/2) = -u^2; u(0) = -1', { u: `-sqrt(${RELAXED})` })],
  [
    'a derivative of a derivative',
    known("find y(t); caputo(y', t, 1/2) = -y; y(0) = 1; y'(0) = 0", { y: 'ml(3/2, -t^(3/2))' }),
  ],
  ['an implicit equation', known('(D^(1/2) y)^3 + D^(1/2) y = -y - y^3; y(0) = 1', { y: RELAXED })],
  ['singular forcing', known('D^(1/2) y = t^(-1/4); y(0) = 0', { y: 'gamma(3/4)/gamma(5/4)*t^(1/4)' })],
  [
    'an operator on a known function',
    known('D^0.6 y + y = caputo(sin(t), t, 0.6) + sin(t); y(0) = 0', { y: 'sin(t)' }),
  ],
  ['the same from a later start', known('D^0.6 y = caputo(exp(-t), t, 0.6); y(1) = 1/e', { y: 'exp(-t)' }, [1, 2])],
  ['a leading factor that vanishes', known('t*D^0.4 y + y = t^1.6/gamma(1.6) + t; y(0) = 0', { y: 't' })],
  ['a root at its branch point', known('D^(1/2) y = sqrt(y) + gamma(3/2) - t^(1/4); y(0) = 0', { y: 'sqrt(t)' })],
  ['a constraint', known('find x(t), z(t); D^(1/2) x = -z; z^3 + z = x^3 + x; x(0) = 1', { x: RELAXED, z: RELAXED })],
  [
    'a system of two orders',
    known(`D^(1/2) x = -x; D^(4/5) y = x - y - ${RELAXED}; x(0) = 1; y(0) = 2`, {
      x: RELAXED,
      y: '2*ml(4/5, -t^(4/5))',
    }),
  ],
])('%s, at the nodes and between them', async (_, problem) => {
  for (const offset of [0, 0.6])
    expect(await errorOf(problem, { method, order: 3, steps: 512 }, offset)).toBeLessThan(5e-8)
})

test('a stiff start keeps to the right root', async () => {
  const solution = await solve('D^(1/2) y = 10000*(1 - y^2); y(0) = 5; t in [0, 1]', { method })
  // Late on, D^(1/2) y is that of the jump from 5 to 1.
  expect(solution.at({ t: 1 }).y).toBeCloseTo(Math.sqrt(1 + 4e-4 / Math.sqrt(Math.PI)), 7)
})

test("Robertson's kinetics, which start from zeros", async () => {
  const text = `x' = -0.04*x + 1e4*y*z; y' = 0.04*x - 1e4*y*z - 3e7*y^2; z' = 3e7*y^2
    x(0) = 1; y(0) = 0; z(0) = 0; t in [0, 40]`
  expect((await solve(text, { method })).at({ t: 40 }).x).toBeCloseTo(0.7158271, 6)
})

describe('a typed generating function', () => {
  test('that of the second Gear formula gives the same solution', async () => {
    const typed = await solve(OSCILLATOR, { method, generating: '3/2 - 2*z + z^2/2' })
    expect(typed.at({ t: 7.1 }).u).toBeCloseTo((await solve(OSCILLATOR, { method })).at({ t: 7.1 }).u, 13)
  })

  test.each([
    ['2*(1 - z)/(1 + z)', 2],
    ['(1 - z)/(1 - (1 - z)/3)', 1],
  ])('%s has order %i', async (generating, order) => {
    const measured = await orderOf(relaxation('3/4'), { method, generating }, { sizes: [256, 512, 1024, 2048] })
    expect(Math.abs(measured - order)).toBeLessThan(0.25)
  })

  test.each([
    [{ generating: '2 - z' }, /no first derivative/],
    [{ generating: '(1 - z)*(1 - 3*(1 - z)) + 5*(1 - z)^3' }, /weights grow/],
    [{ generating: '1 - z', order: 2 }, /not both/],
  ])('%o is refused', async (options, message) => {
    await expect(solve(OSCILLATOR, { method, ...options })).rejects.toThrow(message)
  })
})

describe('warnings', () => {
  const warningsOf = async (text, options) => (await solve(text, { method, ...options })).warnings.join()
  const wave = "D^1.8 y = -2*y; y(0) = 1; y'(0) = 0; t in [0, 500]"

  test('outside the stability region, and only there', async () => {
    expect(await warningsOf(wave, { order: 4, steps: 500 })).toMatch(/stability region/)
    expect(await warningsOf(wave, { order: 3, steps: 500 })).toBe('')
    const fine = await solve(wave, { method, order: 4, steps: 10_000 })
    expect(fine.warnings).toEqual([])
    expect(fine.at({ t: 10 }).y).toBeCloseTo(mittagLeffler(-2 * 10 ** 1.8, { alpha: 1.8 }), 4)
  })

  test.each([
    ['D^(1/2) y = 100*(1 - y^2); y(0) = -1/2', /grows faster than the steps/],
    ['D^(1/10) y = -y; y(0) = 1', /allow only \d+ starting weights/],
    ['D^(1/2) y = log(t); y(0) = 0', /starting weights cannot follow/],
    ['find y(t); rl(y, t, 1/2) = -y; y(0) = 1', /may not take its initial values/],
  ])('%s', async (text, expected) => {
    expect(await warningsOf(`${text}; t in [0, 1]`)).toMatch(expected)
  })
})

test('a variable order is refused, with the methods that take it', async () => {
  const text = 'find y(t); caputo(y, t, 1/2 + t/4) = -y; y(0) = 1; t in [0, 1]'
  await expect(solve(text, { method })).rejects.toThrow(/variable order.*l1-implicit/)
})

test.each([
  ['(D^(1/2) y)^3 = t^3', 't^(3/2)/gamma(5/2)'],
  ['(D^(1/2) y)^3 = t', 'gamma(4/3)/gamma(11/6)*t^(5/6)'],
  ['y*D^(1/2) y = gamma(7/4)/gamma(5/4)*t', 't^(3/4)'],
])('the starting weights find the power in %s, where the slope vanishes with the unknown', async (equation, y) => {
  expect(await errorOf(known(`${equation}; y(0) = 0`, { y }), { method, order: 3, steps: 100 })).toBeLessThan(1e-11)
})
