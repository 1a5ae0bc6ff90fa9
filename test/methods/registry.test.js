import { readdirSync, readFileSync } from 'node:fs'
import { join } from 'node:path'
import { expect, test } from 'vitest'
import { refusalOf } from '../../src/methods/fit.js'
import { METHODS } from '../../src/methods/registry.js'
import { readProblem } from '../../src/problem/read.js'
import { cases } from '../support/cases.js'
import { root } from '../support/command.js'

test('every method file is listed, once', async () => {
  const folder = join(root, 'dist/src/methods')
  const files = readdirSync(folder, { recursive: true }).filter((file) => file.endsWith('.js'))
  const modules = await Promise.all(files.map((file) => import(join(folder, file))))
  const defined = modules.flatMap((module) => Object.values(module)).filter((value) => value?.refusal)
  expect(METHODS.map(({ name }) => name).sort()).toEqual([...new Set(defined.map(({ name }) => name))].sort())
})

test('every method is in the manual', () => {
  const page = readFileSync(join(root, 'docs/methods/README.md'), 'utf8')
  expect(METHODS.filter(({ name }) => !page.includes(`\`${name}\``))).toEqual([])
})

test.each(cases())('every method answers whether it takes $name, and its own method does', ({ text, method }) => {
  const problem = readProblem(text)
  const fitting = METHODS.filter((candidate) => refusalOf(candidate, problem) === undefined).map(({ name }) => name)
  expect(fitting).toEqual(expect.arrayContaining(['auto', method]))
})
