import { expect, test } from 'vitest'
import { toKernel } from '../../src/compile/javascript/kernel.js'
import { activationFor } from '../../src/engines/network/activation.js'
import { lossOf } from '../../src/engines/network/loss.js'
import { initialParameters } from '../../src/engines/network/network.js'
import { readExpression } from '../../src/expr/reading/read.js'
import { methods, solve } from '../../src/index.js'
import { timeFormula } from '../../src/methods/pmnn.js'
import { axesOf } from '../../src/problem/points.js'
import { readProblem } from '../../src/problem/read.js'
import { cases, largestError } from '../support/cases.js'
import { fittedOrder } from '../support/order.js'

const [ode] = cases('pmnn-ode')

test.each(['l1', 'l2-1sigma'])('the gradient of the %s loss matches differences, on both back ends', (scheme) => {
  const rate = '(1 + x)*diff(u, x, 2) + diff(diff(u, x), y) + u*diff(u, y, 2) - sin(u)'
  const problem = readProblem(`find u(x, y, t); x in [0, 2]; y in [-1, 0]; t in [1, 2]; caputo(u, t, 0.3) = ${rate}
    u(x, y, 1) = x*y; u(0, y, t) = 0; u(2, y, t)^2 + diff(u, x)(2, y, t) = t; u(x, -1, t) = u(x, 0, t); u(x, 0, t) = 0`)
  const network = { axes: axesOf(problem), sizes: [3, 4, 4, 1], backend: 'js' }
  const training = {
    problem,
    rate: readExpression(rate, problem.scope),
    formula: timeFormula(scheme, 0.3, 3, 1),
    intervals: [2, 3, 3],
  }
  const { objective } = lossOf(network, training)
  const parameters = initialParameters(network, 7).map((weight) => weight + 0.1)
  const [gradient, unused] = [parameters.slice(), parameters.slice()]
  objective(parameters, gradient)
  lossOf({ ...network, backend: 'wasm' }, training).objective(parameters, unused)
  expect(unused).toEqual(gradient)
  for (const [k, value] of parameters.entries()) {
    const [above, below] = [1e-6, -1e-6].map((h) => objective(parameters.with(k, value + h), unused))
    expect(gradient[k]).toBeCloseTo((above - below) / 2e-6, 6)
  }
})

test('the rational tanh is good to a few roundings, everywhere', () => {
  const [tanh, result] = [toKernel(activationFor([[0]]).value), new Float64Array(1)]
  const errors = [1e-200, 1e300, -1e300, ...Array.from({ length: 4000 }, (_, k) => (k - 1999.5) / 80)].map((z) => {
    tanh(Float64Array.of(z), result)
    return Math.abs(result[0] / Math.tanh(z) - 1)
  })
  expect(Math.max(...errors)).toBeLessThan(4 * Number.EPSILON)
})

test.each([
  ['l1', 1],
  ['l2-1sigma', 2],
])('%s is exact for degree %d', (scheme, degree) => {
  const { history, gains, sigma } = timeFormula(scheme, 0.5, 4, 4)
  for (const [row, gain] of gains.entries()) {
    const sum = [0, 1, 2, 3, 4].reduce((total, t) => total + history.data[5 * row + t] * t ** degree, 0)
    const derivative = (degree === 1 ? 2 : 8 / 3) * ((row + sigma) ** (degree - 0.5) / Math.sqrt(Math.PI))
    expect(sum / gain).toBeCloseTo(derivative, 12)
  }
})

test("with L1 the network has the scheme's own error and order", async () => {
  const sizes = [10, 20, 40]
  const errors = []
  for (const steps of sizes)
    errors.push(largestError(await solve(ode.text, { method: 'pmnn', steps, iterations: 150 }), ode.points))
  expect(errors[2]).toBeLessThan(ode.tolerance)
  expect(Math.abs(fittedOrder(sizes, errors) - 1.5)).toBeLessThan(0.25)
})

test('it solves a diffusion equation', async () => {
  const [{ text, options, points, tolerance }] = cases('pmnn-diffusion-1d')
  expect(largestError(await solve(text, { method: 'pmnn', ...options, iterations: 200 }), points)).toBeLessThan(
    tolerance,
  )
})

test('a rate that has no value on the first network is trained from a constant', async () => {
  const text = 't in [0, 1]; D^(1/2) y = sqrt(t)/gamma(3/2) + log(y/(4 + t)); y(0) = 4'
  const solution = await solve(text, { method: 'pmnn', steps: 10, iterations: 60 })
  expect(solution.at({ t: 0.75 }).y).toBeCloseTo(4.75, 2)
})

test('a seed repeats its result, and a short training says that it is poor', async () => {
  const train = (seed) => solve(ode.text, { method: 'pmnn', seed, iterations: 3 })
  const [first, again, other] = [await train(5), await train(5), await train(6)]
  expect(again.at({ t: 1 })).toEqual(first.at({ t: 1 }))
  expect(other.at({ t: 1 })).not.toEqual(first.at({ t: 1 }))
  expect(first.warnings).toEqual([expect.stringMatching(/fits the scheme poorly/)])
})

test('it refuses what is outside its class', () => {
  const reasonFor = (text) => methods(`t in [0, 1]; ${text}`).find(({ name }) => name === 'pmnn').reason
  expect(reasonFor("y' = -y; y(0) = 1")).toMatch(/no Caputo derivative/)
  expect(reasonFor('D^(1/2) y = fracint(y, t, 1/2); y(0) = 1')).toMatch(/several operators in t/)
  const inSpace = (rate) =>
    reasonFor(`find u(x, t); x in [0, 1]; D^(1/2) u = ${rate}; u(x, 0) = x; u(0, t) = 0; u(1, t) = 1`)
  expect(inSpace('caputo(u, x, 3/2)')).toMatch(/only whole derivatives in space/)
  expect(inSpace('diff(piecewise(x < 1/2, 1, 10)*diff(u, x), x)')).toMatch(/may jump/)
})
