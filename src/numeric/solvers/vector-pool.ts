import { createArena } from '../../backends/wasm/arena.js'
import { instantiate, MEMORY_IMPORT } from '../../backends/wasm/assemble.js'
import { advance, get, locals, parameters, set } from '../../compile/wasm/text.js'

/** Vectors of one length, and the inner loop of L-BFGS on them. Both back ends give the same bits. */
export interface VectorPool {
  /** A new vector of zeros. */
  take(): Float64Array
  /** y += factor x, and then y . z. All three come from `take`. */
  addScaledThenDot(y: Float64Array, factor: number, x: Float64Array, z: Float64Array): number
}

/** Room for `count` vectors. */
export function vectorPool(length: number, count: number, backend: 'js' | 'wasm'): VectorPool {
  if (backend === 'js') return { take: () => new Float64Array(length), addScaledThenDot }
  // The arena pads a vector of odd length with a zero, so the last pair is whole.
  const { memory, allocate } = createArena(count * (length + 1))
  const { run } = instantiate<{ run(...args: number[]): number }>(moduleText(), memory)
  return {
    take: () => allocate(length),
    addScaledThenDot: (y, factor, x, z) => run(y.byteOffset, x.byteOffset, z.byteOffset, length, factor),
  }
}

/** The even and the odd entries are summed apart, as in the two lanes of WASM. */
function addScaledThenDot(y: Float64Array, factor: number, x: Float64Array, z: Float64Array): number {
  let even = 0
  let odd = 0
  for (let i = 0; i < y.length; i++) {
    y[i] += factor * x[i]
    if (i % 2 === 0) even += y[i] * z[i]
    else odd += y[i] * z[i]
  }
  return even + odd
}

function moduleText(): string {
  const load = (pointer: string): string => `(v128.load ${get(pointer)})`
  return `(module ${MEMORY_IMPORT}
    (func (export "run") ${parameters('y x z left')} (param $factor f64) (result f64) ${locals('v128', 'factors pair sums')}
      ${set('factors', `(f64x2.splat ${get('factor')})`)}
      (loop $pairs
        ${set('pair', `(f64x2.add ${load('y')} (f64x2.mul ${get('factors')} ${load('x')}))`)}
        (v128.store ${get('y')} ${get('pair')})
        ${set('sums', `(f64x2.add ${get('sums')} (f64x2.mul ${get('pair')} ${load('z')}))`)}
        ${advance('y', 16)} ${advance('x', 16)} ${advance('z', 16)} ${advance('left', -2)}
        (br_if $pairs (i32.gt_s ${get('left')} (i32.const 0))))
      (f64.add (f64x2.extract_lane 0 ${get('sums')}) (f64x2.extract_lane 1 ${get('sums')}))))`
}
