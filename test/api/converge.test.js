import { expect, test } from 'vitest'
import { converge } from '../../src/index.js'
import { cases } from '../support/cases.js'
import { runCommand } from '../support/in-process.js'

const [power] = cases('gear-power')
const [oscillator] = cases('gear-oscillator')
const ordersOf = ({ methods }) => methods.map(({ rows }) => rows.at(-1).order)

test('methods stand side by side, each with its own order', async () => {
  const method = [{ method: 'gear', order: 1 }, 'gear', 'l1-implicit']
  const result = await converge(power.text, { method, steps: [64, 128, 256] })
  expect(result.reference).toBe('exact')
  expect(result.methods.map(({ method: label }) => label)).toEqual(['gear (order 1)', 'gear', 'l1-implicit'])
  for (const [k, expected] of [1, 2, 1.5].entries()) expect(ordersOf(result)[k]).toBeCloseTo(expected, 1)
})

test("with no exact solution, auto is the reference, and the error is the paper's", async () => {
  const result = await converge(oscillator.text, { method: 'gear', scheme: 'newmark', steps: [256, 512] })
  expect(result.reference).toBe('auto')
  expect(result.methods[0].rows[1].error).toBeCloseTo(7.08e-5, 7)
})

test('a size that fails is a row with its reason', async () => {
  const [{ text }] = cases('euler-collocation-tenth')
  const { rows } = (await converge(text, { method: 'euler-collocation', n: [4, 12] })).methods[0]
  expect(rows).toMatchObject([{ size: 4, failure: expect.stringMatching(/at least the order/) }, { size: 12 }])
  expect(rows[1].error).toBeLessThan(1e-10)
})

test.each([
  [{ method: ['gear', 'pece'], step: 4 }, /no option step/],
  [{ method: 'gear', estimate: true }, /no option estimate/],
  [{ method: 'gear', colour: 1 }, /it takes (?!.*(estimate|times)).*steps/],
  [{ method: 'gear', steps: [8, 8] }, /holds a size twice/],
  [{ method: 'gear', at: { t: 7 } }, /t = 7 lies outside/],
])('%j is refused before any solve', async (options, message) => {
  await expect(converge(power.text, options)).rejects.toThrow(message)
})

test('the command measures at the points of --at', async () => {
  const args = 'converge test/data/cases/gear-relaxation.fde --method gear --corrections 0 --format json'.split(' ')
  const orderWith = async (...more) => ordersOf(JSON.parse((await runCommand([...args, ...more])).stdout))[0]
  const [everywhere, atEnd] = [await orderWith(), await orderWith('--at', 't=1')]
  expect(Math.abs(everywhere - 0.5)).toBeLessThan(0.1)
  expect(atEnd).toBeGreaterThan(0.9)
})

test('sizes by variable climb together', async () => {
  const [{ text }] = cases('legendre-least-squares-heat-1d')
  const [{ rows }] = (await converge(text, { method: 'legendre-least-squares', n: { x: 6, t: 3 } })).methods
  expect(rows.map(({ size }) => size)).toEqual([2, 3, 4, 5, 6])
  expect(rows[4].error).toBeLessThan(rows[0].error / 10)
})

test('a point at which the exact solution is only a limit is passed over', async () => {
  const text = "y' = 2*t; y(0) = 0; t in [0, 1]; exact y = t^2 + (1 - t)*log(1 - t) - log((1 - t)^(1 - t))"
  const [{ rows }] = (await converge(text, { method: 'pece', steps: [8] })).methods
  expect(rows[0].error).toBeLessThan(1e-14)
  const { stdout } = await runCommand(['solve', '-e', text, '--format', 'json'])
  expect(JSON.parse(stdout).exactError.y).toBeTypeOf('number')
})

test('errors that are all rounding have no order', async () => {
  const text = 'D^(1/2) y = 1; y(0) = 0; t in [0, 1]; exact y = sqrt(t)/gamma(3/2)'
  const [{ rows }] = (await converge(text, { method: 'gear', steps: [64, 128, 256] })).methods
  expect(rows.filter(({ error, order }) => error < 1e-14 && order === undefined)).toHaveLength(3)
})

test('beside auto, tol is its ladder alone', async () => {
  const result = await converge(power.text, { method: ['gear', 'auto'], steps: [16, 32, 64], tol: [1e-3, 1e-6] })
  expect(result.methods.map(({ option, rows }) => [option, rows.length])).toEqual([
    ['steps', 3],
    ['tol', 2],
  ])
  expect(result.warnings).toEqual([])
})

test('errors that stall against a wrong exact solution say so', async () => {
  const warningsWith = async (exact) =>
    (await converge(`D^(1/2) y = -y; y(0) = 1; t in [0, 1]; exact y = ${exact}`, { method: 'gear' })).warnings
  expect(await warningsWith('ml(1/2, -t)')).toEqual([expect.stringMatching(/exact solution does not satisfy D/)])
  expect(await warningsWith('ml(1/2, -sqrt(t))')).toEqual([])
})
