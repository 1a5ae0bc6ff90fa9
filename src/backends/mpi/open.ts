import type { Backend } from '../backend.js'
import { CpuBackend } from '../cpu/backend.js'
import { jsMachine } from '../cpu/js.js'
import { wasmMachine } from '../cpu/wasm.js'
import { wasmAvailable } from '../wasm/assemble.js'
import { MpiBackend } from './backend.js'
import { joinWorld } from './world.js'

/** Each rank computes on one thread, by the fastest code that it has. */
export const openMpi = (): Backend =>
  new MpiBackend(joinWorld(), new CpuBackend(wasmAvailable() ? wasmMachine() : jsMachine()))
