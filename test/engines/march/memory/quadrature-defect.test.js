import { expect, test } from 'vitest'
import { powerWeights } from '../../../../src/derive/weights/doubles.js'
import { gearGenerating, trapezoidGenerating } from '../../../../src/derive/weights/generating.js'
import { quadratureDefects } from '../../../../src/engines/march/memory/quadrature-defect.js'
import { gammaRatio } from '../../../../src/special/gamma.js'

function defectsAt(generating, beta, exponents, node) {
  const weights = powerWeights(generating, -beta, node + 1)
  const defects = new Float64Array(exponents.length)
  quadratureDefects(generating, beta, exponents, weights)(node, defects)
  return { weights, defects }
}

test.each([
  ['order 2', gearGenerating(2), 0.5],
  ['order 6', gearGenerating(6), 1.3],
  ['order 3, as a derivative', gearGenerating(3), -0.5],
  ['the trapezoid, with its pole at -1', trapezoidGenerating(), 0.3],
])('%s agrees with the definition', (_, generating, beta) => {
  const exponents = [-0.5, 0, 0.7]
  for (const n of [1, 100, 257, 1001, 9000]) {
    const { weights, defects } = defectsAt(generating, beta, exponents, n)
    for (const [k, power] of exponents.entries()) {
      const exact = gammaRatio(power + 1, power + 1 + beta) * n ** (power + beta)
      const sum = weights.subarray(0, n).reduce((total, weight, lag) => total + weight * (n - lag) ** power, 0)
      expect(Math.abs(defects[k] - (exact - sum))).toBeLessThan(1e-13 * n ** (power + Math.max(beta, 0)))
    }
  }
})

test('it keeps its digits where the definition has none', () => {
  // The second Gear formula integrates t^2 to n^3/3 + 2n/3 - 1/2, up to a part that falls like 3^-n.
  const n = 1_000_000
  const { defects } = defectsAt(gearGenerating(2), 1, [2], n)
  expect(defects[0] / -((2 * n) / 3 - 1 / 2)).toBeCloseTo(1, 12)
})
