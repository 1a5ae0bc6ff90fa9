import { describe, expect, test } from 'vitest'
import { expr, solve } from '../../../src/index.js'
import { cases, largestError } from '../../support/cases.js'

/** The Caputo derivative of t^p. */
const ofPower = (p, order) => `gamma(${p} + 1)/gamma(${p} + 1 - (${order}))*t^(${p} - (${order}))`

/** Holds y to a formula all over [from, to], within tol of its size and within the estimate. */
async function expectSolution(text, formula, [from, to], tol = 1e-10) {
  const solution = await solve(`${text}; t in [${from}, ${to}]`, { tol })
  const exact = expr(formula).compile(['t'])
  const isUnbounded = !Number.isFinite(exact(from))
  const parts = [
    ...Array.from({ length: 40 }, (_, k) => (k + 1) / 40),
    1e-3,
    ...(isUnbounded ? [] : [1e-7, 1e-13, 1e-24, 0]),
  ]
  const times = parts.map((part) => from + (to - from) * part)
  const error = Math.max(...times.map((t) => Math.abs(solution.at({ t }).y - exact(t))))
  expect(error).toBeLessThanOrEqual(tol * Math.max(...times.map((t) => Math.abs(exact(t)))))
  expect(error).toBeLessThanOrEqual(3 * solution.error.y)
  expect(solution.warnings).toEqual(isUnbounded ? [expect.stringContaining('y is unbounded')] : [])
  return solution
}

const references = ['auto', 'gear', 'l1', 'spectral', 'power-series-r', 'power-series-p', 'pmnn-ode']
  .flatMap((prefix) => cases(prefix))
  .filter(({ name }) => name !== 'auto-subdiffusion')

test.each(references)('$name holds, within the estimate', async ({ text, points, referenceError }) => {
  const solution = await solve(text)
  const error = largestError(solution, points)
  expect(error).toBeLessThan(1e-10)
  expect(error).toBeLessThanOrEqual(Math.max(...Object.values(solution.error)) + 3 * referenceError)
})

describe('closed forms', () => {
  const varying = '0.5 + 0.4*sin(3*t)'
  const crossing = '1 + 0.4*sin(2*t)'
  test.each([
    ['a very low order', 'D^0.02 y = -y; y(0) = 1', 'ml(0.02, -t^0.02)', [0, 10]],
    ['an order just below 1', 'D^0.999 y = -y; y(0) = 1', 'ml(0.999, -t^0.999)', [0, 10]],
    ['an order above 2', "D^2.5 y = -y; y(0) = 1; y'(0) = 0; y''(0) = 0", 'ml(2.5, -t^2.5)', [0, 20]],
    ['a whole order over 160 periods', "y'' = -y; y(0) = 0; y'(0) = 1", 'sin(t)', [0, 1000]],
    ['extreme stiffness at a tiny size', 'D^0.5 y = -1e12*y; y(0) = 1e-200', '1e-200*ml(0.5, -1e12*t^0.5)', [0, 1e12]],
    ['a late start', 'D^0.5 y = -y; y(1e6) = 1', 'ml(0.5, -(t - 1e6)^0.5)', [1e6, 1e6 + 1]],
    ['singular forcing', 'D^0.7 y = (t + 3)^(-0.6); y(-3) = 1', '1 + gamma(0.4)/gamma(1.1)*(t + 3)^0.1', [-3, 1]],
    ['an implicit equation', 'exp(D^0.5 y) = 1e5; y(0) = 0', 'log(1e5)*t^0.5/gamma(1.5)', [0, 3]],
    ['an algebraic equation', 'find y(t), z(t); D^0.5 z = y; y^3 + z^3 = 0; z(0) = 1', '-ml(0.5, -t^0.5)', [0, 3]],
    ['several terms', "y'' + D^1.5 y + y = 1 + t; y(0) = 1; y'(0) = 1", '1 + t', [0, 3]],
    ['a singular coefficient', "y'' + 2/t*y' + y^5 = 0; y(0) = 1; y'(0) = 0", '(1 + t^2/3)^(-1/2)', [0, 10]],
    ['a strong pole', 'rl(y, t, 0.1) = -y; fracint(y, t, 0.9)(0) = 1', 't^(-0.9)*ml(0.1, 0.1, -t^0.1)', [0, 5]],
    ['mixed rl conditions', 'rl(y, t, 1.5) = -y; y(0) = 0; rl(y, t, 0.5)(0) = 1', 't^0.5*ml(1.5, 1.5, -t^1.5)', [0, 5]],
    ['rl on the right side', "y' = -rl(y, t, 0.4); y(0) = 1", 'ml(0.6, -t^0.6)', [0, 3]],
    ['a jump', 'D^0.3 y = piecewise(t < 1, 1, 0); y(0) = 0', '(t^0.3 - max(t - 1, 0)^0.3)/gamma(1.3)', [0, 4]],
    [
      'a switch by the solution',
      'D^0.5 y = piecewise(y < 1, 1, 2); y(0) = 0',
      '(t^0.5 + max(t - pi/4, 0)^0.5)/gamma(1.5)',
      [0, 3],
    ],
    ['a narrow pulse', "y' = exp(-1e8*(t - 5.3)^2); y(0) = 0", 'sqrt(pi)/2e4*(1 + erf(1e4*(t - 5.3)))', [0, 30]],
    [
      'a pulse at the zero of a curve',
      "y' = -2e4*t*y*exp(-1e8*(t^2 - 2)^2); y(0) = 1",
      'exp(-sqrt(pi)/2*(1 + erf(1e4*(t^2 - 2))))',
      [0, 30],
    ],
    ['a pulse just after the start', "y' = 1e12*t*exp(-1e6*t); y(0) = 0", '1 - (1 + 1e6*t)*exp(-1e6*t)', [0, 30]],
    [
      'pulses whose flanks underflow',
      "y' = 1e5*cos(t)/cosh(1e5*(sin(t) - 0.3))^2; y(0) = 0",
      '1 + tanh(1e5*(sin(t) - 0.3))',
      [0, 4],
    ],
    [
      'two delays',
      'D^0.2 y = -y(t - 1) + y(t - 1.7)/2; y(t) = 1 for t < 0; y(0) = 1',
      '1 + (max(t - 1, 0)^0.4/2 - max(t - 1.7, 0)^0.4/4)/gamma(1.4) - t^0.2/2/gamma(1.2)',
      [0, 2],
    ],
    [
      'a neutral delay',
      "y' = y'(t - 1)/2 + 1; y(t) = 0 for t < 0; y(0) = 0",
      't + max(t - 1, 0)/2 + max(t - 2, 0)/4',
      [0, 3],
    ],
    ['a proportional delay', `D^0.5 y = y(t/2) - (t/2)^0.7 + ${ofPower(0.7, 0.5)}; y(0) = 0`, 't^0.7', [0, 3]],
    ['a spread delay', "y' = 3/2 - t + integral(y(s), s, t - 1, t); y(t) = t for t < 0; y(0) = 0", 't', [0, 3]],
    ['an Abel kernel, turned round', 'y = 1 - integral(y(t - s)/sqrt(s), s, 0, t)', 'ml(0.5, -sqrt(pi*t))', [0, 3]],
    ['an exponential kernel', 'y = 1 - integral(exp(-3*(t - s))*y(s), s, 0, t)', '3/4 + exp(-4*t)/4', [0, 3000]],
    ['an oscillating kernel', 'y = t + integral(sin(t - s)*y(s), s, 0, t)', 't + t^3/6', [0, 30]],
    ['a kernel that loses digits', 'y = 2*t - integral(y(s)/sqrt(t^2 - s^2), s, 0, t)', 't', [0, 3]],
    [
      'a logarithmic kernel',
      'y = 1 + piecewise(t > 0, t*log(t) - t, 0) - integral(y(s)*log(t - s), s, 0, t)',
      '1',
      [0, 3],
    ],
    [
      'a nearly divergent kernel',
      'y = exp(-t) - integral(exp(s - t)*(t - s)^(-0.9)*y(s), s, 0, t)',
      'exp(-t)*ml(0.1, -gamma(0.1)*t^0.1)',
      [0, 3],
    ],
    ['an integrand that does not split', "y' = 1 + t*integral(cos(t*y(s)), s, 0, t) - sin(t^2); y(0) = 0", 't', [0, 2]],
    ['an equation of the first kind', 'integral(cos(t - s)*y(s), s, 0, t) = t', '1 + t^2/2', [0, 3]],
    ['a variable order', `caputo(y, t, ${varying}) = ${ofPower(0.6, varying)} - y + t^0.6; y(0) = 0`, 't^0.6', [0, 3]],
    [
      'an order that crosses 1',
      `caputo(y, t, ${crossing}) = ${ofPower(2.5, crossing)}; y(0) = 0; y'(0) = 0`,
      't^2.5',
      [0, 3],
    ],
    [
      'orders spread across 1',
      "integral(gamma(3 - q)*caputo(y, t, q), q, 0, 2) = 2*(t^2 - 1)/log(t); y(0) = 0; y'(0) = 0",
      't^2',
      [0, 0.9],
    ],
    [
      'a scale and a weight',
      "caputo(y, t, 1.5, weight = exp(t), scale = log(t)) = -y; y(1) = 1; y'(1) = -1",
      'exp(1 - t)*ml(1.5, -log(t)^1.5)',
      [1, 5],
    ],
    [
      'a scale beside a plain derivative',
      "y' + caputo(y, t, 0.5, scale = log(t)) = 1/t + log(t)^0.5/gamma(1.5); y(1) = 0",
      'log(t)',
      [1, 3],
    ],
    [
      'two scales',
      'D^0.5 x = -x; caputo(y, t, 0.5, scale = log(t)) = -y; x(1) = 1; y(1) = 1',
      'ml(0.5, -log(t)^0.5)',
      [1, 3],
    ],
    [
      'a weight that overflows',
      'caputo(y, t, 0.5, weight = exp(2*t)) = -y; y(0) = 1',
      'exp(-2*t)*ml(0.5, -t^0.5)',
      [0, 1000],
    ],
    ['an operator on an expression', 'caputo(y^2, t, 0.5) = -y^2; y(0) = -1', '-sqrt(ml(0.5, -t^0.5))', [0, 3]],
    ['an operator on a known function', 'D^0.5 y + y = caputo(sin(t), t, 0.5) + sin(t); y(0) = 0', 'sin(t)', [0, 3]],
    [
      'operators in sequence',
      'D^0.6 (D^0.7 y) = 0; y(0) = 1; caputo(y, t, 0.7)(0) = 1',
      '1 + t^0.7/gamma(1.7)',
      [0, 3],
    ],
    ['a conservation form', "diff((1 + t)*y', t) = 0; y(0) = 0; y'(0) = 1", 'log(1 + t)', [0, 3]],
    [
      'a later terminal',
      "y' + piecewise(t < 1, 0, caputo(y, t, 0.5, from = 1)) = 1 + max(t - 1, 0)^0.5/gamma(1.5); y(0) = 1",
      '1 + t',
      [0, 3],
    ],
  ])('%s', (_, text, formula, interval) => expectSolution(text, formula, interval))

  test('a stiff banded system of mixed orders', async () => {
    const y = (k) => (k < 0 || k > 11 ? 't^1.3' : `y${k || ''}`)
    const lines = Array.from({ length: 12 }, (_, k) => {
      const order = [0.3, 0.7, 1][k % 3]
      return `D^${order} ${y(k)} = 1e4*(${y(k - 1)} - 2*${y(k)} + ${y(k + 1)}) + t^3.9 - ${y(k)}^3 + ${ofPower(1.3, order)}; ${y(k)}(0) = 0`
    })
    await expectSolution(lines.join('; '), 't^1.3', [0, 2])
  })
})

test('every tol is met, and a looser one takes fewer steps', async () => {
  const steps = []
  for (const tol of [1e-3, 1e-6, 1e-10, 1e-13])
    steps.push((await expectSolution('D^0.5 y = -y; y(0) = 1', 'ml(0.5, -t^0.5)', [0, 10], tol)).stats.steps)
  expect(steps).toEqual(steps.toSorted((a, b) => a - b))
  expect(steps[0]).toBeLessThan(steps[3] / 2)
})

test('a forcing that doubles round to 0 near the start keeps its digits', async () => {
  // The integral of (1 - cos t)/t² over [0, 1] is Si(1) + cos(1) - 1.
  const solution = await solve("y' = y*(1 - cos(t))/t^2; y(0) = 1; t in [0, 1]")
  const exact = Math.exp(0.946083070367183 + Math.cos(1) - 1)
  expect(Math.abs(solution.at({ t: 1 }).y - exact)).toBeLessThanOrEqual(solution.error.y)
  expect(solution.warnings).toEqual([])
})

test('a pulse at an extremum is found', async () => {
  // Over a period, exp(k (cos t - 1)) has the integral 2 pi exp(-k) I_0(k) = sqrt(2 pi/k) (1 + 1/(8k) + ...).
  const solution = await solve("y' = exp(1e7*(cos(t - 1) - 1)); y(0) = 1; t in [0, 6]")
  expect(solution.at({ t: 6 }).y).toBeCloseTo(1 + Math.sqrt((2 * Math.PI) / 1e7) * (1 + 1 / 8e7), 10)
})

test('a guess picks the branch of an algebraic unknown', async () => {
  const text = "find y(t), z(t); y' = z; z^2 = y^2; y(0) = 1; t in [0, 1]"
  expect((await solve(text, { guess: { z: '-1' } })).at({ t: 1 }).y).toBeCloseTo(1 / Math.E, 10)
  expect((await solve(text, { guess: { z: '1' } })).at({ t: 1 }).y).toBeCloseTo(Math.E, 10)
})

test('the estimate covers a pole that no double resolves', async () => {
  const solution = await solve('rl(y, t, 0.02) = -y; fracint(y, t, 0.98)(0) = 1; t in [0, 5]', { tol: 1e-6 })
  const exact = expr('t^(-0.98)*ml(0.02, 0.02, -t^0.02)').compile(['t'])
  for (const t of [0.001, 1, 5]) expect(Math.abs(solution.at({ t }).y - exact(t))).toBeLessThan(solution.error.y)
})

test('a difference that is only rounding neither stalls the steps nor warns', async () => {
  const solution = await solve(
    'D^0.5 a = -a; D^0.5 b = sin(b)^2 + cos(b)^2 - 1 - b; D^0.5 c = a - b; a(0) = 1; b(0) = 1; c(0) = 0; t in [0, 20]',
  )
  expect(Math.abs(solution.at({ t: 20 }).c)).toBeLessThanOrEqual(solution.error.c)
  expect(solution.stats.steps).toBeLessThan(200)
  expect(solution.warnings).toEqual([])
})

describe('bad mathematics', () => {
  test.each([
    ["y' = 1 + y^2; y(0) = 0", 'diverged', 'y blows up at t = 1.5708;'],
    ["y' = exp(y); y(0) = 0", 'diverged', 'y blows up at t = 1;'],
    ['D^(1/2) y = y^2; y(0) = 1', 'diverged', 'y blows up at t = 0.176'],
    ["y' = 1000*y; y(0) = 1", 'diverged', 'y outgrows the range of doubles at t = 0.70'],
    ["y' = -1/y; y(0) = 1", 'diverged', 'cannot be continued past t = 0.5,'],
    ['D^(1/2) y = -sign(y); y(0) = 1', 'diverged', 'cannot be continued past t = 0.7853'],
    ["y' = -1; z' = sqrt(y); y(0) = 1; z(0) = 0", 'diverged', 'sqrt(y(t)) has no finite real value at t = 1;'],
    ['D^(1/2) y = log(2 - t); y(0) = 1', 'diverged', 'log(2 - t) has no finite real value at t = 2;'],
    ['cf(y, t, 1/2) = -y; y(0) = 1', 'problem', /no continuous solution: cf is 0 .* from 1 to 0.666667/],
    ['abc(y, t, 0.1) = 1 - y^2; y(0) = 0', 'problem', 'no continuous solution: abc is 0'],
    ['rl(y, t, 1/2) = -y; y(0) = 1', 'problem', 'give the initial value of a fracint'],
    ['(D^(1/2) y)^2 = -1; y(0) = 1', 'diverged', 'no solution starts at t = 0'],
    ['rl(y, t, 0.6) = -y; fracint(y, t, 0.3)(0) = 1', 'problem', 'such as fracint(y, t, 0.4)(0)'],
    ["D^0.6 (D^0.7 y) = 0; y(0) = 1; y'(0) = 1", 'problem', "y'(0) is no free initial value"],
    ['D^(1/2) y = -y(t - 1); y(0) = 1', 'problem', 'give a history'],
    ['y = 1 + integral(y(s)/(t - s), s, 0, t)', 'problem', 'diverges at its upper limit'],
  ])('%s', async (text, code, message) => {
    const error = await solve(`${text}; t in [0, 3]`).catch((thrown) => thrown)
    expect(error.code).toBe(code)
    expect(error.message).toMatch(message)
  })

  test('a chaotic run says when its digits are gone', async () => {
    const lorenz = "x' = 10*(y - x); y' = x*(28 - z) - y; z' = x*y - 8/3*z; x(0) = 1; y(0) = 1; z(0) = 1; t in [0, 55]"
    const { warnings, error } = await solve(lorenz)
    expect(warnings).toEqual([expect.stringMatching(/No digit can be trusted from about t = [3-6]\d/)])
    expect(error.x).toBeGreaterThan(1)
  })

  test.each([
    ["y' = sqrt(y); y(0) = 0", false],
    ['D^0.8 y = abs(y - 1)^(1/3); y(0) = 1', false],
    ["y'' = sqrt(abs(y)); y(0) = 0; y'(0) = 0", false],
    ["y' = t + sqrt(y); y(0) = 0", true],
    ["y' = -sign(y)*sqrt(abs(y)); y(0) = 0", true],
    ["y'' = sqrt(y); y(0) = 0; y'(0) = 1", true],
  ])('%s has a unique solution: %s', async (text, isUnique) => {
    const { warnings } = await solve(`${text}; t in [0, 3]`)
    expect(warnings).toEqual(isUnique ? [] : [expect.stringContaining('not unique')])
  })

  test('a front that is too steep for the last place of t is named', async () => {
    // Van der Pol's oscillator jumps near the multiples of (3/2 - log 2) mu = 807.
    const { warnings, error } = await solve("y'' = 1000*(1 - y^2)*y' - y; y(0) = 2; y'(0) = 0; t in [0, 1700]", {
      tol: 1e-11,
    })
    expect(warnings).toEqual([
      expect.stringMatching(/not reached near t = (807|1614)\.\d+, where the solution is so steep/),
    ])
    expect(error.y).toBeLessThan(1e-8)
  })

  test('data that have lost digits are reported', async () => {
    const { warnings } = await solve('D^0.5 y = sin(t) - y; y(1e9) = 1; t in [1e9, 1e9 + 20]')
    expect(warnings).toEqual([expect.stringContaining('tol was not reached')])
  })
})

test('a long run reports its progress, and stops when it is aborted', async () => {
  const controller = new AbortController()
  const fractions = []
  const onProgress = (fraction) => fractions.push(fraction) === 2 && controller.abort(new Error('enough'))
  const run = solve("y'' = -y; y(0) = 0; y'(0) = 1; t in [0, 1e6]", { signal: controller.signal, onProgress })
  await expect(run).rejects.toThrow('enough')
  expect(fractions[1]).toBeGreaterThan(fractions[0])
})
