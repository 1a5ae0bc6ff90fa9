import { spawnSync } from 'node:child_process'
import { fileURLToPath } from 'node:url'

export const root = fileURLToPath(new URL('../..', import.meta.url))
export const commandPath = fileURLToPath(new URL('../../dist/cli/leffler.js', import.meta.url))

/** Runs the built command from the project's root: `{ status, stdout, stderr }`. */
export function leffler(args, options = {}) {
  return spawnSync(process.execPath, [commandPath, ...args], { cwd: root, encoding: 'utf8', ...options })
}
