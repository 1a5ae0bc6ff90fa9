import { fileURLToPath } from 'node:url'
import { build } from 'esbuild'
import { mittagLeffler } from '../../dist/src/index.js'
import { bestTime } from '../measure.mjs'

const COUNT = 200_000

/** The k-th point of a low-discrepancy sequence in [0, 1). Each prime gives an independent one. */
const spread = (k, prime) => ((k + 1) * Math.sqrt(prime)) % 1

const negatives = Float64Array.from({ length: COUNT }, (_, k) => -100 * spread(k, 2))

async function againstExp(count, work) {
  const values = new Float64Array(COUNT)
  const exponentials = () => {
    for (let k = 0; k < COUNT; k++) values[k] = Math.exp(negatives[k])
  }
  const peer = (await bestTime(exponentials, { runs: 20, warmUp: 3 })) / COUNT
  const ours = (await bestTime(work, { runs: 10, warmUp: 2 })) / count
  return { ratio: ours / peer, detail: `${(ours * 1e9).toFixed(0)} ns against ${(peer * 1e9).toFixed(1)} ns` }
}

export default [
  {
    name: 'Mittag-Leffler over an array in [-100, 0] at alpha = 0.7 / Math.exp',
    atMost: 10,
    measure() {
      // Each run has an order of its own, a few ulp away, so that it pays for its tables.
      let run = 0
      return againstExp(COUNT, () => mittagLeffler(negatives, { alpha: 0.7 + 1e-15 * run++ }))
    },
  },
  {
    name: 'Mittag-Leffler at scattered complex points, each with its own alpha and beta / Math.exp',
    atMost: 500,
    measure() {
      const calls = Array.from({ length: 20_000 }, (_, k) => {
        const [modulus, angle] = [10 ** (3 * spread(k, 2) - 1), 2 * Math.PI * spread(k, 3)]
        const z = { re: modulus * Math.cos(angle), im: modulus * Math.sin(angle) }
        return { z, options: { alpha: 0.1 + 1.9 * spread(k, 5), beta: 0.5 + 1.5 * spread(k, 7) } }
      })
      return againstExp(calls.length, () => {
        for (const { z, options } of calls) mittagLeffler(z, options)
      })
    },
  },
  {
    name: 'Browser bundle of mittagLeffler alone, minified, in kB',
    atMost: 30,
    async measure() {
      const resolveDir = fileURLToPath(new URL('../..', import.meta.url))
      const stdin = { contents: "export { mittagLeffler } from 'leffler'", resolveDir }
      const { outputFiles } = await build({ stdin, bundle: true, minify: true, format: 'esm', write: false })
      const bytes = outputFiles[0].contents.length
      return { ratio: bytes / 1000, detail: `${bytes} bytes by esbuild` }
    },
  },
]
