import fc from 'fast-check'
import { describe, expect, test } from 'vitest'
import { availableWorkers } from '#lazy/workers'
import { wasmAvailable } from '../../src/backends/wasm/assemble.js'
import { readExpression } from '../../src/expr/reading/read.js'
import { evaluate } from '../../src/expr/values/evaluate.js'
import { expr, mittagLeffler } from '../../src/index.js'
import { backendTest } from '../support/backends.js'
import { expression } from '../support/expressions.js'
import { missingGpu } from '../support/gpu.js'

const TARGETS = [
  { options: { backend: 'js' }, tolerance: 1e-13, runs: 100 },
  { options: { backend: 'wasm' }, tolerance: 1e-13, runs: 60, missing: () => !wasmAvailable() && 'no WASM with SIMD' },
  { options: { backend: 'threads' }, tolerance: 1e-13, runs: 2, missing: () => !availableWorkers() && 'no workers' },
  { options: { backend: 'webgpu' }, tolerance: 1e-11, runs: 12, missing: missingGpu },
  { options: { backend: 'webgpu', precision: 'single' }, tolerance: 1e-4, runs: 4, missing: missingGpu },
]

function expectClose(values, expected, tolerance) {
  expect(values).toHaveLength(expected.length)
  for (const [k, value] of expected.entries())
    expect(Math.abs(values[k] - value)).toBeLessThanOrEqual(tolerance * (1 + Math.abs(value)))
}

for (const { options, tolerance, runs, missing } of TARGETS)
  describe(Object.values(options).join(' in '), () => {
    backendTest('agrees with the interpreter on random expressions', missing, async () => {
      const [as, bs] = [
        [0.3, 0.8, 1.1],
        [0.1, 0.25, 0.4, 0.55, 0.7],
      ]
      // Both x and y vary along both axes, so that no function of them is left to a table.
      const values = { x: 'a + b', y: 'a*b + 1/2' }
      const property = fc.asyncProperty(expression, expression, async (first, second) => {
        const text = `x*(${first}) + (${second})`
        const at = (a, b) => evaluate(readExpression(text), Object.entries({ x: a + b, y: a * b + 0.5 }))
        const expected = as.flatMap((a) => bs.map((b) => at(a, b)))
        expectClose(await expr(text).subs(values).tabulate({ a: as, b: bs }, options), expected, tolerance)
      })
      await fc.assert(property, { numRuns: runs, endOnFailure: true })
    })

    backendTest('sums a Mittag-Leffler expansion', missing, async () => {
      const [xs, ts] = [
        [0.5, 1, 2],
        [0, 0.25, 4],
      ]
      const mode = (k, x, t) => (Math.sin(k * x) * mittagLeffler(-k * k * Math.sqrt(t), { alpha: 0.5 })) / k ** 3
      const expected = ts.flatMap((t) => xs.map((x) => mode(1, x, t) + mode(2, x, t) + mode(3, x, t)))
      const sum = expr([1, 2, 3].map((k) => `sin(${k}*x)*ml(1/2, -${k * k}*sqrt(t))/${k ** 3}`).join(' + '))
      expectClose(await sum.tabulate({ t: ts, x: xs }, options), expected, tolerance)
    })
  })

test('the last axis runs fastest, and an axis need not occur', async () => {
  const axes = { x: { from: 0, to: '1/2', count: 2 }, z: [7, 8], y: Float64Array.of(1, 2, 3) }
  expect([...(await expr('10*x + y').tabulate(axes))]).toEqual([1, 2, 3, 1, 2, 3, 6, 7, 8, 6, 7, 8])
  expect([...(await expr('3').tabulate({ x: [1, 2] }))]).toEqual([3, 3])
  expect([...(await expr('x').tabulate({ x: { from: 'pi', to: 0, count: 3 } }))]).toEqual([Math.PI, Math.PI / 2, 0])
})

test('a grid of several slabs is whole', async () => {
  const values = await expr('2000*x + y').tabulate({
    x: { from: 0, to: 2199, count: 2200 },
    y: { from: 0, to: 1999, count: 2000 },
  })
  expect(values).toHaveLength(2200 * 2000)
  expect(values.every((value, k) => value === k)).toBe(true)
})

test('operators, branches and complex parts have their values, and outside the domain is NaN', async () => {
  const half = await expr('y*caputo(t, t, 1/2)').tabulate({ t: [1, 4], y: [1] })
  expectClose(half, [2 / Math.sqrt(Math.PI), 4 / Math.sqrt(Math.PI)], 1e-14)
  expectClose(await expr('exp(i*x*y) + exp(-i*x*y)').tabulate({ x: [1], y: [2] }), [2 * Math.cos(2)], 1e-14)
  expect([...(await expr('sqrt(x - y)').tabulate({ x: [4], y: [0, 5] }))]).toEqual([2, Number.NaN])
  expect([...(await expr('piecewise(x < 1, y, -y)').tabulate({ x: [0, 1], y: [3] }))]).toEqual([3, -3])
})

test.each([
  [{}, {}, 'tabulate takes 1 to 16 axes'],
  [{ x: [1] }, {}, 'y has no value'],
  [{ x: [], y: [1] }, {}, 'the axis x must be a list of numbers'],
  [{ x: 1, y: [1] }, {}, 'the axis x must be an array or { from, to, count }, not 1'],
  [{ x: { from: 0, to: 1, count: 1 }, y: [1] }, {}, 'count in the axis x must be a whole number from 2'],
  [{ x: { from: 0, count: 5 }, y: [1] }, {}, 'to in the axis x must be'],
  [{ x: { from: 0, to: 1, cuont: 5 }, y: [1] }, {}, 'did you mean count?'],
  [{ x: { from: 0, to: 1, count: 1e6 }, y: { from: 0, to: 1, count: 1e6 } }, {}, 'tabulate the grid in parts'],
  [{ x: [1], y: [1] }, { backend: 'mpi' }, 'backend must be js, wasm, threads or webgpu'],
  [{ x: [1], y: [1] }, { precision: 'single' }, 'computes in doubles'],
])('refuses %j with %j', async (axes, options, message) => {
  await expect(expr('x*y').tabulate(axes, options)).rejects.toThrow(message)
})
