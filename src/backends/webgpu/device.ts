import { GPU_CURES, loadGpu } from '#lazy/webgpu'
import { LefflerError } from '../../error.js'

const ERROR_KINDS = ['internal', 'validation', 'out-of-memory'] as const

const firstLine = (text: string): string => text.trim().split('\n')[0]

/** A device, whose every failure becomes a refusal at the next wait. */
export class Device {
  readonly gpu: GPUDevice
  readonly description: string
  private loss?: LefflerError
  private interrupt?: (error: LefflerError) => void

  constructor(gpu: GPUDevice, { description, vendor, architecture }: GPUAdapterInfo) {
    this.gpu = gpu
    this.description = description || `${vendor} ${architecture}`.trim() || 'unnamed'
    gpu.lost.then(({ message }) => this.lose(message))
    this.watch()
  }

  /** Maps a buffer for reading, once all that was submitted has run. */
  async map(buffer: GPUBuffer, bytes: number): Promise<void> {
    if (this.loss) throw this.loss
    const errors = Promise.all(ERROR_KINDS.map(() => this.gpu.popErrorScope()))
    this.watch()
    const mapped = buffer.mapAsync(MAP_FOR_READING, 0, bytes)
    const [found, mapping] = await new Promise<[PromiseSettledResult<(GPUError | null)[]>, PromiseSettledResult<void>]>(
      (resolve, reject) => {
        this.interrupt = reject
        Promise.allSettled([errors, mapped]).then(resolve)
      },
    )
    const [outOfMemory, ...others] = found.status === 'fulfilled' ? found.value : []
    if (outOfMemory) throw new LefflerError('limit', 'the GPU is out of memory; use fewer nodes, or the back end wasm')
    const error = others.find((other) => other !== null)
    if (error)
      throw new LefflerError('backend', `the GPU refused its work (${firstLine(error.message)}); use the back end wasm`)
    // With no error to explain it, a failure to map is the first sign of a loss.
    if (mapping.status === 'rejected' || found.status === 'rejected') throw this.lose('it gave no answer')
  }

  private watch(): void {
    for (const kind of ERROR_KINDS) this.gpu.pushErrorScope(kind)
  }

  private lose(message: string): LefflerError {
    this.loss ??= new LefflerError(
      'backend',
      `the GPU device was lost (${firstLine(message)}); run again, or use the back end wasm`,
    )
    this.interrupt?.(this.loss)
    return this.loss
  }
}

/** GPUMapMode.READ. Node has no such global. */
const MAP_FOR_READING = 1

/** A new device, with the largest buffers that its adapter allows. */
export async function openDevice(): Promise<Device> {
  const refusal = (cause: string, cure: string): LefflerError =>
    new LefflerError('backend', `${cause}; ${cure}, or use the back end wasm`)
  const gpu = await loadGpu().catch((error: Error) => {
    const reason = firstLine(error.message).replace(/ imported from .*/, '')
    throw refusal(`webgpu is not available (${reason})`, GPU_CURES.missing)
  })
  const adapter =
    (await gpu.requestAdapter({ powerPreference: 'high-performance' })) ??
    (await gpu.requestAdapter({ featureLevel: 'compatibility' } as GPURequestAdapterOptions))
  if (!adapter) throw refusal('webgpu finds no GPU', GPU_CURES.noAdapter)
  const { maxBufferSize, maxStorageBufferBindingSize } = adapter.limits
  const device = await adapter
    .requestDevice({ requiredLimits: { maxBufferSize, maxStorageBufferBindingSize } })
    .catch((error: Error) => {
      throw refusal(`the GPU gives no device (${firstLine(error.message)})`, 'update its driver')
    })
  return new Device(device, adapter.info)
}
