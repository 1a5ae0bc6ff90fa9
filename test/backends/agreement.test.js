import { describe, expect } from 'vitest'
import { availableWorkers } from '#lazy/workers'
import { wasmAvailable } from '../../src/backends/wasm/assemble.js'
import { solve } from '../../src/index.js'
import { backendTest } from '../support/backends.js'
import { missingGpu } from '../support/gpu.js'
import { missingMpi, onRanks } from '../support/ranks.js'

/** A back end's values of every unknown at the points, point after point. */
async function inProcess(text, options, points) {
  const solution = await solve(text, options)
  expect(solution.stats.backend).toBe(options.backend)
  return points.flatMap((point) => Object.values(solution.at(point)))
}

/** One launch does all the runs, since starting ranks costs more than most of them. */
let launched
function onThreeRanks(text, options) {
  const work = async ({ solve }, _, runs) => {
    const found = []
    for (const { text, options, points } of runs) {
      const solution = await solve(text, { ...options, backend: 'mpi' })
      found.push({ stats: solution.stats, values: points.flatMap((point) => Object.values(solution.at(point))) })
    }
    return found
  }
  const runs = RUNS.map(([, text, end, options]) => ({ text, options, points: pointsOf(text, end) }))
  launched ??= onRanks(3, work, runs)
  const place = runs.findIndex((run) => run.text === text && run.options.n === options.n)
  const [first, ...others] = launched.map((found) => found[place])
  expect(first.stats).toMatchObject({ backend: 'mpi', ranks: 3 })
  expect(others).toEqual([first, first])
  return first.values
}

/** SwiftShader takes many seconds to compile the shaders of a multigrid, so it gets the smallest runs. */
const ON_A_SOFTWARE_GPU = ['diffusion-wave', 'l1-explicit, variable order', 'one dimension']

/** Each is held to `js`. `missing` says why it cannot run here, and `values` stands in for `inProcess`. */
const BACKENDS = [
  { options: { backend: 'wasm' }, tolerance: 1e-12, missing: () => !wasmAvailable() && 'no WASM with SIMD' },
  { options: { backend: 'threads', threads: 3 }, tolerance: 1e-12, missing: () => !availableWorkers() && 'no workers' },
  { options: { backend: 'webgpu' }, tolerance: 1e-9, missing: missingGpu, only: ON_A_SOFTWARE_GPU },
  { options: { backend: 'mpi' }, tolerance: 1e-12, missing: missingMpi, values: onThreeRanks },
]

/** Nonlinear, with variable coefficients, a mixed derivative, and edges of each kind whose data vary in time. */
const plate = (derivative, end) => `
  find u(x, y, t); x in [0, 1]; y in [0, 2] periodic; t in [0, ${end}]
  k(x, y) = 1 + x*sin(pi*y)/2
  ${derivative} = diff((k(x, y) + u^2/4)*diff(u, x), x) + diff(exp(-x*cos(pi*y))*diff(u, y), y) +
    diff(diff(u, x), y)/5 - diff(u^2/2, y) - sin(u) + x*cos(t)
  u(0, y, t) = t*cos(pi*y)
  diff(u, x)(1, y, t) + u(1, y, t) = t
  u(x, y, 0) = sin(pi*x)^2*cos(pi*y)`
const wave = (end) => `${plate('caputo(u, t, 3/2)', end)}; diff(u, t)(x, y, 0) = (1 - x)^2*cos(pi*y)`

const SYSTEM = `
  find u(x, y, z, t), v(x, y, z, t); x in [0, 1] periodic; y in [0, 1]; z in [0, 1] periodic; t in [0, 1/2]
  caputo(u, t, 3/5) = diff(u, x, 2) + diff(u, y, 2) + diff(u, z, 2)/4 - u*v
  caputo(v, t, 4/5) = diff((2 + cos(2*pi*x))*diff(v, x), x) + diff(v, y, 2) + u^2
  u(x, 0, z, t) = 0; u(x, 1, z, t) = 0; diff(v, y)(x, 0, z, t) = 0; v(x, 1, z, t) = 1
  u(x, y, z, 0) = sin(pi*y)*(1 + sin(2*pi*x)*cos(2*pi*z)); v(x, y, z, 0) = y^2`

const ROD = `
  find u(x, t); x in [1, 2]; t in [0, 1]
  caputo(u, t, 2/3) = diff(x*diff(u, x), x) - abs(u)^(3/2)
  diff(u, x)(1, t) = 0; u(2, t) = 1 + t; u(x, 0) = (x - 1)^2`

const [n, VARIABLE] = [{ x: 14, y: 11 }, 'caputo(u, t, 4/5 + t/2)']

const RUNS = [
  ['diffusion-wave', wave(0.25), 0.25, { method: 'diffusion-wave', n, steps: 60 }],
  ['diffusion-wave, in slabs', wave(0.005), 0.005, { method: 'diffusion-wave', n: { x: 180, y: 140 }, steps: 30 }],
  ['l1-explicit, variable order', plate(VARIABLE, 0.005), 0.005, { method: 'l1-explicit', n, steps: 60 }],
  ['l1-implicit, variable order', plate(VARIABLE, 0.25), 0.25, { method: 'l1-implicit', n, steps: 18 }],
  ['l1-implicit, in slabs', plate(VARIABLE, 0.25), 0.25, { method: 'l1-implicit', n: { x: 99, y: 90 }, steps: 2 }],
  ['gear', plate('caputo(u, t, 3/4)', 0.25), 0.25, { method: 'gear', n, steps: 8 }],
  ['a system in three dimensions', SYSTEM, 0.5, { method: 'l1-implicit', n: { x: 9, y: 6, z: 5 }, steps: 3 }],
  ['one dimension', ROD, 1, { method: 'gear', n: 21, steps: 64 }],
]

function pointsOf(text, end) {
  const names = /u\((.*?), t\)/.exec(text)[1].split(', ')
  const from = text === ROD ? 1 : 0
  return [0, 0.13, 0.5, 0.77, 1].flatMap((place) =>
    [0.37 * end, end].map((t) => ({ ...Object.fromEntries(names.map((name) => [name, from + place])), t })),
  )
}

describe.each(RUNS)('%s', (name, text, end, options) => {
  const points = pointsOf(text, end)
  const backends = BACKENDS.filter(({ only }) => only?.includes(name) ?? true)
  let reference
  for (const { options: chosen, tolerance, missing, values = inProcess } of backends)
    backendTest(`${chosen.backend} agrees with js`, missing, async () => {
      reference ??= await inProcess(text, { ...options, backend: 'js' }, points)
      const found = await values(text, { ...options, ...chosen }, points)
      expect(Math.max(...reference.map(Math.abs))).toBeGreaterThan(0.1)
      expect(Math.max(...reference.map((value, k) => Math.abs(found[k] - value)))).toBeLessThan(tolerance)
    })
})
