import { mittagLeffler, solve } from '../../dist/src/index.js'
import { bestTime, compilePeer } from '../measure.mjs'

const ALPHA = 0.6
const SUBDIFFUSION = `x in [0, 1]; t in [0, 1]; find u(x, t)
  caputo(u, t, ${ALPHA}) = diff(u, x, 2); u(x, 0) = sin(pi*x); u(0, t) = 0; u(1, t) = 0`
const exact = (t) => mittagLeffler(-(Math.PI ** 2) * t ** ALPHA, { alpha: ALPHA })
const milliseconds = (seconds) => `${(1000 * seconds).toFixed(1)} ms`

/** The fastest of several meshes. The peer is judged at the last time alone, where its error is least. */
function fastestL1() {
  const l1 = compilePeer('l1-subdiffusion.c', '-O3')
  const runs = [96, 128, 192].map((cells) => {
    for (let steps = 1000; ; steps = Math.round(1.15 * steps)) {
      const { u, seconds } = l1(ALPHA, cells, steps)
      if (Math.abs(u - exact(1)) <= 1e-5) return { cells, steps, seconds }
    }
  })
  return runs.reduce((best, run) => (run.seconds < best.seconds ? run : best))
}

async function againstL1() {
  const solution = await solve(SUBDIFFUSION, { tol: 1e-8 })
  const error = Math.max(...[1e-6, 1e-3, 0.1, 1].map((t) => Math.abs(solution.at({ x: 0.5, t }).u - exact(t))))
  if (!(error <= 1e-8 && solution.error.u <= 1e-8)) throw new Error(`the error is ${error}`)
  const time = await bestTime(() => solve(SUBDIFFUSION, { tol: 1e-8 }), { runs: 20, warmUp: 20 })
  const { cells, steps, seconds } = fastestL1()
  const detail = `${milliseconds(time)}, error ${error.toExponential(0)}, against ${milliseconds(seconds)} for ${cells} cells and ${steps} steps`
  return { ratio: time / seconds, detail }
}

export default [{ name: 'auto to 1e-8 on subdiffusion, time over L1 in C to 1e-5', atMost: 1, measure: againstL1 }]
