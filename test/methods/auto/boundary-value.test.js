import { describe, expect, test } from 'vitest'
import { expr, solve } from '../../../src/index.js'
import { cases, largestError } from '../../support/cases.js'

/** Holds u to a formula all over [from, to], within 1e-9 of its size and within the estimate. */
async function expectSolution(text, formula, [from, to], { margin = 0, ...options } = {}) {
  const solution = await solve(text, options)
  const exact = expr(formula).compile(['x'])
  const near = [0, 1e-12, 1e-8, 1e-6, 1e-4, 1e-2].filter((part) => part >= margin)
  const parts = [...near, ...near.map((part) => 1 - part), ...Array.from({ length: 22 }, (_, k) => (k + 1) / 23)]
  const points = parts.map((part) => from + (to - from) * part)
  const size = Math.max(...points.map((x) => Math.abs(exact(x))))
  const error = Math.max(...points.map((x) => Math.abs(solution.at({ x }).u - exact(x))))
  expect(error).toBeLessThanOrEqual(solution.error.u + 4e-15 * size)
  expect(solution.error.u).toBeLessThanOrEqual(10 * (options.tol ?? 1e-10) * size)
  return solution
}

const SMALL_CASES = ['euler', 'hat', 'legendre-jacobi-q', 'rkhs-b', 'rkhs-interface-r', 'transmission-jacobi-t']

test.each(SMALL_CASES.flatMap((prefix) => cases(prefix)))('$name', async ({ text, points }) => {
  const solution = await solve(text)
  expect(largestError(solution, points)).toBeLessThan(Math.max(...Object.values(solution.error)) + 1e-14)
  expect(largestError(solution, points)).toBeLessThan(1e-10)
  expect(solution.warnings).toEqual([])
})

describe('on [0, 1]', () => {
  test.each([
    [
      'several points and an integral',
      "u''' = exp(x); u(0) = 1; u(1/2) = exp(1/2); integral(u(s), s, 0, 1) = e - 1",
      'exp(x)',
    ],
    ['a singular coefficient', "u'' + 2/x*u' + u^5 = 0; u'(0) = 0; u(1) = sqrt(3/4)", '1/sqrt(1 + x^2/3)'],
    ['a flux through a jump', "diff(piecewise(x < 1/3, 1, 10)*u', x) = 0; u(0) = 0; u(1) = 2/5", 'min(x, 3/10 + x/10)'],
    ['a convective layer', "1e-4*u'' - u' = -1; u(0) = 0; u(1) = 0", 'x - exp(1e4*(x - 1))'],
    ['a kink at an unknown place', "u'' = 6*abs(u)^(1/3)*sign(u); u(0) = -1/27; u(1) = 8/27", '(x - 1/3)^3'],
    ['an order above three', "D^3.5 u = u; u(0) = 1; u'(0) = 0; u''(0) = 0; u(1) = ml(3.5, 1)", 'ml(3.5, x^3.5)'],
    ['right-sided', 'caputo_right(u, x, 3/4) = -u; u(1) = 1', 'ml(3/4, -(1 - x)^(3/4))'],
    ['sequential', 'caputo(caputo(u, x, 0.9), x, 0.6) = 0; u(0) = 0; u(1) = 1', 'x^0.9'],
    [
      'a power scale',
      'caputo(u, x, 3/2, scale = sqrt(x)) = 1; u(0) = 0; u(1) = 1 + 1/gamma(5/2)',
      'sqrt(x) + x^(3/4)/gamma(5/2)',
    ],
    [
      'a scale with no inverse',
      'caputo(u, x, 3/2, scale = x + exp(x)) = 4*sqrt((x + exp(x) - 1)/pi); u(0) = 0; u(1) = e^2',
      '(x + exp(x) - 1)^2',
    ],
    ['a weight', 'caputo(u, x, 3/2, weight = exp(x)) = 4*sqrt(x/pi)*exp(-x); u(0) = 0; u(1) = 1/e', 'x^2*exp(-x)'],
    [
      'a variable order',
      'a(x) = 0.6 + 0.8*x; caputo(u, x, a(x)) = 2*x^(2 - a(x))/gamma(3 - a(x)); u(0) = 0; u(1) = 1',
      'x^2',
    ],
    ['a logarithmic kernel', 'u - integral(log(abs(x - s))*u(s), s, 0, 1) = 2 - x*log(x) - (1 - x)*log(1 - x)', '1'],
    ['a kernel with a curved kink', 'u - integral(abs(x^2 - s^2)*u(s), s, 0, 1) = 2/3 - 4*x^3/3 + x^2', '1'],
    ['a kernel with a curved jump', 'u - integral(piecewise(s^2 < x, 1, 0)*u(s), s, 0, 1)/2 = 1 - sqrt(x)/2', '1'],
    [
      'a kernel with a narrow peak',
      'u = 1 + integral(exp(-1e7*(s - 0.3)^2 - x)*u(s), s, 0, 1)',
      '1 + exp(-x)/(sqrt(1e7/pi) - exp(1/4e7 - 0.3))',
    ],
    [
      'a narrow peak in a condition',
      "u'' = 0; u(0) = 1; u(1) + integral(exp(-1e6*(s - 0.3)^2)*u(s), s, 0, 1) = 1 + sqrt(pi)/1000",
      '1',
    ],
    [
      'a known integral with a curved kink',
      "u'' = 0; u(0) = integral(abs(s^2 - 1/2), s, 0, 1); u'(1) = 0",
      'sqrt(2)/3 - 1/6',
    ],
    ['a dead core', "u'' = 24*sqrt(max(u, 0)); u'(0) = 0; u(1) = 1/4", '4*max(x - 1/2, 0)^4'],
    [
      'a variable order above three',
      "a(x) = 3.2 + x/2; caputo(u, x, a(x)) = 24*x^(4 - a(x))/gamma(5 - a(x)); u(0) = 0; u'(0) = 0; u(1) = 1; u'(1) = 4",
      'x^4',
    ],
    ['a right-sided Abel equation', 'integral(u(s)/sqrt(s - x), s, x, 1) = 1 - x', '2*sqrt(1 - x)/pi'],
  ])('%s', async (_, text, formula) => {
    const { warnings } = await expectSolution(`find u(x); x in [0, 1]; ${text}`, formula, [0, 1])
    expect(warnings).toEqual([])
  })

  test('a pulse between all collocation points is found', async () => {
    const solution = await solve("u'' = 2*x*1e3*exp(-1e6*(x^2 - 1/4)^2); u(0) = 0; u'(1) = 0; x in [0, 1]")
    expect(solution.at({ x: 0.25 }).u).toBeCloseTo(-Math.sqrt(Math.PI) / 4, 9)
  })

  test('a steep front under a fractional operator is resolved', async () => {
    const solution = await solve('D^1.5 u = tanh(1e5*(x - 1/2)); u(0) = 0; u(1) = 0; x in [0, 1]', { tol: 1e-8 })
    // The sign function gives this, and the front differs from it by about 1e-5^(3/2).
    expect(solution.at({ x: 0.5 }).u).toBeCloseTo((0.5 - Math.SQRT1_2) / (0.75 * Math.sqrt(Math.PI)), 7)
  })

  test('a known integral with a narrow peak needs no finer cells', async () => {
    const solution = await solve("u'' = 0; u(0) = 0; u'(1) = integral(1e4/(1 + 1e8*(s - 0.3)^2), s, 0, 1); x in [0, 1]")
    expect(solution.at({ x: 1 }).u).toBeCloseTo(Math.atan(3000) + Math.atan(7000), 10)
    expect(solution.stats.cells).toBe(1)
  })

  test.each([2, 5, 7])(
    'the estimate covers the error where a hidden kink at 1/sqrt(%i) stalls refinement',
    async (k) => {
      const text = `u'' = integral(sqrt((s^2 - 1/${k})^2 + 1e-30), s, 0, 1); u(0) = 0; u'(1) = 0; x in [0, 1]`
      const solution = await solve(text)
      expect(Math.abs(solution.at({ x: 1 }).u + (4 / 3 / k ** 1.5 + 1 / 3 - 1 / k) / 2)).toBeLessThan(solution.error.u)
      expect(solution.warnings).toEqual([expect.stringMatching(/tol was not reached/)])
    },
  )

  test('an unbounded solution has a stated margin', async () => {
    const text = 'rl(u, x, 1/2) = -u; u(1) = ml(1/2, 1/2, -1); x in [0, 1]'
    const formula = 'ml(1/2, 1/2, -sqrt(x))/sqrt(x)'
    const { warnings } = await expectSolution(text, formula, [0, 1], { margin: 1e-4, tol: 1e-6 })
    expect(warnings).toEqual([expect.stringMatching(/unbounded at x = 0.*1e-4/)])
  })
})

describe('on other domains', () => {
  test.each([
    ['periodic', "-u'' + u = 2*cos(x); x in [0, 2*pi] periodic", 'cos(x)', [0, 6]],
    [
      'periodic, with a mean',
      "-u'' = cos(x); integral(u(s), s, 0, 2*pi) = 0; x in [0, 2*pi] periodic",
      'cos(x)',
      [0, 6],
    ],
    ['a shift of several periods', "u'' - 2*u + u(x - 7*pi) = -4*cos(x); x in [0, 2*pi] periodic", 'cos(x)', [0, 6]],
    [
      'an integral into the history',
      "u'' + integral(u(s), s, x - 1, x) = exp(x)*(2 - 1/e); u(x) = exp(x) for x < 0; u(0) = 1; u(2) = e^2; x in [0, 2]",
      'exp(x)',
      [0, 2],
    ],
    [
      'a step far out',
      "u - u'' = piecewise(x < 2e4, 0, 1); u(0) = 1; x in [0, inf)",
      '1 - exp(2e4 - x)/2',
      [2e4, 2e4 + 30],
    ],
    ['a periodic Riesz operator', '-riesz(u, x, 3/2) + u = 9*cos(4*x); x in [0, pi] periodic', 'cos(4*x)', [0, 3]],
    [
      'Hadamard',
      'caputo(u, x, 3/2, scale = log(x)) = -u; u(1) = 1; u(e) = ml(3/2, -1); x in [1, e]',
      'ml(3/2, -log(x)^(3/2))',
      [1, 2.7],
    ],
    ['a half-line with no far condition', "u'' = u - 1; u(0) = 0; x in [0, inf)", '1 - exp(-x)', [0, 100]],
    ['a decay too slow to show near 0', "u'' = (u - 1)/1e20; u(0) = 2; x in [0, inf)", '1 + exp(-x/1e10)', [0, 1e11]],
    ['two scales', "u'' = exp(-x) + u/1e20; u(0) = 2; x in [0, inf)", 'exp(-x) + exp(-x/1e10)', [0, 1e11]],
    ['a coefficient that grows', "(1 + x)^2*u' = 1; u(inf) = 3; x in [0, inf)", '3 - 1/(1 + x)', [0, 100]],
    ['a left half-line', "u'' = u; u(2) = 1; u(-inf) = 0; x in (-inf, 2]", 'exp(x - 2)', [-50, 2]],
    ['algebraic decay', "u'' = 6*u^2; u(0) = 1; u(inf) = 0; x in [0, inf)", '1/(1 + x)^2', [0, 1e6]],
    ['a front', "u'' = u^3 - u; u(-inf) = -1; u(inf) = 1; u(0) = 0; x in (-inf, inf)", 'tanh(x/sqrt(2))', [-30, 30]],
  ])('%s', async (_, text, formula, range) => {
    expect((await expectSolution(text, formula, range)).warnings).toEqual([])
  })

  test('a solution with no limit holds up to a stated distance', async () => {
    const solution = await solve("u'' = -1/(1 + x)^2; u(0) = 0; u'(inf) = 0; x in [0, inf)", { tol: 1e-6 })
    expect(solution.warnings[0]).toMatch(/not seen to settle.*as far as x = /)
    expect(Math.abs(solution.at({ x: 1 }).u - Math.LN2)).toBeLessThan(solution.error.u)
  })
})

describe('nonlinear problems', () => {
  const bratu = (lambda) => `u'' + ${lambda}*exp(u) = 0; u(0) = 0; u(1) = 0; x in [0, 1]`

  test("a guess picks between Bratu's two solutions", async () => {
    // The middle value m has cosh(theta/4) = e^(m/2), where theta = sqrt(2) cosh(theta/4).
    const defect = (m) => 4 * Math.acosh(Math.exp(m / 2)) - Math.SQRT2 * Math.exp(m / 2)
    const solutions = [await solve(bratu(1)), await solve(bratu(1), { guess: '16*x*(1 - x)' })]
    const [lower, upper] = solutions.map((solution) => solution.at({ x: 0.5 }).u)
    expect(Math.max(Math.abs(defect(lower)), Math.abs(defect(upper)))).toBeLessThan(1e-9)
    expect(upper - lower).toBeGreaterThan(3)
  })

  test('continuation reaches a viscous shock', async () => {
    const text = "0.002*u'' = u*u'; u(0) = 0; u(1) = -1; x in [0, 1]"
    await expectSolution(text, '-tanh(250*x)', [0, 1])
  })

  test.each([
    [bratu(3.6), /Newton's method does not converge/],
    ["u'' + pi^2*u = 1; u(0) = 0; u(1) = 0; x in [0, 1]", /singular/],
    ["u'' = 0; u'(0) = 0; u'(1) = 0; x in [0, 1]", /singular/],
    ['u = x + 3*integral(x*s*u(s), s, 0, 1); x in [0, 1]', /singular/],
    ["u'' = 1; u(0) = 0; u(inf) = 0; x in [0, inf)", /does not settle/],
    ["u'' = u; u(1) = 0; x in [0, 1]", /too few conditions/],
    ["-u'' = 1; u(0) = 0; x in [0, 1] periodic", /more conditions than/],
  ])('%s is refused', async (text, reason) => {
    await expect(solve(text)).rejects.toThrow(reason)
  })

  test('digits lost near an eigenvalue are told', async () => {
    const solution = await solve("u'' + (pi^2 - 1e-8)*u = 1e-8*sin(pi*x); u(0) = 0; u(1) = 0; x in [0, 1]")
    expect(solution.warnings).toEqual([expect.stringMatching(/ill-conditioned/)])
    expect(Math.abs(solution.at({ x: 0.5 }).u + 1)).toBeLessThan(solution.error.u)
  })
})

test('a signal stops the refinement', async () => {
  const controller = new AbortController()
  const options = { signal: controller.signal, onProgress: () => controller.abort() }
  await expect(solve('D^0.1 u = -u; u(1) = 1; x in [0, 1]', options)).rejects.toThrow(/abort/i)
})

test('the error of a fuzzy problem covers levels that were not solved at first', async () => {
  const text = "find y(x); x in [0, 1]; r in [0, 1] level; y'' = y; y(0) = 0; y(1) = fuzzy(r^2, 2 - r)"
  const solution = await solve(text)
  for (const r of [0, 0.13, 0.77, 1]) {
    const [values, shape] = [solution.at({ x: 0.4, r }), Math.sinh(0.4) / Math.sinh(1)]
    expect(Math.abs(values['y.lower'] - r * r * shape)).toBeLessThan(solution.error['y.lower'])
    expect(Math.abs(values['y.upper'] - (2 - r) * shape)).toBeLessThan(solution.error['y.upper'])
  }
  expect(solution.error['y.upper']).toBeLessThan(1e-9)
})

test('ends that cross are reported', async () => {
  // The width w has w'' = 2 at the level 0, so w = x^2 - x.
  const text = "find y(x); x in [0, 1]; r in [0, 1] level; y'' = triangular(0, 1, 2); y(0) = 0; y(1) = 0"
  expect((await solve(text)).warnings).toEqual([expect.stringMatching(/ends of y cross by 0.25,/)])
})

test.each([
  ['a kernel that vanishes on the diagonal', 'integral((x - s)*u(s), s, 0, x) = exp(x) - 1 - x', 'exp(x)'],
  ['the square of the unknown', 'integral((x - s)*u(s)^2, s, 0, x) = (exp(2*x) - 1 - 2*x)/4', 'exp(x)'],
])('the first kind, with %s', (_, equation, formula) =>
  expectSolution(`find u(x); x in [0, 1]; ${equation}`, formula, [0, 1]),
)

test("of Falkner and Skan's two flows against a pressure gradient, the one that is not reversed is found", async () => {
  const text = "x in [0, inf); f''' + f*f'' = 0.15*(1 - (f')^2); f(0) = 0; f'(0) = 0; f'(inf) = 1"
  expect((await solve(text)).at({ x: 0.1 }).f).toBeGreaterThan(0)
})

test("a point without a value is named in the user's variable", async () => {
  const text = 'x in [10, 12]; caputo(u, x, 3/2) = sqrt(11 - x); u(10) = 0; u(12) = 0'
  await expect(solve(text)).rejects.toThrow(/no finite value at x = 11\./)
})

test('an equation in the square of its highest derivative keeps to one branch', () =>
  expectSolution("x in [0, 1]; (u'')^2 = u^2; u(0) = 1; u(1) = e", 'exp(x)', [0, 1]))

test('a half-line whose first two cuts differ by just over tol is cut once more', async () => {
  const solution = await expectSolution("u'' = 9*u; u(0) = 1; x in [0, inf)", 'exp(-3*x)', [0, 20])
  expect(solution.warnings).toEqual([])
})

test('a source may be rl of a function whose slope is infinite at the terminal', async () => {
  const text = 'rl(u, x, 1.8) - u = rl(x^0.8 + x^2, x, 1.8) - x^0.8 - x^2; u(0) = 0; u(1) = 2; x in [0, 1]'
  await expectSolution(text, 'x^0.8 + x^2', [0, 1])
})

test('a condition at infinity makes a half-line the domain to suggest', async () => {
  await expect(solve("find u(x); u'' = u; u(0) = 1; u(inf) = 0")).rejects.toThrow('such as x in [0, inf)')
})
