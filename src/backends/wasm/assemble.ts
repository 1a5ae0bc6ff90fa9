import { canLoadWatr, loadWatr } from '#lazy/watr'
import { boundedCache } from '../../cache.js'

/** The import by which a module receives its memory. It is the first line inside `(module ...)`. */
export const MEMORY_IMPORT = '(import "env" "memory" (memory 0))'
/** The same for a memory that threads share. */
export const SHARED_MEMORY_IMPORT = '(import "env" "memory" (memory 0 65536 shared))'

/** A module with one function, which returns a vector: only an engine with SIMD accepts it. */
const SIMD_PROBE = [0, 97, 115, 109, 1, 0, 0, 0, 1, 5, 1, 96, 0, 1, 123, 3, 2, 1, 0, 10, 8, 1, 6, 0, 65, 0, 253, 15, 11]

const modules = boundedCache<string, WebAssembly.Module>(64)
let available: boolean | undefined

/** False where WASM or its SIMD is missing, or where a page's security policy forbids compiling it. */
export function wasmAvailable(): boolean {
  if (available === undefined) {
    try {
      new WebAssembly.Module(Uint8Array.from(SIMD_PROBE))
      available = canLoadWatr()
    } catch {
      available = false
    }
  }
  return available
}

/** Compiles WAT text, once for each text. The first call loads the assembler, so small jobs should stay in JavaScript. */
export function assemble(text: string): WebAssembly.Module {
  return modules(text, () => new WebAssembly.Module(loadWatr()(text)))
}

/** The exports of `text`, bound to `memory`. The module imports `functions` from "env" by their names. */
export function instantiate<Exports>(
  text: string,
  memory: WebAssembly.Memory,
  functions: WebAssembly.ModuleImports = {},
): Exports {
  return new WebAssembly.Instance(assemble(text), { env: { ...functions, memory } }).exports as Exports
}
