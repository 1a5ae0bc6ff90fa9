import type { Rule } from './rule.js'

const POLYNOMIAL = 'whole(n) and 0 <= n <= 100'

/** By parts, n times. `repeated` is the antiderivative of order k + 1 of the factor beside t^n. */
const byParts = (repeated: string): string => `sum((-1)^k*factorial(n)/factorial(n - k)*t^(n - k)*${repeated}, k, 0, n)`

/** `to` is an antiderivative in t of `from`, on a range inside which `when` holds. */
export const ANTIDERIVATIVES: readonly Rule[] = [
  { name: 'reciprocal', from: '1/t', to: 'log(abs(t))', when: 'nonzero(t)' },
  { name: 'power, away from zero', from: 't^p', to: 't^(p + 1)/(p + 1)', when: 'nonzero(t)' },
  { name: 'power', from: 't^p', to: 't^(p + 1)/(p + 1)', when: 'p > -1' },
  { name: 'logarithm over t', from: 'log(t)/t', to: 'log(t)^2/2', when: 't > 0' },
  {
    name: 'power times a logarithm',
    from: 't^p*log(t)',
    to: 't^(p + 1)*(log(t)/(p + 1) - 1/(p + 1)^2)',
    when: 't > 0',
  },
  { name: 'exponential', from: 't^n*exp(c*t)', to: byParts('exp(c*t)/c^(k + 1)'), when: POLYNOMIAL },
  { name: 'sine', from: 't^n*sin(c*t)', to: byParts('sin(c*t - (k + 1)*pi/2)/c^(k + 1)'), when: POLYNOMIAL },
  { name: 'cosine', from: 't^n*cos(c*t)', to: byParts('cos(c*t - (k + 1)*pi/2)/c^(k + 1)'), when: POLYNOMIAL },
  { name: 'hyperbolic sine', from: 'sinh(c*t)', to: 'cosh(c*t)/c' },
  { name: 'hyperbolic cosine', from: 'cosh(c*t)', to: 'sinh(c*t)/c' },
  { name: 'damped sine', from: 'exp(a*t)*sin(c*t)', to: 'exp(a*t)*(a*sin(c*t) - c*cos(c*t))/(a^2 + c^2)' },
  { name: 'damped cosine', from: 'exp(a*t)*cos(c*t)', to: 'exp(a*t)*(a*cos(c*t) + c*sin(c*t))/(a^2 + c^2)' },
  { name: 'Gaussian', from: 'exp(-c*t^2)', to: 'sqrt(pi)*erf(sqrt(c)*t)/(2*sqrt(c))', when: 'c > 0' },
  {
    name: 'arctangent',
    from: '1/(c*t^2 + d)',
    to: 'atan(sqrt(c)*t/sqrt(d))/(sqrt(c)*sqrt(d))',
    when: 'c > 0 and d > 0',
  },
]

/** Integrals that have a closed form only between these limits. */
export const DEFINITE_INTEGRALS: readonly Rule[] = [
  {
    name: "Euler's integral",
    from: 'integral(t^p*exp(-c*t), t, 0, inf)',
    to: 'gamma(p + 1)/c^(p + 1)',
    provided: 'p > -1 and c > 0',
  },
  {
    name: 'Mittag-Leffler',
    from: 'integral(t^(b - 1)*ml(a, b, g, c*t^a), t, 0, x)',
    to: 'x^b*ml(a, b + 1, g, c*x^a)',
    when: 'b > 0 and 0 <= x < inf',
  },
]
