import { expect, test } from 'vitest'
import { solve } from '../../../src/index.js'
import { unitGaussJacobi } from '../../../src/numeric/quadrature/gauss.js'
import { gridOf } from '../../../src/problem/points.js'
import { fittedOrder } from '../../support/order.js'
import { errorOnGrid, measured, textOf } from './errors.js'

const method = 'ldg'
const RING = 'find u(x, t); x in [0, 2*pi] periodic'
const TORUS = 'find u(x, y, t); x in [0, 2*pi] periodic; y in [0, 2*pi] periodic'

/** The integral of f(u, point) over [from, to] in each space variable, by Gauss's rule in each of n cells. */
function integral(solution, { n, t, from = 0, to = 2 * Math.PI, points = 5 }, f) {
  const { nodes, weights } = unitGaussJacobi(points, 0, 0)
  const h = (to - from) / n
  const space = solution.variables.slice(0, -1)
  return gridOf(space.map(() => Array.from({ length: n * points }, (_, k) => k))).reduce((sum, ks) => {
    const place = ks.map((k, axis) => [space[axis], from + h * (Math.floor(k / points) + nodes[k % points])])
    const point = { ...Object.fromEntries(place), t }
    return sum + ks.reduce((weight, k) => weight * h * weights[k % points], 1) * f(solution.at(point).u, point)
  }, 0)
}

async function errorsInL2(text, options, counts, box, exact) {
  const errors = []
  for (const n of counts) {
    const solution = await solve(text, { method, n, ...options })
    errors.push(Math.sqrt(integral(solution, { n, ...box }, (u, point) => (u - exact(point)) ** 2)))
  }
  return errors
}

test.each([
  [1, [6.6e-2, 1.66e-2, 4.15e-3]],
  [2, [3.76e-3, 4.96e-4, 6.42e-5]],
  [3, [2.06e-4, 1.26e-5, 7.9e-7]],
])('degree %d gives the L2 errors of an independent program', async (degree, expected) => {
  const text = `${RING}; t in [0, 1]; diff(u, t) + riesz(diff(u, x), x, 3/2) = 0; u(x, 0) = sin(x)`
  const errors = await errorsInL2(text, { degree, steps: 1500 }, [8, 16, 32], { t: 1 }, ({ x }) => Math.sin(x + 1))
  for (const [k, error] of errors.entries()) expect(error / expected[k]).toBeCloseTo(1, 1)
})

const forms = [1.1, 2].flatMap((alpha) => [
  [`diff(u, t) = riesz(u, x, ${alpha})`, 'dissipative', (x, t) => Math.exp(-t) * Math.sin(x)],
  [`diff(u, t) + riesz(diff(u, x), x, ${alpha}) = 0`, 'direct', (x, t) => Math.sin(x + t)],
  [`diff(u, t) = diff(u + 2*riesz(u, x, ${alpha}), x)`, 'direct', (x, t) => Math.sin(x - t)],
  [`diff(u, t) = diff(riesz(u, x, ${alpha}), x)`, 'dissipative', (x, t) => Math.sin(x - t)],
])

test.each(forms)('%s, %s, has order degree + 1', async (equation, variant, exact) => {
  const counts = [8, 12, 16, 24]
  for (const degree of [1, 2]) {
    const text = `${RING}; t in [0, 1/2]; ${equation}; u(x, 0) = sin(x)`
    const errors = await errorsInL2(text, { degree, variant, steps: 64 }, counts, { t: 0.5 }, ({ x, t }) => exact(x, t))
    expect(Math.abs(fittedOrder(counts, errors) - degree - 1)).toBeLessThan(0.25)
  }
})

test.each([
  ['-riesz(u, x, 3/2)', '-(g(1 + x, 3/2) + g(1 - x, 3/2))/sqrt(2)', ''],
  ['riesz(diff(u, x), x, 3/2)', '(g(1 + x, 5/2) - g(1 - x, 5/2))/sqrt(2)', 'diff(u, x)(1, t) = 0'],
  ['-riesz(diff(u, x), x, 3/2)', '(g(1 - x, 5/2) - g(1 + x, 5/2))/sqrt(2)', 'diff(u, x)(-1, t) = 0'],
])('with %s and a Burgers flux on an interval, the order is at least degree + 1/2', async (term, ofShape, slope) => {
  const counts = [8, 16, 24, 32]
  const text = `find u(x, t); x in [-1, 1]; t in [0, 1/2]; u(x, 0) = (1 - x^2)^4; u(-1, t) = 0; u(1, t) = 0
    g(z, a) = sum((-1)^k*binomial(4, k)*2^(4 - k)*gamma(5 + k)/gamma(5 + k - a)*z^(4 + k - a), k, 0, 4)
    diff(u, t) + u*diff(u, x) + (${term}) = exp(-t)*(${ofShape} - (1 - x^2)^4) - 8*exp(-2*t)*x*(1 - x^2)^7
    ${slope}`
  const exact = ({ x, t }) => Math.exp(-t) * (1 - x * x) ** 4
  const order = fittedOrder(counts, await errorsInL2(text, { steps: 128 }, counts, { t: 0.5, from: -1, to: 1 }, exact))
  expect(order).toBeGreaterThan(2.5)
  expect(order).toBeLessThan(3.25)
})

test('two dimensions have order degree + 1', async () => {
  const counts = [20, 24, 28, 32]
  const text = `${TORUS}; t in [0, 1/4]; u(x, y, 0) = sin(x + y)
    diff(u, t) + diff(u^2/2, x) + diff(u^2/2, y) + riesz(diff(u, x), x, 3/2) + riesz(diff(u, y), y, 6/5) =
      (2*sin(x + y - t) - 3)*cos(x + y - t)`
  const box = { t: 0.25, points: 3 }
  const errors = await errorsInL2(text, { degree: 1, steps: 4 }, counts, box, ({ x, y, t }) => Math.sin(x + y - t))
  expect(Math.abs(fittedOrder(counts, errors) - 2)).toBeLessThan(0.25)
})

test('three dimensions, with a reaction', async () => {
  const solution = await solve(
    `find u(x, y, z, t); x in [0, 2*pi] periodic; y in [0, pi]; z in [0, 2*pi] periodic; t in [0, 1/4]
     diff(u, t) + diff(u, z) = riesz(u, x, 3/2) + diff(u, y, 2) - u
     u(x, y, z, 0) = sin(x + z)*sin(y); u(x, 0, z, t) = 0; u(x, pi, z, t) = 0`,
    { method, n: { x: 6, y: 4, z: 5 }, steps: 4 },
  )
  expect(solution.at({ x: 1.3, y: 1, z: 0.5, t: 0.25 }).u).toBeCloseTo(
    Math.exp(-0.75) * Math.sin(1.55) * Math.sin(1),
    2,
  )
})

test('the order in time is 2', async () => {
  const counts = [4, 8, 16, 32]
  const errors = await measured(
    textOf('ldg-burgers'),
    counts.map((steps) => ({ method, n: 16, degree: 5, steps })),
    (solution) => errorOnGrid(solution, ({ x, t }) => Math.exp(-t) * (1 - x * x) ** 4, 5),
  )
  expect(Math.abs(fittedOrder(counts, errors) - 2)).toBeLessThan(0.25)
})

test.each([
  [
    'one dimension',
    `${RING}; u(x, 0) = 1 + sin(x); diff(u, t) + diff(u^2/2, x) + riesz(diff(u, x), x, 3/2) = 0`,
    24,
    40,
  ],
  [
    'long steps',
    `${RING}; u(x, 0) = 3 + sin(x)/4; diff(u, t) + u*diff(u, x) + riesz(diff(u, x), x, 3/2)/100 = 0`,
    24,
    4,
  ],
  [
    'two dimensions',
    `${TORUS}; u(x, y, 0) = 1 + sin(x)*cos(y)/2
     diff(u, t) + diff(u^2/2, x) + diff(u^3/3, y) + riesz(diff(u, x), x, 3/2) - riesz(diff(u, y), y, 6/5) = 0`,
    8,
    16,
  ],
])('KdV keeps its mass, and its norm never rises and barely falls: %s', async (_, text, n, steps) => {
  const solution = await solve(`${text}; t in [0, 1]`, { method, n, steps })
  const along = (f) => [0, 0.25, 0.5, 0.75, 1].map((t) => integral(solution, { n, t, points: 3 }, f))
  const [masses, squares] = [along((u) => u), along((u) => u * u)]
  for (let k = 1; k < masses.length; k++) {
    expect(masses[k] / masses[0]).toBeCloseTo(1, 10)
    expect(squares[k]).toBeLessThan(squares[k - 1])
  }
  expect(squares.at(-1) / squares[0]).toBeGreaterThan(1 - 1e-4)
})

test('a shock is told', async () => {
  const text = `${RING}; t in [0, 2]; diff(u, t) + diff(u^2/2, x) = riesz(u, x, 3/2)/1000; u(x, 0) = sin(x)`
  expect((await solve(text, { method })).warnings).toEqual([expect.stringContaining('jumps between cells')])
})
