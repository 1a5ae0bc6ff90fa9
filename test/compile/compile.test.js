import fc from 'fast-check'
import { expect, test } from 'vitest'
import { compile, compileFunction } from '../../src/compile/compile.js'
import { jacobian } from '../../src/compile/jacobian.js'
import { lower } from '../../src/compile/lower.js'
import { programToText } from '../../src/compile/program.js'
import { toText } from '../../src/expr/printing/text.js'
import { readExpression } from '../../src/expr/reading/read.js'
import { sym } from '../../src/expr/tree/arithmetic.js'
import { evaluate } from '../../src/expr/values/evaluate.js'
import { expression, POINT } from '../support/expressions.js'

const lowered = (...texts) =>
  lower(
    [sym('x')],
    texts.map((text) => readExpression(text)),
  )

test('a kernel agrees with the interpreter', () => {
  fc.assert(
    fc.property(expression, (text) => {
      const node = readExpression(text)
      const expected = evaluate(node, Object.entries(POINT))
      expect(Math.abs(compileFunction(node, ['x', 'y'])(POINT.x, POINT.y) - expected)).toBeLessThan(
        1e-11 * (1 + Math.abs(expected)),
      )
    }),
    { numRuns: 500 },
  )
})

test('constants are folded, and common parts computed once', () => {
  expect(programToText(lowered('2*gamma(5)*sin(x)', 'sin(x)^2'))).toBe(
    ['v0 = 48', 'v1 = input 0', 'v2 = sin v1', 'v3 = mul v0 v2', 'v4 = mul v2 v2', 'return v3 v4'].join('\n'),
  )
})

test('problems that differ in their numbers share their instructions', () => {
  expect(lowered('0.3*x + x^0.7').instructions).toEqual(lowered('1.9*x + x^0.2').instructions)
})

test('a branch that is not taken may be undefined', () => {
  const f = compileFunction(readExpression('piecewise(x < 0, -1, 0 <= x <= 4, sqrt(x), 9)'), ['x'])
  expect([-2, 4, 5].map((x) => f(x))).toEqual([-1, 2, 9])
})

test('no name reaches generated code', () => {
  expect(compileFunction(readExpression('constructor + Math*input'), ['constructor', 'Math', 'input'])(1, 2, 3)).toBe(7)
})

test('a long system is compiled in parts, with its sparse Jacobian', () => {
  const size = 2000
  const symbols = Array.from({ length: size }, (_, k) => sym(`y${k}`))
  const outputs = symbols.map((_, k) => readExpression(`y${k}^2 - y${(k + 1) % size}`))
  const result = new Float64Array(size)
  compile(symbols, outputs)(Float64Array.from(symbols.keys()), result)
  expect([...result]).toEqual(symbols.map((_, k) => k * k - ((k + 1) % size)))
  const entries = jacobian(outputs, symbols)
  expect(entries).toHaveLength(2 * size)
  expect(entries.slice(2, 4).map(({ row, column, slope }) => [row, column, toText(slope)])).toEqual([
    [1, 1, '2*y1'],
    [1, 2, '-1'],
  ])
})
