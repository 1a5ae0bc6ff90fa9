import { createHash } from 'node:crypto'
import { readdirSync, readFileSync } from 'node:fs'
import { join } from 'node:path'
import { expect, test } from 'vitest'
import { decodeText } from '../src/expr/reading/tokens/encoding.js'
import { readProblem } from '../src/problem/read.js'
import { root } from './support/command.js'
import { runCommand } from './support/in-process.js'

/**
 * Files as users of the first release saved them, with every statement, function and operator between them. Each must
 * open and mean the same for good, so none is ever edited. The values come from closed forms, by mpmath.
 */

const folder = join(root, 'test/data/frozen')
const meanings = JSON.parse(readFileSync(join(folder, 'meanings.json'), 'utf8'))

test('every file has its meaning on record', () => {
  expect(
    readdirSync(folder)
      .filter((file) => file.endsWith('.fde'))
      .sort(),
  ).toEqual(Object.keys(meanings))
})

test.each(Object.entries(meanings))('%s', async (file, { sha256, kind, points }) => {
  const bytes = readFileSync(join(folder, file))
  expect(createHash('sha256').update(bytes).digest('hex').slice(0, 16)).toBe(sha256)
  expect(readProblem(decodeText(bytes)).kind).toBe(kind)

  const variables = ['x', 't', 'r'].filter((name) => name in points[0])
  const places = variables.flatMap((name) => ['--at', `${name}=${points.map((point) => point[name])}`])
  const { status, stdout, stderr } = await runCommand(
    ['solve', file, ...places, '--tol', '1e-7', '--format', 'json'],
    folder,
  )
  expect(status, stderr).toBe(0)
  const near = (point) => Object.fromEntries(Object.entries(point).map(([name, x]) => [name, expect.closeTo(x, 6)]))
  expect(JSON.parse(stdout).points).toEqual(points.map(near))
})
