import katex from 'katex'
import { describe, expect, test } from 'vitest'
import { toText } from '../../src/expr/printing/text.js'
import { num } from '../../src/expr/tree/arithmetic.js'
import { initialValues } from '../../src/problem/forms/initial-value.js'
import { problemToLatex, problemToText } from '../../src/problem/print.js'
import { readProblem } from '../../src/problem/read.js'
import { cases } from '../support/cases.js'
import { refusalOf } from '../support/refusal.js'
import { meaningOf } from '../support/same-problem.js'

describe.each(cases())('$name', ({ text }) => {
  test('prints back as the same problem, renders strictly, and needs no find', () => {
    const problem = readProblem(text)
    expect(meaningOf(readProblem(problemToText(problem)))).toEqual(meaningOf(problem))
    expect(meaningOf(readProblem(text.replace(/^find .*$/m, '')))).toEqual(meaningOf(problem))
    expect(katex.renderToString(problemToLatex(problem), { strict: true, displayMode: true })).toContain('katex')
  })
})

test('sides print in the order typed', () => {
  const text = "-y + 1 = y'*2 - y + y\ny(0) = 0"
  expect(problemToText(readProblem(text))).toBe(text)
})

test.each([
  ["y' = -y; y(0) = 1", 'initial-value', ['t']],
  ["y' = x*y; y(0) = 1", 'initial-value', ['x']],
  ["y' = y(t + 1); y(0) = 1; t in [0, 2]", 'boundary-value', ['t']],
  ["y'' = y; y(0) = 1; y(1) = 0; x in [0, 1]", 'boundary-value', ['x']],
  ['u(x) = 1 + integral(u(s), s, 0, x); x in [0, 1]', 'integral', ['x']],
  ['D^(1/2) u = diff(u, x, 2); u(x, 0) = sin(x)', 'partial', ['x', 't']],
])('%s is %s', (text, kind, variables) => {
  const problem = readProblem(text)
  expect([problem.kind, problem.variables.map(({ name }) => name)]).toEqual([kind, variables])
})

test('with no domain, an operator starts where the conditions are', () => {
  expect(toText(readProblem('D^(1/2) y = 1; y(2) = 0').equations[0].left)).toBe('caputo(y(t), t, 1/2, from = 2)')
})

test.each([
  ['D^alpha y = -y; y(0) = 1', ['0 < alpha <= 1']],
  ["D^alpha y = -y; y(0) = 1; y'(0) = 0", ['1 < alpha <= 2']],
  ["y'' + D^alpha y = 1; y(0) = 1; y'(0) = 0", ['0 < alpha <= 1']],
  ["D^(2*alpha) y + D^alpha y = 1; y(0) = 1; y'(0) = 0", ['1/2 < alpha <= 1']],
  ['D^alpha y = -y; y(0) = 1; assume 0 < alpha < 1/2', ['0 < alpha < 1/2']],
])('%s assumes %s', (text, assumed) => {
  expect(meaningOf(readProblem(text)).assumptions).toEqual(assumed)
})

test('defined names hide built-in constants, and live beside functions', () => {
  const { right } = readProblem("find i(t); e = 2; gamma = 3; i' = gamma*gamma(4)*e*i; i(0) = 1").equations[0]
  expect(toText(right)).toBe('36*i(t)')
})

test('set replaces a constant, in the meaning and in print', () => {
  const problem = readProblem(
    "k = 1; y' = k*c; y(0) = 0",
    new Map([
      ['k', num(2)],
      ['c', num(3, 4)],
    ]),
  )
  expect(toText(problem.equations[0].right)).toBe('3/2')
  expect(problemToText(problem)).toBe("k = 2\ny' = k*c\ny(0) = 0\nc = 3/4")
})

test('mixed initial conditions are solved for the values', () => {
  const values = initialValues(readProblem("y'' = y; y(0) + y'(0) = 3; y(0) - y'(0) = 1"))
  expect(values.get('y').map(toText)).toEqual(['2', '1'])
})

test('a syntax error shows the line, a caret and what was expected', () => {
  const error = refusalOf(() => readProblem("y(0) = 1\ny' = 1 + * y"))
  expect(error).toMatchObject({ code: 'syntax', line: 2, column: 10 })
  expect(error.message).toBe(
    "line 2, column 10: expected a number, a name or a bracket, but found '*'\n  y' = 1 + * y\n           ^",
  )
})

test.each([
  ["y' = sin(t\ny(0) = 1", /line 1, column 9: this bracket is never closed/],
  ['find y(t); capto(y, t, 1/2) = 1; y(0) = 0', /no function capto; did you mean caputo\?/],
  ["y'' = y; y(0) = 1", /too few conditions.*needs 2 conditions, and has 1; add one such as y'\(0\) = 0/],
  ["D^(1/2) y = y; y(0) = 1; y'(0) = 0", /too many conditions.*takes 1, and has 2/],
  ["u' = v; v' = u; u(0) = 1", /add one such as v\(0\) = 0/],
  [
    'diff(u, t) = diff(u, x, 2); x in [0, 1]; t in [0, 1]; u(x, 0) = x; u(0, t) = 0',
    /none at x = 1; add one such as u\(1, t\)/,
  ],
  ["find u(t), v(t); u' = v; u(0) = 1", /1 equation for 2 unknowns/],
  ["y' = 1; y(3) = 0; t in [0, 1]", /t = 3 lies outside the domain/],
  ["y' = 1; y(0) = 0; t in [1, 0]", /domain of t is empty/],
  ["y' = a; y(0) = 0; a = 1; a = 2", /a is defined twice/],
  ["y' = f(t); y(0) = 0; f(t) = g(t); g(t) = f(t)", /f and g are defined by each other/],
  ["find I(t); gamma = 2; I' = gamma(1 - I); I(0) = 0", /gamma\(1 - I\) is ambiguous.*gamma\*\(1 - I\)/],
  ['D = 2; D^(1/2) y = y; y(0) = 1', /the problem defines D/],
  ["y' = y(t - 1); y(0) = 1; y(t) = 1 for t < -1", /history must reach up to the start/],
  ["y' = k; y(0) = 0; k = -1; assume k > 0", /constants break this assumption/],
  ['', /no unknown/],
])('%s is refused', (text, message) => {
  expect(refusalOf(() => readProblem(text)).message).toMatch(message)
})
