import { mittagLeffler, solve } from '../../dist/src/index.js'
import { l1Rule } from '../../dist/src/methods/grid/diffusion-wave.js'
import { bestInTurn, compilePeer } from '../measure.mjs'

const ALPHA = 1.5
const ROUNDS = 5
const seconds = (time) => `${time.toFixed(2)} s`

/** The membrane in the unit square or cube, over as long as `steps` steps reach at about half the stability limit. */
export function membrane(n, steps, space = ['x', 'y']) {
  const end = steps * (0.3 / space.length / n ** 2) ** (1 / ALPHA)
  const edges = space.flatMap((name) => [0, 1].map((at) => `u(${space.map((v) => (v === name ? at : v))}, t) = 0`))
  const text = `
    find u(${space}, t); ${space.map((name) => `${name} in [0, 1]`).join('; ')}; t in [0, ${end}]
    caputo(u, t, ${ALPHA}) = ${space.map((name) => `diff(u, ${name}, 2)`).join(' + ')}; ${edges.join('; ')}
    u(${space}, 0) = ${space.map((name) => `sin(pi*${name})`).join('*')}; diff(u, t)(${space}, 0) = 0`
  const centre = { ...Object.fromEntries(space.map((name) => [name, 0.5])), t: end }
  return { n, steps, end, text, centre, options: { method: 'diffusion-wave', n, steps, times: [end] } }
}

/** One whole solve, from the text to the value at the centre. */
async function timed({ text, options, centre }, more) {
  // Else threads would take over the last run's memory, while the other side pays for fresh pages.
  await new Promise(setImmediate)
  globalThis.gc()
  const start = performance.now()
  const value = (await solve(text, { ...options, backend: 'wasm', ...more })).at(centre).u
  return { time: (performance.now() - start) / 1000, value }
}

const timeOf = (problem, more) => async () => (await timed(problem, more)).time

/** Times both sides, and holds them to the same value at the centre. */
async function versusC(problem, tailArguments, rounds, flags = '-O3 -march=native') {
  const program = compilePeer('diffusion-wave.c', flags)
  const { n, steps, end } = problem
  const { value } = await timed(problem)
  const inC = () => {
    const run = program(n, steps, ALPHA, end, ...tailArguments)
    if (!(Math.abs(value - run.value) < 1e-10)) throw new Error(`the value is ${value}, and ${run.value} in C`)
    return run.seconds
  }
  const [time, peer] = await bestInTurn([timeOf(problem), inC], rounds)
  return { time, peer, detail: `${seconds(time)}; C ${seconds(peer)}` }
}

async function overSameAlgorithm(flags) {
  const { reach, rates, readout } = l1Rule(ALPHA).weights(1000).tail
  const tail = [reach, ...[...rates].flatMap((rate, l) => [rate, readout(0)[l]])]
  const { time, peer, detail } = await versusC(membrane(512, 1000), tail, ROUNDS, flags)
  return { ratio: time / peer, detail }
}

async function tenTimes(small, large) {
  const [short, long] = await bestInTurn([timeOf(small), timeOf(large)], 2)
  return { ratio: long / short, detail: `${seconds(short)}, then ${seconds(long)}` }
}

/** Speed-up T_1/T_c, efficiency T_1/(c T_c) and cost c T_c, after Tverdyi and Parovik 2023. */
export function parallelFigures(one, many, count) {
  const [efficiency, cost] = [one / (count * many), count * many]
  const detail = `${seconds(one)}, then ${seconds(many)}; efficiency ${efficiency.toFixed(2)}, cost ${seconds(cost)}`
  return { ratio: one / many, detail }
}

/** The error of the centre's drop from 1, relative to that of the Mittag-Leffler solution. */
async function largeGrid(n, space) {
  const problem = membrane(n, 240, space)
  const { time, value } = await timed(problem, { backend: undefined })
  const exact = mittagLeffler(-space.length * Math.PI ** 2 * problem.end ** ALPHA, { alpha: ALPHA })
  const gigabytes = (process.resourceUsage().maxRSS / 1e6).toFixed(1)
  return { ratio: Math.abs((value - exact) / (1 - exact)), detail: `${seconds(time)}, ${gigabytes} GB` }
}

export default [
  {
    name: 'diffusion-wave, 512^2, 1000 steps: time of wasm over the same algorithm in C',
    atMost: 1.3,
    measure: () => overSameAlgorithm('-O3 -march=native'),
  },
  {
    name: 'the same, with C also skewed in time',
    atMost: 1.3,
    measure: () => overSameAlgorithm('-O3 -march=native -DSKEWED=1'),
  },
  {
    name: 'the same, with C skewed, and held to the two lanes and separate products that WASM has',
    atMost: 1.3,
    measure: () => overSameAlgorithm('-O3 -march=native -DSKEWED=1 -mprefer-vector-width=128 -ffp-contract=off'),
  },
  {
    name: 'diffusion-wave, 64^2, 4000 steps: speed of wasm over the full history in C',
    atLeast: 20,
    async measure() {
      const { time, peer, detail } = await versusC(membrane(64, 4000), [], 1)
      return { ratio: peer / time, detail }
    },
  },
  {
    name: 'diffusion-wave, 512^2, 1000 steps: speed-up of two threads',
    atLeast: 1.6,
    async measure() {
      const problem = membrane(512, 1000)
      const sides = [timeOf(problem), timeOf(problem, { backend: 'threads', threads: 2 })]
      return parallelFigures(...(await bestInTurn(sides, ROUNDS)), 2)
    },
  },
  {
    name: 'diffusion-wave: time for ten times the nodes, from 512^2',
    atMost: 12,
    measure: () => tenTimes(membrane(512, 300), membrane(1620, 300)),
  },
  {
    name: 'diffusion-wave, 512^2: time for ten times the steps, from 400',
    atMost: 12,
    measure: () => tenTimes(membrane(512, 400), membrane(512, 4000)),
  },
  {
    name: 'diffusion-wave, 2048^2, 240 steps: relative error',
    atMost: 1e-3,
    measure: () => largeGrid(2048, ['x', 'y']),
  },
  {
    name: 'diffusion-wave, 160^3, 240 steps: relative error',
    atMost: 1e-3,
    measure: () => largeGrid(160, ['x', 'y', 'z']),
  },
]
