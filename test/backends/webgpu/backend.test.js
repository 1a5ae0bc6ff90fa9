import { spawnSync } from 'node:child_process'
import { afterEach, describe, expect, test, vi } from 'vitest'
import { loadGpu } from '#lazy/webgpu'
import { expr, solve } from '../../../src/index.js'
import { backendTest } from '../../support/backends.js'
import { root } from '../../support/command.js'
import { GPU_VARIABLES, missingGpu } from '../../support/gpu.js'

const backend = 'webgpu'
const heat = (size) => `
  find u(x, t); x in [0, 1]; t in [0, 1/1000]
  caputo(u, t, 9/10) = diff(u, x, 2); u(0, t) = 0; u(1, t) = 0; u(x, 0) = ${size}*sin(pi*x)`
const EXPLICIT = { method: 'l1-explicit', n: 8, steps: 20 }

afterEach(() => vi.unstubAllGlobals())

/** Puts a `navigator.gpu` in place whose devices `change` has seen first. */
async function withDevices(change) {
  const gpu = await loadGpu()
  const requestAdapter = async (options) => {
    const adapter = await gpu.requestAdapter(options)
    const requestDevice = async (descriptor) => {
      const device = await adapter.requestDevice(descriptor)
      change(device)
      return device
    }
    return { limits: adapter.limits, info: adapter.info, requestDevice }
  }
  vi.stubGlobal('navigator', { gpu: { requestAdapter } })
}

/** Runs a module that has `expr` in a new process, which must end by itself. */
function inNode(program, variables) {
  const text = `import { expr } from 'leffler'\n${program}`
  const options = { cwd: root, env: { ...process.env, ...variables }, encoding: 'utf8', timeout: 100_000 }
  return spawnSync(process.execPath, ['--input-type=module', '-e', text], options)
}

backendTest('single precision has about six digits, and says so in the stats', missingGpu, async () => {
  const options = { method: 'l1-implicit', n: 8, steps: 4 }
  const [single, double] = [
    await solve(heat(1), { ...options, backend, precision: 'single' }),
    await solve(heat(1), options),
  ]
  const error = Math.abs(single.at({ x: 0.5, t: 0.001 }).u - double.at({ x: 0.5, t: 0.001 }).u)
  expect(single.stats).toMatchObject({ backend, precision: 'single' })
  expect(error).toBeLessThan(1e-5)
  expect(error).toBeGreaterThan(1e-11)
})

describe('the range of f32', () => {
  const refusals = [
    ['x*y', 1e39, 'a value passes 3.4e38'],
    ['exp(x*y)/(1 + exp(x*y + 10))', 80, 'a value passes 3.4e38'],
    ['log(erfc(x*y))', 10, 'rests on values below 2e-31'],
    ['exp(-x*y)', 100, 'rests on values below 2e-31'],
    ['sin(x*y)', 1e7, 'cannot give sin, cos or tan of more than'],
    ['ml(1/2, x*y)', 1, 'webgpu has no ml at either precision'],
  ]
  for (const [text, x, message] of refusals)
    backendTest(`${text} at ${x} is refused`, missingGpu, async () => {
      await expect(expr(text).tabulate({ x: [x], y: [1] }, { backend })).rejects.toThrow(message)
    })

  backendTest('a tail beside larger values is 0', missingGpu, async () => {
    expect([...(await expr('exp(-x^2)').tabulate({ x: [0, 30] }, { backend }))]).toEqual([1, 0])
  })

  backendTest('a solution that lies below it is refused', missingGpu, async () => {
    await expect(solve(heat('1e-50'), { ...EXPLICIT, backend })).rejects.toThrow('rescale the problem')
  })
})

describe('faults', () => {
  test('with no adapter it says what to install', async () => {
    vi.stubGlobal('navigator', { gpu: { requestAdapter: async () => null } })
    await expect(solve(heat(1), { ...EXPLICIT, backend })).rejects.toThrow(/finds no GPU; install .* SwiftShader/)
  })

  backendTest('a device that drops the low words fails the self-test', missingGpu, async () => {
    await withDevices((device) => {
      const create = device.createShaderModule.bind(device)
      device.createShaderModule = ({ code }) => create({ code: code.replaceAll('wholeError)', '0)') })
    })
    await expect(expr('x').tabulate({ x: [1] }, { backend })).rejects.toThrow(
      /fails its self-test, giving .* for x \+ y/,
    )
  })

  for (const when of ['before', 'during'])
    backendTest(`a device lost ${when} a wait ends the run`, missingGpu, async () => {
      await withDevices((device) => {
        const submit = device.queue.submit.bind(device.queue)
        let count = 0
        const queue = device.queue
        queue.submit = (commands) => {
          submit(commands)
          if (++count === 15) when === 'before' ? device.destroy() : queueMicrotask(() => device.destroy())
        }
        Object.defineProperty(device, 'queue', { value: queue })
      })
      const failure = { code: 'backend', message: expect.stringContaining('the GPU device was lost') }
      await expect(solve(heat(1), { ...EXPLICIT, backend })).rejects.toMatchObject(failure)
    })

  backendTest('a grid that does not fit is refused', missingGpu, async () => {
    const options = { method: 'l1-implicit', n: 2 ** 25, times: [0.001], backend }
    await expect(solve(heat(1), options)).rejects.toThrow('MiB that the GPU can address')
  })
})

const ROOT_OF_TWO = "console.log((await expr('sqrt(x) + x/3').tabulate({ x: [2] }, { backend: 'webgpu' }))[0])"

backendTest('a process ends by itself, after a refusal too', missingGpu, () => {
  const refused = "await expr('exp(x)').tabulate({ x: [99] }, { backend: 'webgpu' }).catch(() => {})"
  const { status, stdout } = inNode(`${refused}\n${ROOT_OF_TWO}`, GPU_VARIABLES)
  expect(status).toBe(0)
  expect(Number(stdout)).toBeCloseTo(Math.SQRT2 + 2 / 3, 12)
})

test('the guards hold on llvmpipe, which optimises a plain two-sum away', ({ skip }) => {
  const setUp = "globalThis.navigator = { gpu: (await import('webgpu')).create(['backend=opengles']) }"
  const { stdout, stderr } = inNode(`${setUp}\n${ROOT_OF_TWO}`, { EGL_PLATFORM: 'surfaceless', LD_LIBRARY_PATH: '' })
  if (/finds no GPU|ERR_MODULE_NOT_FOUND/.test(stderr)) skip('no OpenGL ES driver')
  expect(Number(stdout), stderr).toBeCloseTo(Math.SQRT2 + 2 / 3, 12)
})
