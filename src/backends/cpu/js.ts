import { toStencilLoop } from '../../compile/javascript/stencil.js'
import { LefflerError } from '../../error.js'
import type { Machine } from './backend.js'
import { runBatch } from './sweep.js'
import { COMBINE_FRAME } from './task.js'

/** The generated loops index the heap by 32-bit integers. */
const MOST_DOUBLES = 2 ** 31

export function jsMachine(): Machine {
  let heap: Float64Array = new Float64Array(0)
  const routines = [(frame: number): void => combine(heap, frame)]
  return {
    name: 'js',
    threads: 1,
    mostBytes: 8 * MOST_DOUBLES,
    reserve(doubles) {
      if (doubles > heap.length) heap = grown(heap, Math.min(Math.ceil(1.5 * doubles), MOST_DOUBLES))
      return heap
    },
    compile(stencil) {
      const loop = toStencilLoop(stencil)
      return routines.push((frame) => loop(heap, frame)) - 1
    },
    run: (batch) => [runBatch({ heap, routines }, batch)],
  }
}

function grown(heap: Float64Array, length: number): Float64Array {
  try {
    const larger = new Float64Array(length)
    larger.set(heap)
    return larger
  } catch (error) {
    if (!(error instanceof RangeError)) throw error
    throw new LefflerError('limit', `${Math.ceil((8 * length) / 1e6)} MB of memory are not available; lower n`)
  }
}

/** Each target takes its sources in their order, four to a pass, and so rounds as the WASM routine does. */
function combine(heap: Float64Array, frame: number): void {
  const plane = heap[frame + COMBINE_FRAME.plane]
  const row = heap[frame + COMBINE_FRAME.row]
  const from = (heap[frame] * plane + heap[frame + 2] * row) | 0
  const to = ((heap[frame + 1] - 1) * plane + heap[frame + 3] * row) | 0
  const rows = heap[frame + COMBINE_FRAME.targets] | 0
  const columns = heap[frame + COMBINE_FRAME.sources] | 0
  const sources = frame + COMBINE_FRAME.lists + rows
  for (let r = 0; r < rows; r++) {
    const target = heap[frame + COMBINE_FRAME.lists + r] | 0
    const keep = heap[sources + columns + r]
    if (heap[frame + COMBINE_FRAME.keeps] === 0) heap.fill(0, target + from, target + to)
    else if (keep !== 1) for (let i = target + from; i < target + to; i++) heap[i] *= keep
    let [s, entry] = [0, sources + columns + rows + r]
    for (; s + 4 <= columns; s += 4, entry += 4 * rows) addFour(heap, target, sources + s, entry, rows, from, to)
    for (; s < columns; s++, entry += rows) {
      const source = heap[sources + s] | 0
      const weight = heap[entry]
      for (let i = from; i < to; i++) heap[target + i] += weight * heap[source + i]
    }
  }
}

function addFour(
  heap: Float64Array,
  target: number,
  sources: number,
  entry: number,
  rows: number,
  from: number,
  to: number,
): void {
  const a = heap[sources] | 0
  const b = heap[sources + 1] | 0
  const c = heap[sources + 2] | 0
  const d = heap[sources + 3] | 0
  const wa = heap[entry]
  const wb = heap[entry + rows]
  const wc = heap[entry + 2 * rows]
  const wd = heap[entry + 3 * rows]
  for (let i = from; i < to; i++)
    heap[target + i] = heap[target + i] + wa * heap[a + i] + wb * heap[b + i] + wc * heap[c + i] + wd * heap[d + i]
}
