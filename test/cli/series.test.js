import { expect, test } from 'vitest'
import { leffler } from '../support/command.js'

const printed = (...args) => leffler(args).stdout

test('weights in JSON and CSV', () => {
  const table = ['weights', 'gear', '--alpha', '1/3', '--count', '3', '--format']
  expect(JSON.parse(printed(...table, 'json'))).toEqual({ factor: '(3/2)^(1/3)', coefficients: ['1', '-4/9', '-7/81'] })
  expect(printed(...table, 'csv', '--digits', '4')).toBe(
    'j,g_j,w_j\n0,1,1.145\n1,-0.4444,-0.5088\n2,-0.08642,-0.09893\n',
  )
})

test('a series in JSON, with its warning on standard error', () => {
  const { stdout, stderr } = leffler([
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
