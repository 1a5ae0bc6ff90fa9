import { expect, test } from 'vitest'
import { createArena } from '../../../src/backends/wasm/arena.js'
import * as wasm from '../../../src/backends/wasm/assemble.js'

const doubling = (memory) => `(module ${memory}
  (func (export "double") (param $at i32)
    (v128.store (local.get $at) (f64x2.mul (v128.load (local.get $at)) (v128.const f64x2 2 2)))))`

test.each([
  [false, wasm.MEMORY_IMPORT],
  [true, wasm.SHARED_MEMORY_IMPORT],
])('a SIMD kernel works on the arrays of an arena (shared: %s)', (shared, memoryImport) => {
  expect(wasm.wasmAvailable()).toBe(true)
  const arena = createArena(5, { shared })
  const [first, second] = [arena.allocate(3), arena.allocate(2)]
  second.set([1.5, -4])
  wasm.instantiate(doubling(memoryImport), arena.memory).double(second.byteOffset)
  expect([...first, ...second]).toEqual([0, 0, 0, 3, -8])
  expect(second.byteOffset % 16).toBe(0)
})

test('a text is compiled once', () => {
  expect(wasm.assemble(doubling(wasm.MEMORY_IMPORT))).toBe(wasm.assemble(doubling(wasm.MEMORY_IMPORT)))
})

test('more memory than WASM can address is refused', () => {
  expect(() => createArena(2 ** 30)).toThrow(/bytes of WASM memory; lower the resolution/)
})
