import { createFft } from './fft.js'

/** Transforms two real lines at once, in place, through one complex FFT. Done twice, it multiplies by `gain`. */
export interface RealTransform {
  readonly gain: number
  /** The lines start at `first` and `second`, which may be the same, and their entries lie `stride` apart. */
  apply(data: Float64Array, first: number, second: number, stride: number): void
}

/**
 * X_k = sum of x_j sin(pi j k/n), on the entries 1 to n - 1 of a line, by an FFT of length n and not 2n. The transform of
 * y_j = sin(pi j/n) (x_j + x_(n-j)) + (x_j - x_(n-j))/2 has the real part X_(2k+1) - X_(2k-1) and the imaginary part X_2k.
 */
export function sineTransform(n: number, backend: 'js' | 'wasm' = 'js'): RealTransform {
  const fft = createFft(n, backend)
  const [re, im] = [new Float64Array(n), new Float64Array(n)]
  const sines = re.map((_, j) => Math.sin((Math.PI * j) / n))
  const fold = (data: Float64Array, start: number, stride: number, y: Float64Array): void => {
    y[0] = 0
    for (let j = 1; 2 * j <= n; j++) {
      const near = data[start + j * stride]
      const far = data[start + (n - j) * stride]
      y[j] = sines[j] * (near + far) + (near - far) / 2
      y[n - j] = sines[j] * (near + far) - (near - far) / 2
    }
  }
  return {
    gain: n / 2,
    apply(data, first, second, stride) {
      fold(data, first, stride, re)
      fold(data, second, stride, im)
      fft(re, im)
      let oddOfFirst = re[0] / 2
      let oddOfSecond = im[0] / 2
      for (let k = 1; 2 * k <= n; k++) {
        data[first + (2 * k - 1) * stride] = oddOfFirst
        data[second + (2 * k - 1) * stride] = oddOfSecond
        if (2 * k === n) break
        data[first + 2 * k * stride] = (im[k] - im[n - k]) / 2
        data[second + 2 * k * stride] = (re[n - k] - re[k]) / 2
        oddOfFirst += (re[k] + re[n - k]) / 2
        oddOfSecond += (im[k] + im[n - k]) / 2
      }
    },
  }
}

/** X_k = sum of x_j (cos + sin)(2 pi j k/n), which makes a symmetric circulant matrix diagonal (Hartley 1942). */
export function hartleyTransform(n: number, backend: 'js' | 'wasm' = 'js'): RealTransform {
  const fft = createFft(n, backend)
  const [re, im] = [new Float64Array(n), new Float64Array(n)]
  return {
    gain: n,
    apply(data, first, second, stride) {
      for (let j = 0; j < n; j++) {
        re[j] = data[first + j * stride]
        im[j] = data[second + j * stride]
      }
      fft(im, re)
      for (let k = 0; k < n; k++) {
        const mirror = k === 0 ? 0 : n - k
        data[first + k * stride] = (re[k] + re[mirror] - im[k] + im[mirror]) / 2
        data[second + k * stride] = (im[k] + im[mirror] + re[k] - re[mirror]) / 2
      }
    },
  }
}
