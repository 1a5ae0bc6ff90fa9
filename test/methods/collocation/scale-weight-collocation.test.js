import { expect, test } from 'vitest'
import { solve } from '../../../src/index.js'
import { cases, largestError } from '../../support/cases.js'
import { convergence, gridError } from '../../support/collocation.js'

const method = 'scale-weight-collocation'

test('a Hadamard equation of the first kind has spectral decay', async () => {
  const [{ text, points }] = cases(`${method}-hadamard`)
  const errorAt = async (n) => largestError(await solve(text, { method, n }), points)
  const { errors, gains } = await convergence([8, 16, 24, 32], errorAt)
  expect(Math.min(...gains)).toBeGreaterThan(300)
  expect(errors.at(-1)).toBeLessThan(1e-10)
})

test('it is exact once w u is a polynomial of its degree in the scale, also where w is zero', async () => {
  const [{ text }] = cases(`${method}-power-scale`)
  const errorAt = (n) => gridError(text, { method, n, set: { r: 7 } }, (x) => x ** 7)
  expect(await errorAt(11)).toBeGreaterThan(1e-6)
  expect(await errorAt(12)).toBeLessThan(1e-13)
})

test('grading resolves a root of the scale, in a nonlinear equation', async () => {
  const text = 't in [1, 3]; caputo(u, t, 1/2, scale = log(t)) = gamma(3/2) + (1 + sqrt(log(t)))^2 - u^2; u(1) = 1'
  const errorAt = (grading) => gridError(text, { method, grading }, (t) => 1 + Math.sqrt(Math.log(t)))
  expect(await errorAt(1)).toBeGreaterThan(1e-5)
  expect(await errorAt(2)).toBeLessThan(1e-13)
})

test.each([
  [1, 't^2', 't/gamma(3/2)'],
  [2, 't', 'gamma(3/2)'],
])('diffusion in Caputo form with a weight, at grading %s', async (grading, growth, rate) => {
  const text = `find u(x, t); x in [0, 1]; t in [0, 1]; g(t) = 1 + ${growth}
    caputo(u, t, 1/2, scale = t^2, weight = exp(t)) = diff(u, x, 2) + exp(-t)*sin(x)*(${rate} + g(t))
    u(x, 0) = sin(x); u(0, t) = 0; u(1, t) = sin(1)*exp(-t)*g(t); exact u = sin(x)*exp(-t)*g(t)`
  const exact = (x, t) => Math.sin(x) * Math.exp(-t) * (1 + t ** (3 - grading))
  expect(await gridError(text, { method, grading, n: { x: 12, t: 8 } }, exact)).toBeLessThan(1e-12)
})

test("Abel's equation with a right side that starts away from zero is unbounded there", async () => {
  const solution = await solve('t in [0, 1]; fracint(f, t, 1/2) = 1 + t', { method })
  expect(solution.at({ t: 0.25 }).f).toBeCloseTo(3 / Math.sqrt(Math.PI), 12)
  expect(solution.warnings).toEqual(['The solution is unbounded at t = 0.'])
})

test.each([
  ['scale = -t', /not finite and rising/],
  ['weight = t - 1/2', /has a zero or a pole/],
])('%s is refused', async (keyword, message) => {
  await expect(solve(`t in [0, 1]; caputo(u, t, 1/2, ${keyword}) = u; u(0) = 1`, { method })).rejects.toThrow(message)
})

test('a right side of the first kind that starts like a root warns, until grading makes it smooth', async () => {
  const text = 'find f(t); t in [0, 1]; fracint(f, t, 1/2) = sqrt(t)'
  expect((await solve(text, { method, n: 16 })).warnings).toEqual([expect.stringMatching(/raise grading/)])
  const graded = await solve(text, { method, n: 8, grading: 2 })
  expect(graded.warnings).toEqual([])
  expect(graded.at({ t: 0 }).f).toBeCloseTo(Math.sqrt(Math.PI) / 2, 10)
})
