import { describe, expect, test } from 'vitest'
import { openBackend } from '../../../src/backends/open.js'
import { gearGenerating, trapezoidGenerating } from '../../../src/derive/weights/generating.js'
import { gridForm } from '../../../src/engines/grid/form/form.js'
import { BlockMemory } from '../../../src/engines/grid/memory/block-memory.js'
import { l1MemoryWeights, l21SigmaMemoryWeights } from '../../../src/engines/grid/memory/l1-weights.js'
import { multistepRule } from '../../../src/engines/grid/memory/multistep-rule.js'
import { powerFit } from '../../../src/engines/march/memory/starting-weights.js'
import { timeGrid } from '../../../src/engines/march/time-grid.js'
import { l1Rule } from '../../../src/methods/grid/diffusion-wave.js'
import { readProblem } from '../../../src/problem/read.js'

const LATTICE = { shape: [1], halo: [0], wraps: false, halvings: 0 }

function termOf(operator) {
  const form = gridForm(readProblem(`find u(x, t); x in [0, 1] periodic; t in [0, 1]; u(x, 0) = 1; ${operator} = u`))
  return { form, term: form.equations[0].terms[0] }
}

const l1 = (order) => (grid) => l1MemoryWeights(termOf(`caputo(u, t, ${order})`).term, grid)

const multistep = (operator, generating, fit) => (grid) => {
  const { form, term } = termOf(operator)
  return multistepRule(form, term, { generating, fit, coupled: fit?.exponents.length ?? 0 }, grid).weights
}

/** The largest gap between the memory and the direct sum, relative to the newest weight. */
async function gapFromDirectSum(weights, steps) {
  const backend = await openBackend({ backend: 'js' }, { shape: [1], passes: 1 })
  const memory = new BlockMemory({ backend, field: () => backend.field(LATTICE) }, weights, steps)
  const one = backend.field(LATTICE, (values) => values.fill(1))
  const inputs = Array.from({ length: steps }, (_, k) => Math.sin(k * k) + Math.sqrt(k / steps))
  let gap = 0
  for (const [n, input] of inputs.entries()) {
    const slot = memory.open(n)
    const direct = inputs.slice(0, n).reduce((sum, earlier, k) => sum + weights.at(n, k) * earlier, 0)
    gap = Math.max(gap, Math.abs((await backend.read(slot))[0] - direct) / weights.at(steps - 1, steps - 1))
    backend.combine({ targets: [slot], sources: [one], matrix: Float64Array.of(input) })
  }
  return gap
}

describe.each([
  ['the L1 rule of diffusion-wave', ({ steps }) => l1Rule(1.3).weights(steps), true],
  ['L1', l1('0.3'), true],
  ['L1 of the current order', l1('1/2 + sin(9*t)/2.01'), true],
  ['L1 of the past order', l1('1/2 + sin(9*t)/3, order = past'), true],
  ['L1 of the order at the lag', l1('1/2 + t/4, order = lag'), false],
  ['L2-1sigma', (grid) => l21SigmaMemoryWeights(0.6, grid), true],
  ['Gear 2, with starting weights', multistep('caputo(u, t, 1/2)', gearGenerating(2), powerFit([0.5, 1, 1.5])), true],
  ['Gear 6', multistep('caputo(u, t, 0.9)', gearGenerating(6)), true],
  ['a whole derivative', multistep('diff(u, t)', gearGenerating(3)), true],
  ['the trapezoidal rule', multistep('caputo(u, t, 1/2)', trapezoidGenerating()), false],
])('%s', (_, weightsFor, isBounded) => {
  test.each([3, 5, 14, 400])('equals the direct sum over %i steps', async (steps) => {
    expect(await gapFromDirectSum(weightsFor(timeGrid(0, 1, steps)), steps)).toBeLessThan(1e-9)
  })

  test(isBounded ? 'keeps few fields, however many the steps' : 'keeps the whole past', () => {
    const { reach, rates } = weightsFor(timeGrid(0, 1, 20_000)).tail
    expect(reach + rates.length < 300).toBe(isBounded)
  })
})
