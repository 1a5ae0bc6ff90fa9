import { expect, test } from 'vitest'
import { solve } from '../../../src/index.js'
import { errorOnGrid, measured, textOf } from './errors.js'

const method = 'legendre-least-squares'

test("the errors of the paper's Example 5.1 fall geometrically, as published", async () => {
  const errors = await measured(
    textOf('legendre-least-squares-heat-1d'),
    [3, 5, 7, 9].map((n) => ({ method, n })),
    (solution) => errorOnGrid(solution, ({ x, t }) => Math.exp(-t) * Math.sin(x)),
  )
  for (const [k, published] of [9.892e-3, 4.319e-4, 9.758e-6, 1.577e-7].entries())
    expect(errors[k] / published).toBeCloseTo(1, 2)
})

test('three dimensions, with unequal conductivities and data on every face, take few iterations', async () => {
  const solution = await solve(
    `find u(x, y, z, t); x in [0, 1]; y in [1, 2]; z in [-1, 0]; t in [0, 1]; w(x, y, z, t) = exp(x + y + z + t - 3)
     diff(u, t) = diff(u, x, 2) + 2*diff(u, y, 2) + diff(u, z, 2)/2 - 5/2*w(x, y, z, t); u(x, y, z, 0) = w(x, y, z, 0)
     u(0, y, z, t) = w(0, y, z, t); u(1, y, z, t) = w(1, y, z, t); u(x, 1, z, t) = w(x, 1, z, t)
     u(x, 2, z, t) = w(x, 2, z, t); u(x, y, -1, t) = w(x, y, -1, t); u(x, y, 0, t) = w(x, y, 0, t)`,
    { method, n: 7 },
  )
  expect(errorOnGrid(solution, ({ x, y, z, t }) => Math.exp(x + y + z + t - 3), 4)).toBeLessThan(1e-11)
  expect(solution.stats.iterations).toBeLessThan(50)
})

const box = 'find u(x, t); x in [0, 1]; t in [0, 1]; u(x, 0) = exp(x)'

test.each([
  [
    'a wave, with time first and a later start',
    `find w(t, s); s in [0, pi]; t in [1, 2]; diff(w, t, 2) = diff(w, s, 2)
     w(1, s) = sin(s + 1); diff(w, t)(1, s) = cos(s + 1); w(t, 0) = sin(t); w(t, pi) = -sin(t)`,
    ({ s, t }) => Math.sin(s + t),
  ],
  [
    'a Caputo derivative and a variable coefficient',
    `${box}; u(0, t) = 1 + t^2; u(1, t) = e*(1 + t^2)
     D^(1/2) u = (1 + x*t)*diff(u, x, 2) + exp(x)*(2*t^1.5/gamma(2.5) - (1 + x*t)*(1 + t^2))`,
    ({ x, t }) => Math.exp(x) * (1 + t * t),
  ],
  [
    'an integral term, which needs the dense matrix',
    `${box}; u(0, t) = exp(t); u(1, t) = exp(1 + t)
     diff(u, t) = diff(u, x, 2) + integral(u(s, t), s, 0, 1) - exp(t)*(e - 1)`,
    ({ x, t }) => Math.exp(x + t),
  ],
])('%s', async (_, text, exact) => {
  const solution = await solve(text, { method })
  expect(errorOnGrid(solution, exact)).toBeLessThan(1e-10)
  expect(solution.warnings).toEqual([])
})

test('a large least residual is told', async () => {
  const { warnings } = await solve(textOf('legendre-least-squares-heat-2d'), { method, n: 2 })
  expect(warnings).toEqual([expect.stringContaining('The least residual is not small')])
})
