import { execFileSync } from 'node:child_process'
import { fileURLToPath } from 'node:url'
import { solve } from '../../dist/node/index.js'
import { bestInTurn, bestTime } from '../measure.mjs'

const RICCATI = 'D^alpha y = c - y^2; y(0) = 0; t in [0, 10]; alpha = 1/2; c = 1'
const command = fileURLToPath(new URL('../../dist/cli/leffler.js', import.meta.url))

async function startUp() {
  const timeOf =
    (...args) =>
    () =>
      bestTime(() => execFileSync(process.execPath, args), { runs: 2, warmUp: 0 })
  const [bare, ours] = await bestInTurn([timeOf('-e', '0'), timeOf(command, 'solve', '-e', RICCATI)], 12)
  return { ratio: ours / bare, detail: `${(1000 * ours).toFixed(0)} ms against ${(1000 * bare).toFixed(0)} ms` }
}

async function heapGrowth() {
  const heapAfter = async (from, to) => {
    for (let k = from; k < to; k++) await solve(RICCATI, { set: { alpha: 0.3 + k / 5003, c: 1 + k / 997 } })
    // The first collection finds the dead arrays, and only the second sees them freed.
    globalThis.gc()
    globalThis.gc()
    const { heapUsed, arrayBuffers } = process.memoryUsage()
    return (heapUsed + arrayBuffers) / 1e6
  }
  // The first solves also add optimised code to the heap, and fill the caches.
  const [before, after] = [await heapAfter(0, 2000), await heapAfter(2000, 3000)]
  return { ratio: after / before, detail: `${after.toFixed(1)} MB against ${before.toFixed(1)} MB` }
}

export default [
  { name: 'leffler solve on a small equation, from start to exit, over node -e 0', atMost: 3, measure: startUp },
  {
    name: 'memory after a thousand more solves with changing constants, over that before',
    atMost: 1.1,
    measure: heapGrowth,
  },
]
