import { describe, expect, test } from 'vitest'
import { solve } from '../../../src/index.js'

const MEMBRANE = `find u(x, y, t); x in [0, 1] periodic; y in [0, 1] periodic; t in [0, 1/8]
  caputo(u, t, 3/2) = diff(u, x, 2) + diff(u, y, 2); u(x, y, 0) = sin(2*pi*x)*cos(2*pi*y); diff(u, t)(x, y, 0) = 0`
const small = { method: 'diffusion-wave', n: 12, steps: 40 }

describe('times', () => {
  test.each(['diffusion-wave', 'gear'])('%s gives the same values with and without them', async (method) => {
    const times = [0, 0.001, 0.05, 0.0777, 0.125]
    const [all, some] = [
      await solve(MEMBRANE, { ...small, method }),
      await solve(MEMBRANE, { ...small, method, times }),
    ]
    for (const t of times) expect(some.at({ x: 0.97, y: 0.1, t }).u).toBeCloseTo(all.at({ x: 0.97, y: 0.1, t }).u, 13)
    expect([...new Set(some.sample(2).t)]).toEqual(times)
    expect(() => some.at({ x: 0, y: 0, t: 0.1 })).toThrow(/no values at t = 0.1, since only t = 0, 0.001, .* were kept/)
  })

  test('one outside the domain is refused', async () => {
    await expect(solve(MEMBRANE, { ...small, times: [2] })).rejects.toThrow(/times holds 2, which lies outside/)
  })

  test('without them, a run past the budget is refused before it starts', async () => {
    await expect(solve(MEMBRANE, { ...small, n: 512, steps: 4000 })).rejects.toMatchObject({
      code: 'limit',
      message: expect.stringMatching(/4,001 time levels need 7.9 GiB, and the budget is 1 GiB; .* times/),
    })
  })
})

describe('back ends', () => {
  test('a grid past the 4 GiB of WASM is refused before it starts', async () => {
    await expect(solve(MEMBRANE, { ...small, n: 8000, steps: 1e5, times: [0], backend: 'wasm' })).rejects.toThrow(
      /4 GiB that wasm/,
    )
  })

  test('the default suits the size', async () => {
    expect((await solve(MEMBRANE, small)).stats.backend).toBe('js')
    expect((await solve(MEMBRANE, { ...small, n: 100, steps: 300, times: [0] })).stats.backend).toBe('wasm')
    expect((await solve(MEMBRANE, { ...small, threads: 2 })).stats).toMatchObject({ backend: 'threads', threads: 2 })
  })

  test.each([
    [{ backend: 'wasm', threads: 2 }, /runs on one thread/],
    [{ precision: 'single' }, /computes in doubles/],
  ])('%o is refused, not ignored', async (options, message) => {
    await expect(solve(MEMBRANE, { ...small, ...options })).rejects.toThrow(message)
  })

  test.each(['js', 'threads'])('a long run on %s reports its progress and can be stopped', async (backend) => {
    const controller = new AbortController()
    const options = { ...small, n: 64, steps: 1e5, times: [0], backend, signal: controller.signal }
    await expect(solve(MEMBRANE, { ...options, onProgress: () => controller.abort() })).rejects.toMatchObject({
      name: 'AbortError',
    })
  })

  test('a worker that dies ends the run', async () => {
    const workers = []
    const note = (worker) => workers.push(worker)
    process.on('worker', note)
    const options = { ...small, n: 128, steps: 1e5, times: [0], threads: 2, onProgress: () => workers[1].terminate() }
    await expect(solve(MEMBRANE, options).finally(() => process.off('worker', note))).rejects.toMatchObject({
      code: 'backend',
      message: expect.stringMatching(/a worker thread died/),
    })
    expect(workers.map(({ threadId }) => threadId)).toEqual([-1, -1])
  })
})
