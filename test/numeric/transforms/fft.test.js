import { expect, test } from 'vitest'
import { createFft } from '../../../src/numeric/transforms/fft.js'

const signal = (length, phase) => Float64Array.from({ length }, (_, j) => Math.sin(phase * (j + 1) ** 2))

test.each([1, 2, 3, 4, 5, 8, 12, 97, 256, 1000, 4096])(
  'length %i agrees with the definition, and inverts',
  (length) => {
    const [x, y] = [signal(length, 0.7), signal(length, 1.9)]
    const [re, im] = [x.slice(), y.slice()]
    const fft = createFft(length)
    fft(im, re)
    for (let k = 0; k < length; k += Math.ceil(length / 50)) {
      const angle = (j) => (-2 * Math.PI * ((j * k) % length)) / length
      const sum = (term) => x.reduce((total, _, j) => total + term(j), 0)
      expect(re[k]).toBeCloseTo(
        sum((j) => x[j] * Math.cos(angle(j)) - y[j] * Math.sin(angle(j))),
        11,
      )
      expect(im[k]).toBeCloseTo(
        sum((j) => x[j] * Math.sin(angle(j)) + y[j] * Math.cos(angle(j))),
        11,
      )
    }
    fft(re, im)
    expect(Math.max(...x.map((_, j) => Math.hypot(re[j] / length - x[j], im[j] / length - y[j])))).toBeLessThan(1e-14)
  },
)

test.each([3, 4, 5, 64, 1000])('WASM gives the bits of JavaScript at length %i', (length) => {
  const [plain, simd] = ['js', 'wasm'].map((backend) => {
    const parts = [signal(length, 0.7), signal(length, 1.9)]
    createFft(length, backend)(...parts)
    return parts
  })
  expect(simd).toEqual(plain)
})
