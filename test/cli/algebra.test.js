import { expect, test } from 'vitest'
import { runCommand } from '../support/in-process.js'

test('eval prints a closed form, and what it assumed', async () => {
  expect((await runCommand(['eval', 'caputo(t^2, t, 1/2)'])).stdout).toBe('8*t^(3/2)/(3*sqrt(pi))\n')
  expect((await runCommand(['eval', '-caputo(t^a, t, a)'])).stdout).toBe('-gamma(1 + a)  # assuming 0 < a <= 1\n')
})

test('eval gives JSON and digits', async () => {
  const { stdout } = await runCommand(['eval', 'gamma(x)^2', '--set', 'x=1/2', '--format', 'json'])
  expect(JSON.parse(stdout)).toEqual({ text: 'pi', latex: '\\pi', value: Math.PI })
  expect((await runCommand(['eval', 'atan(1/2) + atan(1/3) - pi/4', '--digits', '20'])).stdout).toMatch(
    /^zero to \d+ digits/,
  )
})

test('eval names a divergence', async () => {
  expect(await runCommand(['eval', 'caputo(1/t, t, 1/2)'])).toMatchObject({
    status: 1,
    stdout: '',
    stderr: expect.stringContaining('diverges'),
  })
})

test('check exits with 1 if it fails', async () => {
  const run = (solution) => runCommand(['check', '-e', `D^(1/2) y = 2*sqrt(t/pi); y(0) = 0; exact y = ${solution}`])
  expect(await run('t')).toMatchObject({ status: 0, stdout: expect.stringContaining('The solution is proved.') })
  expect(await run('2*t')).toMatchObject({ status: 1, stdout: expect.stringContaining('2*sqrt(t)/sqrt(pi)') })
})

test.each(['10^400', '10^-400'])('eval gives no double for %s', async (text) => {
  const { stdout, stderr } = await runCommand(['eval', text, '--format', 'json'])
  expect([JSON.parse(stdout).value, stderr]).toEqual([null, expect.stringContaining('beyond the range')])
})
