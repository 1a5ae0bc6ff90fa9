import { expect, test } from 'vitest'
import { expr, series, solve } from '../../../src/index.js'
import { expectFormula } from '../../support/formulas.js'

/** An example of Nayar and Phiri: u_xx = `right`, with all its data taken from the solution. */
function example(right, solution) {
  const at = (formula, values) => expr(formula).subs(values)
  const slope = right.includes('t, 2') ? [`diff(u, t)(x, 0) = ${at(expr(solution).diff('t'), { t: 0 })}`] : []
  const edges = [0, 1].map((x) => `u(${x}, t) = ${at(solution, { x })}`)
  return [
    'find u(x, t); x in [0, 1]; t in [0, 1]',
    `diff(u, x, 2) = ${right}`,
    ...edges,
    `u(x, 0) = ${at(solution, { t: 0 })}`,
    ...slope,
  ].join('\n')
}

const HEAT = example('diff(u, t)', 'exp(t)*cosh(x)')
const DAMPED = example('diff(u, t, 2) + diff(u, t) - u', 'exp(-t)*sin(x)')
const BRACKET = 'sin(1)*(5839*x/5040 - x^3/6 + x^5/120 - x^7/5040)'

test.each([
  [
    HEAT,
    'frozen',
    7,
    'exp(t)*(1 + (4157*cosh(1)/5040 - 2581/2016)*x + x^2/2 + x^4/24 + x^6/720 + (cosh(1) - 3/2)*(x^3/6 + x^5/120 + x^7/5040))',
  ],
  [DAMPED, 'frozen', 7, `exp(-t)*${BRACKET}`],
  [example('diff(u, t, 2) - u', 'sin(x) + cosh(t)'), 'frozen', 7, `cosh(t) + ${BRACKET}`],
  [
    example('diff(u, t, 2) + 6*diff(u, t) + 2*u + 2*exp(-t)*sin(x)', 'exp(-t)*sin(x)'),
    'frozen',
    7,
    'exp(-t)*((801*sin(1)/560 - 137/504)*x - (3*sin(1) - 2)*x^3/6 + (9*sin(1) - 8)*x^5/120 - (27*sin(1) - 26)*x^7/5040)',
  ],
  [HEAT, 'refreshed', 4, 'exp(t)*(1 + (31*cosh(1)/36 - 4/3)*x + x^2/2 + (5*cosh(1)/36 - 5/24)*x^3 + x^4/24)'],
])('published sum %#', (text, variant, terms, published) => {
  expectFormula(series(text, { method: 'modified-dtm', variant, terms }).sum.u, published)
})

test('the frozen sums settle on the wrong function, and say so', async () => {
  const solution = await solve(DAMPED, { method: 'modified-dtm', variant: 'frozen', terms: 20 })
  expect(solution.at({ x: 0.5, t: 0 }).u).toBeCloseTo(Math.sin(1) * ((1 - Math.sin(1)) / 2 + Math.sin(0.5)), 13)
  expect(solution.warnings[0]).toMatch(/does not converge to the true solution: its residual reaches/)
  // The limit is c e^-t ((1 - c) x + sin x), and its part in x leaves this much.
  expect(solution.residual({ x: 0.5, t: 0 })[0]).toBeCloseTo((Math.sin(1) * (1 - Math.sin(1))) / 2, 12)
})

test('sums that draw apart are stopped', async () => {
  const fisher = example('diff(u, t) - 6*u + 6*u^2', '(1 + exp(x - 5*t))^(-2)')
  const { warnings, stats } = await solve(fisher, { method: 'modified-dtm', terms: 16 })
  expect(warnings[0]).toMatch(/draw apart/)
  expect(stats.terms).toBeLessThan(10)
})

test('a two-point problem on another interval', async () => {
  const solution = await solve("find y(x); x in [1, 3/2]; y'' = 2*y^3; y(1) = 1; y(3/2) = 2/3", {
    method: 'modified-dtm',
    terms: 40,
  })
  expect(solution.at({ x: 1.25 }).y).toBeCloseTo(0.8, 10)
})

test('initial data that the boundary data do not imply are refused', async () => {
  const decay = example('diff(u, t)', 'exp(-pi^2*t)*sin(pi*x)')
  await expect(solve(decay, { method: 'modified-dtm' })).rejects.toThrow(/misses the initial data/)
})
