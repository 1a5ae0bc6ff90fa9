import { spawnSync } from 'node:child_process'
import { mkdtempSync, readdirSync, readFileSync, rmSync, writeFileSync } from 'node:fs'
import { tmpdir } from 'node:os'
import { join } from 'node:path'
import { afterAll, describe, expect } from 'vitest'
import { solve, sweep } from '../../../src/index.js'
import { backendTest } from '../../support/backends.js'
import { commandPath } from '../../support/command.js'
import { lefflerOnRanks, missingMpi, onRanks, RANK_ENVIRONMENT } from '../../support/ranks.js'

const test = (name, work) => backendTest(name, missingMpi, work)

const folder = mkdtempSync(join(tmpdir(), 'leffler-ranks-'))
afterAll(() => rmSync(folder, { recursive: true }))

const rod = (source = '0') => `
  find u(x, t); x in [0, 1]; t in [0, 1]; caputo(u, t, 3/2) = diff(u, x, 2)/100 + ${source}
  u(0, t) = 0; u(1, t) = 0; u(x, 0) = sin(pi*x); diff(u, t)(x, 0) = 0`
const RING = `
  find u(x, t); x in [0, 1] periodic; t in [0, 1]
  caputo(u, t, 1/2) = diff(u, x, 2) - diff(u, x, 4)/100 - u^3; u(x, 0) = 1 + sin(2*pi*x)`
const RELAXATION = 'D^alpha y = -y; y(0) = 1; t in [0, 1]; alpha = 1/2'

const WAVE = { method: 'diffusion-wave', n: 16, steps: 100 }
const WAVE_FLAGS = ['--method', 'diffusion-wave', '--n', '16', '--steps', '100']
/** Work enough for each rank to take WASM. */
const LARGE = ['--n', '999', '--steps', '2100']
const VARIED = { method: 'gear', steps: 32, vary: { alpha: '1/4,1/2,3/4,-1,1/3,2/3,1/5,2/5' } }

describe('the library', () => {
  /** Scenes that follow one another in one launch, which shows too that the ranks are in step after each failure. */
  async function scenes({ solve, sweep }, rank, { rod, RING, RELAXATION, WAVE, VARIED }) {
    const backend = 'mpi'
    const outcome = (run) => run.catch(({ name, code, message }) => ({ name, code, message }))
    const wave = (options, text = rod) => outcome(solve(text, { ...WAVE, backend, ...options }).then((s) => s.stats))
    const stopOn = (culprit) => () => {
      if (rank === culprit) throw new Error('stop')
    }
    const abortedOn = (culprit) => {
      const controller = new AbortController()
      if (rank === culprit) queueMicrotask(() => controller.abort())
      return controller.signal
    }
    const seen = []
    const ring = await solve(RING, { method: 'l1-implicit', n: 11, steps: 1, backend })
    return {
      ring: [0, 0.3, 0.95].map((x) => ring.at({ x, t: 1 }).u),
      stopped: await wave({ steps: 1e6, times: [1], onProgress: stopOn(1) }),
      different: await wave({}, rank === 2 ? rod.replace('/100', '/200') : rod),
      atOnce: await Promise.all([wave(), wave()]),
      swept: await sweep(RELAXATION, { ...VARIED, backend, onRow: (row) => seen.push(row.set.alpha) }),
      seen,
      rowRefused: await outcome(sweep(RELAXATION, { ...VARIED, backend, onRow: stopOn(0) })),
      aborted: await outcome(sweep(RELAXATION, { ...VARIED, backend, signal: abortedOn(2) })),
    }
  }
  let results
  const each = (scene) => {
    results ??= onRanks(3, scenes, { rod: rod(), RING, RELAXATION, WAVE, VARIED })
    return results.map((result) => result[scene])
  }
  const echoOf = (rank) => ({ code: 'backend', message: expect.stringContaining(`rank ${rank} stopped`) })

  test('a periodic grid with a wide stencil, too small for all ranks, agrees with js on each', async () => {
    const reference = await solve(RING, { method: 'l1-implicit', n: 11, steps: 1, backend: 'js' })
    const close = [0, 0.3, 0.95].map((x) => expect.closeTo(reference.at({ x, t: 1 }).u, 12))
    expect(each('ring')).toEqual([close, close, close])
  })

  test('a failure on one rank ends the run on all', () => {
    expect(each('stopped')).toMatchObject([echoOf(1), { message: 'stop' }, echoOf(1)])
  })

  test('ranks that are given different problems refuse', () => {
    for (const { message } of each('different')) expect(message).toMatch(/^ranks 0 and 2 were given different work/)
  })

  test('a second run at the same time is refused', () => {
    for (const [first, second] of each('atOnce'))
      expect([first.ranks, second.message]).toEqual([3, expect.stringContaining('busy with another run')])
  })

  test('a sweep gives every rank all rows, and rank 0 alone sees them finish', async () => {
    const reference = JSON.parse(JSON.stringify(await sweep(RELAXATION, { ...VARIED, threads: 1 })))
    expect(reference.rows.filter(({ failure }) => failure)).toHaveLength(1)
    expect(each('swept')).toEqual([reference, reference, reference])
    expect(each('seen').map((seen) => seen.sort())).toEqual([reference.rows.map(({ set }) => set.alpha).sort(), [], []])
  })

  test('a sweep that stops on any rank stops on all', () => {
    expect(each('rowRefused')).toMatchObject([{ message: 'stop' }, echoOf(0), echoOf(0)])
    expect(each('aborted')).toMatchObject([echoOf(2), { code: 'backend' }, { name: 'AbortError' }])
  })

  for (const [death, signal] of [
    ['is killed', 'SIGKILL'],
    ['exits', undefined],
  ])
    test(`a rank that ${death} in a run ends the launch`, () => {
      const work = ({ solve }, rank, { text, options, signal }) => {
        const onProgress = () => rank === 1 && (signal ? process.kill(process.pid, signal) : process.exit(3))
        return solve(text, { ...options, backend: 'mpi', onProgress })
      }
      const options = { ...WAVE, steps: 1e6, times: [1] }
      expect(() => onRanks(2, work, { text: rod(), options, signal })).toThrow(/ended with [1-9]/)
    })
})

describe('the command', () => {
  test('rank 0 reads the standard input, and alone prints what slabs in WASM give', async () => {
    const args = ['solve', '-', ...WAVE_FLAGS, ...LARGE, '--at', 'x=0.25,0.5,0.75', '--at', 't=1', '--format', 'json']
    const { status, stdout, stderr } = lefflerOnRanks(2, args, { input: rod('x') })
    const { points, stats } = JSON.parse(stdout)
    const reference = await solve(rod('x'), { ...WAVE, n: 999, steps: 2100, times: [1], backend: 'js' })
    expect([status, stderr, stats.ranks, points.length]).toEqual([0, '', 2, 3])
    for (const { x, t, u } of points) expect(u).toBeCloseTo(reference.at({ x, t }).u, 12)
  })

  test('a sweep writes one file and one warning', () => {
    const output = join(folder, 'rows.csv')
    const args = ['sweep', '-e', RELAXATION, '--method', 'gear', '--vary', 'alpha=1/2,-1,1/4', '-o', output]
    const { status, stdout, stderr } = lefflerOnRanks(2, args)
    expect([status, stdout, stderr]).toEqual([0, '', 'warning: 1 solve failed; the rows give the reasons.\n'])
    expect(readdirSync(folder).filter((name) => name.startsWith('rows'))).toEqual(['rows.csv'])
    expect(readFileSync(output, 'utf8').trim().split('\n')).toHaveLength(4)
  })

  /** A module that Node loads first, and which runs `code` on the ranks that are named. */
  function preloaded(code, ranks) {
    const path = join(folder, 'preload.cjs')
    writeFileSync(path, `if (${JSON.stringify(ranks)}.includes(Number(process.env.PMI_RANK))) { ${code} }`)
    return { env: { ...RANK_ENVIRONMENT, NODE_OPTIONS: `--require ${JSON.stringify(path)}` } }
  }
  const withKoffi = (stand) => `
    const Module = require('node:module'), load = Module._load
    Module._load = (name, ...rest) => (name === 'koffi' ? (${stand})() : load(name, ...rest))`
  const NO_KOFFI = withKoffi(`() => { throw new Error('missing') }`)
  const NO_MPICH = withKoffi(`() => ({ load() { throw new Error('missing') } })`)
  const NO_MEMORY = 'WebAssembly.Memory.prototype.grow = () => { throw new RangeError() }'

  const FAULTS = [
    ['an unknown flag', ['-e', rod(), '--colour'], 2, /unknown option/],
    ['a missing file', ['missing.fde'], 2, /cannot read missing.fde/],
    ['divergence in one slab', ['-e', rod('sqrt(1.3 - x - t/2)')], 1, /u stops being finite/],
    ['a refusal on rank 1 alone', ['-e', rod(), ...LARGE], 2, /memory are not/, NO_MEMORY, [1]],
    ['no koffi', ['-e', rod()], 2, /npm install koffi/, NO_KOFFI, [0, 1]],
    ['no MPICH on rank 0 alone', ['-e', rod()], 2, /apt-get install mpich/, NO_MPICH, [0]],
  ]
  for (const [name, args, exitCode, message, code, ranks] of FAULTS)
    test(`${name} gives one message, and the exit code ${exitCode}`, () => {
      const { status, stdout, stderr } = lefflerOnRanks(
        2,
        ['solve', ...WAVE_FLAGS, ...args],
        code && preloaded(code, ranks),
      )
      expect(stderr).toMatch(message)
      expect([status, stdout, stderr.match(/error:/g).length]).toEqual([exitCode, '', 1])
    })

  test('the wrong launcher is named', () => {
    const env = { ...RANK_ENVIRONMENT, OMPI_COMM_WORLD_RANK: '0', OMPI_COMM_WORLD_SIZE: '4' }
    const args = [commandPath, 'solve', '-e', rod(), ...WAVE_FLAGS, '--backend=mpi']
    const { status, stderr } = spawnSync(process.execPath, args, { env, encoding: 'utf8' })
    expect([status, stderr]).toEqual([2, expect.stringMatching(/Open MPI's launcher started 4 .* mpiexec.mpich/)])
  })
})
