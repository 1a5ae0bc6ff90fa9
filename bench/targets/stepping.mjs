import { solve } from '../../dist/src/index.js'
import { bestInTurn, bestTime, compilePeer, peakGigabytes } from '../measure.mjs'

const FLAGS = '-O3 -march=native -ffast-math'
const RICCATI = 'D^(1/2) y = 1 - y^2; y(0) = 0; t in [0, 10]'
const VARIABLE_ORDER = `
  find u(t); t in [0, 20]; alpha(t) = 0.9 - 0.1*t/20; u(0) = 0
  caputo(u, t, alpha(t)) = -cos(t)^2/20*u^2 + (1 - 0.1*t/20)*u + sin(t)^2/20`

const milliseconds = (seconds) => `${(1000 * seconds).toFixed(1)} ms`

/** Times both sides, and holds them to the same value at the end of the interval. */
async function versusC({ file, peerRuns, text, end, options, timing }) {
  const program = compilePeer(file, FLAGS)
  const runs = Array.from({ length: peerRuns }, () => program(options.steps))
  const peer = Math.min(...runs.map(({ seconds }) => seconds))
  const [value] = Object.values((await solve(text, options)).at({ t: end }))
  if (!(Math.abs(value - runs[0].value) < 1e-7)) throw new Error(`the value is ${value}, and ${runs[0].value} in C`)
  const seconds = await bestTime(() => solve(text, options), timing)
  return { ratio: peer / seconds, detail: `${milliseconds(seconds)}; C ${milliseconds(peer)}` }
}

async function tenTimesTheSteps(text, method, steps) {
  const timeOf = (count, runs) => () => bestTime(() => solve(text, { method, steps: count }), { runs, warmUp: 0 })
  const [short, long] = await bestInTurn([timeOf(steps, 3), timeOf(10 * steps, 1)], 5)
  return { ratio: long / short, detail: `${milliseconds(short)}, then ${milliseconds(long)}` }
}

export default [
  {
    name: 'gear, 2^17 steps: speed over the direct sum in C',
    atLeast: 20,
    measure: () =>
      versusC({
        file: 'gear-direct.c',
        peerRuns: 2,
        text: RICCATI,
        end: 10,
        options: { method: 'gear', steps: 2 ** 17 },
        timing: { runs: 10, warmUp: 2 },
      }),
  },
  {
    name: 'gear: time for ten times the steps, from 2^17',
    atMost: 14,
    measure: () => tenTimesTheSteps(RICCATI, 'gear', 2 ** 17),
  },
  {
    name: 'gear, 2^22 steps: peak memory in GB',
    atMost: 1,
    measure: () => ({
      ratio: peakGigabytes(RICCATI, { method: 'gear', steps: 2 ** 22 }),
      detail: 'the resident size of the whole process',
    }),
  },
  {
    name: 'l1-explicit, variable order, 2000 steps: speed over the direct sum with a table of weights in C',
    atLeast: 20,
    measure: () =>
      versusC({
        file: 'l1-table.c',
        peerRuns: 10,
        text: VARIABLE_ORDER,
        end: 20,
        options: { method: 'l1-explicit', steps: 2000 },
        timing: { runs: 50, warmUp: 50 },
      }),
  },
  {
    name: 'l1-explicit: time for ten times the steps, up to a million',
    atMost: 12,
    measure: () => tenTimesTheSteps(VARIABLE_ORDER, 'l1-explicit', 100_000),
  },
]
