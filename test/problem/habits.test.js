import { describe, expect, test } from 'vitest'
import { toText } from '../../src/expr/printing/text.js'
import { problemToLatex, problemToText } from '../../src/problem/print.js'
import { readProblem } from '../../src/problem/read.js'
import { cases } from '../support/cases.js'
import { refusalOf } from '../support/refusal.js'
import { meaningOf } from '../support/same-problem.js'

const r = String.raw
const expectSame = (typed, clean) => expect(meaningOf(readProblem(typed))).toEqual(meaningOf(readProblem(clean)))
const ode = (right) => `t in [0, 1]; k = 2; alpha = 1/2; gamma = 3; y(0) = 0\ny' = ${right}`
const pde = (equation) => `x in [0, 1]; t in [0, 1]; u(x, 0) = x; u(0, t) = 0; u(1, t) = 1; alpha = 1/2\n${equation}`

describe('right sides', () => {
  test.each([
    ['α·y − π × t', 'alpha*y - pi*t'],
    ['y² + t⁻¹ + t^α + sin²(t)', 'y^2 + 1/t + t^alpha + sin(t)^2'],
    ['½y + √t + √(1 + t)', 'y/2 + sqrt(t) + sqrt(1 + t)'],
    ['Γ(1 + α) + γ(1 − y) + αt', 'gamma(3/2) + 3*(1 - y) + t/2'],
    ['𝛼\u00a0*\u200b𝑦', 'alpha*y'],
    ['y**2 + t.*y.^2./3', 'y^2 + t*y^2/3'],
    ['ln(t) + arctan(y) + Gamma(t) + Sin[t] + np.exp(t) + Pi', 'log(t) + atan(y) + gamma(t) + sin(t) + exp(t) + pi'],
    ['.5 + 1e-3 + 2. + 1E2', '102.501'],
    ['2t + 2 sin(t) + 3(1 - y) + (1 + t)(1 - t) + t y', '2*t + 2*sin(t) + 3*(1 - y) + (1 + t)*(1 - t) + t*y'],
    ['k(1 - y)^2 + y(1 - y) + e^t(1 - y)', '2*(1 - y)^2 + y*(1 - y) + exp(t)*(1 - y)'],
    ['c(1 - y)', 'c*(1 - y)'],
    ['y^2(t) + y³(t/2) + y^k(t) + y^2(1 - y) + y^2 (1 + t)', 'y^2 + y(t/2)^3 + y^2 + y^2*(1 - y) + y^2*(1 + t)'],
    [r`y^{2}(t) + \int_0^t y^3(s) ds`, 'y^2 + integral(y(s)^3, s, 0, t)'],
    ['sech(t) + sec²t + cot(y) + log10(t)', '1/cosh(t) + 1/cos(t)^2 + cos(y)/sin(y) + log(t)/log(10)'],
    [r`\log_{2} t + \coth t`, 'log(t)/log(2) + 1/tanh(t)'],
    [r`\begin{cases} 8, & t \in [0, 1) \\ 0, & t \in [1, 2] \end{cases}`, 'piecewise(0 <= t < 1, 8, 0)'],
    [r`\max\{y, 0\}`, 'max(y, 0)'],
    ['E_α(−t^α)', 'ml(alpha, -t^alpha)'],
    ['y,   (2.1)', 'y'],
    ['2 (3) + y (0.5) + sin (2)', '6 + y(1/2) + sin(2)'],
    [r`arsinh(y) + \cosh^{-1} t + \operatorname{arctanh}(t)`, 'asinh(y) + acosh(t) + atanh(t)'],
    [r`1. \qquad (3a)`, '1'],
    ['|y - 1| + |t||y| + 3! + [1 + t]*2', 'abs(y - 1) + abs(t)*abs(y) + 8 + 2*t'],
    ['y % a comment', 'y'],
    ['y // a comment', 'y'],
    [r`\frac{1}{2} y + \frac12 + \sqrt{t} + \sqrt[3]{t}`, 'y/2 + 1/2 + sqrt(t) + t^(1/3)'],
    [r`\left( 1 - y \right) e^{-t} + kty^2`, '(1 - y)*exp(-t) + 2*t*y^2'],
    [
      r`\sin^2 t + \sin t \cos 2\pi t + \sin t \, y + \tan^{-1}(t)`,
      'sin(t)^2 + sin(t)*cos(2*pi*t) + sin(t)*y + atan(t)',
    ],
    [
      r`\int_0^t (t - s) y(s) \, ds + \int_{0}^{t} y(s)^2 ds`,
      'integral((t - s)*y(s), s, 0, t) + integral(y(s)^2, s, 0, t)',
    ],
    [r`E_{\alpha}(-t^\alpha) + E_{1,2}(t)`, 'ml(alpha, -t^alpha) + ml(1, 2, t)'],
    [r`\sum_{j=1}^{3} j t^j + \Gamma(\alpha) + \gamma (1 - y)`, 't + 2*t^2 + 3*t^3 + gamma(alpha) + 3*(1 - y)'],
    [r`\begin{cases} 8, & 0 \le t < 1 \\ 0, & t \ge 1 \end{cases}`, 'piecewise(0 <= t < 1, 8, 0)'],
  ])('%s', (typed, clean) => expectSame(ode(typed), ode(clean)))
})

describe('derivatives', () => {
  test.each([
    'D^0.5 y(t)',
    'D_t^alpha y',
    'D^alpha_t y',
    'D^½ y',
    'Caputo(y, t, 0.5)',
    'd^alpha y/dt^alpha',
    r`{}^{C}D_t^{\alpha} y`,
    r`{}_0^C D_t^{1/2} y(t)`,
    r`^C D^\alpha_t y`,
    r`{}^{C}\!D_{0^+}^{\alpha} y`,
    r`\partial_t^\alpha y`,
    r`\frac{d^\alpha y}{dt^\alpha}`,
  ])('%s', (typed) => expectSame(`${typed} = -y\ny(0) = 1; alpha = 1/2`, 'caputo(y, t, 1/2) = -y; y(0) = 1'))

  test.each([
    'y″ + y′',
    'y’’ + y’',
    'y” + y’',
    'd^2y/dt^2 + dy/dt',
    'd²y/dt² + dy(t)/dt',
    'd2y/dt2 + d/dt(y)',
    'y_tt + y_t',
    r`\ddot{y} + \dot y`,
    r`y^{(2)} + y^\prime`,
    r`\frac{d^2y}{dt^2} + \frac{\mathrm{d}}{\mathrm{d}t} y`,
  ])('%s', (typed) => expectSame(`${typed} = 1\ny(0) = 0, y'(0) = 0`, "y'' + y' = 1; y(0) = 0; y'(0) = 0"))

  test.each([
    'D_t^alpha u = u_xx + u u_x',
    'D^α u = ∂²u/∂x² + u ∂u/∂x',
    r`\frac{\partial^\alpha u}{\partial t^\alpha} = \frac{\partial^2 u}{\partial x^2} + uu_x`,
    r`$\partial_t^{\alpha} u = u_{xx} + u \partial_x u$`,
  ])('%s', (typed) => expectSame(pde(typed), pde('caputo(u, t, alpha) = diff(u, x, 2) + u*diff(u, x)')))

  test('only an unknown has them, and only in its own variables', () => {
    expectSame(`find y(t); ${ode('k_t + y_x + dy/dx')}`, `find y(t); ${ode('(k_t) + (y_x) + (dy)*(1/dx)')}`)
    expect([...readProblem(`find y(t); ${ode('k_t + y_x')}`).symbols.keys()]).toEqual(['k_t', 'y_x'])
  })
})

describe('statements', () => {
  const HEAT =
    'find u(x, t); x in [0, 1]; t in [0, 2]; diff(u, t) = diff(u, x, 2); u(x, 0) = x; u(0, t) = 0; u(1, t) = 0'
  test.each([
    'FIND u(x, t)\r\n\r\n\tx IN [0, 1]\rt ∈ [0, 2]\nu_t == u_xx\nu(x, 0) = x, u(0, t) = u(1, t) = 0',
    '% heat\n// flow\nu_t = u_xx, 0 < x < 1, t > 0\nu(x, 0) = x, 0 ≤ x ≤ 1\nu(0, t) = 0 and u(1, t) = 0.\n2 >= t >= 0',
    r`\begin{align*}
        u_t &= \frac{1}{2} u_{xx} \\ & \quad + \frac{1}{2} u_{xx}, & 0 < x < 1, \label{heat} \\
        u(x, 0) &= x \\
        u(0, t) &= 0 \qquad u(1, t) = 0, && t \in [0, 2].
      \end{align*}`,
    r`$$\begin{cases} u_t = u_{xx}, & x \in (0, 1) \\ u(x,0) = x \\ u(0,t) = u(1,t) = 0, & 0 \le t \le 2 \end{cases}$$`,
  ])('layout %#', (typed) => expectSame(typed, HEAT))

  test('a range is a domain for a variable, and an assumption for a constant', () => {
    const clean = 'D^alpha y = -k*y; y(0) = 1; t in [0, 10]; assume 0 < alpha < 1; assume k > 0'
    expectSame('D^alpha y = -k y; y(0) = 1; 0 <= t <= 10; 0 < alpha < 1; k > 0', clean)
    expectSame('D^α y = -k y; y(0) = 1; t ∈ [0, 10]; α ∈ (0, 1); k > 0', clean)
    expectSame("f'' = f; f(0) = 1; f(∞) = 0; 0 ≤ x < ∞", "f'' = f; f(0) = 1; f(inf) = 0; x in [0, inf)")
  })
})

test.each([
  [pde('u_t = u_xx + u^2(x, t) + u_x^2(x, t)'), pde('u_t = u_xx + u^2 + u_x^2')],
  ["y'' = y'^2(t) + f^2(2t); f(s) = s; y^2(0) = 1; y'(0) = 0", "y'' = y'^2 + 4*t^2; y(0)^2 = 1; y'(0) = 0"],
  [r`{}^{C}D_{0+}^\alpha y(t) = -y(t), y(0) = 1, \alpha \in (0, 1]`, 'D^alpha y = -y; y(0) = 1; assume 0 < alpha <= 1'],
  [r`I_{0+}^{1/2} y(x) = x, \quad 0 < x < 1`, 'fracint(y, x, 1/2) = x; x in [0, 1]'],
  ...['inf', 'L'].map((end) =>
    ['', 'find f(eta);'].map((find) => `${find} f'' = -2*eta*f'; f(0) = 1; f(${end}) = 0; eta in [0, ${end}]; L = 5`),
  ),
  [r`\dot{x}_1 = x_2; x'_{2} = x_1; x_1(0) = x_2(0) = 1`, "x_1' = x_2; x_2' = x_1; x_1(0) = x_2(0) = 1"],
  ["y^{(iv)} = y; y(0) = y'(0) = y(1) = y'(1) = 1", "y'''' = y; y(0) = y'(0) = y(1) = y'(1) = 1"],
  [r`u_t = u_x, u(x, 0) = x, x \in \mathbb{R}`, 'u_t = u_x; u(x, 0) = x; x in (-inf, inf)'],
  ['y = 1 + fracint(y^2, t, 1/2)', 'find y(t); y = 1 + fracint(y^2, t, 1/2)'],
  ["y' = integral(diff(y(s), s), s, 0, t); y(0) = 1", "find y(t); y' = integral(y'(s), s, 0, t); y(0) = 1"],
  ["y'(s) = -y(s); y(0) = 1", "find y(s); y' = -y; y(0) = 1"],
  ["x' = y; y' = x; x(a) = 1; y(a) = 0", "find x(t), y(t); x' = y; y' = x; x(a) = 1; y(a) = 0"],
  [
    'D^α y = -a b D^β(y); y(0) = 1; 0 < α, β ≤ 1, a, b > 0',
    'D^α y = -a b D^β(y); y(0) = 1; 0 < α ≤ 1; 0 < β ≤ 1; a > 0; b > 0',
  ],
  ...['0 < x, t < 1', 'x, t in [0, 1]', '(x, t) ∈ [0, 1] × [0, 1]', '(x, t) ∈ [0, 1]²'].map((box) =>
    [box, 'x in [0, 1]; t in [0, 1]'].map((domains) => `u_t = u_x; u(x, 0) = x; u(1, t) = 1; ${domains}`),
  ),
  ...[' for -1 <= t <= 0', ' for t in [-1, 0]', ', t ∈ [−1, 0]'].map((range) => [
    `y' = -y(t - 1); y(t) = 1 + t${range}; t in [0, 5]`,
    "y' = -y(t - 1); y(t) = 1 + t for -1 <= t <= 0; y(0) = 1; t in [0, 5]",
  ]),
])('%s', (typed, clean) => expectSame(typed, clean))

test.each([
  [
    r`u_t = u_{xx}, 0 < x < 1; u|_{t=0} = x; -2 u_x|_{x=1} = 1; \left. \partial_x u + 3u \right|_{x=0} = t`,
    'u_t = u_xx; x in [0, 1]; u(x, 0) = x; -2*u_x(1, t) = 1; u_x(0, t) + 3*u(0, t) = t',
  ],
  [
    r`f'' = f; f^2\big|_{\eta=0} = 4; \frac{df}{d\eta}|_{\eta \to \infty} = 0; \eta \ge 0`,
    "f'' = f; f(0)^2 = 4; f'(inf) = 0; eta in [0, inf)",
  ],
  ...[r`\frac{\partial u(0, t)}{\partial x}`, r`\partial_x u(0, t)`, 'diff(u(0, t), x)'].map((flux) =>
    [flux, 'u_x(0, t)'].map((text) => `u_t = u_xx; u(x, 0) = x; u(1, t) = 1; ${text} + u(0, t) = 0`),
  ),
  [
    "y'' = 1; y(0) = 0; y(1) + D^(1/2) y(1) + D^(1/2) y'(1) = 0",
    "y'' = 1; y(0) = 0; y(1) + caputo(y, t, 1/2)(1) + caputo(y', t, 1/2)(1) = 0",
  ],
  [r`{}^{RL}D^{1/2} y(t) = -y(t); I^{1/2} y(0^+) = 1`, 'rl(y, t, 1/2) = -y; fracint(y, t, 1/2)(0+) = 1'],
  ['D^(1/2) y = -y; y|_(t = 1) = 2', 'D^(1/2) y = -y; y(1) = 2'],
  [r`rl(y, t, 1/2) = -y; I_t^{1/2} y|_{t=0^+} = 1`, 'rl(y, t, 1/2) = -y; fracint(y, t, 1/2)(0+) = 1'],
  ...["(k*u')|_(x = 1-) = (k*u')|_{x=1^+}", "k(1-)*u'(1-) = k(1+)*u'(1+)"].map((flux) =>
    [flux, "u'(1-) = 3*u'(1+)"].map(
      (text) => `u'' = 1; x in [0, 2]; k(x) = piecewise(x < 1, 1, 3); u(0) = u(2) = 0; u(1-) = u(1+); ${text}`,
    ),
  ),
])('a value at a point: %s', (typed, clean) => {
  expectSame(typed, clean)
  for (const print of [problemToText, problemToLatex]) expectSame(print(readProblem(typed)), clean)
})

test('a history gives the initial value only if it includes the start, and none is given', () => {
  const start = (rest) =>
    readProblem(`y' = -y(t - 1); y(t) = 1 for ${rest}`).conditions.map(({ right }) => toText(right))
  expect(start('t <= 0')).toEqual(['1'])
  expect(start('t <= 0; y(0) = 2')).toEqual(['2'])
  expect(refusalOf(() => start('t < 0')).message).toMatch(/too few conditions/)
})

test.each([
  [ode('y^2(1 + t)'), /y\^2\*\(1 \+ t\) or y\(1 \+ t\)\^2/],
  [ode('y^(4)(t)'), /for the derivative, or y\(t\)\^4 for the power/],
  ...['1 - t^2    (3)', '1 - 2 (3)', 'y (2.1) # note', '-y (3a); a = 1', r`y \; (2.1.4)`].map((right) => [
    ode(right),
    /\) is ambiguous; remove it if it numbers the equation, or write \*\(/,
  ]),
  ["$$y' = -y$$ (3)\ny(0) = 1", /\(3\) is ambiguous/],
  ["(2.1) y' = -y; y(0) = 1", /\(2\.1\)\* for a factor/],
  ["y' = -y\n2. y(0) = 1", /2\. is ambiguous/],
  [pde('u_t = u_xx + x u|_{x=0}'), /\(x\*u\)\|_\(x = 0\) or x\*\(u\|_\(x = 0\)\)/],
  [ode('rl(y(0), t, 1/2)'), /rl\(y, t, 1\/2\)\(0\) or y\(0\)\*rl\(1, t, 1\/2\)/],
  ["find y(t); y' = y; y|_{z=0} = 1", /z is not a variable/],
  ['D^α[y](t) = -y; y(0) = 1', /for its value at t, or .* for the product/],
  ["y' = sec(1 - y); sec = 2; y(0) = 1", /for the constant, or sec/],
  ['Dy + y = 0; y(0) = 1', /write the derivative in t/],
  [ode('1/2t'), /\(1\/2\)\*t or 1\/\(2\*t\)/],
  [ode('t/k(1 - y)'), /\(t\/k\)\*\(1 - y\) or t\/\(k\*\(1 - y\)\)/],
  [ode('e^2t'), /e\^2\*t or e\^\(2\*t\)/],
  [ode('1½'), /1\*\(1\/2\) or 1 \+ 1\/2/],
  [ode('y % 2'), /comment.*remainder/],
  [ode('y // 2'), /comment.*division/],
  [ode('5%'), /per cent/],
  [ode('(y + y^2)(t)'), /for a product, or leave out \(t\)/],
  [ode('1 000'), /expected an operator/],
  [ode('k(t)'), /k is not a function/],
  [ode(r`\sin t y`), /ambiguous/],
  [ode(r`\alpah`), /did you mean alpha/],
  ["alpha = 0,5; y' = alpha; y(0) = 0", /0,5 is ambiguous; write 0\.5 for one number; the two numbers 0 and 5/],
  ['D^1/2 y = 1; y(0) = 0', /D\^\(1\/2\) y or \(D\^1 y\)\/2/],
  [r`{}_0 D_t^{1/2} y = 1; y(0) = 0`, /Caputo.*Riemann/],
])('%s is refused', (text, message) => {
  expect(refusalOf(() => readProblem(text))).toMatchObject({ message: expect.stringMatching(message) })
})

test.each([
  ['y = 1 + I^alpha y; alpha = 1/2; t in [0, 1]; find y(t)', 'y = 1 + fracint(y, t, 1/2); t in [0, 1]'],
  ["y' = -y for 0 < t < 2; y(0) = 1", "y' = -y; y(0) = 1; t in [0, 2]"],
  ["N = S + I; S' = -S*I/N; I' = S*I/N; S(0) = 9; I(0) = 1", "S' = -S*I/(S + I); I' = S*I/(S + I); S(0) = 9; I(0) = 1"],
])('%s', (typed, clean) => expectSame(typed, clean))

test('with a history, y(t - y) is a delay', () => {
  const { right } = readProblem("y' = y(t - y); y(t) = 1 for t < 0; y(0) = 1").equations[0]
  expect(right).toMatchObject({ kind: 'unknown', args: [{ kind: 'sum' }] })
})

test('a place is one in the text as it was typed', () => {
  const error = refusalOf(() => readProblem('y(0) = 0\r\ny′ = ½y² − α × )'))
  expect(error).toMatchObject({ line: 2, column: 16 })
  expect(error.message).toContain('y′ = ½y² − α × )')
})

test.each([
  ...cases().map(({ name, text }) => [name, text]),
  [
    'names',
    "find u1(t), u_1(t), I(t); D = 2; E_1 = 3; D_t = 1; Gamma = 2; e = 3; d = 1; a_b_c = 1; D^2*u1' = E_1*(u_1 + exp(t))*Gamma; u_1' = I^2*u1 + D_t^2*d*t; I' = integral(d*s*I(s), s, 0, t)*a_b_c; u1(0) = 0; u_1(0) = 0; I(0) = 1e-3",
  ],
  ['powers', "y' = y^2*(t/2) + f^2*(1 + t) + y'^2*(1 - t); f(t) = t; y(0) = 1"],
  [
    'operators',
    'find y(x); x in [0, 1]; assume 0 < q < 1; caputo_right(y, x, 1/2, to = 1)*(1 + x) + riesz(y^2, x, 3/2, from = 0) + abc(cf(y, x, 1/2), x, 1/3) = beta(q, 2)*binomial(q, 2)*polygamma(1, x) + factorial(q + 1)/2.5e3 + ml(q, 1, 2, -x) + abs(abs(x) - sign(y)); y(0) = 0; rl(y, x, 1/2)(1-) = 0',
  ],
])('the LaTeX of %s reads back as the same problem', (_, text) => {
  expectSame(problemToLatex(readProblem(text)), text)
})

describe('limits', () => {
  const layer = (far) => `f''' + f*f'' = 0; g'' + f*g' = 0; eta >= 0; f(0) = f'(0) = 0; g(0) = 1\n${far}`

  test.each([
    "f' -> 1 as eta -> inf; g -> 0 as eta -> inf",
    'f′ → 1, g → 0 as η → ∞',
    "f'(∞) → 1, g(η → ∞) = 0",
    r`f'(\eta) \rightarrow 1, \quad g(\eta) \to 0, \quad \text{as} \quad \eta \to +\infty.`,
    r`\lim_{\eta \to \infty} f'(\eta) = 1, \quad \lim\limits_{\eta \to \infty} g = 0`,
  ])('%s', (far) => expectSame(layer(far), layer("f'(inf) = 1; g(inf) = 0")))

  test.each([
    ["f' -> 1, g -> 0", /expected the point of the limit/],
    ['f/eta -> 1, g -> 0 as eta -> inf', /only of an unknown/],
    [r`f'(\infty) = 1, \lim_{\eta \to \infty} \eta g = 0`, /only of an unknown/],
  ])('%s is refused', (far, message) => expect(refusalOf(() => readProblem(layer(far))).message).toMatch(message))
})

test('a number in brackets is an argument where it can be nothing else', () => {
  const ring = (conditions) => `y'' = y + x; x in [0, 1]; c = 1; ${conditions}`
  expectSame(ring("y(0) = y (1); y'(0) = 2 y' (1)"), ring("y(0) = y(1); y'(0) = 2*y'(1)"))
  expectSame("y' = y/gamma (2.5); y(0) = abs (3)", "y' = y/gamma(2.5); y(0) = 3")
  for (const text of [ring('y(0) = 0; y(1) = c (2)'), ode('y(0) - y (1)'), ode('gamma (2)')])
    expect(refusalOf(() => readProblem(text)).message).toMatch(/numbers the equation/)
})

test('a kernel after a derivative that has its point is a factor', () => {
  expectSame(ode(r`\int_0^t \frac{dy(s)}{ds} (t - s) ds`), ode("integral(y'(s)*(t - s), s, 0, t)"))
  const delayed = "y' = diff(y(t), t)(t - 1); y(t) = t for t <= 0"
  expectSame(problemToLatex(readProblem(delayed)), delayed)
})

test('a Greek variable may stand in a subscript', () => {
  const heat = (equation) => `find u(xi, tau); xi in [0, 1]; u(xi, 0) = xi; u(0, tau) = 0; u(1, tau) = 1\n${equation}`
  const clean = heat('caputo(u, tau, 1/2) = diff(u, xi, 2)')
  expectSame(heat(r`{}^C D_{\tau}^{1/2} u = u_{\xi\xi}`), clean)
  expectSame(problemToLatex(readProblem(clean)), clean)
})
