import { expect, test } from 'vitest'
import { runCommand } from '../support/in-process.js'

const matrix = async (...flags) =>
  (await runCommand(['matrix', 'block-pulse', '--alpha', '1', '--size', '2', ...flags])).stdout

test('matrix prints each format, and keeps the factor in all', async () => {
  expect(JSON.parse(await matrix('--format', 'json'))).toEqual({
    factor: '1/4',
    entries: [
      ['1', '2'],
      ['0', '1'],
    ],
    assumptions: [],
  })
  expect(await matrix('--format', 'csv')).toBe('i,0,1\n0,1/4,1/2\n1,0,1/4\n')
  expect(await matrix('--format', 'latex')).toContain('\\frac{1}{4} \\left(\\begin{array}{cc}\n1 & 2')
  expect(await matrix('--format', 'markdown', '--digits', '5')).toMatch(/^\$\$\n.*\n0.25 & 0.5/)
})

test('transmission takes a symbol that starts with a minus sign', async () => {
  const { stdout } = await runCommand([
    'transmission',
    '-(i*xi)^a',
    '--set',
    'a=3/2',
    '--normal',
    '-1',
    '--format',
    'json',
  ])
  expect(JSON.parse(stdout).mu).toEqual({ exact: '1', re: 1, im: 0 })
})

test('a symbol that is not elliptic is bad input', async () => {
  expect(await runCommand(['transmission', 'xi1*xi2'])).toMatchObject({ status: 2, stdout: '' })
})
