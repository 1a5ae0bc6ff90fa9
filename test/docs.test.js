import { spawnSync } from 'node:child_process'
import {
  existsSync,
  mkdirSync,
  mkdtempSync,
  readdirSync,
  readFileSync,
  rmSync,
  symlinkSync,
  writeFileSync,
} from 'node:fs'
import { tmpdir } from 'node:os'
import { delimiter, dirname, join } from 'node:path'
import { format } from 'node:util'
import { afterAll, beforeAll, describe, expect, test, vi } from 'vitest'
import { problem } from '../src/index.js'
import { backendTest } from './support/backends.js'
import { commandPath, root } from './support/command.js'
import { captured, runCommand } from './support/in-process.js'
import { missingMpi, ON_LOOPBACK, RANK_ENVIRONMENT } from './support/ranks.js'

/** Runs every example in the manual, and holds it to the output shown. */

const pages = [
  'README.md',
  ...readdirSync(join(root, 'docs'), { recursive: true }).map((name) => `docs/${name}`),
].filter((name) => name.endsWith('.md'))

/** A folder as a user's would be: leffler installed, with the examples at hand. */
let folder
beforeAll(() => {
  folder = mkdtempSync(join(tmpdir(), 'leffler-docs-'))
  mkdirSync(join(folder, 'node_modules/.bin'), { recursive: true })
  symlinkSync(root, join(folder, 'node_modules/leffler'))
  symlinkSync(join(root, 'examples'), join(folder, 'examples'))
  const install = (name, command) =>
    writeFileSync(join(folder, 'node_modules/.bin', name), `#!/bin/sh\nexec ${command} "$@"\n`, { mode: 0o755 })
  install('leffler', `"${process.execPath}" "${commandPath}"`)
  install('node', `"${process.execPath}"`)
  install('mpiexec', `mpiexec.hydra ${ON_LOOPBACK.join(' ')}`)
})
afterAll(() => rmSync(folder, { recursive: true }))

function inShell(script) {
  const env = { ...RANK_ENVIRONMENT, PATH: join(folder, 'node_modules/.bin') + delimiter + process.env.PATH }
  const { status, stdout } = spawnSync('sh', ['-c', `exec 2>&1\n${script}`], { cwd: folder, env, encoding: 'utf8' })
  return { status, output: stdout }
}

/** A process spends longer in loading than most examples take, so only those that need one get their own. */
const NEEDS_PROCESS = /\b(mpi|threads|webgpu|process)\b/

/** A word of a command in which the shell would do nothing but drop the quotes. */
const WORD = /'([^']*)'|"([^"$`\\]*)"|([\w=,.:/+-]+)/g
const PLAIN_COMMAND = new RegExp(`^leffler(?:(?: |\\\\\\n)+(?:${WORD.source}))+$`)

function runLine(command) {
  if (!PLAIN_COMMAND.test(command) || NEEDS_PROCESS.test(command)) return inShell(command)
  const [, ...args] = [...command.matchAll(WORD)].map(([, single, double, bare]) => single ?? double ?? bare)
  return runCommand(args, folder)
}

let programCount = 0

/** Under node_modules, Node itself loads the program, and not vitest. */
async function runProgram(code) {
  const file = join(folder, `node_modules/example-${++programCount}.mjs`)
  writeFileSync(file, code)
  if (NEEDS_PROCESS.test(code)) return inShell(`${usesRanks(code) ? 'mpiexec -n 2 ' : ''}node "${file}"`)
  const log = vi.spyOn(console, 'log').mockImplementation((...items) => process.stdout.write(`${format(...items)}\n`))
  return captured(folder, () => import(file)).finally(() => log.mockRestore())
}

const usesRanks = (code) => /\bmpiexec\b|backend: 'mpi'/.test(code)

const NUMBER = /(\d+\.\d+(?:e[+-]?\d+)?|\d+e-\d+)/

/** Doubles may differ in their last digits from one machine to another, and so may what is all rounding. */
function isSameNumber(shown, printed) {
  const [a, b] = [Number(shown), Number(printed)]
  const isDouble = shown.replace(/e.*|\D/g, '').length <= 21
  return shown === printed || (isDouble && (Math.abs(a - b) <= 1e-12 * Math.abs(a) || Math.max(a, b) < 1e-13))
}

function isSameLine(shown, printed) {
  const [a, b] = [shown, printed].map((line) => line.replace(/ +/g, ' ').trimEnd().split(NUMBER))
  return a.length === b.length && a.every((part, k) => (k % 2 === 1 ? isSameNumber(part, b[k]) : part === b[k]))
}

/** A line of three dots stands for any lines. */
function matches([line, ...shown], printed) {
  if (line === undefined) return printed.length === 0
  if (line.trim() === '...')
    return matches(shown, printed) || (printed.length > 0 && matches([line, ...shown], printed.slice(1)))
  return printed.length > 0 && isSameLine(line, printed[0]) && matches(shown, printed.slice(1))
}

function expectOutput({ status, output }, shown) {
  const lines = (text) => (text.trim() === '' ? [] : text.trimEnd().split('\n'))
  if (!matches(lines(shown), lines(output))) expect(output).toBe(shown)
  if (!/error|fails/.test(shown)) expect(status).toBe(0)
}

function examplesIn(text) {
  const blocks = [...text.matchAll(/^```(\w*)\n([\s\S]*?)^```$/gm)].map(([, language, code]) => ({ language, code }))
  return blocks.flatMap(({ language, code }, k) => {
    if (language === 'fde')
      return [{ title: code, check: () => expect(problem(code).unknowns.length).toBeGreaterThan(0) }]
    if (language === 'js') {
      const shown = blocks[k + 1]?.language === 'text' ? blocks[k + 1].code : ''
      const check = async () => expectOutput(await runProgram(code), shown)
      return [{ title: code.replace(/^import.*\n+/gm, ''), check }]
    }
    const commands = language === 'console' ? code.split(/^\$ /m).slice(1) : []
    return commands.map((entry) => {
      const [, command, shown] = /^((?:.*\\\n)*.*)\n([\s\S]*)$/.exec(entry)
      return { title: command, check: async () => expectOutput(await runLine(command), shown) }
    })
  })
}

describe.each(pages)('%s', (page) => {
  const text = readFileSync(join(root, page), 'utf8')

  test('its links lead somewhere', () => {
    const targets = [
      ...text.replace(/```[\s\S]*?```|`.*?`/g, '').matchAll(/\]\((?!https?:)([\w./-]+)(?:#[\w-]*)?\)/g),
    ].map(([, target]) => target)
    expect(targets.filter((target) => !existsSync(join(root, dirname(page), target)))).toEqual([])
  })

  for (const { title, check } of examplesIn(text))
    backendTest(title.split('\n')[0].slice(0, 100), usesRanks(title) ? missingMpi : undefined, check)
})
