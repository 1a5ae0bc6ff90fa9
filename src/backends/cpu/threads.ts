import { startWorker, type WorkerHandle } from '#lazy/workers'
import { stencilToWat } from '../../compile/wasm/stencil.js'
import { LefflerError } from '../../error.js'
import { assemble, SHARED_MEMORY_IMPORT } from '../wasm/assemble.js'
import { combineWat } from '../wasm/combine-kernel.js'
import type { Machine } from './backend.js'
import type { Batch } from './sweep.js'
import { MOST_WASM_BYTES, WasmHeap } from './wasm-heap.js'

/** What a worker is given at its start. */
export interface Crew {
  readonly index: number
  readonly count: number
  readonly memory: WebAssembly.Memory
  /** Two shared words: how many have reached the barrier, and how often it has opened. */
  readonly barrier: Int32Array
}

/** What a worker is sent: the routines that are new since the last time, and a batch. It answers with its last frame. */
export interface Order {
  readonly modules: readonly WebAssembly.Module[]
  readonly batch: Batch
}

/**
 * Workers that each take a slab of every sweep. This thread only waits, and never at the barrier,
 * so it hears when a worker dies, and can end those that wait for it.
 */
export function threadsMachine(count: number): Machine {
  const heap = new WasmHeap(true)
  const { memory } = heap
  const barrier = new Int32Array(new SharedArrayBuffer(8))
  const workers = Array.from({ length: count }, (_, index) =>
    startWorker('backends/cpu/worker.node.js', { index, count, memory, barrier } satisfies Crew),
  )
  const modules = [assemble(combineWat(SHARED_MEMORY_IMPORT))]
  let sent = 0
  const ask = (worker: WorkerHandle, order: Order): Promise<number | undefined> =>
    worker.ask<number | undefined>(order).catch((error: Error) => {
      throw new LefflerError('backend', `a worker thread died (${error.message}); run again, or use the back end wasm`)
    })
  return {
    name: 'threads',
    threads: count,
    mostBytes: MOST_WASM_BYTES,
    reserve: (doubles) => heap.reserve(doubles),
    compile: (stencil) => modules.push(assemble(stencilToWat(stencil, SHARED_MEMORY_IMPORT))) - 1,
    async run(batch) {
      const order = { modules: modules.slice(sent), batch }
      sent = modules.length
      return (await Promise.all(workers.map((worker) => ask(worker, order)))).filter((frame) => frame !== undefined)
    },
    async close() {
      await Promise.all(workers.map((worker) => worker.stop()))
      heap.release()
    },
  }
}
