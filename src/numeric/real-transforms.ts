import { createFft } from './fft.js'

/** Transforms two real lines at once, in place, through one complex FFT. Done twice, it multiplies by `gain`. */
export interface RealTransform {
  readonly gain: number
  /** The lines start at `first` and `second`, which may be the same, and their entries lie `stride` apart. */
  apply(data: Float64Array, first: number, second: number, stride: number): void
}

/** X_k = sum of x_j sin(pi j k/n), on the entries 1 to n - 1 of a line. */
export function sineTransform(n: number): RealTransform {
  const fft = createFft(2 * n)
  const [re, im] = [new Float64Array(2 * n), new Float64Array(2 * n)]
  return {
    gain: n / 2,
    apply(data, first, second, stride) {
      re[0] = im[0] = re[n] = im[n] = 0
      for (let j = 1; j < n; j++) {
        re[j] = data[first + j * stride]
        im[j] = data[second + j * stride]
        re[2 * n - j] = -re[j]
        im[2 * n - j] = -im[j]
      }
      fft.forward(re, im)
      for (let k = 1; k < n; k++) {
        data[first + k * stride] = -im[k] / 2
        data[second + k * stride] = re[k] / 2
      }
    },
  }
}

/** X_k = sum of x_j (cos + sin)(2 pi j k/n), which makes a symmetric circulant matrix diagonal (Hartley 1942). */
export function hartleyTransform(n: number): RealTransform {
  const fft = createFft(n)
  const [re, im] = [new Float64Array(n), new Float64Array(n)]
  return {
    gain: n,
    apply(data, first, second, stride) {
      for (let j = 0; j < n; j++) {
        re[j] = data[first + j * stride]
        im[j] = data[second + j * stride]
      }
      fft.forward(re, im)
      for (let k = 0; k < n; k++) {
        const mirror = k === 0 ? 0 : n - k
        data[first + k * stride] = (re[k] + re[mirror] - im[k] + im[mirror]) / 2
        data[second + k * stride] = (im[k] + im[mirror] + re[k] - re[mirror]) / 2
      }
    },
  }
}
