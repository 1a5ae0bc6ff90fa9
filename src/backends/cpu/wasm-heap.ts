import { LefflerError } from '../../error.js'
import { PAGE_BYTES } from '../wasm/arena.js'

/** One page short of 4 GiB, so that no address wraps round. */
const MOST_PAGES = 65_535

export const MOST_WASM_BYTES = MOST_PAGES * PAGE_BYTES

/** The collector does not count shared memory, and would let that of many runs pile up. So a run takes over the last one's. */
let spare: WeakRef<WebAssembly.Memory> | undefined

/** A WASM memory that grows, as a machine's heap. */
export class WasmHeap {
  readonly memory: WebAssembly.Memory
  private doubles: Float64Array
  /** The part that an earlier run may have written, and that this one has not yet cleared. */
  private readonly stale: { from: number; readonly to: number }

  constructor(shared: boolean) {
    const used = shared ? spare?.deref() : undefined
    if (used) spare = undefined
    this.memory = used ?? new WebAssembly.Memory({ initial: 1, maximum: MOST_PAGES, shared })
    this.doubles = new Float64Array(this.memory.buffer)
    this.stale = { from: 0, to: used ? this.doubles.length : 0 }
  }

  /** The heap, with room for `count` numbers. Those that are new are 0. */
  reserve(count: number): Float64Array {
    const { stale } = this
    this.doubles.fill(0, stale.from, Math.min(count, stale.to))
    stale.from = Math.max(stale.from, count)
    if (count > this.doubles.length) this.grow(count)
    return this.doubles
  }

  /** Offers a shared memory to the next run, once no worker uses it. */
  release(): void {
    spare = new WeakRef(this.memory)
  }

  private grow(count: number): void {
    try {
      this.memory.grow(Math.ceil((8 * (count - this.doubles.length)) / PAGE_BYTES))
    } catch (error) {
      if (!(error instanceof RangeError)) throw error
      throw new LefflerError('limit', `${Math.ceil((8 * count) / 1e6)} MB of WASM memory are not available; lower n`)
    }
    this.doubles = new Float64Array(this.memory.buffer)
  }
}
