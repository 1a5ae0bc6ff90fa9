import { WORKGROUP_SIZE } from '../../compile/wgsl/module.js'
import type { Precision } from '../../compile/wgsl/number.js'
import { LefflerError } from '../../error.js'
import { shortNumber } from '../../wording.js'
import type { Device } from './device.js'
import { checkFaults, decode, encode } from './range.js'

/** One run of a shader. Its frame is the whole numbers, and then the real ones. */
export interface Call {
  readonly shader: string
  readonly count: number
  readonly threads: number
  readonly wholes: readonly number[]
  readonly reals: readonly ArrayLike<number>[]
}

/** GPUBufferUsage and GPUShaderStage.COMPUTE. Node has no such globals. */
const USAGE = { mapRead: 1, source: 4, destination: 8, uniform: 64, storage: 128 } as const
const COMPUTE = 4

/** Calls are submitted in batches of at most this many, each at a multiple of the alignment that any device takes. */
const BATCH = 512
const CALL_BYTES = 256
const MOST_GROUPS = 65_535
/** The status word comes first in what is read back. */
const STATUS_BYTES = 8

/** A heap of numbers on a device, and the queue of calls that work on it. */
export class GpuMachine {
  readonly device: Device
  /** The f32 words in each number. */
  private readonly words: number
  private readonly mostBytes: number
  private readonly layout: GPUBindGroupLayout
  private readonly pipelines = new Map<string, GPUComputePipeline>()
  private readonly buffers: Record<'calls' | 'slots' | 'heap' | 'status' | 'staging', GPUBuffer>
  private bindGroup?: GPUBindGroup
  /** The heap grows only when something must run, so a run that cannot fit is refused before it takes any memory. */
  private readonly unwritten: [start: number, values: () => Float64Array][] = []
  private readonly queued: { pipeline: GPUComputePipeline; count: number; threads: number; frame: Float32Array }[] = []
  private used = 0

  constructor(device: Device, precision: Precision) {
    const { gpu } = device
    const { mapRead, source, destination, uniform, storage } = USAGE
    const types = ['uniform', 'read-only-storage', 'storage', 'storage'] as const
    this.device = device
    this.words = precision === 'double' ? 2 : 1
    this.mostBytes = Math.min(gpu.limits.maxBufferSize, gpu.limits.maxStorageBufferBindingSize, 2 ** 32) - CALL_BYTES
    this.layout = gpu.createBindGroupLayout({
      entries: types.map((type, binding) => ({
        binding,
        visibility: COMPUTE,
        buffer: { type, hasDynamicOffset: type === 'uniform' },
      })),
    })
    this.buffers = {
      calls: gpu.createBuffer({ size: BATCH * CALL_BYTES, usage: uniform | destination }),
      slots: gpu.createBuffer({ size: 8, usage: storage | destination }),
      heap: gpu.createBuffer({ size: 8, usage: storage | source | destination }),
      status: gpu.createBuffer({ size: STATUS_BYTES, usage: storage | source }),
      staging: gpu.createBuffer({ size: STATUS_BYTES, usage: mapRead | destination }),
    }
  }

  /** The place of `size` new numbers, which are 0 unless `values` gives them. */
  allocate(size: number, values?: () => Float64Array): number {
    const start = this.used
    this.used += size
    if (values) this.unwritten.push([start, values])
    if (this.bytesOf(this.used) <= this.mostBytes) return start
    throw new LefflerError(
      'limit',
      `this grid needs more than the ${shortNumber(Math.round(this.mostBytes / 2 ** 20))} MiB that the GPU can address; use fewer nodes, or the back end wasm`,
    )
  }

  call({ shader, count, threads, wholes, reals }: Call): void {
    if (count === 0) return
    const frame = new Float32Array(2 * reals.reduce((total, { length }) => total + length, wholes.length))
    const integers = new Int32Array(frame.buffer)
    for (const [k, whole] of wholes.entries()) integers[2 * k] = whole
    let at = 2 * wholes.length
    for (const list of reals) for (let k = 0; k < list.length; k++, at += 2) encode(list[k], frame, at, this.words)
    if (this.queued.push({ pipeline: this.pipelineOf(shader), count, threads, frame }) === BATCH) this.submit()
  }

  /** Some of the heap, once all that is queued has run. */
  async download(start: number, size: number): Promise<Float64Array> {
    const bytes = STATUS_BYTES + this.bytesOf(size)
    this.reserve('staging', bytes)
    const { staging, status } = this.buffers
    this.submit((encoder) => {
      encoder.copyBufferToBuffer(status, 0, staging, 0, STATUS_BYTES)
      encoder.copyBufferToBuffer(this.buffers.heap, this.bytesOf(start), staging, STATUS_BYTES, this.bytesOf(size))
    })
    await this.device.map(staging, bytes)
    const mapped = staging.getMappedRange(0, bytes)
    const [faults] = new Uint32Array(mapped, 0, 1)
    const values = decode(new Float32Array(mapped, STATUS_BYTES), this.words)
    staging.unmap()
    checkFaults(faults)
    return values
  }

  private bytesOf(numbers: number): number {
    return 4 * this.words * numbers
  }

  private pipelineOf(code: string): GPUComputePipeline {
    const { gpu } = this.device
    const pipeline =
      this.pipelines.get(code) ??
      gpu.createComputePipeline({
        layout: gpu.createPipelineLayout({ bindGroupLayouts: [this.layout] }),
        compute: { module: gpu.createShaderModule({ code }) },
      })
    this.pipelines.set(code, pipeline)
    return pipeline
  }

  /** Only the heap keeps what it holds. */
  private reserve(name: 'slots' | 'heap' | 'staging', bytes: number): void {
    const { gpu } = this.device
    const old = this.buffers[name]
    if (bytes <= old.size) return
    const size = Math.max(bytes, Math.min(8 * Math.ceil((1.25 * old.size) / 8), this.mostBytes))
    this.buffers[name] = gpu.createBuffer({ size, usage: old.usage })
    this.bindGroup = undefined
    if (name === 'heap') {
      const encoder = gpu.createCommandEncoder()
      encoder.copyBufferToBuffer(old, 0, this.buffers.heap, 0, old.size)
      gpu.queue.submit([encoder.finish()])
    }
    old.destroy()
  }

  private upload(): void {
    const { queued, buffers, words } = this
    const { queue } = this.device.gpu
    this.reserve('heap', this.bytesOf(this.used))
    for (const [start, make] of this.unwritten.splice(0)) {
      const values = make()
      const data = new Float32Array(words * values.length)
      for (let i = 0; i < values.length; i++) encode(values[i], data, words * i, words)
      queue.writeBuffer(buffers.heap, this.bytesOf(start), data)
    }
    const calls = new Uint32Array((queued.length * CALL_BYTES) / 4)
    const slots = new Float32Array(queued.reduce((total, { frame }) => total + frame.length, 0))
    let at = 0
    for (const [k, { count, threads, frame }] of queued.entries()) {
      calls.set([at / 2, count, threads], (k * CALL_BYTES) / 4)
      slots.set(frame, at)
      at += frame.length
    }
    this.reserve('slots', slots.byteLength)
    queue.writeBuffer(buffers.calls, 0, calls)
    queue.writeBuffer(buffers.slots, 0, slots)
  }

  private submit(finish?: (encoder: GPUCommandEncoder) => void): void {
    const { gpu } = this.device
    this.upload()
    const { calls, slots, heap, status } = this.buffers
    this.bindGroup ??= gpu.createBindGroup({
      layout: this.layout,
      entries: [calls, slots, heap, status].map((buffer, binding) => ({
        binding,
        resource: { buffer, size: buffer === calls ? CALL_BYTES : buffer.size },
      })),
    })
    const encoder = gpu.createCommandEncoder()
    const pass = encoder.beginComputePass()
    for (const [k, { pipeline, threads }] of this.queued.splice(0).entries()) {
      const groups = Math.ceil(threads / WORKGROUP_SIZE)
      const rows = Math.ceil(groups / MOST_GROUPS)
      pass.setPipeline(pipeline)
      pass.setBindGroup(0, this.bindGroup, [k * CALL_BYTES])
      pass.dispatchWorkgroups(Math.ceil(groups / rows), rows)
    }
    pass.end()
    finish?.(encoder)
    gpu.queue.submit([encoder.finish()])
  }
}
