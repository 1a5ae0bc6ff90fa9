import { describe, expect, test } from 'vitest'
import { check } from '../../src/index.js'
import { cases } from '../support/cases.js'

describe('the reference solutions hold, and fail once altered by a millionth', () => {
  test.each(cases().filter(({ text }) => /^exact /m.test(text)))('$name', async ({ text }) => {
    expect((await check(text)).verdict).not.toBe('fails')
    expect((await check(text.replace(/^(exact \w+ = )(.*)$/m, '$1($2)*1.000001'))).verdict).toBe('fails')
  })
})

test.each([
  'D^alpha y = -k*y; y(0) = 1; exact y = ml(alpha, -k*t^alpha)',
  'rl(y, t, 1/2) = y; fracint(y, t, 1/2)(0) = 1; exact y = ml(1/2, 1/2, sqrt(t))/sqrt(t)',
  "y' = -y(t - 1); y(t) = 1 for t < 0; t in [0, 2]; y(0) = 1; exact y = piecewise(t < 1, 1 - t, (t - 2)^2/2 - 1/2)",
])('proves %s', async (text) => {
  expect((await check(text)).verdict).toBe('proved')
})

test('counts digits where it has no proof', async () => {
  const limit = await check("t*y'' + 2*y' + t*y = 0; t in [0, 2]; y(0) = 1; y'(0) = 0; exact y = sin(t)/t")
  expect(limit).toMatchObject({ verdict: 'holds', digits: 30 })
  const rounded = await check('D^(1/2) y = 1.128379167096*sqrt(t); y(0) = 0; exact y = t')
  expect(rounded).toMatchObject({ verdict: 'holds', digits: 12 })
})

test('the residual is the source term that is missing', async () => {
  const [{ residual, at, value }] = (await check('D^(1/2) y + y = t^2; y(0) = 0; exact y = t^2')).statements
  expect(value).toBeCloseTo((8 * at.t ** 1.5) / (3 * Math.sqrt(Math.PI)), 12)
  expect((await check(`D^(1/2) y + y = t^2 + ${residual}; y(0) = 0; exact y = t^2`)).verdict).toBe('proved')
})

test.each([
  ["y' = 1; t in [0, 2]; y(0) = 0; exact y = piecewise(t < 1, t, t + 5)", 'y(1-) = y(1+)'],
  ["y' = 1; t in [0, 2]; y(0) = 0; exact y = piecewise(t < 1, t, t < 1.001, 1, t - 0.001)", "y' = 1"],
  ['diff(u, t) = diff(u, x, 2); x in [0, 1] periodic; u(x, 0) = x; exact u = x', 'u(0, t) = u(1, t)'],
  ['D^(1/2) y = 1; y(0) = 0; exact y = 1/t', 'D^(1/2) y = 1'],
])('%s fails at %s', async (text, statement) => {
  const { statements } = await check(text)
  expect(statements.find(({ verdict }) => verdict === 'fails').statement).toBe(statement)
})

test('asks for the solution', async () => {
  await expect(check('D^(1/2) y = 1; y(0) = 0')).rejects.toThrow('add a line such as exact y')
})
