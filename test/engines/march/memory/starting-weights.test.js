import { expect, test } from 'vitest'
import { powerWeights } from '../../../../src/derive/weights/doubles.js'
import { gearGenerating } from '../../../../src/derive/weights/generating.js'
import { powerFit, startingBlock } from '../../../../src/engines/march/memory/starting-weights.js'
import { timeGrid } from '../../../../src/engines/march/time-grid.js'

test('the starting weights of a half derivative, by the second formula', () => {
  const generating = gearGenerating(2)
  const { data } = startingBlock(generating, -0.5, powerFit([0.5, 1, 1.5]), timeGrid(0, 3, 3))
  const [w0, w1] = powerWeights(generating, 0.5, 2)
  const expected = [w0 - 1.38975421, 1.17334404, -0.35109986, w1 + 0.18585348, w0 - 0.33288084, 0.14756139]
  for (const [k, weight] of expected.entries()) expect(data[k]).toBeCloseTo(weight, 7)
})

test('a fit stops before exponents that doubles cannot tell apart', () => {
  expect(powerFit([0, 1, 1 + 1e-13, 2]).exponents).toEqual([0, 1])
})
