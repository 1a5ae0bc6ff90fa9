import { importedFunctions } from '../../compile/wasm/formula.js'
import { stencilToWat } from '../../compile/wasm/stencil.js'
import { assemble, MEMORY_IMPORT } from '../wasm/assemble.js'
import { combineWat } from '../wasm/combine-kernel.js'
import type { Machine } from './backend.js'
import { runBatch } from './sweep.js'
import type { Processor } from './task.js'
import { MOST_WASM_BYTES, WasmHeap } from './wasm-heap.js'

export function routineOf(module: WebAssembly.Module, memory: WebAssembly.Memory): Processor['routines'][number] {
  const { exports } = new WebAssembly.Instance(module, { env: { ...importedFunctions(), memory } })
  const run = exports.run as (address: number) => void
  return (frame) => run(frame << 3)
}

export function wasmMachine(): Machine {
  const heap = new WasmHeap(false)
  const { memory } = heap
  const routines = [routineOf(assemble(combineWat(MEMORY_IMPORT)), memory)]
  return {
    name: 'wasm',
    threads: 1,
    mostBytes: MOST_WASM_BYTES,
    reserve: (doubles) => heap.reserve(doubles),
    compile: (stencil) => routines.push(routineOf(assemble(stencilToWat(stencil, MEMORY_IMPORT)), memory)) - 1,
    run: (batch) => [runBatch({ heap: heap.reserve(0), routines }, batch)],
  }
}
