/**
 * The FFT as a tree of remainders. A polynomial modulo x^2m - w_k^2 splits into its remainders modulo x^m - w_k and
 * x^m + w_k, which are the nodes 2k and 2k + 1. Node 0 is x^n - 1, and node 2 is x^n - i.
 * All the butterflies of one split share one root, which suits SIMD.
 */

/** The inner loops. Every address is an index of `heap`. */
export interface FftPasses {
  readonly heap: Float64Array
  /** (a, b) <- (a + w b, a - w b) on `groups` runs of 2 `half` numbers, with one root w for each, from `root` on. */
  split(re: number, im: number, half: number, groups: number, root: number): void
  /** Twice the inverse of `split`. */
  merge(re: number, im: number, half: number, groups: number, root: number): void
  /** sum += a b, on three spectra that each hold `size` real parts and then `size` imaginary parts. */
  multiplyAdd(sum: number, a: number, b: number, size: number): void
}

/** Larger transforms go depth first, so that most passes run in the first cache. */
const CACHED_SIZE = 1024

/** Writes w_0 ... w_(count-1) as pairs (re, im) at the start of the heap. w_k = exp(iπ r), r being k's bits mirrored. */
export function writeRoots(heap: Float64Array, count: number): void {
  for (let k = 0; k < count; k += 2) {
    let turn = 0
    for (let bits = k, place = 0.5; bits > 0; bits >>= 1, place /= 2) turn += (bits & 1) * place
    heap[2 * k] = heap[2 * k + 3] = Math.cos(Math.PI * turn)
    heap[2 * k + 1] = Math.sin(Math.PI * turn)
    heap[2 * k + 2] = -heap[2 * k + 1]
  }
}

/** From the `size` coefficients of a polynomial to its values at the leaves below `node`. `size` is a power of two. */
export function toLeaves(passes: FftPasses, re: number, im: number, size: number, node: number): void {
  if (size <= CACHED_SIZE) {
    for (let groups = 1; groups < size; groups *= 2) passes.split(re, im, size / groups / 2, groups, 2 * node * groups)
    return
  }
  const half = size / 2
  passes.split(re, im, half, 1, 2 * node)
  toLeaves(passes, re, im, half, 2 * node)
  toLeaves(passes, re + half, im + half, half, 2 * node + 1)
}

/** `size` times the inverse of `toLeaves`. */
export function fromLeaves(passes: FftPasses, re: number, im: number, size: number, node: number): void {
  if (size <= CACHED_SIZE) {
    for (let half = 1; half < size; half *= 2) passes.merge(re, im, half, size / half / 2, (node * size) / half)
    return
  }
  const half = size / 2
  fromLeaves(passes, re, im, half, 2 * node)
  fromLeaves(passes, re + half, im + half, half, 2 * node + 1)
  passes.merge(re, im, half, 1, 2 * node)
}

export class PlainPasses implements FftPasses {
  readonly heap: Float64Array

  constructor(heapSize: number) {
    this.heap = new Float64Array(heapSize)
  }

  split(re: number, im: number, half: number, groups: number, root: number): void {
    const { heap } = this
    for (let group = 0; group < groups; group++) {
      const wRe = heap[root + 2 * group]
      const wIm = heap[root + 2 * group + 1]
      for (let a = 2 * half * group, b = a + half, end = b; a < end; a++, b++) {
        const tRe = wRe * heap[re + b] - wIm * heap[im + b]
        const tIm = wRe * heap[im + b] + wIm * heap[re + b]
        heap[re + b] = heap[re + a] - tRe
        heap[im + b] = heap[im + a] - tIm
        heap[re + a] += tRe
        heap[im + a] += tIm
      }
    }
  }

  merge(re: number, im: number, half: number, groups: number, root: number): void {
    const { heap } = this
    for (let group = 0; group < groups; group++) {
      const wRe = heap[root + 2 * group]
      const wIm = heap[root + 2 * group + 1]
      for (let a = 2 * half * group, b = a + half, end = b; a < end; a++, b++) {
        const tRe = heap[re + a] - heap[re + b]
        const tIm = heap[im + a] - heap[im + b]
        heap[re + a] += heap[re + b]
        heap[im + a] += heap[im + b]
        heap[re + b] = wRe * tRe + wIm * tIm
        heap[im + b] = wRe * tIm - wIm * tRe
      }
    }
  }

  multiplyAdd(sum: number, a: number, b: number, size: number): void {
    const { heap } = this
    for (let re = 0, im = size; re < size; re++, im++) {
      heap[sum + re] += heap[a + re] * heap[b + re] - heap[a + im] * heap[b + im]
      heap[sum + im] += heap[a + re] * heap[b + im] + heap[a + im] * heap[b + re]
    }
  }
}
