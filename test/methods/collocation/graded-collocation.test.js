import { expect, test } from 'vitest'
import { solve } from '../../../src/index.js'
import { cases, largestError } from '../../support/cases.js'
import { convergence, gridError } from '../../support/collocation.js'

const method = 'graded-collocation'

async function errorOf(name, options) {
  const [{ text, points }] = cases(`${method}-${name}`)
  return largestError(await solve(text, { method, ...options }), points)
}

test.each([
  ['dirichlet', [0], 1],
  ['dirichlet', [0.5], 1.5],
  ['dirichlet', [0, 1], 2],
  ['dirichlet', [0, 0.5, 1], 3.5],
  ['neumann', [0.5], 1.7],
  ['neumann', [0, 2 / 3], 2.7],
])('the %s problem at the points %j has order %s', async (name, collocation, expected) => {
  const { order } = await convergence([24, 36, 54, 81], (n) => errorOf(name, { n, collocation }))
  expect(Math.abs(order - expected)).toBeLessThan(0.25)
})

test('an even mesh loses the order', async () => {
  const { order } = await convergence([16, 32, 64], (n) =>
    errorOf('dirichlet', { n, collocation: [0, 0.5, 1], grading: 1 }),
  )
  expect(order).toBeLessThan(1.5)
})

test.each(['direct', 'subtraction'])(
  '%s takes a Robin end, a leading coefficient and any interval',
  async (variant) => {
    const text = `x in [1, 2]; u(1) = 0; u(2) + 2*u'(2) = 5
    (1 + x)*rl(u, x, 3/2) + u' - x*u = 2*(1 + x)*sqrt(x - 1)/gamma(3/2) + 2*(x - 1) - x*(x - 1)^2`
    expect(await gridError(text, { method, variant, n: 32 }, (x) => (x - 1) ** 2)).toBeLessThan(1e-5)
  },
)

test('an end condition that the singular solution meets is reported', async () => {
  const text = "x in [0, 1]; rl(u, x, 3/2) = 1; u(0) = 0; u(1) = 2*u'(1)"
  await expect(solve(text, { method, n: 8 })).rejects.toThrow(/singular/)
})

test('the points must suit the degree', async () => {
  await expect(errorOf('dirichlet', { degree: 2, collocation: [0, 1] })).rejects.toThrow(/3 rising points/)
  await expect(errorOf('dirichlet', { collocation: [1, 0] })).rejects.toThrow(/2 rising points/)
})

test('a drift that makes the subtracted part grow is solved directly, unless the user insists', async () => {
  const source = '10*x + x^2 - 2*sqrt(x)/gamma(3/2)'
  const text = `x in [0, 1]; -rl(u, x, 3/2) + 5*u' + u = ${source}; u(0) = 0; u(1) + u'(1) = 3`
  expect((await solve(text, { method, n: 32 })).at({ x: 1 }).u).toBeCloseTo(1, 4)
  const { warnings } = await solve(text, { method, n: 32, variant: 'subtraction' })
  expect(warnings[0]).toMatch(/use the variant direct/)
})

test('a point without a value is named in the variable as it was given', async () => {
  const text = 'x in [10, 12]; rl(u, x, 3/2) = sqrt(11 - x); u(10) = 0; u(12) = 0'
  await expect(solve(text, { method, n: 8 })).rejects.toThrow(/no finite value at x = 1[01]\./)
})
