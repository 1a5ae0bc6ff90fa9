import { mittagLeffler, solve } from '../../dist/src/index.js'
import { bestTime, compilePeer } from '../measure.mjs'

const RICCATI = 'D^(1/2) y = 1 - y^2; y(0) = 0; t in [0, 10]'
const relaxation = (end) => `D^(1/2) y = -y; y(0) = 1; t in [0, ${end}]`
const oscillator = (end) => `y'' + D^(1/2) y + y = sin(2*t); y(0) = 0; y'(0) = 0; t in [0, ${end}]`
const milliseconds = (seconds) => `${(1000 * seconds).toFixed(1)} ms`

/** A stiff reaction-diffusion chain. */
function chain(count) {
  const y = (k) => (k >= 1 && k <= count ? `y${k}` : '0')
  const lines = (k) => [
    `D^0.7 ${y(k)} = 100*(${y(k - 1)} - 2*${y(k)} + ${y(k + 1)}) + ${y(k)}*(1 - ${y(k)})`,
    `${y(k)}(0) = ${(3 + (k % 5)) / 10}`,
  ]
  return ['t in [0, 10]', ...Array.from({ length: count }, (_, k) => lines(k + 1)).flat()].join('\n')
}

/** The time from the text to a solution that has met `tol`, estimate included. */
async function timeOf(text, tol, runs) {
  const { warnings } = await solve(text, { tol })
  if (warnings.length > 0) throw new Error(warnings[0])
  return bestTime(() => solve(text, { tol }), { runs, warmUp: runs })
}

async function ratioOf(text, other, tol, runs) {
  const [time, otherTime] = [await timeOf(text, tol, runs), await timeOf(other, tol, runs)]
  return { ratio: time / otherTime, detail: `${milliseconds(time)} against ${milliseconds(otherTime)}` }
}

async function againstPece() {
  const pece = compilePeer('pece.c', '-O3 -march=native -ffast-math')
  const solution = await solve(RICCATI, { tol: 1e-12 })
  let steps = 12_000
  let peer = pece(steps, 10)
  while (Math.abs(peer.y - solution.at({ t: 10 }).y) > 1e-7 && steps < 50_000) {
    steps += 1000
    peer = pece(steps, 10)
  }
  const time = await timeOf(RICCATI, 1e-12, 200)
  const detail = `${milliseconds(time)}, estimate ${solution.error.y.toExponential(0)}, against ${milliseconds(peer.seconds)} for ${steps} steps`
  return { ratio: time / peer.seconds, detail }
}

async function relaxationAgainstRiccati() {
  const solution = await solve(relaxation(10), { tol: 1e-12 })
  const error = Math.abs(solution.at({ t: 10 }).y - mittagLeffler(-Math.sqrt(10), { alpha: 0.5 }))
  if (!(error <= 1e-12)) throw new Error(`the error is ${error}`)
  return ratioOf(relaxation(10), RICCATI, 1e-12, 200)
}

export default [
  {
    name: 'auto to 1e-12 on a Riccati equation, time over direct PECE in C to 1e-7',
    atMost: 0.2,
    measure: againstPece,
  },
  { name: 'auto to 1e-12 on relaxation, time over the Riccati equation', atMost: 2, measure: relaxationAgainstRiccati },
  {
    name: 'auto on a decaying problem, time for ten times the interval',
    atMost: 2,
    measure: () => ratioOf(relaxation(100), relaxation(10), 1e-10, 100),
  },
  {
    name: 'auto on an oscillating problem, time for ten times the interval',
    atMost: 12,
    measure: () => ratioOf(oscillator(1000), oscillator(100), 1e-10, 15),
  },
  {
    name: 'auto on a banded system, time for 200 equations over 20',
    atMost: 15,
    measure: () => ratioOf(chain(200), chain(20), 1e-10, 6),
  },
]
