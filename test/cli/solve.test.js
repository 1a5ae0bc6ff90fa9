import { spawnSync } from 'node:child_process'
import { mkdtempSync, readdirSync, readFileSync, rmSync, writeFileSync } from 'node:fs'
import { tmpdir } from 'node:os'
import { join } from 'node:path'
import { afterAll, expect, test } from 'vitest'
import { commandPath, leffler } from '../support/command.js'
import { runCommand } from '../support/in-process.js'

const GROWTH = "y' = y; y(0) = 1; t in [0, 1]"
const GEAR = ['--method', 'gear', '--order', '5', '--steps', '512']
const folder = mkdtempSync(join(tmpdir(), 'leffler-'))
afterAll(() => rmSync(folder, { recursive: true }))

test('text names the equation, the operator and the method', () => {
  const { stdout } = leffler(['solve', 'examples/oscillator.fde', ...GEAR])
  expect(stdout).toMatch(
    /Equation +u'' \+ caputo\(u, t, alpha\) \+ u = 1\nOperator +Caputo derivative of order 1\/2.*\nMethod +gear/,
  )
})

test('JSON has its fixed fields, and --at takes expressions', () => {
  const result = JSON.parse(
    leffler(['solve', '-', '--at', 't=1/2,pi/4', '--format', 'json', ...GEAR], { input: GROWTH }).stdout,
  )
  expect(Object.keys(result)).toEqual(['method', 'points', 'error', 'warnings', 'stats'])
  expect(result.points.map(({ t }) => t)).toEqual([0.5, Math.PI / 4])
  expect(result.points[1].y).toBeCloseTo(Math.exp(Math.PI / 4), 9)
})

test('-o takes its format from the name, and replaces a file only with a whole result', async () => {
  const file = join(folder, 'out.csv')
  expect((await runCommand(['solve', '-e', GROWTH, '--points', '2', '-o', file, ...GEAR])).status).toBe(0)
  const written = readFileSync(file, 'utf8')
  expect(written).toMatch(/^t,y\n0,1\n1,2\.71828182\d+\n$/)
  expect((await runCommand(['solve', '-e', "y' = ", '-o', file])).status).toBe(2)
  expect(readFileSync(file, 'utf8')).toBe(written)
  expect(readdirSync(folder)).toEqual(['out.csv'])
})

test('-o never overwrites the problem', async () => {
  const file = join(folder, 'growth.fde')
  writeFileSync(file, GROWTH)
  expect((await runCommand(['solve', file, '-o', file])).stderr).toMatch(/would overwrite/)
  expect(readFileSync(file, 'utf8')).toBe(GROWTH)
})

test.each([
  [['-e', GROWTH, '--at', 't=2'], /t = 2 lies outside \[0, 1\]/],
  [['-e', GROWTH, '--points', 'x=3'], /names x; the problem has t/],
  [['examples/membrane.fde', '--at', '1'], /give them by name, for x, y and t/],
  [['package.json/a.fde', '-o', 'b.csv'], /a part of it is not a folder/],
])('%j is refused', async (args, message) => {
  expect(await runCommand(['solve', ...args])).toMatchObject({ status: 2, stderr: expect.stringMatching(message) })
})

test.each([
  [['solve', 'missing.fde'], 2, /cannot read missing.fde/],
  [['solve', '-e', GROWTH, '--stpes', '8'], 2, /Did you mean --steps/],
  [['solve', '-e', "y' = y^2; y(0) = 1; t in [0, 2]", ...GEAR], 1, /t = (0\.9|1)/],
])('%j exits with %d, and no stack trace', (args, status, message) => {
  const run = leffler(args)
  expect(run).toMatchObject({ status, stdout: '', stderr: expect.stringMatching(message) })
  expect(run.stderr).not.toMatch(/\n +at /)
})

test('a closed pipe ends the command quietly', () => {
  const script = '"$0" "$1" solve -e "$2" --method gear --points 50000 | head -n 1'
  expect(spawnSync('sh', ['-c', script, process.execPath, commandPath, GROWTH], { encoding: 'utf8' }).stderr).toBe('')
})

test('as CSV, a formula with no values is a quoted field', async () => {
  const args = ['solve', '-e', 'D^a y = -y; y(0) = 1', '--method', 'laplace', '--format', 'csv']
  expect((await runCommand(args)).stdout).toBe('name,formula\ny,"ml(a, -t^a)"\n')
})
