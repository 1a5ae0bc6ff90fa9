import { expect, test } from 'vitest'
import { series, solve } from '../../../src/index.js'
import { expectFormula, expectFormulas } from '../../support/formulas.js'

const method = 'spectral-decomposition'
const equation = (f, start, alpha = 'alpha') => `D^(${alpha}) x = ${f}; x(0) = ${start}`

test.each([
  ['1 - x^2', ['1', '1', '1/2', '1/4', '1/8'], '2*(x0 - 1)/(x0 + 1)', '(1 - x0^2)^2', 'x0 - 1 - 2*log((1 + x0)/2)'],
  ['r*x*(1 - x)', ['1', '1', '1', '1'], '(x0 - 1)/x0', 'r^3*x0^2*(1 - x0)^2', 'x0 - 1 - log(x0)'],
  [
    '-a*x - b*x^3',
    ['0', '1', '0', 'b/(2*a)', '0', '3*b^2/(8*a^2)'],
    'x0/sqrt(1 + b*x0^2/a)',
    '3*b*x0^3*(a + b*x0^2)^2',
    'x0 - sqrt(a/b)*atan(x0*sqrt(b/a))',
  ],
])('the exact expansion of %s', (f, modes, amplitude, early, late) => {
  const { coefficients, facts } = series(equation(f, 'x0'), { method, terms: modes.length - 1 })
  expectFormulas(coefficients.x, modes)
  expectFormula(facts.amplitude, amplitude)
  expectFormula(facts.earlyGap, `${early}*(2/G2 - 1/G1^2)*t^(2*alpha)`)
  expectFormula(facts.lateGap, `(${late})*t^(-alpha)/gamma(1 - alpha)`)
})

test('a rate that is no polynomial', () => {
  const { coefficients, facts, radius } = series(equation('-sin(x)', 1, 0.5), { method, terms: 7 })
  expectFormulas(coefficients.x, ['0', '1', '0', '-1/12', '0', '1/80', '0', '-1/448'])
  expect(facts.amplitude.evaluate()).toBeCloseTo(2 * Math.tan(0.5), 14)
  expect(radius).toBeCloseTo(2, 1)
})

test('the flow is followed past a nearer fixed point', () => {
  expect(String(series(equation('x*(x - 1/10)*(2 - x)', 0.2, 0.5), { method }).facts.fixedPoint)).toBe('2')
})

test.each([
  ['1 - x^2', 0, 0.9, 0.0316],
  ['-x - x^3', 3, 0.75, 0.977],
])('the average stands in for the sum of %s from %d', async (f, start, alpha, gap) => {
  const solution = await solve(`${equation(f, start, alpha)}; t in [0, 20]`, { method })
  const times = Array.from({ length: 40 }, (_, k) => 3 * 0.85 ** k)
  expect(Math.max(...times.map((t) => Math.abs(solution.residual({ t })[0]))) / gap).toBeCloseTo(1, 2)
  expect(solution.stats.form).toBe('average')
  expect(solution.warnings[0]).toMatch(/not the true solution/)
})

test.each([0.3, 0.75, 0.98])('the average equals the sum where both hold, at alpha = %d', async (alpha) => {
  const text = equation('x*(1 - x)', 0.53, alpha)
  const [sum, average] = await Promise.all([solve(text, { method, terms: 400 }), solve(text, { method })])
  expect([sum.stats.form, average.stats.form]).toEqual(['sum', 'average'])
  for (const t of [0.01, 1, 100]) expect(average.at({ t }).x).toBeCloseTo(sum.at({ t }).x, 12)
})

test('the residual follows its short- and long-time laws', async () => {
  const solution = await solve(equation('1 - x^2', 0.5, 0.75), { method })
  const { earlyGap, lateGap, lateGapNext } = solution.stats
  const gapAt = (s) => -solution.residual({ t: s ** (4 / 3) })[0]
  expect(gapAt(1e-4) / (earlyGap * 1e-8)).toBeCloseTo(1, 2)
  expect((gapAt(1e4) - lateGap / 1e4) / (lateGapNext / 1e8)).toBeCloseTo(1, 1)
})

test('at order 1 it is the true solution, from anywhere in the basin', async () => {
  const solution = await solve("x' = x*(1 - x); x(0) = 0.01", { method })
  expect(solution.at({ t: 5 }).x).toBeCloseTo(1 / (1 + 99 * Math.exp(-5)), 13)
})

test.each([
  ['x^2', /meets no fixed point/],
  ['-1/x', /meets no fixed point/],
  ['-x^2', /not a simple zero/],
  ['-(x + 1)^2', /not a simple zero/],
  ['t - x', /depends on t/],
])('%s is refused', (f, message) => expect(() => series(equation(f, 1, 0.5), { method })).toThrow(message))
