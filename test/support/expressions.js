import fc from 'fast-check'

/** Random expressions in x and y, as text. All are real and smooth for x and y in (0, 2), and of modest size. */
export const { expression } = fc.letrec((tie) => {
  const part = tie('expression')
  const shape = (write, ...parts) => fc.tuple(...parts).map((values) => write(...values))
  return {
    expression: fc.oneof(
      { maxDepth: 4, depthSize: 'large' },
      fc.constantFrom('x', 'y', '2', '3', '0.5', '(1/3)', 'pi', 'e', '1e-1'),
      shape((a, sign, b) => `(${a} ${sign} ${b})`, part, fc.constantFrom('+', '-'), part),
      shape((a, b) => `${a}*${b}`, part, part),
      shape((a, b) => `${a}/(1 + (${b})^2)`, part, part),
      shape((a) => `(-${a})`, part),
      shape((a, k) => `(${a})^${k}`, part, fc.constantFrom(2, 3)),
      shape((v, k) => `${v}^${k}`, fc.constantFrom('x', 'y'), fc.constantFrom('(1/2)', '(-3/2)', '0.3', 'y', '(-1)')),
      shape((f, a) => `${f}(${a})`, fc.constantFrom('sin', 'cos', 'atan', 'tanh', 'erf'), part),
      shape((f, a) => `${f}(2 + sin(${a}))`, fc.constantFrom('sqrt', 'log', 'exp', 'gamma', 'abs'), part),
    ),
  }
})

export const POINT = { x: 0.7, y: 1.3 }
