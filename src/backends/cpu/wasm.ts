import { importedFunctions } from '../../compile/wasm/formula.js'
import { stencilToWat } from '../../compile/wasm/stencil.js'
import { LefflerError } from '../../error.js'
import { assemble, MEMORY_IMPORT } from '../wasm/assemble.js'
import { combineWat } from '../wasm/combine-kernel.js'
import type { Machine } from './backend.js'
import { runBatch } from './sweep.js'
import type { Processor } from './task.js'

const PAGE_BYTES = 65_536
/** One page short of 4 GiB, so that no address wraps round. */
const MOST_PAGES = 65_535

/** A WASM memory that grows, as a machine's heap. */
export function wasmHeap(shared: boolean): Pick<Machine, 'mostBytes' | 'reserve'> & { memory: WebAssembly.Memory } {
  const memory = new WebAssembly.Memory({ initial: 1, maximum: MOST_PAGES, shared })
  let heap = new Float64Array(memory.buffer)
  return {
    memory,
    mostBytes: MOST_PAGES * PAGE_BYTES,
    reserve(doubles) {
      if (doubles <= heap.length) return heap
      try {
        memory.grow(Math.ceil((8 * (doubles - heap.length)) / PAGE_BYTES))
      } catch (error) {
        if (!(error instanceof RangeError)) throw error
        throw new LefflerError(
          'limit',
          `${Math.ceil((8 * doubles) / 1e6)} MB of WASM memory are not available; lower n`,
        )
      }
      heap = new Float64Array(memory.buffer)
      return heap
    },
  }
}

export function routineOf(module: WebAssembly.Module, memory: WebAssembly.Memory): Processor['routines'][number] {
  const { exports } = new WebAssembly.Instance(module, { env: { ...importedFunctions(), memory } })
  const run = exports.run as (address: number) => void
  return (frame) => run(frame << 3)
}

export function wasmMachine(): Machine {
  const { memory, mostBytes, reserve } = wasmHeap(false)
  const routines = [routineOf(assemble(combineWat(MEMORY_IMPORT)), memory)]
  return {
    name: 'wasm',
    threads: 1,
    mostBytes,
    reserve,
    compile: (stencil) => routines.push(routineOf(assemble(stencilToWat(stencil, MEMORY_IMPORT)), memory)) - 1,
    run: (batch) => [runBatch({ heap: reserve(0), routines }, batch)],
  }
}
