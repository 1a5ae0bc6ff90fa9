import { describe, expect, test } from 'vitest'
import { solve } from '../../../src/index.js'
import { errorOf, FIXED_ENDS, ONE_MODE, orderOf, ROD } from './problems.js'

const MODE = `${ROD}; ${FIXED_ENDS}; u(x, 0) = sin(pi*x)`
const near = (order, expected) => expect(Math.abs(order - expected)).toBeLessThan(0.25)

describe('one mode follows the same method without a grid', () => {
  test.each([
    ['caputo(U, t, 0.4)', { method: 'l1-implicit' }],
    ['caputo(U, t, 0.7)', { method: 'l1-implicit', scheme: 'l2-1sigma' }],
    ['caputo(U, t, 1/2 + t/4)', { method: 'l1-implicit' }],
    ['caputo(U, t, 1/2 + t/4, order = past)', { method: 'l1-implicit' }],
    ['caputo(U, t, 1/2 + t/4, order = lag)', { method: 'l1-implicit' }],
    ['diff(U, t) + 2*caputo(U, t, 1/2)', { method: 'l1-explicit' }],
    ['caputo(U, t, 0.9 - t/10)', { method: 'l1-explicit' }],
  ])('%s by %o', async (left, options) => {
    const grid = await solve(`${MODE}; ${left.replaceAll('U', 'u')} = ${ONE_MODE} + t*sin(pi*x)`, {
      ...options,
      n: 8,
      steps: 100,
    })
    const plain = await solve(`y(0) = 1; t in [0, 1]; ${left.replaceAll('U', 'y')} = t - y`, { ...options, steps: 100 })
    for (const t of [0.01, 0.5, 1]) expect(grid.at({ x: 0.5, t }).u).toBeCloseTo(plain.at({ t }).y, 8)
  })
})

test.each([
  [0.5, 1],
  [0.5, 2],
  [0.8, 3],
  [1, 2],
  [1.5, 2],
  [1.5, 3],
])('gear at alpha = %f has the order %i on a singular solution', async (alpha, order) => {
  const text = `${MODE}; caputo(u, t, ${alpha}) = ${ONE_MODE}${alpha > 1 ? '; diff(u, t)(x, 0) = sin(pi*x)' : ''}`
  const exact = `ml(${alpha}, -t^${alpha})${alpha > 1 ? ` + t*ml(${alpha}, 2, -t^${alpha})` : ''}`
  near(await orderOf(text, exact, [32, 48, 72, 108], (steps) => ({ method: 'gear', order, steps, n: 8 }), [0.5]), order)
})

test('gear reads the singular start between its first levels', async () => {
  const solution = await solve(`${MODE}; caputo(u, t, 1/2) = ${ONE_MODE}`, {
    method: 'gear',
    order: 3,
    steps: 64,
    n: 8,
  })
  // exp(t) erfc(sqrt(t)) at t = 1/400.
  expect(solution.at({ x: 0.5, t: 0.0025 }).u).toBeCloseTo(0.94599004, 5)
})

const PLATE = `find u(x, y, t); x in [0, 1]; y in [0, 1]; t in [0, 1]; w(x, y, t) = (1 + t^2)*cos(x + y^2)
  caputo(u, t, 1/2) - diff((1 + x*y + u^2)*diff(u, x), x) - diff(u, y, 2) + u^3 = caputo(w(x, y, t), t, 1/2) -
    diff((1 + x*y + w(x, y, t)^2)*diff(w(x, y, t), x), x) - diff(w(x, y, t), y, 2) + w(x, y, t)^3
  u(0, y, t) = w(0, y, t); diff(u, x)(1, y, t) + 2*u(1, y, t) = 2*w(1, y, t) - (1 + t^2)*sin(1 + y^2)
  diff(u, y)(x, 0, t) = 0; u(x, 1, t) = w(x, 1, t); u(x, y, 0) = w(x, y, 0)`

test.each([
  [
    'a nonlinear plate with a Robin edge',
    PLATE,
    '(1 + t^2)*cos(x + y^2)',
    { method: 'l1-implicit', scheme: 'l2-1sigma' },
  ],
  ['a memory in the flux', `${MODE}; diff(u, t) = fracint(diff(u, x, 2), t, 1/2)/pi^2`, 'ml(3/2, -t^(3/2))*sin(pi*x)'],
  [
    'a nonlinear flux condition, and the time first',
    `find c(t, x); x in [0, 1]; t in [0, 1]; caputo(c, t, 1/2) = diff(c, x, 2); c(0, x) = exp(x)
     c(t, 0) = ml(1/2, sqrt(t)); diff(c^2, x)(t, 1) = 2*e^2*ml(1/2, sqrt(t))^2`,
    'ml(1/2, sqrt(t))*exp(x)',
  ],
  [
    'a system with a constraint',
    `find u(x, t), w(x, t); x in [0, 1]; t in [0, 1]; ${FIXED_ENDS}; w(0, t) = 0; w(1, t) = 0; u(x, 0) = sin(pi*x)
     -diff(w, x, 2) = pi^2*u; diff(u, t) = diff(u, x, 2)/pi^2 - w`,
    'exp(-2*t)*sin(pi*x)',
  ],
  [
    'a dispersive wave',
    'find u(x, t); x in [0, 2*pi] periodic; t in [0, 1]; diff(u, t) + diff(u, x, 3) = 0; u(x, 0) = cos(x)',
    'cos(x + t)',
  ],
  [
    'an outflow with no condition',
    `${ROD}; u(0, t) = t^2; u(x, 0) = 0; diff(u, t) + diff(u, x) = (2*t + t^2)*exp(x)`,
    't^2*exp(x)',
  ],
])('order 2 in space and time: %s', async (_, text, exact, options = { method: 'gear' }) => {
  near(await orderOf(text, exact, [12, 16, 24, 32], (n) => ({ ...options, n, steps: n })), 2)
})

test('the Fokker-Planck form is subdiffusion', async () => {
  const solution = await solve(`${MODE}; diff(u, t) = diff(rl(u, t, 1/2), x, 2)/pi^2`, {
    method: 'gear',
    n: 64,
    steps: 64,
  })
  expect(errorOf(solution, 'ml(1/2, -sqrt(t))*sin(pi*x)')).toBeLessThan(1 / 64 ** 2)
})

test('a front moves into a dry medium, and its mass is kept', async () => {
  const text = `find u(x, t); x in [0, 1] periodic; t in [0, 1/4]
    caputo(u, t, 1/2) = diff(u^2*diff(u, x), x); u(x, 0) = max(0, 1 - 25*(x - 1/2)^2)`
  const solution = await solve(text, { method: 'l1-implicit', n: 128, steps: 16 })
  const mass = (t) => Array.from({ length: 128 }, (_, k) => solution.at({ x: k / 128, t }).u).reduce((a, b) => a + b)
  expect(mass(0.25)).toBeCloseTo(mass(0), 8)
  expect(solution.at({ x: 0.25, t: 0.25 }).u).toBeGreaterThan(0.1)
})

test.each([
  ['fixed edges', 'u(0, y, t) = 0; u(1, y, t) = 0; x in [0, 1]'],
  ['insulated edges', 'diff(u, x)(0, y, t) = 0; diff(u, x)(1, y, t) = 0; x in [0, 1]'],
])('the iterations hardly grow with the grid: %s', async (_, edges) => {
  const text = `find u(x, y, t); y in [0, 1] periodic; t in [0, 1]; ${edges}; u(x, y, 0) = sin(pi*x)^2*exp(sin(2*pi*y))
    caputo(u, t, 1/2) = diff(exp(3*x)*diff(u, x), x) + diff(u, y, 2)/10`
  const iterations = async (n) => (await solve(text, { method: 'l1-implicit', n, steps: 1 })).stats.linearIterations
  expect(await iterations(151)).toBeLessThan(2 * (await iterations(16)))
})

describe('faults', () => {
  test.each([
    ['u(1, t) = 0; diff(u, t) + diff(u, x) = 0', /needs a condition at x = 0/],
    ['u(0, t) = 0; diff(u, x)(0, t) = 0; diff(u, t) = diff(u, x, 2)', /needs a condition at x = 1/],
  ])('a condition on the wrong edge gets a warning: %s', async (rest, warning) => {
    const { warnings } = await solve(`${ROD}; u(x, 0) = sin(pi*x)^2; ${rest}`, {
      method: 'l1-implicit',
      n: 8,
      steps: 8,
    })
    expect(warnings).toContainEqual(expect.stringMatching(warning))
  })

  test('l1-explicit names the least steps', async () => {
    // The limit on λ h^q at q = 1/2 is 1.716, and λ = 4/dx^2.
    const least = /take at least (\d+) steps/.exec(
      await solve(`${MODE}; caputo(u, t, 1/2) = diff(u, x, 2)`, { method: 'l1-explicit', n: 10 }).catch(String),
    )[1]
    expect(least / (400 / 1.716) ** 2).toBeCloseTo(1, 2)
  })

  test.each([
    ['l1-explicit', 'diff(u, t) + 10*diff(u, x) = diff(u, x, 2)/1000', /convection may make/],
    ['l1-implicit', 'caputo(u, t, 1/2) = diff(u, x, 2) + 30*u', /reaction grows faster/],
    ['gear', 'caputo(u, t, 1/2) = diff(u, x, 2) + log(t)*sin(pi*x)', /singular at the start/],
  ])('%s warns of %s', async (method, equation, warning) => {
    const { warnings } = await solve(`${MODE}; ${equation}`, { method, n: 8, steps: 50 })
    expect(warnings).toContainEqual(expect.stringMatching(warning))
  })

  test.each([
    [`${MODE}; caputo(u, t, 1/2) = diff(u, x, 2) + 100*u^3`, /finds no next level/],
    [`${MODE}; caputo(u, t, 1/2) = diff(u, x, 2) + 1/(x - 1/2)`, /have no value/],
    [`${MODE}; caputo(u, t, 1/2 + x/4) = diff(u, x, 2)`, /varies with more than t/],
    ['D^(1/2) y = -y; y(0) = 1; t in [0, 1]', /n counts intervals in space/],
  ])('%s is refused', async (text, message) => {
    await expect(solve(text, { method: 'l1-implicit', n: 8, steps: 32 })).rejects.toThrow(message)
  })
})
