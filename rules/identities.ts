import type { Rule } from './rule.js'

/** Rows that `simplify` applies wherever they fit. Each holds for complex values too, unless its condition says not. */

const POWERS: readonly Rule[] = [
  { name: 'power of a power', from: '(x^a)^b', to: 'x^(a*b)', when: 'x >= 0 and real(a)' },
  { name: 'root of an even power', from: '(x^n)^b', to: 'abs(x)^(n*b)', when: 'whole(n/2) and real(x)' },
  { name: 'power of a product', from: '(x*y)^p', to: 'x^p*y^p', when: 'x > 0' },
  { name: 'power of zero', from: '0^p', to: '0', when: 'p > 0' },
  { name: 'exponential of a logarithm', from: 'exp(p*log(x) + y)', to: 'x^p*exp(y)' },
  { name: 'half turns', from: 'exp(i*pi*r)', to: 'cos(pi*r) + i*sin(pi*r)', when: 'whole(12*r)' },
  { name: 'logarithm of a power', from: 'log(x^p)', to: 'p*log(x)', when: 'x > 0 and real(p)' },
  { name: 'logarithm of a reciprocal', from: 'log(x)', to: '-log(1/x)', when: 'whole(1/x) and x > 0' },
]

const SIGNS: readonly Rule[] = [
  { name: 'size of a positive', from: 'abs(x)', to: 'x', when: 'x >= 0' },
  { name: 'size of a negative', from: 'abs(x)', to: '-x', when: 'x <= 0' },
  { name: 'even power of a size', from: 'abs(x)^n', to: 'x^n', when: 'whole(n/2) and real(x)' },
  { name: 'sign of a positive', from: 'sign(x)', to: '1', when: 'x > 0' },
  { name: 'sign of a negative', from: 'sign(x)', to: '-1', when: 'x < 0' },
  { name: 'minimum, first', from: 'min(x, y)', to: 'x', when: 'x <= y' },
  { name: 'minimum, second', from: 'min(x, y)', to: 'y', when: 'y <= x' },
  { name: 'maximum, first', from: 'max(x, y)', to: 'x', when: 'y <= x' },
  { name: 'maximum, second', from: 'max(x, y)', to: 'y', when: 'x <= y' },
]

const TRIGONOMETRY: readonly Rule[] = [
  { name: 'sine, shifted', from: 'sin(x + r*pi)', to: 'sin(x)*cos(r*pi) + cos(x)*sin(r*pi)', when: 'whole(2*r)' },
  { name: 'cosine, shifted', from: 'cos(x + r*pi)', to: 'cos(x)*cos(r*pi) - sin(x)*sin(r*pi)', when: 'whole(2*r)' },
  { name: 'sine, a half turn back', from: 'sin(r*pi)', to: '-sin((r - 1)*pi)', when: 'number(r) and 1 < r < 100' },
  { name: 'cosine, a half turn back', from: 'cos(r*pi)', to: '-cos((r - 1)*pi)', when: 'number(r) and 1 < r < 100' },
  { name: 'sine, mirrored', from: 'sin(r*pi)', to: 'sin((1 - r)*pi)', when: 'number(r) and 1/2 < r < 1' },
  { name: 'cosine, mirrored', from: 'cos(r*pi)', to: '-cos((1 - r)*pi)', when: 'number(r) and 1/2 < r < 1' },
  { name: 'sine of 30 degrees', from: 'sin(pi/6)', to: '1/2' },
  { name: 'sine of 45 degrees', from: 'sin(pi/4)', to: 'sqrt(2)/2' },
  { name: 'sine of 60 degrees', from: 'sin(pi/3)', to: 'sqrt(3)/2' },
  {
    name: 'cosine of a known angle',
    from: 'cos(r*pi)',
    to: 'sin((1/2 - r)*pi)',
    when: 'whole(12*r) and 1/7 < r < 2/5',
  },
  {
    name: 'tangent of a known angle',
    from: 'tan(r*pi)',
    to: 'sin(r*pi)/cos(r*pi)',
    when: 'whole(12*r) and nonzero(cos(r*pi))',
  },
  { name: 'arctangent of 1', from: 'atan(1)', to: 'pi/4' },
  { name: 'arctangent of a root', from: 'atan(sqrt(3))', to: 'pi/3' },
  { name: 'arctangent of a reciprocal root', from: 'atan(sqrt(3)/3)', to: 'pi/6' },
  { name: 'arcsine of 1', from: 'asin(1)', to: 'pi/2' },
  { name: 'arcsine of a half', from: 'asin(1/2)', to: 'pi/6' },
  { name: 'arccosine of a known value', from: 'acos(x)', to: 'pi/2 - asin(x)', when: 'whole(2*x) and -1 <= x <= 1' },
  { name: 'sine of an arcsine', from: 'sin(asin(x))', to: 'x' },
  { name: 'cosine of an arccosine', from: 'cos(acos(x))', to: 'x' },
  { name: 'tangent of an arctangent', from: 'tan(atan(x))', to: 'x' },
  { name: 'sinh of its inverse', from: 'sinh(asinh(x))', to: 'x' },
  { name: 'cosh of its inverse', from: 'cosh(acosh(x))', to: 'x' },
  { name: 'tanh of its inverse', from: 'tanh(atanh(x))', to: 'x' },
  { name: 'cosh of the inverse of sinh', from: 'cosh(asinh(x))', to: 'sqrt(1 + x^2)' },
  { name: 'circle', from: 'c*sin(x)^2 + c*cos(x)^2', to: 'c' },
  { name: 'hyperbola', from: 'c*cosh(x)^2 - c*sinh(x)^2', to: 'c' },
  { name: 'error functions', from: 'c*erf(x) + c*erfc(x)', to: 'c' },
]

const GAMMA: readonly Rule[] = [
  {
    name: 'positive half-integer',
    from: 'gamma(n + 1/2)',
    to: 'factorial(2*n)*sqrt(pi)/(4^n*factorial(n))',
    when: 'whole(n) and 0 <= n <= 500',
  },
  {
    name: 'negative half-integer',
    from: 'gamma(1/2 - n)',
    to: '(-4)^n*factorial(n)*sqrt(pi)/factorial(2*n)',
    when: 'whole(n) and 0 < n <= 500',
  },
  { name: 'recurrence', from: 'x*gamma(x)', to: 'gamma(x + 1)' },
  { name: 'recurrence, below', from: '1/(x*gamma(x))', to: '1/gamma(x + 1)' },
  { name: 'recurrence, back', from: 'gamma(x + 1)/x', to: 'gamma(x)' },
  { name: 'recurrence, back and below', from: 'x/gamma(x + 1)', to: '1/gamma(x)' },
  { name: 'reflection', from: 'gamma(x)*gamma(1 - x)', to: 'pi/sin(pi*x)' },
  { name: 'reflection, below', from: '1/(gamma(x)*gamma(1 - x))', to: 'sin(pi*x)/pi' },
  {
    name: 'beta of numbers',
    from: 'beta(x, y)',
    to: 'gamma(x)*gamma(y)/gamma(x + y)',
    when: 'number(x) and number(y) and x > 0 and y > 0',
  },
  {
    name: 'digamma, down',
    from: 'polygamma(0, x)',
    to: 'polygamma(0, x - 1) + 1/(x - 1)',
    when: 'number(x) and 1 < x < 50',
  },
  {
    name: 'digamma, up',
    from: 'polygamma(0, x)',
    to: 'polygamma(0, x + 1) - 1/x',
    when: 'whole(x + 1/2) and -50 < x < 0',
  },
  { name: 'digamma of a half', from: 'polygamma(0, 1/2)', to: 'polygamma(0, 1) - 2*log(2)' },
  { name: 'trigamma of 1', from: 'polygamma(1, 1)', to: 'pi^2/6' },
]

/** Terms that vanish, and parameters that can be spared. A Mittag-Leffler function stays one. */
const REDUCTIONS: readonly Rule[] = [
  { name: 'reciprocal at a pole', from: 'gamma(n)^p', to: '0', when: 'whole(n) and n <= 0 and p < 0' },
  { name: 'binomial, none', from: 'binomial(x, 0)', to: '1' },
  {
    name: 'binomial, step',
    from: 'binomial(x, k)',
    to: 'x*binomial(x - 1, k - 1)/k',
    when: 'whole(k) and 0 < k <= 12',
  },
  { name: 'at zero', from: 'ml(a, b, g, 0)', to: '1/gamma(b)' },
  { name: 'first term only', from: 'ml(a, b, 0, z)', to: '1/gamma(b)' },
  { name: 'vanishing first term', from: 'ml(a, b, z)', to: 'z*ml(a, a + b, z)', when: 'whole(b) and -50 < b <= 0' },
  { name: 'derivative', from: 'ml(a, a + 1, 2, z)', to: 'ml(a, a, z)/a' },
]

/** Gorenflo, Kilbas, Mainardi and Rogosin 2014, chapters 3 to 5. */
const MITTAG_LEFFLER_VALUES: readonly Rule[] = [
  { name: 'exponential', from: 'ml(1, b, b, z)', to: 'exp(z)/gamma(b)' },
  { name: 'cosine', from: 'ml(2, -z^2)', to: 'cos(z)' },
  { name: 'hyperbolic cosine', from: 'ml(2, z^2)', to: 'cosh(z)' },
  { name: 'sine', from: 'ml(2, 2, -z^2)', to: 'sin(z)/z' },
  { name: 'hyperbolic sine', from: 'ml(2, 2, z^2)', to: 'sinh(z)/z' },
  { name: 'complementary error function', from: 'ml(1/2, z)', to: 'exp(z^2)*erfc(-z)' },
  { name: 'half and half', from: 'ml(1/2, 1/2, z)', to: '1/sqrt(pi) + z*exp(z^2)*erfc(-z)' },
  { name: 'error function', from: 'ml(1, 3/2, z^2)', to: 'exp(z^2)*erf(z)/z' },
  { name: 'error function, a step down', from: 'ml(1, 1/2, z^2)', to: '1/sqrt(pi) + z*exp(z^2)*erf(z)' },
  {
    name: 'remainder of the exponential',
    from: 'ml(1, b, z)',
    to: '(exp(z) - sum(z^k/factorial(k), k, 0, b - 2))/z^(b - 1)',
    when: 'whole(b) and 2 <= b <= 4',
  },
  {
    name: 'remainder of the cosine',
    from: 'ml(2, b, -z^2)',
    to: '(1 - ml(2, b - 2, -z^2))/z^2',
    when: 'whole(b) and 3 <= b <= 4',
  },
  {
    name: 'remainder of cosh',
    from: 'ml(2, b, z^2)',
    to: '(ml(2, b - 2, z^2) - 1)/z^2',
    when: 'whole(b) and 3 <= b <= 4',
  },
  {
    name: 'polynomial times the exponential',
    from: 'ml(1, b, g, z)',
    to: 'exp(z)*sum(binomial(g - b, k)*z^k/gamma(b + k), k, 0, g - b)',
    when: 'whole(g - b) and 0 < g - b <= 8',
  },
]

const SUMS: readonly Rule[] = [
  { name: 'geometric series', from: 'sum(z^t, t, n, inf)', to: 'z^n/(1 - z)', when: '-1 < z < 1' },
  { name: 'Mittag-Leffler series', from: 'sum(z^t/gamma(a*t + b), t, 0, inf)', to: 'ml(a, b, z)', when: 'a > 0' },
  { name: 'series at 1', from: 'sum(1/gamma(a*t + b), t, 0, inf)', to: 'ml(a, b, 1)', when: 'a > 0' },
  { name: 'sum of inverse squares', from: 'sum(1/t^2, t, 1, inf)', to: 'pi^2/6' },
]

const COMPOSITIONS: readonly Rule[] = [
  { name: 'semigroup', from: 'fracint(fracint(f, t, b), t, a)', to: 'fracint(f, t, a + b)' },
  { name: 'left inverse', from: 'rl(fracint(f, t, a), t, a)', to: 'f' },
]

export const IDENTITIES: readonly Rule[] = [
  ...POWERS,
  ...SIGNS,
  ...TRIGONOMETRY,
  ...GAMMA,
  ...REDUCTIONS,
  ...MITTAG_LEFFLER_VALUES,
  ...SUMS,
  ...COMPOSITIONS,
]

/** What an operand needs before it is looked up, and a closed form before it is evaluated. */
export const TIDYING: readonly Rule[] = [...POWERS, ...SIGNS, ...REDUCTIONS]
