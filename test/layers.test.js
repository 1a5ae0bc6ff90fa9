import { readdirSync, readFileSync } from 'node:fs'
import { join, posix } from 'node:path'
import { expect, test } from 'vitest'
import { root } from './support/command.js'

/** A folder imports only from itself and from rows above its own. */
const ROWS = [
  ['rules/'],
  ['latex/'],
  ['src/error.ts', 'src/cache.ts', 'src/limits.ts', 'src/monitor.ts', 'src/wording.ts', 'src/work.ts', 'src/number/'],
  ['src/special/'],
  ['src/expr/'],
  ['src/compile/'],
  ['src/backends/'],
  ['src/numeric/'],
  ['src/problem/'],
  ['src/derive/'],
  ['src/engines/'],
  ['src/methods/'],
  ['src/analysis/'],
  ['src/render/'],
  ['src/api/', 'src/index.ts'],
  ['src/cli/'],
]

const rowOf = (path) => ROWS.findIndex((row) => row.some((prefix) => path.startsWith(prefix)))

const files = ['rules', 'latex', 'src'].flatMap((folder) =>
  readdirSync(join(root, folder), { recursive: true })
    .filter((name) => name.endsWith('.ts'))
    .map((name) => posix.join(folder, name.replaceAll('\\', '/'))),
)

const imports = files.flatMap((file) =>
  [
    ...readFileSync(join(root, file), 'utf8').matchAll(
      /(?:^(?:import|export|\})[^'\n]*from |^import |\bimport\()'([^']+)'/gm,
    ),
  ].map(([, target]) => ({ file, target })),
)

test('every source file belongs to a row', () => {
  expect(files.filter((file) => rowOf(file) < 0)).toEqual([])
})

test('imports run one way', () => {
  const local = imports.filter(({ target }) => target.startsWith('.'))
  const resolved = ({ file, target }) => posix.join(posix.dirname(file), target).replace(/\.js$/, '.ts')
  expect(local.length).toBeGreaterThan(files.length)
  expect(local.filter((entry) => rowOf(resolved(entry)) > rowOf(entry.file))).toEqual([])
})

test('only the command line and the Node back ends touch node:*', () => {
  const isForNode = (file) => file.startsWith('src/cli/') || /\.node\.ts$|\/node\//.test(file)
  expect(imports.filter(({ file, target }) => target.startsWith('node:') && !isForNode(file))).toEqual([])
})
