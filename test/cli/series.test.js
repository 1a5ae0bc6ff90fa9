import { expect, test } from 'vitest'
import { runCommand } from '../support/in-process.js'

const printed = async (...args) => (await runCommand(args)).stdout

test('weights in JSON and CSV', async () => {
  const table = ['weights', 'gear', '--alpha', '1/3', '--count', '3', '--format']
  expect(JSON.parse(await printed(...table, 'json'))).toEqual({
    factor: '(3/2)^(1/3)',
    coefficients: ['1', '-4/9', '-7/81'],
  })
  expect(await printed(...table, 'csv', '--digits', '4')).toBe(
    'j,g_j,w_j\n0,1,1.145\n1,-0.4444,-0.5088\n2,-0.08642,-0.09893\n',
  )
})

test('a series in JSON, with its warning on standard error', async () => {
  const { stdout, stderr } = await runCommand([
    'series',
    '-e',
    "y' = 1 - y^2; y(0) = 0; t in [0, 2]",
    '--terms',
    '3',
    '--format',
    'json',
  ])
  expect(JSON.parse(stdout)).toMatchObject({ terms: { y: ['0', 't', '0', '-t^3/3'] }, radius: 1.57 })
  expect(stderr).toMatch(/diverges beyond t = 1.57/)
})
