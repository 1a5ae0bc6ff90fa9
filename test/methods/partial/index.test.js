import { expect, test } from 'vitest'
import { solve } from '../../../src/index.js'
import { cases, largestError } from '../../support/cases.js'
import { errorOnGrid, textOf } from './errors.js'

const SIX = [
  'legendre-least-squares',
  'double-chebyshev',
  'lagrange-collocation',
  'exponential-chebyshev',
  'ldg',
  'legendre-time-galerkin',
]

test.each(SIX.flatMap((name) => cases(name)))('$name has the error of its method', async (each) => {
  const solution = await solve(each.text, { method: each.method, ...each.options })
  expect(largestError(solution, each.points)).toBeLessThan(each.tolerance)
  expect(largestError(solution, each.points)).toBeGreaterThan(each.prototype / 2)
  expect(solution.warnings.filter((warning) => !warning.includes('boundary data disagree'))).toEqual([])
})

const heat = (equation, start = 'sin(x)', right = 'u(pi, t) = 0') =>
  `find u(x, t); x in [0, pi]; t in [0, 1]; ${equation}; u(x, 0) = ${start}; u(0, t) = 0; ${right}`
const HEAT = 'diff(u, t) = diff(u, x, 2)'

test.each([
  ['legendre-least-squares', { n: 4 }],
  ['double-chebyshev', { n: 4 }],
  ['lagrange-collocation', { n: 6, steps: 16 }],
  ['ldg', { n: 6, steps: 16 }],
  ['legendre-time-galerkin', { n: 12, modes: 6 }],
])('%s estimates its error', async (method, options) => {
  const solution = await solve(heat(HEAT), { method, ...options, estimate: true })
  const ratio = solution.error.u / errorOnGrid(solution, ({ x, t }) => Math.exp(-t) * Math.sin(x), 23)
  expect(ratio).toBeGreaterThan(0.5)
  expect(ratio).toBeLessThan(4)
})

test.each([
  ['legendre-least-squares', heat(`${HEAT} + u^2`), 'it is not linear'],
  ['legendre-least-squares', heat(HEAT, '1'), 'its data disagree where two faces meet'],
  ['legendre-least-squares', heat(HEAT, 'min(x, pi - x)'), 'its data have a kink or a jump'],
  ['double-chebyshev', heat(HEAT, 'sin(x/2)', 'diff(u, x)(pi, t) = 0'), 'it does not give the value of u(pi, t)'],
  ['double-chebyshev', heat('D^(1/2) u = diff(u, x, 2)'), 'its order in t is below 1'],
  ['lagrange-collocation', textOf('legendre-least-squares-heat-2d'), 'it has several space variables'],
  ['lagrange-collocation', heat(`${HEAT} - D^(1/2) u`), 'an equation has several operators in t'],
  ['exponential-chebyshev', heat(HEAT), 'the domain of x is not a half line'],
  ['ldg', heat(HEAT, 'x', 'u(pi, t) = pi'), 'its conditions in x are not u(0, t) = 0, u(pi, t) = 0'],
  ['ldg', heat('diff(u, t) = -riesz(u, x, 3/2)'), 'makes it anti-diffusive'],
  ['legendre-least-squares', heat(HEAT, 'sqrt((x - pi/2)^2) - pi/2'), 'its data have a kink or a jump'],
  ...['lagrange-collocation', 'legendre-time-galerkin'].map((method) => [
    method,
    heat('diff(u, t) = diff(piecewise(x < 1, 1, 10)*diff(u, x), x)'),
    'a coefficient under a derivative in x may jump',
  ]),
  [
    'ldg',
    'find u(x, t); x in [0, 1]; t in [0, 1]; diff(u, t) = diff(u, x); u(x, 0) = x; u(0, t) = 0',
    'no value at x = 1, where the flow enters',
  ],
  ['ldg', heat('diff(u, t) = x*riesz(u, x, 3/2)'), 'is not constant'],
  ['ldg', heat('diff(u, t) = riesz(u, x, 1/2)'), 'is outside (1, 2]'],
  ['legendre-time-galerkin', heat('diff(u, t) = t*diff(u, x, 2)'), 'depends on t'],
  ['legendre-time-galerkin', heat(`${HEAT} + u^2`), 'it is not linear'],
  ...SIX.map((method) => [method, "y' = y; y(0) = 1; t in [0, 1]", 'it is not a partial differential equation']),
])('%s says why a problem is outside its class (%#)', async (method, text, cause) => {
  await expect(solve(text, { method })).rejects.toMatchObject({
    code: 'unsupported',
    message: expect.stringContaining(cause),
  })
})

test.each([
  ['legendre-least-squares-heat-2d', { n: 900 }],
  ['double-chebyshev-riesz', { n: 500 }],
  ['double-chebyshev-riesz', { n: 60 }],
  ['lagrange-collocation-sine', { steps: 1e9 }],
  ['exponential-chebyshev-burgers-sine', { steps: 1e8 }],
  ['ldg-kdv-2d', { n: 5000 }],
  ['legendre-time-galerkin-modes-3d', { n: 1000 }],
])('%s refuses %o with the memory that it would need', async (name, size) => {
  const [{ text, method, options }] = cases(name)
  await expect(solve(text, { method, ...options, ...size })).rejects.toMatchObject({
    code: 'limit',
    message: expect.stringMatching(/need (about )?[\d,.]+ GB/),
  })
})

test.each([
  ['lagrange-collocation-sine', { steps: 1e5 }],
  ['ldg-kdv-periodic', { steps: 1e5 }],
  ['legendre-time-galerkin-fermi-2d-periodic', { n: 600 }],
])('%s reports progress and can be stopped', async (name, size) => {
  const [{ text, method, options }] = cases(name)
  const stop = new AbortController()
  const run = solve(text, {
    method,
    ...options,
    ...size,
    signal: stop.signal,
    onProgress: (done) => done > 0 && done < 1 && stop.abort(),
  })
  await expect(run).rejects.toMatchObject({ name: 'AbortError' })
})

test.each(['lagrange-collocation', 'ldg'])('%s keeps only the given times', async (method) => {
  const options = { method, n: 8, steps: 40 }
  const [all, some] = [await solve(heat(HEAT), options), await solve(heat(HEAT), { ...options, times: [0.31, 1] })]
  for (const t of [0.31, 1]) expect(some.at({ x: 1, t })).toEqual(all.at({ x: 1, t }))
  expect(() => some.at({ x: 1, t: 0.7 })).toThrow('the time 0.7 was not kept; add it to times')
})
