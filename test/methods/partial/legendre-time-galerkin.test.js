import { expect, test } from 'vitest'
import { mittagLeffler, solve } from '../../../src/index.js'
import { fittedOrder } from '../../support/order.js'
import { errorOnGrid, measured, textOf } from './errors.js'

const method = 'legendre-time-galerkin'

/** With two intervals the one inner node has u = 1 - J^alpha u. */
const oneMode = (alpha) =>
  `find u(x, t); x in [0, 2]; t in [0, 1]; u = x*(2 - x) + fracint(diff(u, x, 2), t, ${alpha})/2; u(0, t) = 0; u(2, t) = 0`

test.each([
  [1, 2, 6 / 19],
  [2, 3, 14100 / 26311],
])('alpha = %d with %d modes gives the exact fraction', async (alpha, modes, expected) => {
  expect((await solve(oneMode(alpha), { method, n: 2, modes })).at({ x: 1, t: 1 }).u).toBeCloseTo(expected, 14)
})

test.each(
  [0.5, 1.5].flatMap((alpha) => [
    [alpha, 1, 2 * alpha + 1],
    [alpha, 0, 2 * alpha],
  ]),
)('alpha = %d at t = %d has order %d in the modes', async (alpha, t, order) => {
  const counts = [16, 24, 32, 48]
  const errors = await measured(
    oneMode(alpha),
    counts.map((modes) => ({ method, n: 2, modes })),
    (solution) => Math.abs(solution.at({ x: 1, t }).u - mittagLeffler(-(t ** alpha), { alpha })),
  )
  expect(Math.abs(fittedOrder(counts, errors) - order)).toBeLessThan(0.25)
})

/** L of a known solution is its source. One direction has moving ends and one is periodic. */
const manufactured = (operator) => `
  find u(x, y, t); x in [0, 1]; y in [0, 2*pi] periodic; t in [1, 2]; w(x, y, t) = exp(x)*sin(y + 1)*(t + (t - 1)^3)
  D^(3/2) u = ${operator('u')} - (${operator('w(x, y, t)')}) + 6*(t - 1)^1.5/gamma(2.5)*exp(x)*sin(y + 1)
  u(x, y, 1) = w(x, y, 1); diff(u, t)(x, y, 1) = w(x, y, 1); u(0, y, t) = w(0, y, t); u(1, y, t) = w(1, y, t)`
const constant = (u) => `diff(${u}, x, 2) + 2*diff(${u}, y, 2) - ${u}`
const varying = (u) => `diff((1 + x^2)*diff(${u}, x), x) + diff(${u}, y, 2) + diff(diff(${u}, x), y)/4 - x*${u}`
const error = (solution) =>
  errorOnGrid(solution, ({ x, y, t }) => Math.exp(x) * Math.sin(y + 1) * (t + (t - 1) ** 3), 5)

test.each([
  ['transforms', constant, [12, 20, 28, 36]],
  ['gmres', varying, [16, 24, 32, 56]],
])('the order in space is 2, with the solver %s on the finest grid', async (solver, operator, counts) => {
  const results = await measured(
    manufactured(operator),
    counts.map((n) => ({ method, n, modes: 8 })),
    (solution) => [error(solution), solution.stats.solver],
  )
  expect(
    Math.abs(
      fittedOrder(
        counts,
        results.map(([value]) => value),
      ) - 2,
    ),
  ).toBeLessThan(0.25)
  expect(results.at(-1)[1]).toBe(solver)
})

test('the transforms and the band give one solution', async () => {
  const options = { method, n: { x: 7, y: 9 }, modes: 6 }
  const direct = await solve(manufactured(constant), options)
  const banded = await solve(
    manufactured((u) => `(${constant(u)})*(sin(x)^2 + cos(x)^2)`),
    options,
  )
  expect(banded.stats.solver).toBe('banded')
  expect(errorOnGrid(direct, (point) => banded.at(point).u, 5)).toBeLessThan(1e-12)
})

test('an integral form with terms on both sides', async () => {
  const solution = await solve(
    `find u(x, t); x in [0, 1]; t in [0, 1]; u(0, t) = exp(t); u(1, t) = exp(1 + t)
     u - 2*fracint(diff(u, x, 2), t, 1) = exp(x) - fracint(exp(x + t), t, 1)`,
    { method },
  )
  expect(errorOnGrid(solution, ({ x, t }) => Math.exp(x + t))).toBeLessThan(1e-6)
})

test('too few modes are told', async () => {
  const { warnings } = await solve(textOf('legendre-time-galerkin-fermi-1d'), { method, modes: 5 })
  expect(warnings).toContainEqual(expect.stringContaining('raise modes'))
})

test('a cell Péclet number above 1 is told', async () => {
  const text = `find u(x, t); x in [0, 1]; t in [0, 1]; u(x, 0) = 0; u(0, t) = 0; u(1, t) = 0
    diff(u, t) + diff(u, x) = diff(u, x, 2)/100 + t`
  expect((await solve(text, { method, n: 20 })).warnings).toEqual([expect.stringContaining('Advection in x')])
  expect((await solve(text, { method, n: 60 })).warnings).toEqual([])
})
