import { spawnSync } from 'node:child_process'
import { readdirSync, readFileSync } from 'node:fs'
import { join } from 'node:path'
import { describe, expect, test } from 'vitest'
import { exactValues } from '../src/analysis/exact-values.js'
import { solveProblem } from '../src/analysis/solve.js'
import { methods } from '../src/index.js'
import { axesOf, evenlyAlong, gridOf } from '../src/problem/points.js'
import { readProblem } from '../src/problem/read.js'
import { root } from './support/command.js'

const files = readdirSync(join(root, 'examples'))

/** Each problem with the options of the command in its second line. */
const problems = files
  .filter((file) => file.endsWith('.fde'))
  .flatMap((file) => {
    const text = readFileSync(join(root, 'examples', file), 'utf8')
    const [, flags] = new RegExp(`^# .+\\n# leffler solve examples/${file} (.*)`).exec(text) ?? []
    const pairs = [...(flags ?? '').matchAll(/--(\S+)(?: (?!--)(\S+))?/g)].map(([, name, value = true]) => [
      name,
      value,
    ])
    return flags ? [{ file, text, options: Object.fromEntries(pairs) }] : []
  })

test('every published method has a problem', () => {
  const names = methods().map(({ name }) => name)
  expect(problems.map(({ options }) => options.method).sort()).toEqual(names.filter((name) => name !== 'auto').sort())
})

/** The exact solution; else `auto`; else, with several variables, the same method on a grid half as fine again. */
async function referenceOf(problem, options) {
  const exact = exactValues(problem)
  if (exact) return exact
  const { approximation } = await solveProblem(
    problem,
    problem.kind === 'partial' ? { ...options, n: 1.5 * options.n } : { tol: 1e-4 },
  )
  return (point) => approximation.at(point)
}

test.each(problems)('$file is solved to the width of a line in a plot', async ({ text, options }) => {
  const problem = readProblem(text)
  const { approximation } = await solveProblem(problem, options)
  const reference = await referenceOf(problem, options)
  const points = gridOf(axesOf(problem).map((axis) => evenlyAlong(axis, 6).slice(1)))
  const [values, truths] = [(point) => approximation.at(point), reference].map((at) =>
    points.flatMap((point) => Array.from(at(point))),
  )
  const size = Math.max(...truths.map(Math.abs))
  expect(Math.max(...values.map((value, k) => Math.abs(value - truths[k])))).toBeLessThan(0.005 * size)
  // That expansion is not the true solution, and always says so.
  expect(approximation.warnings).toHaveLength(options.method === 'spectral-decomposition' ? 1 : 0)
})

describe('the programs', () => {
  function run(file, ...args) {
    const { status, stdout, stderr } = spawnSync(process.execPath, [join(root, 'examples', file), ...args], {
      encoding: 'utf8',
    })
    expect([status, stderr]).toEqual([0, ''])
    return stdout
  }

  test('use only the public interface', () => {
    const sources = files
      .filter((file) => file.endsWith('.mjs'))
      .map((file) => readFileSync(join(root, 'examples', file), 'utf8'))
    expect(sources.map((source) => source.match(/(?<= from )'.*'$/gm))).toEqual(Array(5).fill(["'leffler'"]))
  })

  test.each([
    ['exact-table.mjs', 'which is -40/1331 at alpha = 1/2'],
    ['derive-scheme.mjs', 'h^{\\alpha}'],
    ['write-report.mjs', '\\section{Scheme}'],
    ['spectral-residuals.mjs', '\\addlegendentry{\\ensuremath{\\alpha} = 0.9}'],
  ])('%s', (file, expected) => {
    expect(run(file, 'latex')).toContain(expected)
  })

  test('gear-paper.mjs gives the five tables as they were published', () => {
    const text = run('gear-paper.mjs', 'markdown')
    const rows = [
      '3 | -104/2187 | -1/27 | -1/108',
      '1/2 | 1.00/0.99 | 1.00/1.00 | 1.00/1.00 | 0.50/0.50 | 0.50/0.50 | 0.50/0.50',
      '1 | 1.48/1.24 | 1.49/1.35 | 1.50/1.44 | 1.00/1.00 | 1.00/1.00 | 1.00/1.00',
      '2 | 2.28/1.32 | 2.40/1.49 | 2.49/1.73 | 2.00/1.33 | 2.00/1.49 | 2.00/1.74',
      '3 | 2.27/1.32 | 2.44/1.48 | 2.70/1.73 | 2.29/1.31 | 2.46/1.48 | 2.73/1.72',
      '4 | 2.24/1.33 | 2.41/1.49 | 2.66/1.73 | 2.24/1.30 | 2.41/1.46 | 2.67/1.71',
      '1/2 | 0.83/0.84 | 0.43/0.47',
      '3/4 | 0.95/0.96 | 0.72/0.82',
      '1/3 | 1.99/1.00 | 1.81/1.24',
      '1/2 | 1.96/0.99 | 1.65/1.19',
      '3/4 | 1.90/0.99 | 1.37/1.13',
      '0.5 | 1.98/0.96 | 1.71/1.22',
      '1.5 | 1.93/1.00 | 1.63/1.17',
    ]
    expect(rows.filter((row) => !text.replaceAll(' / ', '/').includes(`\n| ${row} |`))).toEqual([])
    expect(text.match(/\*\*Table \d/g)).toHaveLength(5)
  })
})
