import { expect, test } from 'vitest'
import { integrate } from '../../../src/engines/adaptive/integrate.js'
import { integralLink } from '../../../src/engines/adaptive/links/integral.js'
import { shiftedSolver } from '../../../src/engines/adaptive/solvers/shifted.js'
import { createMonitor } from '../../../src/monitor.js'
import {
  complexIndex,
  createComplexLu,
  factorComplexLu,
  solveComplexLu,
} from '../../../src/numeric/factor/complex-lu.js'
import { ml } from '../../../src/special/mittag-leffler/index.js'

/** D^alpha u = u_xx by differences on n points of [0, 1], with the algebraic rows u = 0 at both ends. */
function heat(n, alpha) {
  const range = (first) => Array.from({ length: n }, (_, k) => first + k)
  const mode = range(0).map((k) => Math.sin((Math.PI * k) / (n - 1)))
  const stiffness = (n - 1) ** 2
  const isEdge = (k) => k === 0 || k === n - 1

  const factor = (gain) => {
    const lu = createComplexLu(n, { lower: 1, upper: 1 })
    const add = (i, j, weight, { re, im }) => {
      lu.re[complexIndex(lu, i, j)] += weight * re
      lu.im[complexIndex(lu, i, j)] += weight * im
    }
    for (let k = 0; k < n; k++) {
      add(k, k, 1, gain(isEdge(k) ? n : 0))
      if (!isEdge(k)) for (const j of [k - 1, k, k + 1]) add(k, j, (j === k ? 2 : -1) * stiffness, gain(n))
    }
    return factorComplexLu(lu) ? (re, im) => solveComplexLu(lu, re, im) : undefined
  }

  const system = {
    unknownCount: n,
    initial: Float64Array.from([...mode.map(() => Number.NaN), ...mode]),
    outputs: [{ name: 'u', signals: range(n), order: alpha }],
    watched: [],
    breaks: [],
    epoch: 0,
    forced: false,
    links: (nodes) => [integralLink(nodes, { sources: range(0), targets: range(n), order: alpha, initial: mode })],
    residual(_, { rows, data }, residual) {
      for (let i = 0; i < rows; i++)
        for (let k = 0, u = (2 * i + 1) * n; k < n; k++, u++)
          residual.data[i * n + k] = isEdge(k)
            ? data[u]
            : data[u - n] - stiffness * (data[u - 1] - 2 * data[u] + data[u + 1])
    },
    solver: (stage) => shiftedSolver(stage, () => ({ factor })),
    place: (time) => `t = ${time}`,
  }
  const rate = 4 * stiffness * Math.sin(Math.PI / (2 * (n - 1))) ** 2
  return { system, exact: (t) => mode.map((value) => value * ml(alpha, 1, 1, -rate * t ** alpha)) }
}

test('a semi-discrete heat equation, with its own shifted solves', async () => {
  const { system, exact } = heat(101, 0.6)
  const { at, error, warnings } = await integrate(system, { end: 1, tol: 1e-8, monitor: createMonitor() })
  for (const t of [0, 1e-9, 0.01, 1]) {
    const values = at(t)
    expect(Math.max(...exact(t).map((value, k) => Math.abs(values[k] - value)))).toBeLessThanOrEqual(error[0])
  }
  expect(error[0]).toBeLessThan(1e-8)
  expect(warnings).toEqual([])
})
