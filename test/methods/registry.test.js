import { readdirSync, readFileSync } from 'node:fs'
import { join } from 'node:path'
import { pathToFileURL } from 'node:url'
import { expect, test } from 'vitest'
import { refusalOf } from '../../src/methods/fit.js'
import { METHODS } from '../../src/methods/registry.js'
import { readRequest } from '../../src/methods/request.js'
import { runMethod } from '../../src/methods/run.js'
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
  expect(METHODS.map(({ name }) => name).filter((name) => !page.includes(`\`${name}\``))).toEqual([])
})

test("no method's option has a name that the library or a command uses itself", () => {
  const taken =
    `method tol estimate backend threads precision times set guess signal onProgress at vary onRow format title
    parts sections assume equation output points plot plotKind plotUnknown emit help`.split(/\s+/)
  expect(METHODS.flatMap(({ options }) => Object.keys(options)).filter((name) => taken.includes(name))).toEqual([])
})

test('the method that the manual offers as a pattern works', async () => {
  const [, source] = /```ts\n([\s\S]*?)```/.exec(readFileSync(join(root, 'docs/extending.md'), 'utf8'))
  const folder = pathToFileURL(join(root, 'dist/src/methods/collocation/'))
  const code = source.replace(/(?<= from ')[^']+/g, (path) => new URL(path, folder).href)
  const [method] = Object.values(await import(`data:text/javascript,${encodeURIComponent(code)}`))
  const problem = readProblem("u'' = -u; u(0) = 0; u'(0) = 1; t in [0, 2]")
  const solution = await runMethod(problem, readRequest(method, problem, { estimate: true }))
  expect(solution.at([2])[0]).toBeCloseTo(Math.sin(2), 12)
  expect(solution.error[0]).toBeLessThan(1e-11)
})

test.each(cases())('every method answers whether it takes $name, and its own method does', ({ text, method }) => {
  const problem = readProblem(text)
  const fitting = METHODS.filter((candidate) => refusalOf(candidate, problem) === undefined).map(({ name }) => name)
  expect(fitting).toEqual(expect.arrayContaining(['auto', method]))
})
