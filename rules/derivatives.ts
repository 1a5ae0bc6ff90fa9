/** The partial derivative of a built-in function by one of its arguments. */
export interface DerivativeRule {
  readonly name: string
  readonly from: string
  readonly by: string
  readonly to: string
}

export const DERIVATIVES: readonly DerivativeRule[] = [
  { name: 'sine', from: 'sin(x)', by: 'x', to: 'cos(x)' },
  { name: 'cosine', from: 'cos(x)', by: 'x', to: '-sin(x)' },
  { name: 'tangent', from: 'tan(x)', by: 'x', to: '1 + tan(x)^2' },
  { name: 'hyperbolic sine', from: 'sinh(x)', by: 'x', to: 'cosh(x)' },
  { name: 'hyperbolic cosine', from: 'cosh(x)', by: 'x', to: 'sinh(x)' },
  { name: 'hyperbolic tangent', from: 'tanh(x)', by: 'x', to: '1 - tanh(x)^2' },
  { name: 'arcsine', from: 'asin(x)', by: 'x', to: '1/sqrt(1 - x^2)' },
  { name: 'arccosine', from: 'acos(x)', by: 'x', to: '-1/sqrt(1 - x^2)' },
  { name: 'arctangent', from: 'atan(x)', by: 'x', to: '1/(1 + x^2)' },
  { name: 'inverse hyperbolic sine', from: 'asinh(x)', by: 'x', to: '1/sqrt(1 + x^2)' },
  { name: 'inverse hyperbolic cosine', from: 'acosh(x)', by: 'x', to: '1/(sqrt(x - 1)*sqrt(x + 1))' },
  { name: 'inverse hyperbolic tangent', from: 'atanh(x)', by: 'x', to: '1/(1 - x^2)' },
  { name: 'logarithm', from: 'log(x)', by: 'x', to: '1/x' },
  // A jump adds no delta term, and at a kink the active branch is taken.
  { name: 'absolute value', from: 'abs(x)', by: 'x', to: 'sign(x)' },
  { name: 'sign', from: 'sign(x)', by: 'x', to: '0' },
  { name: 'minimum, first', from: 'min(x, y)', by: 'x', to: 'piecewise(x < y, 1, 0)' },
  { name: 'minimum, second', from: 'min(x, y)', by: 'y', to: 'piecewise(x < y, 0, 1)' },
  { name: 'maximum, first', from: 'max(x, y)', by: 'x', to: 'piecewise(y < x, 1, 0)' },
  { name: 'maximum, second', from: 'max(x, y)', by: 'y', to: 'piecewise(y < x, 0, 1)' },
  { name: 'error function', from: 'erf(x)', by: 'x', to: '2*exp(-x^2)/sqrt(pi)' },
  { name: 'complementary error function', from: 'erfc(x)', by: 'x', to: '-2*exp(-x^2)/sqrt(pi)' },
  { name: 'gamma', from: 'gamma(x)', by: 'x', to: 'gamma(x)*polygamma(0, x)' },
  { name: 'polygamma', from: 'polygamma(n, x)', by: 'x', to: 'polygamma(n + 1, x)' },
  { name: 'beta, first', from: 'beta(x, y)', by: 'x', to: 'beta(x, y)*(polygamma(0, x) - polygamma(0, x + y))' },
  { name: 'beta, second', from: 'beta(x, y)', by: 'y', to: 'beta(x, y)*(polygamma(0, y) - polygamma(0, x + y))' },
  {
    name: 'binomial, upper',
    from: 'binomial(x, y)',
    by: 'x',
    to: 'binomial(x, y)*(polygamma(0, x + 1) - polygamma(0, x - y + 1))',
  },
  {
    name: 'binomial, lower',
    from: 'binomial(x, y)',
    by: 'y',
    to: 'binomial(x, y)*(polygamma(0, x - y + 1) - polygamma(0, y + 1))',
  },
  { name: 'Mittag-Leffler', from: 'ml(a, b, g, z)', by: 'z', to: 'g*ml(a, a + b, g + 1, z)' },
]
