// Timing, and the peers that leffler is timed against.
import { execFileSync, spawnSync } from 'node:child_process'
import { mkdtempSync, rmSync } from 'node:fs'
import { tmpdir } from 'node:os'
import { basename, join } from 'node:path'
import { fileURLToPath } from 'node:url'

/** Thrown where a peer is not installed. The row is then shown as missing, with the cure. */
export class MissingPeer extends Error {}

/** The best wall-clock time of `work`, in seconds, after warming up. */
export async function bestTime(work, { runs = 5, warmUp = 1 } = {}) {
  let best = Number.POSITIVE_INFINITY
  for (let run = -warmUp; run < runs; run++) {
    const start = performance.now()
    await work()
    if (run >= 0) best = Math.min(best, (performance.now() - start) / 1000)
  }
  return best
}

/** The least of the times that each side gives. They take turns, so that all meet the same load on a shared machine. */
export async function bestInTurn(sides, rounds) {
  const best = sides.map(() => Number.POSITIVE_INFINITY)
  for (let round = 0; round < rounds; round++)
    for (const [k, side] of sides.entries()) best[k] = Math.min(best[k], await side())
  return best
}

export const peerPath = (file) => fileURLToPath(new URL(`peers/${file}`, import.meta.url))

/** Runs a peer on one thread, and parses the JSON on its last line. `debian` names the packages that it needs. */
export function runPeer(command, args, debian) {
  const env = { ...process.env, OPENBLAS_NUM_THREADS: '1', OMP_NUM_THREADS: '1' }
  // A pinned kernel would slow the peer's linear algebra.
  delete env.OPENBLAS_CORETYPE
  delete env.OPENBLAS_L2_SIZE
  const run = spawnSync(command, args.map(String), { encoding: 'utf8', env, maxBuffer: 2 ** 28 })
  if (run.error?.code === 'ENOENT' || run.stderr?.includes('ModuleNotFoundError'))
    throw new MissingPeer(`apt-get install ${debian}`)
  if (run.status !== 0) throw new Error(`${command} failed: ${run.error ?? run.stderr}`)
  return JSON.parse(run.stdout.trim().split('\n').at(-1))
}

/** Runs `peers/<file>` with the system's Python, which is the one that sees Debian's packages. */
export const runPython = (file, args, debian) => runPeer('/usr/bin/python3', [peerPath(file), ...args], debian)

/** Compiles `peers/<file>`, and gives a function that runs it. */
export function compilePeer(file, flags) {
  if (spawnSync('gcc', ['--version']).error) throw new MissingPeer('apt-get install gcc')
  const folder = mkdtempSync(join(tmpdir(), 'leffler-bench-'))
  process.once('exit', () => rmSync(folder, { recursive: true }))
  const program = join(folder, basename(file, '.c'))
  execFileSync('gcc', [...flags.split(' '), peerPath(file), '-o', program, '-lm'])
  return (...args) => runPeer(program, args, 'gcc')
}

/** The peak resident size of a fresh process that does one solve. */
export function peakGigabytes(text, options) {
  const program = `
    const { solve } = await import(${JSON.stringify(new URL('../dist/src/index.js', import.meta.url))})
    await solve(${JSON.stringify(text)}, ${JSON.stringify(options)})
    console.log(process.resourceUsage().maxRSS * 1024)`
  return Number(execFileSync(process.execPath, ['--input-type=module', '-e', program], { encoding: 'utf8' })) / 1e9
}
