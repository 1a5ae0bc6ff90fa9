import { spawnSync } from 'node:child_process'
import { mkdtempSync, readFileSync, rmSync } from 'node:fs'
import { tmpdir } from 'node:os'
import { join } from 'node:path'
import { commandPath, root } from './command.js'

/** Ranks start on this machine, find the launcher at the loopback address, and talk through shared memory. */
export const ON_LOOPBACK = ['-launcher', 'fork', '-hosts', '127.0.0.1', '-localhost', '127.0.0.1']
export const RANK_ENVIRONMENT = { ...process.env, UCX_TLS: 'self,sm' }

/** A launch that hangs is ended, and then has no status. */
const TIMEOUT_MILLISECONDS = 110_000

export const missingMpi = () => spawnSync('mpiexec.hydra', ['--version']).error && 'no MPICH'

/** Runs Node with these arguments on each rank: `{ status, stdout, stderr }`. */
function mpiexec(ranks, args, options = {}) {
  const launch = [...ON_LOOPBACK, '-n', String(ranks), process.execPath, ...args]
  const defaults = { cwd: root, encoding: 'utf8', env: RANK_ENVIRONMENT, timeout: TIMEOUT_MILLISECONDS }
  const run = spawnSync('mpiexec.hydra', launch, { ...defaults, ...options })
  return run.error?.code === 'ETIMEDOUT' ? { ...run, status: null } : run
}

export const lefflerOnRanks = (ranks, args, options) =>
  mpiexec(ranks, [commandPath, ...args, '--backend', 'mpi'], options)

/** What `work(library, rank, data)` gives on each rank. It travels as text, so it can use nothing from around it. */
export function onRanks(ranks, work, data) {
  const folder = mkdtempSync(join(tmpdir(), 'leffler-ranks-'))
  const program = `
    import { writeFileSync } from 'node:fs'
    import * as library from 'leffler'
    const rank = Number(process.env.PMI_RANK)
    const result = await (${work})(library, rank, ${JSON.stringify(data)})
    writeFileSync(${JSON.stringify(folder)} + '/' + rank, JSON.stringify(result))`
  try {
    const { status, stdout, stderr } = mpiexec(ranks, ['--input-type=module', '-e', program])
    if (status !== 0) throw new Error(`the launch ended with ${status}: ${stderr}${stdout}`)
    return Array.from({ length: ranks }, (_, rank) => JSON.parse(readFileSync(join(folder, String(rank)), 'utf8')))
  } finally {
    rmSync(folder, { recursive: true })
  }
}
