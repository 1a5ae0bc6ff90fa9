import { expect, test } from 'vitest'
import { Gmres } from '../../../src/numeric/solvers/gmres.js'
import { distance, randomVector } from '../../support/random.js'

const size = 200
const exact = randomVector(size)
const apply = (x, y) => y.set(x.map((value, i) => (3 + i) * value - 2 * (x[i - 1] ?? 0) - 0.5 * (x[i + 1] ?? 0)))
const precondition = (x, y) => y.set(x.map((value, i) => value / (3 + i)))

function run(operator, options) {
  const [b, x] = [new Float64Array(size), new Float64Array(size)]
  apply(exact, b)
  return { ...new Gmres({ size, apply, ...operator }, options).solve(b, x), error: distance(x, exact) }
}

test('converges through restarts, and far sooner with a preconditioner', () => {
  const [plain, helped] = [run({}, { restart: 15 }), run({ precondition })]
  expect([plain.converged, helped.converged]).toEqual([true, true])
  expect(Math.max(plain.error, helped.error)).toBeLessThan(1e-9)
  expect(helped.iterations).toBeLessThan(plain.iterations / 5)
})

test.each([1e-200, 1e200])('a right side of size %d, whose squares are out of range, is solved too', (unit) => {
  const [b, x] = [new Float64Array(size), new Float64Array(size)]
  apply(
    exact.map((value) => unit * value),
    b,
  )
  new Gmres({ size, apply, precondition }).solve(b, x)
  expect(
    distance(
      x.map((value) => value / unit),
      exact,
    ),
  ).toBeLessThan(1e-9)
})

test('says when it has not converged', () => {
  expect(run({}, { maxIterations: 3 })).toMatchObject({ converged: false, iterations: 3 })
  for (const value of [0, Number.NaN]) expect(run({ apply: (_, y) => y.fill(value) }).converged).toBe(false)
})

test('a multiple of the identity takes one step', () => {
  expect(run({ apply: (x, y) => y.set(x.map((value) => 2 * value)) })).toMatchObject({ converged: true, iterations: 1 })
})
