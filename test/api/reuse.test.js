import { execFileSync } from 'node:child_process'
import { expect, test, vi } from 'vitest'
import { solve } from '../../src/index.js'
import { commandPath } from '../support/command.js'

const RICCATI = 'D^alpha y = c - y^2; y(0) = 0; t in [0, 1]; alpha = 1/2; c = 1'

test.each(['auto', 'gear'])('%s does not compile again when only the constants change', async (method) => {
  const solveWith = (k) => solve(RICCATI, { method, set: { alpha: 0.611 + k / 997, c: 1.5 + k / 101 } })
  await solveWith(0)
  const compiler = vi.spyOn(globalThis, 'Function')
  for (let k = 1; k < 20; k++) await solveWith(k)
  const compiled = compiler.mock.calls.length
  compiler.mockRestore()
  expect(compiled).toBe(0)
})

test('a small solve loads nothing heavy', () => {
  const env = { ...process.env, NODE_DEBUG: 'module,esm' }
  const log = execFileSync('sh', ['-c', '"$0" "$1" solve -e "$2" 2>&1', process.execPath, commandPath, RICCATI], {
    env,
    encoding: 'utf8',
  })
  expect(log).toContain('Estimated largest error')
  expect(log.match(/node_modules\/(katex|nerdamer|vega|watr|koffi|webgpu)/g)).toBeNull()
})
