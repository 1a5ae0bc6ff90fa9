import { expect, test } from 'vitest'
import { l1Factor, l1Weight } from '../../../../src/derive/weights/l1.js'
import { ExponentialL1Memory } from '../../../../src/engines/march/memory/l1-memory.js'
import { timeGrid } from '../../../../src/engines/march/time-grid.js'

const grid = timeGrid(0, 3, 3000)

test.each(['current', 'past'])('with a %s order, the answer to one unit difference is the L1 weights', (orderAt) => {
  for (const q of [0, 0.02, 0.1, 0.5, 0.99]) {
    const memory = new ExponentialL1Memory(() => q, orderAt, 1, grid)
    memory.push(Float64Array.of(0))
    let worst = 0
    for (let lag = 1; lag < grid.steps; lag++) {
      memory.push(Float64Array.of(lag === 1 ? 1 : 0))
      worst = Math.max(worst, Math.abs(memory.past[0] / (l1Factor(q, grid.h) * l1Weight(q, lag)) - 1))
    }
    expect(worst).toBeLessThan(1e-10)
  }
})
