import { describe, expect } from 'vitest'
import { availableWorkers } from '#lazy/workers'
import { openBackend } from '../../../src/backends/open.js'
import { wasmAvailable } from '../../../src/backends/wasm/assemble.js'
import { sheet, wrapPasses } from '../../../src/engines/grid/edges.js'
import { Pass } from '../../../src/engines/grid/passes/pass.js'
import { along, read } from '../../../src/engines/grid/passes/reads.js'
import { add, mul, neg, num } from '../../../src/expr/tree/arithmetic.js'
import { backendTest } from '../../support/backends.js'
import { distance, randomNumbers } from '../../support/random.js'

/** Commands of every kind that a scheme gives, each a function of three distinct fields. */
function commandsOn(backend, lattice) {
  const { shape, halo, wraps } = lattice
  const nodes = { lattice, from: shape.map(() => 0), to: shape }
  const reaching = (by) => {
    const neighbours = shape.flatMap((_, axis) => [read('b', along(axis, by)), neg(read('b', along(axis, -by)))])
    const corner = read(
      'c',
      shape.map((_, axis) => (axis % 2 === 0 ? by : -by)),
    )
    return new Pass(backend, nodes, { set: { a: mul(num(0.25), add(read('a'), corner, ...neighbours)) } })
  }
  const ghosts = (wraps ? [] : shape).flatMap((size, axis) => [
    new Pass(backend, sheet(lattice, axis, -1, 0), { set: { a: read('a', along(axis, 2)) } }),
    new Pass(backend, sheet(lattice, axis, size, size + 1), { set: { a: read('a', along(axis, -2)) } }),
  ])
  const wrapped = wraps && shape.length > 1 ? wrapPasses(backend, lattice, shape.length - 1) : []
  const steps = [reaching(1), reaching(halo[0])].map((pass) => (a, b, c) => pass.run({ a, b, c }))
  return [
    ...steps,
    ...steps,
    (a, b, c) =>
      backend.combine({
        targets: [a],
        sources: [b, c],
        matrix: Float64Array.of(0.7, -0.6),
        keep: Float64Array.of(0.5),
      }),
    (a) => {
      for (const pass of wrapped) pass.run({ field: a })
      backend.exchange(a)
      for (const pass of ghosts) pass.run({ a })
    },
  ]
}

/** The fields after a seeded run of commands. A read after each command leaves nothing to reorder. */
async function fieldsAfterRun(choice, lattice, { oneByOne }) {
  const backend = await openBackend(choice, { shape: lattice.shape, passes: 1 })
  const [values, random] = [randomNumbers(1), randomNumbers(2)]
  const below = (count) => Math.floor((count * (random() + 1)) / 2)
  const fields = [0, 1, 2, 3].map(() => backend.field(lattice, (field) => field.set(field.map(values))))
  const commands = commandsOn(backend, lattice)
  for (let k = 0; k < 40; k++) {
    commands[below(commands.length)](...fields.toSpliced(below(4), 1).toSorted(random))
    if (oneByOne) await backend.read(fields[0])
  }
  const found = []
  for (const field of fields) found.push(await backend.read(field))
  await backend.close()
  return found
}

const BACKENDS = [
  [{ backend: 'js' }],
  [{ backend: 'wasm' }, () => !wasmAvailable() && 'no WASM with SIMD'],
  [{ backend: 'threads', threads: 3 }, () => !availableWorkers() && 'no workers'],
]

describe.each([
  [[9001], false],
  [[131, 70], false],
  [[131, 70], true],
  [[42, 91, 88], false],
  [[42, 91, 88], true],
])('sweeps through %j nodes, wrapping: %s', (shape, wraps) => {
  const lattice = { shape, halo: shape.map(() => 2), wraps, halvings: 0 }
  let expected
  for (const [choice, missing] of BACKENDS)
    backendTest(`${choice.backend} gives the bits of one command at a time`, missing, async () => {
      expected ??= await fieldsAfterRun({ backend: 'js' }, lattice, { oneByOne: true })
      const found = await fieldsAfterRun(choice, lattice, { oneByOne: false })
      expect(found.map((values, k) => distance(values, expected[k]))).toEqual([0, 0, 0, 0])
      expect(Math.max(...expected[0].subarray(0, 9000))).toBeGreaterThan(1e-3)
    })
})
