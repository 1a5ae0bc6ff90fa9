import { expect, test } from 'vitest'
import { solve } from '../../../src/index.js'
import { gamma } from '../../../src/special/gamma.js'
import { cases, largestError } from '../../support/cases.js'
import { fittedOrder } from '../../support/order.js'
import { errorsOf, pointsOn } from './errors.js'

const method = 'transmission-jacobi'
const ENDS = 'u(0) = 0; u(1) = 0'

test('the error decays geometrically for an analytic source', async () => {
  // The power rule, term by term; the multiple of sqrt(x) is in the operator's null space.
  const series = (x) => Array.from({ length: 25 }, (_, k) => x ** (k + 1.5) / gamma(k + 2.5)).reduce((a, b) => a + b)
  const points = pointsOn((x) => series(x) - series(1) * Math.sqrt(x), 0, 1)
  const errors = await errorsOf(
    { method, text: `rl(u, x, 3/2) = exp(x); x in [0, 1]; ${ENDS}`, points },
    [2, 4, 6, 8, 10],
  )
  for (let k = 1; k < errors.length; k++) expect(errors[k]).toBeLessThan(errors[k - 1] / 100)
})

test('with absorption the order is algebraic, and high', async () => {
  const sizes = [8, 16, 32, 64]
  expect(fittedOrder(sizes, await errorsOf(cases(`${method}-riesz-absorption`)[0], sizes))).toBeGreaterThan(4.5)
})

test.each([
  ['rl(u, x, 1/2) = 1; u(0) = 0', (x) => Math.sqrt(x) / gamma(1.5)],
  ['rl_right(u, x, 1/2) = 1; u(1) = 0', (x) => Math.sqrt(1 - x) / gamma(1.5)],
  [`riesz(u, x, 1) = -1; ${ENDS}`, (x) => Math.sqrt(x * (1 - x))],
  [`u' - riesz(u, x, 1) = 1; ${ENDS}`, (x) => (x ** 0.75 * (1 - x) ** 0.25) / Math.SQRT2],
  [
    `(1 + x)*(rl(u, x, 1/2) + rl_right(u, x, 1/2)) = 1 + x; ${ENDS}`,
    (x) => (x * (1 - x)) ** 0.25 / gamma(1.5) / Math.SQRT2,
  ],
  [
    `x*u' + u^2 - rl(u, x, 3/2) = sqrt(x)*(1 - 3*x)/2 + x*(1 - x)^2 + gamma(5/2); ${ENDS}`,
    (x) => Math.sqrt(x) * (1 - x),
  ],
])('%s is solved exactly', async (text, exact) => {
  const solution = await solve(`${text}; x in [0, 1]`, { method, n: 5 })
  expect(largestError(solution, pointsOn(exact, 0, 1))).toBeLessThan(1e-13)
})

test('a problem in time', async () => {
  const text = `find u(x, t); x in [-1, 1]; t in [0, 1]; g(x) = (1 - x^2)^(3/4)
    diff(u, t) = riesz(u, x, 3/2) + exp(-t)*(gamma(5/2) - g(x)); u(x, 0) = g(x); u(-1, t) = 0; u(1, t) = 0`
  const solution = await solve(text, { method, n: { x: 4, t: 12 } })
  expect(solution.at({ x: 0.6, t: 0.7 }).u).toBeCloseTo(Math.exp(-0.7) * 0.64 ** 0.75, 12)
})

test.each([
  ['riesz(u, x, 3/2) = 1; u(0) = 1; u(1) = 0', /lacks u\(0\) = 0/],
  [`caputo(u, x, 3/2) = 1; ${ENDS}`, /is not rl, rl_right or riesz/],
  [`rl(u, x, 1/2) - rl_right(u, x, 1/2) = 1; ${ENDS}`, /not strongly elliptic/],
  [`rl(u, x, 1/2) - rl_right(u, x, 1/2)/5 = 1; ${ENDS}`, /grow like the power/],
  [`riesz(u, x, 1/2) + u' = 1; ${ENDS}`, /drift is of a higher order/],
  [`x*rl(u, x, 3/2) + rl_right(u, x, 3/2) = 1; ${ENDS}`, /constant ratio/],
  [`rl(u, x, 3/2) + rl_right(u, x, 5/4) = 1; ${ENDS}`, /differ in order/],
])('%s is refused', async (text, message) => {
  await expect(solve(`${text}; x in [0, 1]`, { method })).rejects.toThrow(message)
})
