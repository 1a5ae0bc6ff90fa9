import { describe, expect, test } from 'vitest'
import { Convolution, ConvolutionHeap, convolutionSize } from '../../../src/numeric/transforms/convolution.js'

describe.each(['js', 'wasm'])('in %s', (backend) => {
  test.each([2, 32, 33, 100, 1024, 1025, 20_000])('%i terms give the direct sums', (length) => {
    const widths = [1, 3]
    const capacity = widths.reduce((total, width) => total + convolutionSize(length, width), 0)
    const heap = new ConvolutionHeap(length, capacity, backend)
    const terms = Float64Array.from({ length: 3 * length }, (_, k) => Math.sin((k + 1) ** 2 % 1009))
    const term = (n, column) => terms[3 * n + column]
    for (const width of widths) {
      const weights = Float64Array.from({ length }, (_, j) => Math.cos(width * j) / Math.sqrt(j + 1))
      const convolution = new Convolution(weights, width, heap)
      const sums = new Float64Array(width)
      for (let n = 1; n < length; n++) {
        convolution.push(
          sums.map((_, column) => term(n - 1, column)),
          sums,
        )
        if (n > 70 && n % 509 !== 0 && n < length - 2) continue
        for (const [column, sum] of sums.entries()) {
          let direct = 0
          for (let j = 1; j <= n; j++) direct += weights[j] * term(n - j, column)
          expect(sum).toBeCloseTo(direct, 12)
        }
      }
    }
  })
})
