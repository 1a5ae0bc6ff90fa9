import { LefflerError } from '../../error.js'
import { checkLimit } from '../../limits.js'

/** A WASM memory of fixed size, handed out as arrays. It never grows, so that the arrays stay valid. */
export interface Arena {
  readonly memory: WebAssembly.Memory
  /** The next `count` doubles, zero at first and aligned for SIMD. Their address in WASM is the array's `byteOffset`. */
  allocate(count: number): Float64Array
}

export const PAGE_BYTES = 65_536
const MOST_PAGES = 65_536
/** Room for the double that each array of odd length wastes. */
const SPARE_PAGES = 1

/** An arena for `doubles` numbers in all. Pages that are never touched cost nothing. */
export function createArena(doubles: number, { shared = false }: { readonly shared?: boolean } = {}): Arena {
  const pages = Math.ceil((8 * doubles) / PAGE_BYTES) + SPARE_PAGES
  checkLimit(pages * PAGE_BYTES, MOST_PAGES * PAGE_BYTES, 'bytes of WASM memory', 'lower the resolution')
  const memory = createMemory(pages, shared)
  let used = 0
  return {
    memory,
    allocate(count) {
      const array = new Float64Array(memory.buffer, 8 * used, count)
      used += count + (count % 2)
      return array
    },
  }
}

function createMemory(pages: number, shared: boolean): WebAssembly.Memory {
  try {
    return new WebAssembly.Memory({ initial: pages, maximum: pages, shared })
  } catch (error) {
    if (!(error instanceof RangeError)) throw error
    const megabytes = Math.ceil((pages * PAGE_BYTES) / 1e6)
    throw new LefflerError('limit', `${megabytes} MB of WASM memory are not available; lower the resolution`)
  }
}
