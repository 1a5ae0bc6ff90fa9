import type { Rule } from './rule.js'

/**
 * Fractional operators on one term, from 0 or from -inf (Samko, Kilbas and Marichev 1993, tables 9.1 and 9.2).
 * Each row of `fracint` is analytic in its order, and at the order -alpha it gives the Riemann-Liouville derivative.
 */

/** I^alpha (t^n f) by Leibniz's rule, where `integral` is I^q f with q = alpha + k. */
const leibniz = (n: string, integral: string): string =>
  `sum(binomial(-alpha, k)*factorial(${n})/factorial(${n} - k)*t^(${n} - k)*${integral.replaceAll('q', '(alpha + k)')}, k, 0, ${n})`

const POLYNOMIAL = 'whole(n) and 0 <= n <= 100'

export const FRACTIONAL: readonly Rule[] = [
  {
    name: 'power',
    from: 'fracint(t^p, t, alpha)',
    to: 'gamma(p + 1)/gamma(p + 1 + alpha)*t^(p + alpha)',
    provided: 'p > -1',
  },
  {
    name: 'power times a logarithm, at a pole',
    from: 'fracint(t^p*log(t), t, alpha)',
    to: '(-1)^(p + alpha + 1)*gamma(p + 1)*gamma(-p - alpha)*t^(p + alpha)',
    when: 'whole(p + alpha) and p + alpha < 0',
    provided: 'p > -1',
  },
  {
    name: 'power times a logarithm',
    from: 'fracint(t^p*log(t), t, alpha)',
    to: 'gamma(p + 1)/gamma(p + 1 + alpha)*t^(p + alpha)*(log(t) + polygamma(0, p + 1) - polygamma(0, p + 1 + alpha))',
    provided: 'p > -1',
  },
  {
    name: 'power times an exponential',
    from: 'fracint(t^p*exp(c*t), t, alpha)',
    to: 'gamma(p + 1)*t^(p + alpha)*ml(1, p + 1 + alpha, p + 1, c*t)',
    provided: 'p > -1',
  },
  {
    name: 'sine',
    from: 'fracint(t^n*sin(c*t), t, alpha)',
    to: leibniz('n', 'c*t^(1 + q)*ml(2, 2 + q, -c^2*t^2)'),
    when: POLYNOMIAL,
  },
  {
    name: 'cosine',
    from: 'fracint(t^n*cos(c*t), t, alpha)',
    to: leibniz('n', 't^q*ml(2, 1 + q, -c^2*t^2)'),
    when: POLYNOMIAL,
  },
  {
    name: 'hyperbolic sine',
    from: 'fracint(t^n*sinh(c*t), t, alpha)',
    to: leibniz('n', 'c*t^(1 + q)*ml(2, 2 + q, c^2*t^2)'),
    when: POLYNOMIAL,
  },
  {
    name: 'hyperbolic cosine',
    from: 'fracint(t^n*cosh(c*t), t, alpha)',
    to: leibniz('n', 't^q*ml(2, 1 + q, c^2*t^2)'),
    when: POLYNOMIAL,
  },
  {
    name: 'Mittag-Leffler with no first term',
    from: 'fracint(ml(a, 0, g, c*t^a)/t, t, alpha)',
    to: 't^(alpha - 1)*(ml(a, alpha, g, c*t^a) - 1/gamma(alpha))',
  },
  {
    name: 'Mittag-Leffler',
    from: 'fracint(t^(b - 1)*ml(a, b, g, c*t^a), t, alpha)',
    to: 't^(b + alpha - 1)*ml(a, b + alpha, g, c*t^a)',
    provided: 'b > 0',
  },
  {
    name: 'whole power times Mittag-Leffler',
    from: 'fracint(t^(n + b - 1)*ml(a, b, g, c*t^a), t, alpha)',
    to: leibniz('n', 't^(b + q - 1)*ml(a, b + q, g, c*t^a)'),
    when: `${POLYNOMIAL} and b > 0`,
  },
  {
    name: 'complementary error function',
    from: 'fracint(exp(c^2*t)*erfc(c*sqrt(t)), t, alpha)',
    to: 't^alpha*ml(1/2, 1 + alpha, -c*sqrt(t))',
  },
  {
    name: 'error function',
    from: 'fracint(exp(c^2*t)*erf(c*sqrt(t)), t, alpha)',
    to: 'c*t^(alpha + 1/2)*ml(1, alpha + 3/2, c^2*t)',
  },

  {
    name: 'exponential, whole line',
    from: 'fracint(exp(c*t), t, alpha, from = -inf)',
    to: 'exp(c*t)/c^alpha',
    provided: 'c > 0',
  },
  {
    name: 'sine, whole line',
    from: 'fracint(sin(c*t), t, alpha, from = -inf)',
    to: 'sin(c*t - sign(c)*pi*alpha/2)/abs(c)^alpha',
    provided: 'alpha < 1',
  },
  {
    name: 'cosine, whole line',
    from: 'fracint(cos(c*t), t, alpha, from = -inf)',
    to: 'cos(c*t - sign(c)*pi*alpha/2)/abs(c)^alpha',
    provided: 'alpha < 1',
  },
  { name: 'Riesz, sine', from: 'riesz(sin(c*t), t, alpha)', to: '-abs(c)^alpha*sin(c*t)' },
  { name: 'Riesz, cosine', from: 'riesz(cos(c*t), t, alpha)', to: '-abs(c)^alpha*cos(c*t)' },
  { name: 'Riesz, constant', from: 'riesz(1, t, alpha)', to: '0', when: 'alpha > 0' },

  { name: 'Caputo-Fabrizio, constant', from: 'cf(1, t, alpha)', to: '0' },
  {
    name: 'Caputo-Fabrizio, power',
    from: 'cf(t^p, t, alpha)',
    to: 'gamma(p + 1)*t^p*ml(1, p + 1, -alpha*t/(1 - alpha))/(1 - alpha)',
    provided: 'p > 0',
  },
  {
    name: 'Caputo-Fabrizio, exponential',
    from: 'cf(exp(c*t), t, alpha)',
    to: 'c*t*exp(c*t)*ml(1, 2, -(c + alpha/(1 - alpha))*t)/(1 - alpha)',
  },
  {
    name: 'Caputo-Fabrizio, sine',
    from: 'cf(sin(c*t), t, alpha)',
    to: 'c*(alpha*cos(c*t) + (1 - alpha)*c*sin(c*t) - alpha*exp(-alpha*t/(1 - alpha)))/(alpha^2 + (1 - alpha)^2*c^2)',
  },
  {
    name: 'Caputo-Fabrizio, cosine',
    from: 'cf(cos(c*t), t, alpha)',
    to: 'c*((1 - alpha)*c*(cos(c*t) - exp(-alpha*t/(1 - alpha))) - alpha*sin(c*t))/(alpha^2 + (1 - alpha)^2*c^2)',
  },
  { name: 'Atangana-Baleanu, constant', from: 'abc(1, t, alpha)', to: '0' },
  {
    name: 'Atangana-Baleanu, power',
    from: 'abc(t^p, t, alpha)',
    to: 'gamma(p + 1)*t^p*ml(alpha, p + 1, -alpha*t^alpha/(1 - alpha))/(1 - alpha)',
    provided: 'p > 0',
  },
]
