import fc from 'fast-check'
import { expect, test } from 'vitest'
import { LefflerError } from '../../src/error.js'
import { syntaxToLatex, toLatex } from '../../src/expr/printing/latex.js'
import { readExpression, readSyntax } from '../../src/expr/reading/read.js'
import { decodeText } from '../../src/expr/reading/tokens/encoding.js'
import { simplify } from '../../src/expr/simplify/simplify.js'
import { evaluate } from '../../src/expr/values/evaluate.js'
import { problemToLatex, problemToText } from '../../src/problem/print.js'
import { readProblem } from '../../src/problem/read.js'
import { cases } from '../support/cases.js'
import { expression, POINT } from '../support/expressions.js'

const RUNS = Number(process.env.FUZZ_RUNS ?? 1500)

function readOrRefuse(text) {
  const print = (problem) => problemToText(problem) + problemToLatex(problem)
  for (const read of [() => print(readProblem(text)), () => toLatex(readExpression(text))]) {
    try {
      read()
    } catch (error) {
      expect(error, error.stack).toBeInstanceOf(LefflerError)
    }
  }
}

const piece = fc.constantFrom(
  ...String.raw`y u t x s D I E d e i inf alpha dy dt u_x y' 0 1 2 0.5 + - * / ^ _ ( ) [ ] { } {} | , ; = < <= ' ! find in for exact assume level periodic
    sin gamma ml diff caputo riesz integral sum piecewise fuzzy triangular laplace from scale α ² ½ √ ∂ ∫ % $ & \\ \frac \int \sum \sqrt \partial \dot \mathrm{d}
    \mathcal{L} \begin{cases} \end{cases} \left( \right) \left. \right| |_{x=0} (3) \, \quad \text{otherwise}`.split(
    /\s+/,
  ),
  ' ',
  '\n',
)

test('any text gives a result or a LefflerError', () => {
  const soup = fc.array(piece, { maxLength: 14 }).map((pieces) => pieces.join(''))
  const bytes = fc.uint8Array({ maxLength: 24 }).map(decodeText)
  fc.assert(fc.property(fc.oneof(soup, soup, soup, bytes, fc.string({ unit: 'binary' })), readOrRefuse), {
    numRuns: RUNS,
  })
})

test('so does a problem with a slip in it, plain or in LaTeX', () => {
  const texts = cases().flatMap(({ text }) =>
    text.length < 330 ? [text.replace(/^#.*\n/gm, ''), problemToLatex(readProblem(text))] : [],
  )
  const slipped = fc
    .tuple(fc.constantFrom(...texts), fc.nat(1e6), fc.nat(4), fc.oneof(piece, fc.constant('')))
    .map(
      ([text, place, cut, insert]) =>
        text.slice(0, place % text.length) + insert + text.slice((place % text.length) + cut),
    )
  fc.assert(fc.property(slipped, readOrRefuse), { numRuns: RUNS })
})

test('an expression keeps its value through LaTeX and through simplification', () => {
  const valueAtPoint = (node) => evaluate(node, Object.entries(POINT))
  fc.assert(
    fc.property(expression, (text) => {
      const node = readExpression(text)
      const expected = valueAtPoint(node)
      for (const other of [
        readExpression(toLatex(node)),
        readExpression(syntaxToLatex(readSyntax(text))),
        simplify(node),
      ])
        expect(Math.abs(valueAtPoint(other) - expected)).toBeLessThan(1e-10 * (1 + Math.abs(expected)))
    }),
    { numRuns: RUNS / 5 },
  )
})
