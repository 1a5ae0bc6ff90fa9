import { expect, test } from 'vitest'
import { luOf, solveLu } from '../../../src/numeric/factor/lu.js'
import { qrOf, solveQr } from '../../../src/numeric/factor/qr.js'
import { matrixOf } from '../../../src/numeric/matrix.js'
import { Newton } from '../../../src/numeric/solvers/newton.js'
import { distance } from '../../support/random.js'

/** A driver for `f`, which gives an array, and `jacobian`, which gives rows. */
function driver(f, jacobian, guess, options) {
  const [unknowns, equations] = [guess.length, f(guess).length]
  let factors
  const system = {
    unknowns,
    equations,
    residual: (x, residual) => residual.set(f(x)),
    linearize(x) {
      const rows = jacobian(x)
      factors = (equations > unknowns ? qrOf : luOf)(matrixOf(equations, unknowns, (i, j) => rows[i][j]))
      return factors !== undefined
    },
    solve: (b) => (equations > unknowns ? b.set(solveQr(factors, b)) : solveLu(factors, b)),
  }
  return new Newton(system, options)
}

function run(f, jacobian, guess, options) {
  const [newton, x] = [driver(f, jacobian, guess, options), Float64Array.from(guess)]
  return { outcome: newton.solve(x), x, newton }
}

const scalar = (f, slope, guess) =>
  run(
    ([x]) => [f(x)],
    ([x]) => [[slope(x)]],
    [guess],
  )

test.each([
  ['a far guess', Math.atan, (x) => 1 / (1 + x * x), 50, 0],
  ['a step out of the domain', Math.log, (x) => 1 / x, 30, 1],
  ['a root at zero under cancellation', (x) => Math.exp(x) - 1 + 1e-17, Math.exp, 1, 0],
  ['a steep start', (x) => Math.exp(x) - 2, Math.exp, 30, Math.LN2],
  ['a high power', (x) => x ** 9 - 1, (x) => 9 * x ** 8, 20, 1],
  ['a solved start with no slope', (x) => x * x, (x) => 2 * x, 0, 0],
])('converges from %s', (_, f, slope, guess, root) => {
  const { outcome, x } = scalar(f, slope, guess)
  expect(outcome).toBe('converged')
  expect(Math.abs(x[0] - root)).toBeLessThan(1e-15)
})

test.each([
  ['singular', (x) => x * x + 1, (x) => 2 * x, 0],
  ['no-convergence', (x) => x * x + 1, (x) => 2 * x, 0.7],
  ['no-convergence', (x) => x * x + 1e-9, (x) => 2 * x, 0.7],
  ['no-convergence', Math.exp, Math.exp, 0],
  [
    'no-convergence',
    (x) => Math.sqrt(Math.abs(x - 1)) + 1,
    (x) => Math.sign(x - 1) / 2 / Math.sqrt(Math.abs(x - 1)),
    1.3,
  ],
  ['not-finite', Math.log, (x) => 1 / x, -1],
  ['not-finite', (x) => x ** 1.5 + x + 1, (x) => 1.5 * Math.sqrt(x) + 1, 1],
])('reports %s (%#)', (outcome, f, slope, guess) => {
  expect(scalar(f, slope, guess).outcome).toBe(outcome)
})

test('a linear system takes one Jacobian, and the next call can keep it', () => {
  const { newton, x } = run(
    ([p, q]) => [p + q - 3, p - q - 1],
    () => [
      [1, 1],
      [1, -1],
    ],
    [0, 0],
  )
  expect([...x, newton.linearizations]).toEqual([2, 1, 1])
  expect(newton.solve(x.fill(7), true)).toBe('converged')
  expect([...x, newton.linearizations]).toEqual([2, 1, 0])
})

test('a kept Jacobian that is far too large does not end the iteration', () => {
  let slope = 1e20
  const { newton, x } = run(
    ([p]) => [slope * (p - 1)],
    () => [[slope]],
    [0],
  )
  slope = 1
  expect([newton.solve(x.fill(5), true), x[0]]).toEqual(['converged', 1])
})

test('an ill-conditioned system stops at the round-off floor', () => {
  const rows = Array.from({ length: 12 }, (_, i) => Array.from({ length: 12 }, (_, j) => 1 / (i + j + 1)))
  const f = (x) =>
    rows.map((row) => row.reduce((sum, entry, j) => sum + entry * x[j], 0) - row.reduce((p, q) => p + q / 3, 0))
  const { outcome, newton } = run(f, () => rows, Array(12).fill(0))
  expect(outcome).toBe('converged')
  expect(newton.linearizations).toBeLessThan(5)
})

test('with scales, a tiny unknown is as accurate as a huge one', () => {
  const scales = Float64Array.of(1e12, 1e-12)
  const { x } = run(
    ([p, q]) => [p - 1e12, q * q - 4e-24],
    ([, q]) => [
      [1, 0],
      [0, 2 * q],
    ],
    [1e12, 1e-11],
    { scales },
  )
  expect(x[1] * 1e12).toBeCloseTo(2, 14)
})

test('Gauss-Newton finds a minimum whose residual is not zero', () => {
  // The point of the unit circle that is nearest to (0.9, 1.2).
  const { outcome, x } = run(
    ([t]) => [Math.cos(t) - 0.9, Math.sin(t) - 1.2],
    ([t]) => [[-Math.sin(t)], [Math.cos(t)]],
    [3],
  )
  expect(outcome).toBe('converged')
  expect(distance(x, [Math.atan2(4, 3)])).toBeLessThan(1e-12)
})

test.each([6, 12, 15, 16, 17, 18, 19, 20, 22, 24])(
  'Gauss-Newton settles on an ill-conditioned fit by %i powers',
  (count) => {
    // u + u³ = f has the solution u = t^1.5, whose best polynomial of degree n has an error near 0.15/n³.
    const powers = Array.from({ length: 60 }, (_, i) => Array.from({ length: count }, (_, k) => (i / 59) ** k))
    const values = (c) => powers.map((row) => row.reduce((sum, power, k) => sum + power * c[k], 0))
    const exact = powers.map((row) => row[1] ** 1.5)
    const f = (c) => values(c).map((u, i) => u + u ** 3 - exact[i] - exact[i] ** 3)
    const jacobian = (c) => values(c).map((u, i) => powers[i].map((power) => (1 + 3 * u * u) * power))
    const { outcome, x, newton } = run(f, jacobian, Array(count).fill(0))
    expect(outcome).toBe('converged')
    expect(newton.iterations).toBeLessThan(20)
    expect(distance(values(x), exact)).toBeLessThan(0.5 / (count - 1) ** 3)
  },
)
