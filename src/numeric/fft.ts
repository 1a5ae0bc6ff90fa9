import { fromLeaves, PlainPasses, toLeaves, writeRoots } from './fft-passes.js'

/** The discrete Fourier transform of one length, in place and in natural order. It allocates nothing. */
export interface Fft {
  /** X_k = sum of x_j exp(-2πi jk/n). */
  forward(re: Float64Array, im: Float64Array): void
  /** x_j = 1/n times the sum of X_k exp(2πi jk/n). */
  inverse(re: Float64Array, im: Float64Array): void
}

/** The sum of x_j exp(2πi jk/n). Exchanging the real and imaginary parts changes the sign of the exponent. */
type Transform = (re: Float64Array, im: Float64Array) => void

/** Any length from 1 on, in O(n log n). A power of two is several times faster than the others. */
export function createFft(length: number): Fft {
  const transform = (length & (length - 1)) === 0 ? radixTwo(length) : chirp(length)
  return {
    forward: (re, im) => transform(im, re),
    inverse(re, im) {
      transform(re, im)
      for (let j = 0; j < length; j++) {
        re[j] /= length
        im[j] /= length
      }
    },
  }
}

function radixTwo(size: number): Transform {
  const passes = new PlainPasses(3 * size + 4)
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
function chirp(length: number): Transform {
  const size = 2 ** Math.ceil(Math.log2(2 * length - 1))
  const passes = new PlainPasses(7 * size)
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
