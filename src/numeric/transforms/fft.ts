import { fromLeaves, toLeaves, writeRoots } from './fft-passes.js'
import { passesOn } from './fft-simd.js'

/**
 * X_k = sum of x_j exp(2πi jk/n), in place and in natural order. It allocates nothing.
 * Given the imaginary parts first, it has a minus sign in the exponent.
 */
export type Fft = (re: Float64Array, im: Float64Array) => void

/** Any length from 1 on, in O(n log n). A power of two is several times faster. Both back ends give the same bits. */
export function createFft(length: number, backend: 'js' | 'wasm' = 'js'): Fft {
  return ((length & (length - 1)) === 0 ? radixTwo : chirp)(length, length < 4 ? 'js' : backend)
}

function radixTwo(size: number, backend: 'js' | 'wasm'): Fft {
  const passes = passesOn(backend, 3 * size + 4)
  const { heap } = passes
  const [atRe, atIm] = [size + 4, 2 * size + 4]
  writeRoots(heap, size / 2)
  const mirrored = new Int32Array(size)
  for (let k = 1; k < size; k++) mirrored[k] = (mirrored[k >> 1] >> 1) + ((k & 1) * size) / 2
  return (re, im) => {
    for (let j = 0; j < size; j++) {
      heap[atRe + j] = re[j]
      heap[atIm + j] = im[j]
    }
    toLeaves(passes, atRe, atIm, size, 0)
    for (let k = 0; k < size; k++) {
      re[k] = heap[atRe + mirrored[k]]
      im[k] = heap[atIm + mirrored[k]]
    }
  }
}

/** 2jk = j^2 + k^2 - (k - j)^2 turns the transform into a convolution with exp(-iπ j^2/n) (Bluestein 1970). */
function chirp(length: number, backend: 'js' | 'wasm'): Fft {
  const size = 2 ** Math.ceil(Math.log2(2 * length - 1))
  const passes = passesOn(backend, 7 * size)
  const { heap } = passes
  const [filter, signal, product] = [size, 3 * size, 5 * size]
  writeRoots(heap, size / 2)
  const angles = Float64Array.from({ length }, (_, j) => (Math.PI * ((j * j) % (2 * length))) / length)
  const [cos, sin] = [angles.map(Math.cos), angles.map(Math.sin)]
  for (let j = 1 - length; j < length; j++) {
    heap[filter + (j & (size - 1))] = cos[Math.abs(j)] / size
    heap[filter + size + (j & (size - 1))] = -sin[Math.abs(j)] / size
  }
  toLeaves(passes, filter, filter + size, size, 0)
  return (re, im) => {
    heap.fill(0, signal)
    for (let j = 0; j < length; j++) {
      heap[signal + j] = re[j] * cos[j] - im[j] * sin[j]
      heap[signal + size + j] = re[j] * sin[j] + im[j] * cos[j]
    }
    toLeaves(passes, signal, signal + size, size, 0)
    passes.multiplyAdd(product, signal, filter, size)
    fromLeaves(passes, product, product + size, size, 0)
    for (let k = 0; k < length; k++) {
      re[k] = heap[product + k] * cos[k] - heap[product + size + k] * sin[k]
      im[k] = heap[product + k] * sin[k] + heap[product + size + k] * cos[k]
    }
  }
}
