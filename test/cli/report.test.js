import { spawnSync } from 'node:child_process'
import { existsSync, mkdtempSync, readFileSync, rmSync } from 'node:fs'
import { tmpdir } from 'node:os'
import { join } from 'node:path'
import { afterAll, expect, test } from 'vitest'
import { commandPath } from '../support/command.js'
import { runCommand } from '../support/in-process.js'

const DECAY = ['-e', "y' = -lambda*y; y(0) = 1; t in [0, 1]; lambda = 1"]
const folder = mkdtempSync(join(tmpdir(), 'leffler-'))
afterAll(() => rmSync(folder, { recursive: true }))
const run = (...args) => runCommand(args, folder)

test('the command in a report gives that report again', async () => {
  const flags = ['--set', 'lambda=3', '--method', 'gear', '--steps', '32', '--guess', 'y=1 - t', '--at', 't=1/4,1']
  expect((await run('report', ...DECAY, ...flags, '--parts', 'problem,solution,command', '-o', 'a.md')).status).toBe(0)
  const text = readFileSync(join(folder, 'a.md'), 'utf8')
  const [, command] = /```sh\nleffler ([\s\S]*?)```/.exec(text)
  const again = spawnSync('sh', ['-c', `"${process.execPath}" "${commandPath}" ${command}`], { encoding: 'utf8' })
  expect(text).toContain('\\lambda = 3')
  expect([again.stdout, again.stderr]).toEqual([text, ''])
})

test.each([
  [['solve', ...DECAY], 'xlabel={$t$}'],
  [['converge', ...DECAY, '--method', 'gear', '--steps', '128,256,512'], '\\addlegendentry{order 2}'],
  [['sweep', ...DECAY, '--vary', 'lambda=1,2'], `(2,${Math.exp(-2).toPrecision(6)})`],
])('%j draws its figure', async (args, expected) => {
  expect((await run(...args, '--plot', 'a.tex')).status).toBe(0)
  expect(readFileSync(join(folder, 'a.tex'), 'utf8')).toContain(expected)
})

test.each([
  [['report', ...DECAY, '-o', 'b.pdf'], 'run pdflatex'],
  [['solve', ...DECAY, '--plot', 'b.pdf'], 'ends in .svg or .tex'],
  [['solve', ...DECAY, '--plot', 'b.tex', '-o', './b.tex'], 'would overwrite'],
  [['solve', ...DECAY, '--plot', 'b.tex', '--plot-kind', 'map'], 'must be curves'],
])('%j is refused before any work', async (args, message) => {
  const { status, stdout, stderr } = await run(...args)
  expect([status, stdout]).toEqual([2, ''])
  expect(stderr).toContain(message)
  expect(['b.pdf', 'b.tex'].some((name) => existsSync(join(folder, name)))).toBe(false)
})
