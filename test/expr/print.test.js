import fc from 'fast-check'
import katex from 'katex'
import { expect, test } from 'vitest'
import { syntaxToLatex, toLatex } from '../../src/expr/printing/latex.js'
import { syntaxToText, toText } from '../../src/expr/printing/text.js'
import { readExpression, readSyntax } from '../../src/expr/reading/read.js'
import { equal } from '../../src/expr/tree/structure.js'
import { expression } from '../support/expressions.js'

test('text reads back as the same expression, typed or canonical', () => {
  fc.assert(
    fc.property(expression, (text) => {
      const node = readExpression(text)
      expect(equal(readExpression(syntaxToText(readSyntax(text))), node)).toBe(true)
      expect(equal(readExpression(toText(node)), node)).toBe(true)
      katex.renderToString(toLatex(node), { strict: true })
    }),
    { numRuns: 500 },
  )
})

test.each([
  ['caputo(u, t, alpha)', '{}^{C}\\!D_t^{\\alpha} u'],
  ['caputo(u, x, 1/2, from = 2/5)', '{}_{2/5}^{C}\\!D_x^{1/2} u'],
  ['caputo(u, t, a(t), order = lag)', '{}^{C}\\!D_t^{a(t);\\mathrm{lag}} u'],
  ['fracint(u, t, a, scale = log(t))', 'I_{t;[\\log(t),1]}^{a} u'],
  ['rl_right(u^2, x, a)*v', '({}^{RL}\\!D_{x-}^{a} (u^{2})) v'],
  ['riesz(u, x, a)', '\\frac{\\partial^{a} u}{\\partial |x|^{a}}'],
  ['ml(alpha, beta, -t^alpha)', 'E_{\\alpha,\\beta}(-t^{\\alpha})'],
  ['k*(1 - y)', 'k \\cdot (1 - y)'],
  ['(1 - x)*(1 + x)', '(1 - x) (1 + x)'],
  ['2*(1/3)', '2 \\cdot \\frac{1}{3}'],
  ['(-2)^x', '(-2)^{x}'],
  ['sin(x)^2*exp(-t)', '\\sin^{2}(x) e^{-t}'],
  ['gamma*gamma(1 + alpha)', '\\gamma \\Gamma(1 + \\alpha)'],
  ['u_0 + drho', 'u_{0} + \\mathit{drho}'],
])('%s is set as %s', (typed, latex) => {
  expect(syntaxToLatex(readSyntax(typed))).toBe(latex)
})

test.each([
  'a + a^2 + sqrt(x^2)',
  '1 + t + t^2 + sin(t)',
  'a^2 + 2*a*x + x^2',
  'x/(1 + a) + x^2 + x^3/gamma(a)',
  'sin(x) + t*cos(x) + t^2',
  'x - 1',
  'a*(x - 1) + b*(x - 1)^2 + a*(x - 1)^3',
])('%s is in reading order', (text) => expect(toText(readExpression(text))).toBe(text))
