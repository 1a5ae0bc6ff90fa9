import { describe, expect, test } from 'vitest'
import { toText } from '../../src/expr/printing/text.js'
import { expr, solve } from '../../src/index.js'
import { exactFormulas } from '../../src/methods/laplace.js'
import { readProblem } from '../../src/problem/read.js'

const exactly = (text) => solve(text, { method: 'laplace' })

describe('agrees with auto, reads back and leaves no residual', () => {
  test.each([
    ['a wave as forcing', 'D^(2/3) y + 2*y = sin(3*t); y(0) = 1'],
    ['a repeated root', "y' + 2*D^(1/2) y + y = t; y(0) = 1"],
    ['complex roots', "y' + D^(1/2) y + y = exp(-t); y(0) = 1"],
    ['repeated complex roots', "y'' + 2*D^(3/2) y + 3*y' + 2*D^(1/2) y + y = 1; y(0) = 0; y'(0) = 0"],
    ['irrational roots', "y' + 3*D^(1/2) y + y = 0; y(0) = 1"],
    ['no radicals, and a pulse', "y'' + D^(3/2) y/2 + y/2 = piecewise(t < 1, 8, 0); y(0) = 0; y'(0) = 0"],
    ['resonance', "y'' + 3*y = sin(sqrt(3)*t); y(0) = 0; y'(0) = 1"],
    ['unrelated orders', "D^(sqrt(2)) y + D^(1/3) y + y = 1; y(0) = 0; y'(0) = 1"],
    ['a system', 'D^(3/4) y = -y + z; D^(1/2) z = -2*y - z + 1; y(0) = 1; z(0) = 0'],
    ['Riemann-Liouville', 'rl(y, t, 3/2) + y = 1; rl(y, t, 1/2)(0) = 1; fracint(y, t, 1/2)(0) = 2'],
    ['a memory integral', "y' = 1 - integral(y(u)/sqrt(t - u), u, 0, t); y(0) = 0"],
    ['Caputo-Fabrizio', 'cf(y, t, 1/2) + y = t; y(0) = 0'],
    ['a forcing with no transform', 'D^(1/2) y + y = 1/(1 + t); y(0) = 0'],
    ['another start', 'D^(1/2) y + y = piecewise(t < 0, 1, t); y(-1) = 2', -1],
  ])('%s', async (_, equations, start = 0) => {
    const text = `${equations}; t in [${start}, 4]`
    const [solution, reference] = [await exactly(text), await solve(text)]
    for (const t of [0.05, 1.7, 4])
      for (const [name, value] of Object.entries(reference.at({ t }))) {
        expect(solution.at({ t })[name]).toBeCloseTo(value, 10)
        expect(expr(solution.expressions[name].toString()).evaluate({ t })).toBeCloseTo(value, 10)
      }
    for (const residual of solution.residual({ t: 2.5 })) expect(Math.abs(residual)).toBeLessThan(1e-12)
    expect(solution.warnings).toEqual([])
  })
})

test.each([
  ["y'' + D^(3/2) y + y = 1 + t; y(0) = 1; y'(0) = 1", '1 + t'],
  ['D^a y = -k*y; y(0) = c', 'c*ml(a, -k*t^a)'],
  ["D^a y + y = 0; y(0) = 1; y'(0) = b", 'ml(a, -t^a) + b*t*ml(a, 2, -t^a)'],
  ['D^(2*a) y + 3*D^a y + 2*y = 0; y(0) = 1', '2*ml(a, -t^a) - ml(a, -2*t^a)'],
  ['rl(y, t, a) + k*y = 0; fracint(y, t, 1 - a)(0) = b', 'b*t^(a - 1)*ml(a, a, -k*t^a)'],
  ['D^a y + D^b y + y = t^2 + 2*t^(2 - a)/gamma(3 - a) + 2*t^(2 - b)/gamma(3 - b); y(0) = 0', 't^2'],
  ['D^a x = -x + y; D^b y = -y; x(0) = 1; y(0) = 1', 'ml(b, -t^b)'],
  ['y = 1 + integral(sin(t - u)*y(u), u, 0, t); t in [0, 1]', '1 + t^2/2'],
])('%s gives %s', async (text, truth) => {
  expect((await exactly(text)).expressions.y.toString()).toBe(expr(truth).toString())
})

test('symbolic coefficients give a series that holds for any values', async () => {
  const { expressions } = await exactly("A*y'' + B*D^(3/2) y + C*y = 1; y(0) = 0; y'(0) = 0")
  const reference = await solve("2*y'' + D^(3/2) y + 3*y = 1; y(0) = 0; y'(0) = 0; t in [0, 2]")
  expect(expressions.y.evaluate({ A: 2, B: 1, C: 3, t: 2 })).toBeCloseTo(reference.at({ t: 2 }).y, 11)
})

describe('keeps its digits where terms cancel', () => {
  test.each([1e-6, 1e-20])('near the start, at %d', async (t) => {
    // y = t^2/2 - t^(5/2)/Γ(7/2) + t^3/6 - ...
    const solution = await exactly("y'' + D^(3/2) y + y = 1; y(0) = 0; y'(0) = 0; t in [0, 1]")
    const truth = expr('sum((-1)^k*t^(2 + k/2)/gamma(3 + k/2), k, 0, 3)').evaluate({ t })
    expect(solution.at({ t }).y / truth).toBeCloseTo(1, 11)
    expect(solution.at({ t: 0 }).y).toBe(0)
  })

  test('between close roots', async () => {
    const solution = await exactly("y'' + (2 + 1e-15)*y' + (1 + 1e-15)*y = 0; y(0) = 0; y'(0) = 1; t in [0, 1]")
    expect(solution.at({ t: 1 }).y).toBeCloseTo(Math.exp(-1), 14)
  })

  test('between close roots, under a convolution', async () => {
    const text = "y'' + (2 + 1e-12)*y' + (1 + 1e-12)*y = exp(-t)/(1 + t); y(0) = 0; y'(0) = 0; t in [0, 1]"
    // At the double root, y = exp(-t) ((1 + t) log(1 + t) - t).
    expect((await exactly(text)).at({ t: 1 }).y).toBeCloseTo((2 * Math.LN2 - 1) / Math.E, 12)
  })

  test('far along a series', async () => {
    const text = "y'' + 0.3*D^0.37 y + 4*y = 0; y(0) = 1; y'(0) = 0; t in [0, 40]"
    expect((await exactly(text)).at({ t: 40 }).y).toBeCloseTo((await solve(text)).at({ t: 40 }).y, 11)
  })
})

test.each([
  ["y' + y = 0; y(0) = 1; t in [0, 3]", 'exp(-t)', 1e-14],
  ["y'' + 10^8*y = 0; y(0) = 1; y'(0) = 0; t in [0, 3]", 'cos(10000*t)', 1e-10],
  ['D^(1/2) y = y; y(0) = 1; t in [0, 3]', 'exp(t)*erfc(-sqrt(t))', 1e-10],
  ["y' + y = exp(-t)/(1 + t); y(0) = 0; t in [0, 3]", 'exp(-t)*log(1 + t)', 1e-12],
])('the error of %s follows the rounding of its terms', async (text, truth, most) => {
  const solution = await exactly(text)
  for (const t of [0.3, 1.23457, 2.63791, 2.99991]) {
    const gap = expr(truth).subs({ t }).toDecimal(25).minus(solution.at({ t }).y.toPrecision(25))
    expect(gap.abs().toNumber()).toBeLessThan(solution.error.y)
  }
  expect(solution.error.y).toBeLessThan(most)
})

test('exact formulas are refused where a root would be rounded', () => {
  const formulasOf = (damping) => exactFormulas(readProblem(`y'' + ${damping} + y = 1; y(0) = 0; y'(0) = 0`))
  expect(formulasOf('0').map(toText)).toEqual(['1 - cos(t)'])
  expect(() => formulasOf('D^(1/2) y')).toThrow(/radicals do not give/)
})

test.each([
  ['D^a y + D^b y + y = 1; y(0) = 0', 'The formula assumes b < a.'],
  [
    'abc(y, t, 1/2) + y = 0; y(0) = 1',
    'The solution jumps at the start, since the equations do not agree with y(0) = 1.',
  ],
])('%s warns', async (text, warning) => expect((await exactly(text)).warnings).toEqual([warning]))

test.each([
  ['D^(1/2) y = y^2; y(0) = 1', /it is not linear/],
  ['D^(1/2) y = t*y; y(0) = 1', /the coefficient of y\(t\) varies/],
  ['caputo(y^2, t, 1/2) = 1; y(0) = 1', /not linear with constant coefficients/],
  ["y'' + y = 0; y(0) = 0; y(1) = 1; t in [0, 1]", /not an initial value problem/],
  ['D^(1/2) y + y = 1/t; y(0) = 1', /the forcing 1\/t is not integrable/],
  ['rl(y, t, 1/2) + y = 1; y(0) = 1', /y\(0\) = 1 is no free initial value/],
  ["x' + y' = 1; 2*x' + 2*y' = t; x(0) = 0; y(0) = 0", /not independent/],
])('%s is refused', (text, message) => expect(exactly(text)).rejects.toThrow(message))

test('a value needs those of the symbols, and an overflow is named', async () => {
  const [open, growing] = [await exactly('D^a y = -y; y(0) = 1'), await exactly('D^(1/2) y = 30*y; y(0) = 1')]
  expect(() => open.at({ t: 1 })).toThrow(/a has no value/)
  expect(() => growing.at({ t: 4 })).toThrow(/overflows a double at t = 4/)
})
