import { describe, expect, it } from 'vitest'
import { compileFunction } from '../../../src/compile/compile.js'
import { solveOnGrids } from '../../../src/engines/spectral/index.js'
import { evaluate } from '../../../src/expr/values/evaluate.js'
import { solve } from '../../../src/index.js'
import { createMonitor } from '../../../src/monitor.js'
import { readProblem } from '../../../src/problem/read.js'

const SOLVED = {
  'a drift and a cross term, with a Robin edge that varies': `find u(x, y, t); x in [0, 1]; y in [0, 1]; t in [0, 1]
    w(x, y, t) = t^0.5*exp(x + y); f(x, y, t) = gamma(1.5)*exp(x + y) + 17*w(x, y, t)
    caputo(u, t, 0.5) = diff(u, x, 2) + diff(diff(u, x), y) + diff(u, y, 2) - 20*diff(u, x) + f(x, y, t)
    u(x, y, 0) = 0; u(0, y, t) = w(0, y, t); diff(u, x)(1, y, t) + y*u(1, y, t) = (1 + y)*w(1, y, t)
    u(x, 0, t) = w(x, 0, t); diff(u, y)(x, 1, t) = w(x, 1, t); exact u = w(x, y, t)`,
  'an endless strip': `find u(x, y); x in [0, pi]; y in [0, inf); diff(u, x, 2) + diff(u, y, 2) = 0
    u(0, y) = 0; u(pi, y) = 0; u(x, 0) = sin(x); exact u = sin(x)*exp(-y)`,
  'a nonlinear equation with Neumann and Robin edges': `find u(x, t); x in [1, 3]; t in [0, 2]; caputo(u, t, 0.3) = diff((1+x)*diff(u, x), x) - u^3 + f(x, t)
    w(x, t) = (1+t^0.3)*cos(x); f(x, t) = gamma(1.3)*cos(x) + (1+t^0.3)*(sin(x)+(1+x)*cos(x)) + w(x, t)^3
    u(x, 0) = cos(x); diff(u, x)(1, t) = -(1+t^0.3)*sin(1)
    u(3, t)+2*diff(u, x)(3, t) = (1+t^0.3)*(cos(3)-2*sin(3)); exact u = w(x, t)`,
  'the whole line': `find u(x, t); x in (-inf, inf); t in [0, 5]; diff(u, t) = diff(u, x, 2); u(x, 0) = exp(-x^2)
    exact u = exp(-x^2/(1+4*t))/sqrt(1+4*t)`,
  'a narrow pulse': `find u(x, t); x in [0, 1]; t in [0, 1e-4]; diff(u, t) = diff(u, x, 2); u(x, 0) = exp(-1e5*(x-0.37)^2)
    u(0, t) = 0; u(1, t) = 0; exact u = exp(-1e5*(x-0.37)^2/(1+4e5*t))/sqrt(1+4e5*t)`,
  'a narrow pulse in time': `find u(x, t); x in [0, 1]; t in [0, 9]; w(x, t) = exp(x)*(1 + sqrt(pi)/2*(1 + erf(1e4*(t^2 - 2))))
    diff(u, t) = diff(u, x, 2) - u + 2e4*t*exp(x - 1e8*(t^2 - 2)^2); u(x, 0) = exp(x)
    diff(u, x)(0, t) = u(0, t); diff(u, x)(1, t) = u(1, t); exact u = w(x, t)`,
  'a ring of cells': `find u(x, y, t); x in [0, 2*pi] periodic; y in [0, pi]; t in [0, 0.1]
    diff(u, t) = diff(u, x, 2) + diff(u, y, 2) + (x^2*(2*pi - x)^2*(1 + t) - t*(12*x^2 - 24*pi*x + 8*pi^2))*sin(y)
    u(x, y, 0) = 0; u(x, 0, t) = 0; u(x, pi, t) = 0; exact u = t*x^2*(2*pi - x)^2*sin(y)`,
  'third order in space': `find u(x, t); x in [0, 1]; t in [0, 1]
    caputo(u, t, 0.5) + diff(u, x, 3) = gamma(1.5)*exp(x) + t^0.5*exp(x); u(x, 0) = 0; u(0, t) = t^0.5
    u(1, t) = e*t^0.5; diff(u, x)(1, t) = e*t^0.5; exact u = t^0.5*exp(x)`,
  'fourth order in space and order 1.6 in time': `find u(x, t); x in [0, 1]; t in [0, 1]; caputo(u, t, 1.6) + diff(u, x, 4) = 0; u(x, 0) = sin(pi*x)
    diff(u, t)(x, 0) = 0; u(0, t) = 0; u(1, t) = 0; diff(u, x, 2)(0, t) = 0; diff(u, x, 2)(1, t) = 0
    exact u = ml(1.6, -pi^4*t^1.6)*sin(pi*x)`,
  transport: `find u(x, t); x in [0, 2]; t in [0, 3]; diff(u, t) + diff(u, x) = 0; u(x, 0) = sin(5*x)
    u(0, t) = -sin(5*t); exact u = sin(5*(x-t))`,
  'a conductivity that jumps': `find u(x, t); x in [0, 2]; t in [0, 1]; k(x) = piecewise(x<1, 1, 4); w(x) = piecewise(x<1, x, 1+(x-1)/4)
    caputo(u, t, 0.5) = diff(k(x)*diff(u, x), x) + gamma(1.5)*w(x); u(x, 0) = 0; u(0, t) = 0
    u(2, t) = 1.25*t^0.5; exact u = t^0.5*w(x)`,
  'a power of x under a Caputo derivative': `find u(x, t); x in [0, 1]; t in [0, 1]; a = 1.4; diff(u, t) = caputo(u, x, a) + x-x^a + t*gamma(1+a)
    u(x, 0) = 0; u(0, t) = 0; u(1, t) = 0; exact u = t*(x-x^a)`,
  'an order that varies in time and space': `find u(x, t); x in [0, 1]; t in [0, 1]; a(x, t) = (2+sin(x*t))/4
    caputo(u, t, a(x, t)) = diff(u, x, 2) + (2*t^(2-a(x, t))/gamma(3-a(x, t)) + pi^2*t^2)*sin(pi*x)
    u(x, 0) = 0; u(0, t) = 0; u(1, t) = 0; exact u = t^2*sin(pi*x)`,
  'a scale': `find u(x, t); x in [0, pi]; t in [1, 3]; caputo(u, t, 0.6, scale = log(t)) = diff(u, x, 2)
    u(x, 1) = sin(x); u(0, t) = 0; u(pi, t) = 0; exact u = ml(0.6, -log(t)^0.6)*sin(x)`,
  'a weight': `find u(x, t); x in [0, pi]; t in [0, 3]; caputo(u, t, 1.6, weight = exp(2*t)) = diff(u, x, 2)
    u(x, 0) = sin(x); diff(u, t)(x, 0) = -2*sin(x); u(0, t) = 0; u(pi, t) = 0
    exact u = exp(-2*t)*ml(1.6, -t^1.6)*sin(x)`,
  'the Riemann-Liouville form': `find u(x, t); x in [0, pi]; t in [0, 1]; diff(u, t) = rl(diff(u, x, 2), t, 0.6); u(x, 0) = sin(x)
    u(0, t) = 0; u(pi, t) = 0; exact u = ml(0.4, -t^0.4)*sin(x)`,
  'Caputo-Fabrizio': `find u(x, t); x in [0, pi]; t in [0, 1]; cf(u, t, 0.5) = diff(u, x, 2) + (2*(1-exp(-t))+t)*sin(x)
    u(x, 0) = 0; u(0, t) = 0; u(pi, t) = 0; exact u = t*sin(x)`,
  'a distributed order': `find u(x, t); x in [0, pi]; t in [0, 0.5]
    integral(gamma(3-q)*caputo(u, t, q), q, 0, 1) = diff(u, x, 2) + (2*t*(t-1)/log(t)+t^2)*sin(x); u(x, 0) = 0
    u(0, t) = 0; u(pi, t) = 0; exact u = t^2*sin(x)`,
  'a delay': `find u(x, t); x in [0, pi]; t in [0, 2]
    caputo(u, t, 0.5) = diff(u, x, 2) + u(x, t-1) + (2*t^1.5/gamma(2.5)+t^2-(t-1)^2)*sin(x)
    u(x, t) = t^2*sin(x) for t<0; u(x, 0) = 0; u(0, t) = 0; u(pi, t) = 0; exact u = t^2*sin(x)`,
  'a Volterra term': `find u(x, t); x in [0, pi]; t in [0, 1]
    diff(u, t) = integral((t-s)^(-1/2)*diff(u, x, 2)(x, s), s, 0, t)/sqrt(pi); u(x, 0) = sin(x); u(0, t) = 0
    u(pi, t) = 0; exact u = ml(1.5, -t^1.5)*sin(x)`,
  'integrals in space': `find u(x, t); x in [0, 1]; t in [0, 1]
    caputo(u, t, 0.5) = diff(u, x, 2) + integral(x*s*u(s, t), s, 0, 1) + gamma(1.5)*x^2 - 2*t^0.5 - x*t^0.5/4
    u(x, 0) = 0; u(0, t) = 0; integral(u(s, t), s, 0, 1) = t^0.5/3; exact u = t^0.5*x^2`,
  'a derivative in time of one in space': `find u(x, t); x in [0, pi]; t in [0, 1]; caputo(u, t, 0.5) - caputo(diff(u, x, 2), t, 0.5) = diff(u, x, 2)
    u(x, 0) = sin(x); u(0, t) = 0; u(pi, t) = 0; exact u = ml(0.5, -t^0.5/2)*sin(x)`,
  'tiny values at a low order': `find u(x, t); x in [0, pi]; t in [0, 1000]; caputo(u, t, 0.1) = diff(u, x, 2); u(x, 0) = 1e-9*cos(x)
    diff(u, x)(0, t) = 0; diff(u, x)(pi, t) = 0; exact u = 1e-9*ml(0.1, -t^0.1)*cos(x)`,
  'a steady problem in three variables': `find u(x, y, z); x in [0, 1]; y in [0, 1]; z in [0, 1]; w(x, y, z) = sin(x+2*y)*exp(z)
    diff(u, x, 2)+diff(u, y, 2)+diff(u, z, 2) = u^3 - w(x, y, z)^3 - 4*w(x, y, z); u(0, y, z) = w(0, y, z)
    u(1, y, z) = w(1, y, z); u(x, 0, z) = w(x, 0, z); u(x, 1, z) = w(x, 1, z); diff(u, z)(x, y, 0) = w(x, y, 0)
    u(x, y, 1) = w(x, y, 1); exact u = w(x, y, z)`,
  'fractional operators along two axes': `find u(x, y, t); x in [0, 1]; y in [0, 1]; t in [0, 1]
    diff(u, t) = gamma(2.2)*x^2.8*y/6*rl(u, x, 1.8) + 2*x*y^2.6/gamma(4.6)*rl(u, y, 1.6) - (1+2*x*y)*exp(-t)*x^3*y^3.6
    u(x, y, 0) = x^3*y^3.6; u(0, y, t) = 0; u(x, 0, t) = 0; u(1, y, t) = exp(-t)*y^3.6
    u(x, 1, t) = exp(-t)*x^3; exact u = exp(-t)*x^3*y^3.6`,
}

const TEXTS = {
  corner: `find u(x, t); x in [0, 1]; t in [0, 0.01]; diff(u, t) = diff(u, x, 2); u(x, 0) = 1; u(0, t) = 0
    u(1, t) = 0; exact u = erf(x/(2*sqrt(t)))+erf((1-x)/(2*sqrt(t)))-1`,
  pole: `find u(x, t); x in [0, pi]; t in [0, 1]; rl(u, t, 0.7) = diff(u, x, 2); fracint(u, t, 0.3)(x, 0) = sin(x)
    u(0, t) = 0; u(pi, t) = 0; exact u = t^(-0.3)*ml(0.7, 0.7, -t^0.7)*sin(x)`,
  wave: `find u(x, t); x in (-inf, inf); t in [0, 1]; caputo(u, t, 0.7) = diff(u, x, 2); u(x, 0) = sin(x)
    exact u = ml(0.7, -t^0.7)*sin(x)`,
  singular: `find u(x, t); x in [0, 1]; t in [0, 1]; a = 1.4; diff(u, t) = rl(u, x, a) + x^(a-1)-x^a + t*gamma(1+a)
    u(x, 0) = 0; u(0, t) = 0; u(1, t) = 0; exact u = t*(x^(a-1)-x^a)`,
  riesz: `find u(x, t); x in [-1, 1]; t in [0, 1]; a = 1.5
    caputo(u, t, 0.6) = riesz(u, x, a) + gamma(1.6)*(1-x^2)^(a/2) + t^0.6*gamma(1+a); u(x, 0) = 0; u(-1, t) = 0
    u(1, t) = 0; exact u = t^0.6*(1-x^2)^(a/2)`,
  blowUp: `find u(x, t); x in [0, 1]; t in [0, 1]; diff(u, t) = diff(u, x, 2)+u^2; u(x, 0) = 30*sin(pi*x); u(0, t) = 0
    u(1, t) = 0`,
  neumann: `find u(x, y); x in [0, 1]; y in [0, 1]; diff(u, x, 2)+diff(u, y, 2) = cos(pi*x); diff(u, x)(0, y) = 0
    diff(u, x)(1, y) = 0; diff(u, y)(x, 0) = 0; diff(u, y)(x, 1) = 0`,
  plate: `find u(x, y); x in [0, 1]; y in [0, 1]; diff(u, x, 4)+2*diff(diff(u, x, 2), y, 2)+diff(u, y, 4) = 1
    u(0, y) = 0; u(1, y) = 0; u(x, 0) = 0; u(x, 1) = 0; diff(u, x)(0, y) = 0; diff(u, x)(1, y) = 0
    diff(u, y)(x, 0) = 0; diff(u, y)(x, 1) = 0`,
  jump: `find u(x, t); x in [0, pi]; t in [0, 1]; abc(u, t, 0.5) = diff(u, x, 2); u(x, 0) = sin(x); u(0, t) = 0
    u(pi, t) = 0`,
}

const SYSTEM = `find u(x, y, t), v(x, y, t); x in [0, 2*pi] periodic; y in [0, pi]; t in [0, 1]
  diff(u, t) = -riesz(v, x, 3/2) - diff(v, y, 2); diff(v, t) = riesz(u, x, 3/2) + diff(u, y, 2)
  u(x, y, 0) = cos(x)*sin(y); v(x, y, 0) = 0; u(x, 0, t) = 0; u(x, pi, t) = 0; v(x, 0, t) = 0; v(x, pi, t) = 0
  exact u = cos(2*t)*cos(x)*sin(y); exact v = -sin(2*t)*cos(x)*sin(y)`

const SPREADS = [0.618034, 0.414214, 0.732051]

/** The largest error of each unknown at points that crowd towards the start and the edges, as near as `least`. */
function errorsOf(text, at, least = {}) {
  const { variables, unknowns, exact, time } = readProblem(text)
  const names = variables.map(({ name }) => name)
  const points = Array.from({ length: 120 }, (_, k) =>
    variables.map(({ name, from, to }, axis) => {
      const [low, high] = [evaluate(from), evaluate(to)].map((end) =>
        Number.isFinite(end) ? end : 10 * Math.sign(end),
      )
      const part = Math.max(
        (((k + 1) * SPREADS[axis]) % 1) ** (k % 3 === axis ? 8 : 1),
        least[name] ?? (name === time ? 1e-9 : 0),
      )
      return low + (high - low) * part
    }),
  )
  return unknowns.map((name, j) => {
    const truth = compileFunction(exact.get(name), names)
    return Math.max(...points.map((point) => Math.abs(at(point)[j] - truth(...point))))
  })
}

const run = (text, goal = {}) =>
  solveOnGrids(readProblem(text), new Map(), { tol: 1e-7, monitor: createMonitor(), ...goal })

function expectHonest(text, { at, error }, least) {
  for (const [j, found] of errorsOf(text, at, least).entries()) expect(found).toBeLessThanOrEqual(error[j])
}

describe('auto in several variables', { timeout: 120_000 }, () => {
  it.each([...Object.entries(SOLVED), ['a periodic system', SYSTEM]])(
    'meets tol, with an honest estimate: %s',
    async (_, text) => {
      const solution = await run(text)
      expect(solution.warnings).toEqual([])
      expectHonest(text, solution)
    },
  )

  it.each([1e-3, 1e-11])('follows tol = %s', async (tol) => {
    const text = SOLVED['a scale']
    const solution = await run(text, { tol })
    expect(solution.error[0]).toBeLessThanOrEqual(tol)
    expectHonest(text, solution)
  })

  it.each([
    ['pole', /u is unbounded at the start/, { t: 1e-3 }],
    ['wave', /hold for x in \[-10, 10\] only/, {}],
    ['singular', /hold at a distance of 0.001 from x = 0/, { x: 1e-3 }],
  ])('says which part it leaves out: %s', async (name, warning, least) => {
    const solution = await run(TEXTS[name])
    expect(solution.warnings).toEqual([expect.stringMatching(warning)])
    expectHonest(TEXTS[name], solution, least)
  })

  it('leaves out a rough start, and solves it on demand', async () => {
    const { at, error, warnings } = await run(TEXTS.corner)
    expect(warnings).toEqual([
      expect.stringMatching(/starts rough, so tol and the error estimate hold from t = 0.00001 on/),
    ])
    expectHonest(TEXTS.corner, { at, error }, { t: 1e-3 })
    expect(at([0.002, 1e-6])[0]).toBeCloseTo(0.8427007929497149, 4)
    expect(at([1e-9, 0])[0]).toBe(1)
  })

  it('stops at its budget, with the size of the error', async () => {
    const solution = await run(TEXTS.riesz, { budget: 2e8 })
    expect(solution.warnings.at(-1)).toMatch(/tol was not reached/)
    expectHonest(TEXTS.riesz, solution, { x: 1e-3 })
  })

  it('refuses if not even the first grid fits the budget', async () => {
    await expect(run(TEXTS.corner, { budget: 1e5 })).rejects.toThrow(/even a coarse grid takes too long/)
  })

  it('bends the clamped plate as Timoshenko and Woinowsky-Krieger tabulate', async () => {
    expect((await solve(TEXTS.plate)).at({ x: 0.5, y: 0.5 }).u).toBeCloseTo(0.00126, 4)
  })

  it('keeps only the given times', async () => {
    const solution = await solve(SOLVED.transport, { times: [1, 2.5] })
    expect(solution.at({ x: 1, t: 2.5 }).u).toBeCloseTo(Math.sin(-7.5), 7)
    expect(() => solution.at({ x: 1, t: 2 })).toThrow(/add it to times/)
  })

  it('follows a guess to the other solution', async () => {
    const text = `find u(x, y); x in [0, 1]; y in [0, 1] periodic; diff(u, x, 2) + diff(u, y, 2) + exp(u) = 0
      u(0, y) = 0; u(1, y) = 0`
    // u(1/2) = 2 log(cosh(c/4)), for each root of c = sqrt(2) cosh(c/4).
    const peak = (c) => 2 * Math.log(Math.cosh(c / 4))
    expect((await solve(text)).at({ x: 0.5, y: 0.3 }).u).toBeCloseTo(peak(1.5171645990508), 7)
    const upper = await solve(text, { guess: { u: '4*sin(pi*x)' } })
    expect(upper.at({ x: 0.5, y: 0.3 }).u).toBeCloseTo(peak(10.938702772122), 6)
  })

  it('refuses initial data that are not real', async () => {
    const text = SOLVED.transport.replace('sin(5*x)', 'sqrt(x - 1)')
    await expect(run(text)).rejects.toThrow(/u does not start from finite real values/)
  })

  it('warns of a jump at the start', async () => {
    expect((await run(TEXTS.jump)).warnings).toEqual([expect.stringMatching(/u jumps by 3e-1 at the start/)])
  })

  it('names a blow-up, and a solution that is not determined', async () => {
    await expect(run(TEXTS.blowUp, { tol: 1e-4 })).rejects.toThrow(/u blows up at t = 0.045/)
    await expect(run(TEXTS.neumann)).rejects.toThrow(/do not determine the solution/)
  })
})
