import { expect, test } from 'vitest'
import { WasmHeap } from '../../../src/backends/cpu/wasm-heap.js'

test('a run takes over the shared memory of the last one, cleared, and never that of one at work', () => {
  const first = new WasmHeap(true)
  first.reserve(20_000).fill(7)
  expect(new WasmHeap(true).memory).not.toBe(first.memory)
  first.release()

  const second = new WasmHeap(true)
  expect(second.memory).toBe(first.memory)
  expect(new WasmHeap(true).memory).not.toBe(first.memory)
  second.reserve(100).fill(1, 0, 100)
  const heap = second.reserve(50_000).subarray(0, 50_000)
  expect(heap.reduce((sum, value) => sum + value)).toBe(100)
})
