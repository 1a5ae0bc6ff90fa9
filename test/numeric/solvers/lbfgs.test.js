import { expect, test } from 'vitest'
import { Lbfgs } from '../../../src/numeric/solvers/lbfgs.js'
import { distance } from '../../support/random.js'

function minimize(objective, guess, options) {
  const search = new Lbfgs(objective, Float64Array.from(guess), options)
  let outcome
  while (outcome === undefined && search.iterations < 1000) outcome = search.iterate()
  return { outcome, ...search }
}

function rosenbrock([x, y], gradient) {
  gradient.set([-400 * x * (y - x * x) - 2 * (1 - x), 200 * (y - x * x)])
  return 100 * (y - x * x) ** 2 + (1 - x) ** 2
}

test("follows Rosenbrock's valley in few evaluations", () => {
  const { outcome, x, evaluations } = minimize(rosenbrock, [-1.2, 1], { gradientTolerance: 1e-10, memory: 8 })
  expect(outcome).toBe('converged')
  expect(distance(x, [1, 1])).toBeLessThan(1e-9)
  expect(evaluations).toBeLessThan(70)
})

function barrier([x], gradient) {
  gradient[0] = 100 - 1 / x
  return 100 * x - Math.log(x)
}

test('steps back from outside the domain, and ends at the round-off floor', () => {
  const { x, iterations } = minimize(barrier, [0.5])
  expect(x[0]).toBeCloseTo(0.01, 9)
  expect(iterations).toBeLessThan(50)
})

test('a start outside the domain is reported', () => {
  expect(minimize(barrier, [-1]).outcome).toBe('not-finite')
})

test.each([6, 7])('WASM takes the steps of JavaScript, with %i unknowns', (length) => {
  const quartic = (x, gradient) => {
    gradient.set(x.map((value, k) => 4 * (value - k) ** 3 + 2 * (k + 1) * (value - k)))
    return x.reduce((sum, value, k) => sum + (value - k) ** 4 + (k + 1) * (value - k) ** 2, 0)
  }
  const [plain, simd] = ['js', 'wasm'].map((backend) =>
    minimize(quartic, Array(length).fill(0.5), { gradientTolerance: 1e-9, memory: 3, backend }),
  )
  expect(distance(plain.x, [...plain.x.keys()])).toBeLessThan(1e-9)
  expect([simd.x, simd.evaluations]).toEqual([plain.x, plain.evaluations])
})
