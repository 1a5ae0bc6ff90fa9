import { describe, expect, test } from 'vitest'
import { solve } from '../../../src/index.js'

const method = 'euler-collocation'
const bratu = (lambda) => `x in [0, 1]; u'' + ${lambda}*exp(u) = 0; u(0) = 0; u(1) = 0`
const forced = (square, source) => `x in [0, 1]; u'' + (${square})*u = ${source}; u(0) = 0; u(1) = 0`

describe('failures are told apart', () => {
  test.each([
    "x in [0, 1]; u'' = 1; u'(0) = 0; u'(1) = 0",
    "x in [0, 1]; u'' = 1; u'(0) = 0; u'(1) = 1",
    "x in [0, 1]; u'' = u; u(0) + u(1) = 1; 2*u(0) + 2*u(1) = 2",
    forced('pi^2', 1),
    forced('pi^2', 0),
  ])('singular: %s', async (text) => {
    await expect(solve(text, { method })).rejects.toThrow(/linear system is singular/)
  })

  test('a wrong count of conditions', async () => {
    await expect(solve("x in [0, 1]; u'' = 1; u(0) = 0", { method })).rejects.toThrow(/too few conditions/)
  })

  test("Bratu's problem is solved up to its fold at 3.5138, and not past it", async () => {
    expect((await solve(bratu(3.51), { method })).warnings).toEqual([])
    await expect(solve(bratu(3.52), { method })).rejects.toMatchObject({
      code: 'diverged',
      message: expect.stringMatching(/Newton's method does not converge/),
    })
  })

  test('a start at which the Jacobian is singular asks for a guess', async () => {
    const text = "x in [0, 1]; u*u' = x; u(0) = 0"
    await expect(solve(text, { method })).rejects.toThrow(/cannot start.*give a guess/)
    expect((await solve(text, { method, guess: { u: '-x/2' } })).at({ x: 1 }).u).toBeCloseTo(-1, 13)
  })
})

test("a guess picks the upper branch of Bratu's problem", async () => {
  // u(1/2) = 2 log cosh(theta/4), where theta = sqrt(2) cosh(theta/4).
  const middle = (theta) => 2 * Math.log(Math.cosh(theta / 4))
  expect((await solve(bratu(1), { method })).at({ x: 0.5 }).u).toBeCloseTo(middle(1.5171645990508), 11)
  const upper = await solve(bratu(1), { method, n: 50, guess: { u: '16*x*(1 - x)' } })
  expect(upper.at({ x: 0.5 }).u).toBeCloseTo(middle(10.938702772122), 9)
})

test("continuation finds Blasius's flow where damping does not", async () => {
  const text = "x in [0, 20]; f''' + f*f''/2 = 0; f(0) = 0; f'(0) = 0; f'(20) = 1"
  expect(20 - (await solve(text, { method, n: 70 })).at({ x: 20 }).f).toBeCloseTo(1.7207876575205, 10)
})

test('digits lost to ill-conditioning are counted', async () => {
  const solution = await solve(forced('pi^2 + 1e-9', 1), { method })
  const digits = Number(solution.warnings[0].match(/ill-conditioned.* (\d+) digits/)[1])
  const rightDigits = -Math.log10(Math.abs(solution.at({ x: 0.5 }).u / (4e9 / Math.PI) - 1))
  expect(digits).toBeGreaterThan(3)
  expect(digits).toBeLessThanOrEqual(rightDigits + 1)
})

test.each(['scale-weight-collocation', 'fuzzy-least-squares'])(
  '%s warns of a solution past a blow-up',
  async (name) => {
    const { warnings } = await solve("x in [0, 2]; u' = u^2; u(0) = 1", { method: name })
    expect(warnings.join()).toMatch(/not resolved/)
  },
)

test('a signal stops a solve', async () => {
  const controller = new AbortController()
  const options = { method: 'hat-functions', n: 320, signal: controller.signal, onProgress: () => controller.abort() }
  const text = "x in [0, 1]; y' = 1 + integral(sin(x*s*y(s)), s, 0, 1); y(0) = 0"
  await expect(solve(text, options)).rejects.toMatchObject({ name: 'AbortError' })
})
