import type { Rule } from './rule.js'

/** Changes of form. None is simpler in itself, so each table is applied only for its own purpose. */

/** Products of sines and cosines as sums. */
export const PRODUCTS_TO_SUMS: readonly Rule[] = [
  { name: 'power of a sine', from: 'sin(f)^n', to: 'sin(f)^(n - 2)*(1 - cos(2*f))/2', when: 'whole(n) and n >= 2' },
  { name: 'power of a cosine', from: 'cos(f)^n', to: 'cos(f)^(n - 2)*(1 + cos(2*f))/2', when: 'whole(n) and n >= 2' },
  { name: 'two sines', from: 'sin(f)*sin(h)', to: '(cos(f - h) - cos(f + h))/2' },
  { name: 'two cosines', from: 'cos(f)*cos(h)', to: '(cos(f - h) + cos(f + h))/2' },
  { name: 'sine and cosine', from: 'sin(f)*cos(h)', to: '(sin(f - h) + sin(f + h))/2' },
]

/** Takes constants out of the arguments of functions of t. */
export const PHASES: readonly Rule[] = [
  { name: 'sine of a sum', from: 'sin(c*t + d)', to: 'sin(c*t)*cos(d) + cos(c*t)*sin(d)' },
  { name: 'cosine of a sum', from: 'cos(c*t + d)', to: 'cos(c*t)*cos(d) - sin(c*t)*sin(d)' },
  { name: 'hyperbolic sine of a sum', from: 'sinh(c*t + d)', to: 'sinh(c*t)*cosh(d) + cosh(c*t)*sinh(d)' },
  { name: 'hyperbolic cosine of a sum', from: 'cosh(c*t + d)', to: 'cosh(c*t)*cosh(d) + sinh(c*t)*sinh(d)' },
  { name: 'logarithm of a multiple', from: 'log(c*t)', to: 'log(c) + log(t)', when: 't > 0' },
  { name: 'another base', from: 'k^(c*t + d)', to: 'k^d*exp(c*t*log(k))', when: 'k > 0' },
]

export const TO_COSINES: readonly Rule[] = [
  { name: 'circle', from: 'sin(x)^n', to: 'sin(x)^(n - 2)*(1 - cos(x)^2)', when: 'whole(n) and n >= 2' },
  { name: 'hyperbola', from: 'cosh(x)^n', to: 'cosh(x)^(n - 2)*(1 + sinh(x)^2)', when: 'whole(n) and n >= 2' },
]

export const TO_EXPONENTIALS: readonly Rule[] = [
  { name: 'sine', from: 'sin(f)', to: 'i*(exp(-i*f) - exp(i*f))/2' },
  { name: 'cosine', from: 'cos(f)', to: '(exp(i*f) + exp(-i*f))/2' },
  { name: 'tangent', from: 'tan(f)', to: 'i*(1 - exp(2*i*f))/(1 + exp(2*i*f))' },
  { name: 'hyperbolic sine', from: 'sinh(f)', to: '(exp(f) - exp(-f))/2' },
  { name: 'hyperbolic cosine', from: 'cosh(f)', to: '(exp(f) + exp(-f))/2' },
  { name: 'hyperbolic tangent', from: 'tanh(f)', to: '(exp(2*f) - 1)/(exp(2*f) + 1)' },
]

/** Leaves fewer kinds of function, so that more cancels. */
export const TO_FEWER_FUNCTIONS: readonly Rule[] = [
  { name: 'tangent', from: 'tan(x)', to: 'sin(x)/cos(x)' },
  { name: 'hyperbolic tangent', from: 'tanh(x)', to: 'sinh(x)/cosh(x)' },
  { name: 'complementary error function', from: 'erfc(x)', to: '1 - erf(x)' },
  { name: 'beta', from: 'beta(x, y)', to: 'gamma(x)*gamma(y)/gamma(x + y)' },
  ...[2, 3, 5].map((p) => ({
    name: `logarithm of a multiple of ${p}`,
    from: 'log(n)',
    to: `log(${p}) + log(n/${p})`,
    when: `whole(n/${p}) and 0 < n < 10^12`,
  })),
  { name: 'logarithm of a product', from: 'log(x*y)', to: 'log(x) + log(y)', when: 'x > 0' },
  {
    name: 'third Mittag-Leffler parameter',
    from: 'ml(a, b, g, z)',
    to: '(ml(a, b - 1, g - 1, z) + (1 - b + a*(g - 1))*ml(a, b, g - 1, z))/(a*(g - 1))',
    when: 'whole(g) and 2 <= g <= 6',
  },
]
