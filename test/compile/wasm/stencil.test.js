import { describe, expect, test } from 'vitest'
import { openBackend } from '../../../src/backends/open.js'
import { Pass } from '../../../src/engines/grid/passes/pass.js'
import { read } from '../../../src/engines/grid/passes/reads.js'
import { readExpression } from '../../../src/expr/reading/read.js'
import { substitute } from '../../../src/expr/tree/substitute.js'
import { evaluate } from '../../../src/expr/values/evaluate.js'

const lattice = { shape: [7], halo: [0], wraps: false, halvings: 0 }
const INPUTS = [-1.5, -0.25, 0, 0.5, 0.75, 2, 3.5]

describe.each(['js', 'wasm'])('%s', (name) => {
  test.each([
    '-a/(3 + c*a) + sqrt(abs(a)) - a^3',
    'exp(a) + 2^a + abs(a)^c + log(a)',
    'piecewise(0 <= a < 1, min(a, c), a < -1, sign(a), max(a, 3))',
    'sin(a)*erf(a) + gamma(a + 2) + ml(c, a)',
  ])('%s equals the interpreter, in pairs and at the odd node', async (text) => {
    const backend = await openBackend({ backend: name }, { shape: [7], passes: 1 })
    const node = readExpression(text)
    const fields = { a: backend.field(lattice, (values) => values.set(INPUTS)), out: backend.field(lattice) }
    const work = { set: { out: substitute(node, [['a', read('a')]]) }, sums: [read('a')], maxima: [read('a')] }
    expect(await new Pass(backend, { lattice, from: [0], to: [7] }, work).reduce(fields, { c: 0.6 })).toEqual([5, 3.5])
    for (const [k, value] of (await backend.read(fields.out)).entries()) {
      const expected = evaluate(node, Object.entries({ a: INPUTS[k], c: 0.6 }))
      if (Number.isFinite(expected)) expect(Math.abs(value - expected)).toBeLessThanOrEqual(1e-13 * Math.abs(expected))
      else expect(value).toBe(expected)
    }
  })
})
