import { createArena } from './arena.js'
import { instantiate, wasmAvailable } from './assemble.js'
import { type ProductKernel, productKernelText } from './product-kernel.js'

/** A matrix inside a workspace: entry (i, j) is `data[start + i * down + j * across]`. */
export interface Block {
  readonly start: number
  readonly down: number
  readonly across: number
}

/** Scratch memory in which matrix products run on SIMD. It is shared, so it is valid only until the next request. */
export interface Workspace {
  readonly memory: WebAssembly.Memory
  readonly data: Float64Array
  /** C += factor A B, where C is `rows` by `columns` and has `across` 1, and A has `depth` columns. */
  addProduct(c: Block, a: Block, b: Block, rows: number, columns: number, depth: number, factor: number): void
}

/** The packed part of B, 256 kB, stays in the second-level cache (Goto and van de Geijn 2008). */
const DEPTH_AT_ONCE = 128
const COLUMNS_AT_ONCE = 256
const PACKING_DOUBLES = DEPTH_AT_ONCE * (COLUMNS_AT_ONCE + 4) + 16
/** A larger workspace than this, 64 MB, is not kept for the next request. */
const KEPT_DOUBLES = 2 ** 23
const MOST_DOUBLES = 2 ** 28
/** JavaScript does about this many multiplications while the assembler loads. */
const LOADING_COST = 4e7

let kept: Workspace | undefined
let multiplicationsAsked = 0

/** A workspace of at least `doubles` numbers, holding anything at first. Undefined where WASM cannot give one. */
export function workspace(doubles: number): Workspace | undefined {
  if (kept && kept.data.length >= doubles) return kept
  if (doubles > MOST_DOUBLES || !wasmAvailable()) return undefined
  if (doubles > KEPT_DOUBLES) return createWorkspace(doubles)
  kept = createWorkspace(Math.min(2 * doubles, KEPT_DOUBLES))
  return kept
}

/**
 * The same, but only once the jobs so far, of which this one has `multiplications`, would have paid for loading the
 * assembler. For jobs that round exactly as their plain form does, so that no result depends on what ran before.
 */
export function workspaceIfWorthwhile(doubles: number, multiplications: number): Workspace | undefined {
  multiplicationsAsked += multiplications
  return multiplicationsAsked < LOADING_COST ? undefined : workspace(doubles)
}

/** A workspace of one's own, zero at first. */
export function createWorkspace(doubles: number): Workspace {
  const arena = createArena(PACKING_DOUBLES + doubles)
  const { pack, strip } = instantiate<ProductKernel>(productKernelText(), arena.memory)
  const sizes = [4 * DEPTH_AT_ONCE, DEPTH_AT_ONCE * COLUMNS_AT_ONCE, 16]
  const [packedA, packedB, spare] = sizes.map((size) => arena.allocate(size).byteOffset)
  const data = arena.allocate(doubles)
  const origin = data.byteOffset
  const address = ({ start, down, across }: Block, i: number, j: number): number =>
    origin + 8 * (start + i * down + j * across)
  return {
    memory: arena.memory,
    data,
    addProduct(c, a, b, rows, columns, depth, factor) {
      for (let k = 0; k < depth; k += DEPTH_AT_ONCE)
        for (let j = 0; j < columns; j += COLUMNS_AT_ONCE) {
          const terms = Math.min(DEPTH_AT_ONCE, depth - k)
          const width = Math.min(COLUMNS_AT_ONCE, columns - j)
          pack(packedB, address(b, k, j), width, terms, 8 * b.across, 8 * b.down, 1)
          for (let i = 0; i < rows; i += 4) {
            const height = Math.min(4, rows - i)
            pack(packedA, address(a, i, k), height, terms, 8 * a.down, 8 * a.across, factor)
            strip(address(c, i, j), 8 * c.down, height, width, terms, packedA, packedB, spare)
          }
        }
    },
  }
}

/** The block at `start` of a matrix that is stored by rows of `width` entries, or the transpose of that block. */
export function blockAt(start: number, width: number, transposed = false): Block {
  return { start, down: transposed ? 1 : width, across: transposed ? width : 1 }
}
