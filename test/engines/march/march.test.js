import { expect, test } from 'vitest'
import { l1Weight } from '../../../src/derive/weights/l1.js'
import { march } from '../../../src/engines/march/march.js'
import { createMemories } from '../../../src/engines/march/memory/rule.js'
import { NewtonStep } from '../../../src/engines/march/step/newton-step.js'
import { timeGrid } from '../../../src/engines/march/time-grid.js'
import { readExpression } from '../../../src/expr/reading/read.js'
import { mittagLeffler } from '../../../src/index.js'
import { createMonitor } from '../../../src/monitor.js'
import { createLu, factorLu, solveLu } from '../../../src/numeric/factor/lu.js'
import { gamma } from '../../../src/special/gamma.js'

const memoryOf = (rule, width, grid) => createMemories([{ rule, width }], grid, { kept: 0 }).memories[0]

test.each(['current', 'past', 'lag'])('the L1 memory with the %s order gives the direct sum', (orderAt) => {
  const grid = timeGrid(0, 3, 600)
  const alpha = (t) => 0.5 + 0.49 * Math.cos(2 * t)
  const memory = memoryOf({ kind: 'l1', order: readExpression('0.5 + 0.49*cos(2*t)'), orderAt }, 1, grid)
  const { steps: n, h } = grid
  const u = (k) => Math.sin(k * h) + Math.sqrt(k * h)
  for (let k = 0; k < n; k++) memory.push(Float64Array.of(u(k)))
  let direct = 0
  for (let j = 0; j < n; j++) {
    const q = alpha(h * { current: n, past: n - j - 0.5, lag: j + 0.5 }[orderAt])
    direct += (h ** -q / gamma(2 - q)) * l1Weight(q, j) * (u(n - j) - u(n - j - 1))
  }
  expect(memory.lead * u(n) + memory.past[0]).toBeCloseTo(direct, 10)
})

test("a long state with the caller's own residual: subdiffusion on a grid", async () => {
  const [size, grid] = [31, timeGrid(0, 1, 400)]
  const dx = Math.PI / (size + 1)
  const u = new Float64Array(size).map((_, i) => Math.sin((i + 1) * dx))
  const memory = memoryOf({ kind: 'l1', order: readExpression('1/2'), orderAt: 'current' }, size, grid)
  const lu = createLu(size)
  const system = {
    unknowns: size,
    residual(x, residual) {
      for (let i = 0; i < size; i++)
        residual[i] = memory.lead * x[i] + memory.past[i] - ((x[i - 1] ?? 0) - 2 * x[i] + (x[i + 1] ?? 0)) / dx ** 2
    },
    linearize() {
      const band = [memory.lead + 2 / dx ** 2, -1 / dx ** 2]
      lu.data.set(lu.data.map((_, k) => band[Math.abs(Math.floor(k / size) - (k % size))] ?? 0))
      return factorLu(lu)
    },
    solve: (b) => solveLu(lu, b),
  }
  const newton = new NewtonStep(system, 't')
  const stepper = { terms: [{ memory, operand: u }], width: size, advance: (_, time) => newton.solve(u, time) }
  await march(grid, stepper, createMonitor())
  expect(u[15]).toBeCloseTo(mittagLeffler(-(((2 * Math.sin(dx / 2)) / dx) ** 2), { alpha: 0.5 }), 3)
})
