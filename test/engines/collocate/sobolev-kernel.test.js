import { expect, test } from 'vitest'
import { sobolevKernel } from '../../../src/engines/collocate/kernel/sobolev-kernel.js'
import { reproducingKernel } from '../../../src/index.js'

const site = (x, order) => ({ x, order, lowest: Number.isInteger(order) ? order : 0 })

test('whole derivatives are those of the exact kernel', () => {
  const { expression } = reproducingKernel(4, { interval: [1, 3], conditions: 'u(1); u(3)' })
  const sites = [site(1, 1), site(1.25, 0), site(2, 3), site(2.5, 2), site(3, 1)]
  const { data } = sobolevKernel({ r: 4, from: 1, zeros: [1, 3], unit: 1 })(sites, sites)
  for (const [i, a] of sites.entries())
    for (const [j, b] of sites.entries()) {
      const exact = expression.diff('x', a.order).diff('y', b.order).evaluate({ x: a.x, y: b.x })
      expect(data[i * sites.length + j]).toBeCloseTo(exact, 11)
    }
})

test('fractional derivatives, also at points that nearly meet', () => {
  const entry = (x, y) =>
    sobolevKernel({ r: 3, from: 0, zeros: [0, 1], unit: 1 })([site(x, 1.5)], [site(y, 1.5)]).data[0]
  expect(entry(0.5, 0.75)).toBeCloseTo(0.2665553267910606, 14)
  expect(entry(0.5, 0.5 + 1e-13)).toBeCloseTo(entry(0.5, 0.5), 12)
})
