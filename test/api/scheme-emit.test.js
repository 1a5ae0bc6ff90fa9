import { spawnSync } from 'node:child_process'
import { mkdtempSync, rmSync, writeFileSync } from 'node:fs'
import { tmpdir } from 'node:os'
import { join } from 'node:path'
import { runInNewContext } from 'node:vm'
import { afterAll, describe, expect, test } from 'vitest'
import { scheme, solve } from '../../src/index.js'
import { refusalOf } from '../support/refusal.js'

const cwd = mkdtempSync(join(tmpdir(), 'leffler-emit-'))
afterAll(() => rmSync(cwd, { recursive: true }))

const spawn = (command, ...args) => spawnSync(command, args, { cwd, encoding: 'utf8' })

const C_FLAGS = ['-std=c99', '-Wall', '-Wextra', '-Werror', '-pedantic']
// A version manager's python3 can take ten times as long to start as the interpreter behind it.
const python = spawn('python3', '-c', 'import sys; print(sys.executable)').stdout?.trim() || 'python3'
const TOOLS = { c: 'gcc', python, js: process.execPath }

function runFile(language, program) {
  const file = `program.${language}`
  writeFileSync(join(cwd, file), program)
  if (language !== 'c') return spawn(TOOLS[language], ...(language === 'python' ? ['-I', '-S'] : []), file)
  expect(spawn('gcc', ...C_FLAGS, file, '-lm', '-o', 'program').stderr).toBe('')
  return spawn(join(cwd, 'program'))
}

/** JavaScript runs in this process, with nothing but a console. */
function linesPrinted(language, program) {
  if (language !== 'js') return runFile(language, program).stdout.trim().split('\n')
  const lines = []
  runInNewContext(program, { console: { log: (line) => lines.push(line) } })
  return lines
}

const RICCATI = 'D^(1/2) y = 1 - y^2; y(0) = 0; t in [0, 2]'
const OSCILLATOR = "u'' + D^(1/2) u + u + u^3 = cos(t); u(0) = 1; u'(0) = 1/2; t in [0, 4]"
const HEAT =
  'caputo(u, t, 1/2) = diff((1 + x)*diff(u, x), x) - u^2; u(x, 0) = sin(pi*x); u(0, t) = 0; u(1, t) = t; x in [0, 1]; t in [0, 1]'
const STRING =
  'caputo(y, t, 3/2) = diff(y, x, 2); y(x, 0) = sin(pi*x); diff(y, t)(x, 0) = x*(1 - x); y(0, t) = 0; y(1, t) = 0; x in [0, 1]; t in [0, 1]'
const PLATE = `caputo(u, t, 0.9) = (diff(u, x, 2) + diff(u, y, 2))/50; u(x, y, 0) = cos(pi*x)*sin(2*pi*y)
  diff(u, x)(0, y, t) = 0; diff(u, x)(1, y, t) + u(1, y, t) = t; x in [0, 1]; y in [0, 1] periodic; t in [0, 1]`
const KEYWORDS = `# */ \\
  find lambda(t), int(t), constructor(t)
  D^0.7 lambda = erf(t) + erfc(2*t) - lambda*int; D^0.9 int = lambda - constructor; constructor^3 + constructor = int
  lambda(1) = 1; int(1) = 2; t in [1, 2]`
const SWITCHED =
  'caputo(h, t, 1/2 + t/4, order = past) = piecewise(t < 1/2, sqrt(1/2 - t), gamma(t)*beta(t, 2))*sign(t - 1/3) - h^2; h(0) = 1; t in [0, 1]'
const SPECIAL =
  'D^0.6 y = ml(1/2, -3*t) + t*ml(2, 1.4, -9*t^2) + ml(0.8, -y) + asinh(t) - atanh(t/3); y(0) = 1; t in [0, 2]'

const PROBLEMS = [
  [RICCATI, { method: 'gear', order: 3 }],
  [RICCATI, { method: 'l1-implicit', scheme: 'l2-1sigma' }],
  [RICCATI, { method: 'l1-explicit' }],
  [OSCILLATOR, { method: 'pece' }],
  [OSCILLATOR, { method: 'gear', scheme: 'newmark', generating: '2*(1 - z)/(1 + z)' }],
  ['D^(1/2) y = -10000*(y^3 - cos(t)); y(0) = 3; t in [0, 1]', { method: 'gear' }],
  [KEYWORDS, { method: 'gear', corrections: 3 }],
  [SWITCHED, { method: 'l1-implicit' }],
  [SPECIAL, { method: 'l1-implicit' }],
  [STRING, { method: 'diffusion-wave', n: 6 }],
  [STRING, { method: 'diffusion-wave', n: 6, scheme: 'grunwald' }],
  [HEAT, { method: 'gear', n: 6 }],
  [PLATE, { method: 'l1-explicit', n: 4 }],
  [PLATE, { method: 'l1-implicit', n: 4, steps: 4 }],
]

const derived = new Map()

describe.each(Object.keys(TOOLS))('%s', (language) => {
  // In CI a missing tool is a failure.
  const check = test.skipIf(process.env.CI !== 'true' && spawn(TOOLS[language], '--version').status !== 0)

  check.each(PROBLEMS)('prints what solve gives: %s, %o', async (text, given) => {
    const options = { steps: 32, ...given }
    if (!derived.has(given)) derived.set(given, [await solve(text, options), scheme(text, options)])
    const [solution, shown] = derived.get(given)
    const [names, ...rows] = linesPrinted(language, shown.emit(language)).map((line) => line.split(','))
    const count = solution.variables.length
    expect(names[0]).toBe('t')
    expect(new Set(rows.map(([time]) => time)).size).toBe(options.steps + (text === KEYWORDS ? 0 : 1))
    const gaps = rows.flatMap((row) => {
      const values = solution.at(Object.fromEntries(names.slice(0, count).map((name, k) => [name, Number(row[k])])))
      return Object.entries(values).map(([name, value]) => Math.abs(value - row[names.indexOf(name)]))
    })
    expect(Math.max(...gaps)).toBeLessThan(1e-9)
  })

  check.each([
    ["y' = y^2; y(0) = 1; t in [0, 3]", { method: 'l1-implicit', steps: 16 }, /Newton iteration failed at the time/],
    ["y' = y^2; y(0) = 1; t in [0, 3]", { method: 'pece', steps: 64 }, /no finite value/],
    [STRING, { method: 'diffusion-wave', n: 32, steps: 8 }, /above the stability limit/],
  ])('fails with a message: %s, %o', (text, options, message) => {
    const { status, stderr } = runFile(language, scheme(text, options).emit(language))
    expect(status).toBe(1)
    expect(stderr).toMatch(message)
  })
})

test.each([
  ['D^(1/2) y = polygamma(1, 1 + t); y(0) = 0; t in [0, 1]', {}, 'c', /no standard library has the function polygamma/],
  ['D^(1/2) y = ml(3/2, 1, 2, -t); y(0) = 0; t in [0, 1]', {}, 'c', /only for a constant alpha up to 1/],
  ['D^(1/2) y = integral(sin(s^3 + t*s), s, 0, 1); y(0) = 0; t in [0, 1]', {}, 'js', /no real closed form/],
  ['D^alpha y = -y; y(0) = 1; t in [0, 1]', {}, 'c', /alpha has no value/],
  ['D^(1/2) y = -y; y(0) = 1', {}, 'c', /t has no domain/],
  [RICCATI, {}, 'fortran', /c, python or js/],
  [RICCATI, { method: 'hat-functions' }, 'c', /only a stepping method/],
  [STRING, { method: 'diffusion-wave' }, 'c', /give steps/],
])('emit refuses %s with %o in %s', (text, options, language, message) => {
  expect(refusalOf(() => scheme(text, options).emit(language)).message).toMatch(message)
})
