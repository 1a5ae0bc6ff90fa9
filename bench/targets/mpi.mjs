import { missingMpi, onRanks } from '../../test/support/ranks.js'
import { MissingPeer } from '../measure.mjs'
import { membrane, parallelFigures } from './grid.mjs'

const [N, STEPS] = [512, 1000]
const BEST_TIME = new URL('../measure.mjs', import.meta.url).href

/** Runs `work` on each rank, and gives the result of rank 0. */
function launch(ranks, work, data) {
  if (missingMpi()) throw new MissingPeer('apt-get install mpich')
  return onRanks(ranks, work, { ...data, BEST_TIME })[0]
}

/** The best time of whole solves, from the text to the values, on ranks that have started. */
function timed(ranks, n) {
  const work = async ({ solve }, _, { text, options, centre, BEST_TIME }) => {
    const { bestTime } = await import(BEST_TIME)
    let solution
    const run = async () => {
      solution = await solve(text, { ...options, backend: 'mpi' })
    }
    return { time: await bestTime(run, { runs: 5, warmUp: 0 }), value: solution.at(centre).u }
  }
  return launch(ranks, work, membrane(n, STEPS))
}

let times
function oneAndTwo() {
  times ??= [timed(1, N), timed(2, N)]
  if (!(Math.abs(times[0].value - times[1].value) < 1e-12)) throw new Error('two ranks do not agree with one')
  return times.map(({ time }) => time)
}

/** In seconds, and bytes a second, between two ranks. */
function transferCosts() {
  const work = async (_, rank, { BEST_TIME, WORLD }) => {
    const [{ bestTime }, { joinWorld }] = [await import(BEST_TIME), await import(WORLD)]
    const { link } = joinWorld()
    const repeated = async (count, transfer) =>
      (await bestTime(() => {
        for (let k = 0; k < count; k++) transfer()
      })) / count
    const swap = (length) => {
      const [sent, received] = [0, 1].map(() => [{ peer: 1 - rank, values: new Float64Array(length) }])
      return () => link.swap(sent, received)
    }
    const [latency, long] = [await repeated(1000, swap(1)), await repeated(50, swap(2 ** 17))]
    return { latency, bandwidth: 2 ** 20 / (long - latency), sum: await repeated(1000, () => link.gather([0, 0])) }
  }
  return launch(2, work, { WORLD: new URL('../../dist/src/backends/mpi/world.js', import.meta.url) })
}

/** The time of `STEPS` steps on n^2 intervals, by the model of docs/mpi.md. */
function modelled({ setUp, nodeStep, latency, bandwidth, sum }, n, ranks) {
  const planes = n + 1
  const compute = nodeStep * planes * Math.ceil(planes / Math.min(ranks, Math.floor(planes / 3)))
  if (ranks === 1) return setUp + STEPS * compute
  const halos = 2 * (latency + (8 * planes) / bandwidth)
  const sums = (2 * (sum * Math.log2(ranks) + (16 * ranks) / bandwidth)) / 48
  return setUp + STEPS * (compute + halos + sums) + (8 * planes ** 2) / bandwidth
}

function describe(costs) {
  const short = (value) => Number(value.toPrecision(3))
  const speedUps = (n) =>
    `${n}^2: ${[10, 100, 1000].map((ranks) => short(modelled(costs, n, 1) / modelled(costs, n, ranks))).join(', ')}`
  return [
    `set-up ${short(1e3 * costs.setUp)} ms, node-step ${short(1e9 * costs.nodeStep)} ns`,
    `latency ${short(1e6 * costs.latency)} µs, bandwidth ${short(costs.bandwidth / 1e9)} GB/s, sum ${short(1e6 * costs.sum)} µs`,
    `modelled speed-up of 10, 100 and 1000 ranks on ${[N, 4096].map(speedUps).join('; on ')}`,
  ].join('; ')
}

export default [
  {
    name: 'diffusion-wave, 512^2, 1000 steps: speed-up of two ranks',
    atLeast: 1.6,
    measure: () => parallelFigures(...oneAndTwo(), 2),
  },
  {
    name: 'diffusion-wave, 512^2, 1000 steps: time of two ranks over that of the model',
    atMost: 1.25,
    measure() {
      const [[one, two], setUp] = [oneAndTwo(), timed(1, 8).time]
      const costs = { setUp, nodeStep: (one - setUp) / (STEPS * (N + 1) ** 2), ...transferCosts() }
      return { ratio: two / modelled(costs, N, 2), detail: describe(costs) }
    },
  },
]
