import { expect, test } from 'vitest'
import { runCommand } from '../support/in-process.js'

const run = (...flags) => runCommand(['scheme', '-e', 'D^(1/3) y = 1 - y^2; y(0) = 0; t in [0, 1]', ...flags])

test.each([
  ['text', /^ {4}2 {2}-7\/81 /m],
  ['latex', /\\subsection\*\{Stability\}/],
  ['markdown', /^### Step$/m],
  ['csv', /^section,formula,latex\n/],
])('the format %s', async (format, pattern) => {
  expect((await run('--format', format)).stdout).toMatch(pattern)
})

test('JSON has the order, the weights, the boundary and the formulas', async () => {
  const { order, weights, stability, formulas } = JSON.parse((await run('--format', 'json')).stdout)
  expect([order, weights.coefficients[2], stability.limit]).toEqual([2, '-7/81', 'inf'])
  expect(stability.boundary[0]).toEqual({ re: 0, im: 0 })
  expect(formulas.map(({ section }) => section)).toContain('Step')
})

test('--emit writes a program, and takes no format', async () => {
  expect((await run('--method', 'pece', '--steps', '77', '--emit', 'python')).stdout).toMatch(/^STEPS = 77$/m)
  expect(await run('--emit', 'c', '--format', 'json')).toMatchObject({ status: 2, stdout: '' })
})
