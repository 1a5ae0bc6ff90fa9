import katex from 'katex'
import { describe, expect, test } from 'vitest'
import { exactTerms } from '../../../src/derive/series/formulas.js'
import { initialForm } from '../../../src/derive/series/time/initial-form.js'
import { powerSeriesRecipe } from '../../../src/derive/series/time/power-series.js'
import { adomianPolynomials, mittagLeffler, series } from '../../../src/index.js'
import { readProblem } from '../../../src/problem/read.js'
import { expectFormula, expectFormulas } from '../../support/formulas.js'

const RICCATI = 'D^alpha y = 1 - y^2; y(0) = 0'
const FISHER = 'find u(x, t); caputo(u, t, alpha) = diff(u, x, 2) + 6*u*(1 - u); u(x, 0) = (1 + exp(x))^(-2)'
const HEAT = 'find u(x, t); x in [0, 1]; caputo(u, t, alpha) = diff(u, x, 2); u(0, t) = 0; u(1, t) = 0'
const coefficients = (text, terms) => series(text, { terms }).coefficients
const half = { alpha: '1/2' }

describe('exact coefficients', () => {
  test('Riccati', () => {
    const last = '-G2*G6*(G2*G5 + 4*G3*G4)/(G1^4*G3^2*G5*G7)'
    expectFormulas(coefficients(RICCATI, 7).y, [
      '0',
      '1/G1',
      '0',
      '-G2/(G1^2*G3)',
      '0',
      '2*G2*G4/(G1^3*G3*G5)',
      '0',
      last,
    ])
    const last4 = '2*(4*G1^2*G2 - 2*G1*G3 - G2^2)/(G1^2*G2*G4)'
    expectFormulas(coefficients('D^alpha y = 1 + 2*y - y^2; y(0) = 0', 4).y, [
      '0',
      '1/G1',
      '2/G2',
      '(4*G1^2 - G2)/(G1^2*G3)',
      last4,
    ])
  })

  test('logistic, from a symbolic start', () => {
    const [P, Q] = ['(y0*(1 - y0))', '(1 - 2*y0)']
    expectFormulas(coefficients('D^alpha y = y*(1 - y); y(0) = y0', 3).y, [
      'y0',
      `${P}/G1`,
      `${P}*${Q}/G2`,
      `(${P}*${Q}^2 - ${P}^2*G2/G1^2)/G3`,
    ])
  })

  test('predator and prey', () => {
    const { u, v } = coefficients('D^alpha u = u - u*v; D^alpha v = u*v - v; u(0) = 2; v(0) = 1/2', 3)
    expectFormulas(u, ['2', '1/G1', '-1/(2*G2)', '-(9*G1^2 + 2*G2)/(4*G1^2*G3)'])
    expectFormulas(v, ['1/2', '1/(2*G1)', '1/G2', '(3*G1^2 + 2*G2)/(4*G1^2*G3)'])
  })

  test('nonlinear diffusion and Fisher', () => {
    const diffusion = 'find u(x, t); caputo(u, t, alpha) = diff(u*diff(u, x), x); u(x, 0) = 1 - x^2/6'
    const third = '((4*G1^2 + G2)*x^2/6 - (22*G1^2 + 3*G2)/27)/(G1^2*G3)'
    expectFormulas(coefficients(diffusion, 3).u, ['1 - x^2/6', '(x^2/6 - 1/3)/G1', '(4/9 - x^2/3)/G2', third])
    expect(String(coefficients(diffusion, 1).u[1])).toBe('(x^2 - 2)/(6*gamma(1 + alpha))')
    const inW = [
      '1/(1 + w)^2',
      '10*w/((1 + w)^3*G1)',
      '50*w*(2*w - 1)/((1 + w)^4*G2)',
      '(50*w*(20*w^3 - 15*w^2 - 6*w + 5) - 600*w^2*G2/G1^2)/((1 + w)^6*G3)',
    ]
    expectFormulas(
      coefficients(FISHER, 3).u,
      inW.map((text) => text.replaceAll('w', 'exp(x)')),
    )
  })

  test.each([
    ["y'' + D^alpha y + y = 1; y(0) = 0; y'(0) = 0", 3, 't^2/2 - t^(4 - alpha)/gamma(5 - alpha) - t^4/24'],
    [
      'D^alpha y = t - y^2; y(0) = 0',
      2,
      't^(1 + alpha)/gamma(2 + alpha) - gamma(3 + 2*alpha)*t^(2 + 3*alpha)/(gamma(2 + alpha)^2*gamma(3 + 3*alpha))',
    ],
    ["y'' + 2/t*y' + y^n = 0; y(0) = 1; y'(0) = 0", 6, '1 - t^2/6 + n*t^4/120 - n*(8*n - 5)*t^6/15120'],
    ["2*y' = 2*y; y(-1) = 1", 2, '1 + (t + 1) + (t + 1)^2/2'],
    ['D^(3/4) y = t^(-1/2); y(0) = 1', 4, '1 + gamma(1/2)*t^(1/4)/gamma(5/4)'],
    ["y' = y(t/2); y(0) = 1", 3, '1 + t + t^2/4 + t^3/48'],
    ["y' = y((t - 1)/2); y(-1) = 1", 2, '1 + (t + 1) + (t + 1)^2/4'],
    ["y'' - 4/(2 - 2*t)*y' + y = 0; y(1) = 1; y'(1) = 0", 4, '1 - (t - 1)^2/6 + (t - 1)^4/120'],
    ['find y(t); y = t + integral(sin(t - s)*y(s), s, 0, t)', 7, 't + t^3/6'],
    ["y' = exp(-y); y(0) = 0", 4, 't - t^2/2 + t^3/3 - t^4/4'],
    ["y' = sqrt(1 - y^2); y(0) = 0", 5, 't - t^3/6 + t^5/120'],
    ["y' = 1/cos(y); y(0) = 0", 5, 't + t^3/6 + 3*t^5/40'],
    ["y' + z' = 2*z; y' - z' = 2*y; y(0) = 1; z(0) = 0", 4, '1 + t - t^3/3 - t^4/6'],
  ])('%s', (text, terms, sum) => expectFormula(series(text, { terms }).sum.y, sum))

  test('decimals agree with the exact terms, and outlast them', () => {
    const exact = series(RICCATI, { terms: 21, set: { alpha: '3/4' } })
    expect(String(exact.toDecimal(60).y[21])).toBe(String(exact.coefficients.y[21].toDecimal(60)))
    expect(
      series(RICCATI, { terms: 301, set: { alpha: 0.9 } })
        .toDecimal(20)
        .y[301].isZero(),
    ).toBe(false)
  })

  test('swelling stops, with the number of terms that is feasible', () => {
    const recipe = powerSeriesRecipe(initialForm(readProblem(RICCATI)), { terms: 200, orders: 0 })
    expect(() => exactTerms(recipe, 100_000)).toThrow(/terms = \d\d is the most that is feasible/)
  })

  test('long formulas break across lines, and render', () => {
    const latex = series(RICCATI, { terms: 11 }).toLatex()
    expect(latex).toContain('\\Gamma(1 + 11 \\alpha)')
    expect(Math.max(...latex.split('\n').map((line) => line.length))).toBeLessThan(320)
    expect(katex.renderToString(latex, { displayMode: true, strict: true })).toContain('katex')
  })
})

describe('Adomian', () => {
  test('components', () => {
    const last = '4*s^3/G3 - 2*(2*G1*G3 + G2^2)*s^4/(G1^2*G2*G4) + 2*G2*G4*s^5/(G1^3*G3*G5)'
    const { terms } = series('D^alpha y = 1 + 2*y - y^2; y(0) = 0', { method: 'adomian', terms: 2 })
    expectFormulas(
      terms.y,
      ['s/G1', '2*s^2/G2 - G2*s^3/(G1^2*G3)', last].map((text) => text.replaceAll('s', '(t^alpha)')),
    )
  })

  test('endless components are spread by their powers, and still sum to the solution', () => {
    const result = series("y' = cos(t)*exp(-y); y(0) = 0", { method: 'adomian', terms: 14 })
    expect(result.compile()(0.1).y).toBeCloseTo(Math.log(1 + Math.sin(0.1)), 13)
    expect(result.warnings[0]).toMatch(/u_0 is the initial value alone/)
  })

  test('polynomials', () => {
    const values = { u_0: '1/3', u_1: '2/5', u_2: '3/7', u_3: '5/11', v_0: 2, v_1: 3 }
    expectFormulas(adomianPolynomials('u*v', { terms: 1 }), ['u_0*v_0', 'u_0*v_1 + u_1*v_0'], values)
    expectFormula(
      adomianPolynomials('sin(u)', { terms: 3 })[3],
      'u_3*cos(u_0) - u_1*u_2*sin(u_0) - u_1^3*cos(u_0)/6',
      values,
    )
    const termsOf = (formula) => String(formula).split(' + ').sort()
    expect(termsOf(adomianPolynomials('f(u)', { terms: 3 })[3])).toEqual(
      termsOf("u_3*f'(u_0) + u_1*u_2*f''(u_0) + u_1^3*f'''(u_0)/6"),
    )
    expect(termsOf(adomianPolynomials('u*diff(u, x)', { terms: 1 })[1])).toEqual(["u_0'(x)*u_1(x)", "u_0(x)*u_1'(x)"])
  })
})

describe('numbers', () => {
  test.each([
    ['1 - y^2; y(0) = 0', [0.54, 1.06, Math.PI / 2]],
    ['y*(1 - y); y(0) = 1/2', [2.17, 2.67, Math.PI]],
    ['-y^2; y(0) = 1', [0.176, 0.54, 1]],
  ])('the radius of D^alpha y = %s', (text, radii) => {
    for (const [k, alpha] of ['1/2', '3/4', 1].entries())
      expect(Math.abs(series(`D^alpha y = ${text}`, { set: { alpha } }).radius / radii[k] - 1)).toBeLessThan(0.01)
  })

  test('an entire series, an asymptotic one, and one used past its radius', () => {
    const radiusWith = (rate) => series(`D^(1/2) y = ${rate}; y(0) = 1`).radius
    expect(['sin(t) - y', '-t*y'].map(radiusWith)).toEqual([Number.POSITIVE_INFINITY, Number.POSITIVE_INFINITY])
    expect(radiusWith('1/(2 + t) - y')).toBeCloseTo(2, 1)
    expect(series(FISHER, { set: half }).warnings[0]).toMatch(/only asymptotic/)
    expect(series(`${RICCATI}; t in [0, 1]`, { set: half }).warnings[0]).toMatch(/diverges beyond t = 0.54/)
  })

  test.each([
    [10, 1, 1.5e-3],
    [20, 1, 1.6e-6],
    [60, 10, 1.7e-6],
  ])('the error of the Padé approximant of %i terms at t = %d', (terms, t, error) => {
    const value = series(RICCATI, { terms, set: half }).compile({ pade: true })({ t }).y
    expect(Math.abs(value - { 1: 0.6987392301627127, 10: 0.9067910652068334 }[t]) / error).toBeCloseTo(1, 1)
  })

  test('exact Padé approximants, one of them singular', () => {
    expectFormula(series("y' = 1 - y^2; y(0) = 0", { terms: 6 }).pade().y, '(15*t + t^3)/(15 + 6*t^2)')
    expectFormula(series("y' = -y^2; y(0) = 1", { terms: 10 }).pade().y, '1/(1 + t)')
  })

  test('a compiled sum keeps its digits when terms cancel or overflow', () => {
    const relaxation = series('D^(1/2) y = -y; y(0) = 1', { terms: 900 }).compile()
    expect(relaxation(100).y / mittagLeffler(-10, { alpha: 0.5 })).toBeCloseTo(1, 13)
    const oscillator = series("u'' + D^(1/2) u + u = 1; u(0) = 0; u'(0) = 0", { terms: 400 }).compile()
    expect(oscillator(15).u).toBeCloseTo(0.857933655594915, 14)
    expect(series("y' = -y^2; y(0) = 1000", { terms: 1000 }).compile()(9e-4).y).toBeCloseTo(1000 / 1.9, 10)
  })
})

describe('refusals', () => {
  test.each([
    ['D^alpha y = sqrt(y); y(0) = 0', /sqrt\(y\(t\)\) is not analytic/],
    ['D^alpha y = log(y); y(0) = 0', /not analytic/],
    ['D^alpha y = abs(y); y(0) = 0', /not analytic/],
    ['D^alpha y = piecewise(t < 1, 1, 0); y(0) = 0', /not analytic/],
    ['D^alpha y = 1/t; y(0) = 0', /cannot meet the conditions/],
    ["y' = -y(t - 1); y(0) = 1; y(t) = 1 for t < 0", /term by term/],
    [`${HEAT}; u(x, 0) = x*(1 - x)`, /breaks the condition u\(0, t\) = 0/],
  ])('%s', (text, message) => expect(() => series(text)).toThrow(message))

  test('boundary conditions that the series meets are accepted', () => {
    expectFormula(series(`${HEAT}; u(x, 0) = sin(pi*x)`, { terms: 1 }).sum.u, 'sin(pi*x)*(1 - pi^2*t^alpha/G1)')
  })
})

test('in a nonlinearity, u_x is a derivative', () => {
  const polynomials = (text) => adomianPolynomials(text, { terms: 2 }).map(String)
  expect(polynomials('u u_x')).toEqual(polynomials('u*diff(u, x)'))
})

test('a series goes into JSON as its terms and its sum', () => {
  expect(JSON.parse(JSON.stringify(series("y' = y; y(0) = 1", { terms: 2 })))).toMatchObject({
    terms: { y: ['1', 't', 't^2/2'] },
    sum: { y: '1 + t + t^2/2' },
  })
})
