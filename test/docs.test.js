import { spawnSync } from 'node:child_process'
import {
  chmodSync,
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
import { afterAll, beforeAll, describe, expect, test } from 'vitest'
import { problem } from '../src/index.js'
import { commandPath, root } from './support/command.js'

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
  writeFileSync(
    join(folder, 'node_modules/.bin/leffler'),
    `#!/bin/sh\nexec "${process.execPath}" "${commandPath}" "$@"\n`,
  )
  chmodSync(join(folder, 'node_modules/.bin/leffler'), 0o755)
})
afterAll(() => rmSync(folder, { recursive: true }))

function run(script) {
  const env = { ...process.env, PATH: join(folder, 'node_modules/.bin') + delimiter + process.env.PATH }
  return spawnSync('sh', ['-c', `exec 2>&1\n${script}`], { cwd: folder, env, encoding: 'utf8' })
}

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

function expectOutput({ status, stdout }, shown) {
  const lines = (text) => (text.trim() === '' ? [] : text.trimEnd().split('\n'))
  if (!matches(lines(shown), lines(stdout))) expect(stdout).toBe(shown)
  if (!/error|fails/.test(shown)) expect(status).toBe(0)
}

function examplesIn(text) {
  const blocks = [...text.matchAll(/^```(\w*)\n([\s\S]*?)^```$/gm)].map(([, language, code]) => ({ language, code }))
  return blocks.flatMap(({ language, code }, k) => {
    if (language === 'fde')
      return [{ title: code, check: () => expect(problem(code).unknowns.length).toBeGreaterThan(0) }]
    if (language === 'js') {
      const shown = blocks[k + 1]?.language === 'text' ? blocks[k + 1].code : ''
      const check = () => {
        writeFileSync(join(folder, 'example.mjs'), code)
        expectOutput(run(`"${process.execPath}" example.mjs`), shown)
      }
      return [{ title: code.replace(/^import.*\n+/gm, ''), check }]
    }
    const commands = language === 'console' ? code.split(/^\$ /m).slice(1) : []
    return commands.map((entry) => {
      const [, command, shown] = /^((?:.*\\\n)*.*)\n([\s\S]*)$/.exec(entry)
      return { title: command, check: () => expectOutput(run(command), shown) }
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

  for (const { title, check } of examplesIn(text)) test(title.split('\n')[0].slice(0, 100), check)
})
