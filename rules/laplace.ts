import type { Rule } from './rule.js'

/**
 * Laplace transforms of one term (Podlubny 1999, chapter 1; Prabhakar 1971). A condition on s is a part of the real
 * axis where the integral converges. It is asked of a number only: a symbol stands for a point far enough to the right.
 */

const MITTAG_LEFFLER = { from: 'laplace(t^(b - 1)*ml(a, b, g, c*t^a), t, s)', to: 's^(a*g - b)/(s^a - c)^g' }

export const LAPLACE: readonly Rule[] = [
  { name: 'power', from: 'laplace(t^p, t, s)', to: 'gamma(p + 1)/s^(p + 1)', when: 's > 0', provided: 'p > -1' },
  {
    name: 'power times a logarithm',
    from: 'laplace(t^p*log(t), t, s)',
    to: 'gamma(p + 1)*(polygamma(0, p + 1) - log(s))/s^(p + 1)',
    when: 's > 0',
    provided: 'p > -1',
  },
  { name: 'sine', from: 'laplace(sin(c*t), t, s)', to: 'c/(s^2 + c^2)', when: 's > 0 and real(c*s)' },
  { name: 'cosine', from: 'laplace(cos(c*t), t, s)', to: 's/(s^2 + c^2)', when: 's > 0 and real(c*s)' },
  { name: 'hyperbolic sine', from: 'laplace(sinh(c*t), t, s)', to: 'c/(s^2 - c^2)', when: '-s < c < s' },
  { name: 'hyperbolic cosine', from: 'laplace(cosh(c*t), t, s)', to: 's/(s^2 - c^2)', when: '-s < c < s' },
  { name: 'sine over t', from: 'laplace(sin(c*t)/t, t, s)', to: 'atan(c/s)', when: 's > 0 and real(c*s)' },
  { name: 'Mittag-Leffler, decaying', ...MITTAG_LEFFLER, when: 's > 0 and c*s < 0 and a*s <= 2*s', provided: 'b > 0' },
  { name: 'Mittag-Leffler', ...MITTAG_LEFFLER, when: 's > 0 and s > abs(c)^(1/a)', provided: 'b > 0' },
  {
    name: 'error function of a root',
    from: 'laplace(erf(c*sqrt(t)), t, s)',
    to: 'c/(s*sqrt(s + c^2))',
    when: 's > 0 and real(c*s)',
  },
  {
    name: 'complementary error function of a root',
    from: 'laplace(erfc(c*sqrt(t)), t, s)',
    to: '1/s - c/(s*sqrt(s + c^2))',
    when: 's > 0 and real(c*s)',
  },
  {
    name: 'diffusion front',
    from: 'laplace(erfc(c/sqrt(t)), t, s)',
    to: 'exp(-2*c*sqrt(s))/s',
    when: 's > 0',
    provided: 'c > 0',
  },
  {
    name: 'heat kernel',
    from: 'laplace(exp(-c/t)/sqrt(t), t, s)',
    to: 'sqrt(pi)*exp(-2*sqrt(c)*sqrt(s))/sqrt(s)',
    when: 's > 0',
    provided: 'c > 0',
  },
  {
    name: 'first passage',
    from: 'laplace(exp(-c/t)/t^(3/2), t, s)',
    to: 'sqrt(pi)*exp(-2*sqrt(c)*sqrt(s))/sqrt(c)',
    when: 's > 0',
    provided: 'c > 0',
  },
  {
    name: 'Gaussian',
    from: 'laplace(exp(-c*t^2), t, s)',
    to: 'sqrt(pi)*ml(1/2, -s/(2*sqrt(c)))/(2*sqrt(c))',
    provided: 'c > 0',
  },
]

/** Inverse transforms, for t > 0. Where what is `provided` fails, the inverse is no function. */
export const INVERSE_LAPLACE: readonly Rule[] = [
  { name: 'power', from: 'ilaplace(s^p, s, t)', to: 't^(-p - 1)/gamma(-p)', provided: 'p < 0' },
  {
    name: 'Mittag-Leffler',
    from: 'ilaplace(s^p*(s^a + c)^q, s, t)',
    to: 't^(-a*q - p - 1)*ml(a, -a*q - p, -q, -c*t^a)',
    when: 'a > 0',
    provided: 'a*q + p < 0',
  },
  {
    name: 'power times a logarithm',
    from: 'ilaplace(s^p*log(s), s, t)',
    to: 't^(-p - 1)*(polygamma(0, -p) - log(t))/gamma(-p)',
    when: 'p < 0',
  },
  { name: 'arctangent', from: 'ilaplace(atan(c/s), s, t)', to: 'sin(c*t)/t' },
  { name: 'diffusion front', from: 'ilaplace(exp(-c*sqrt(s))/s, s, t)', to: 'erfc(c/(2*sqrt(t)))', provided: 'c > 0' },
  {
    name: 'heat kernel',
    from: 'ilaplace(exp(-c*sqrt(s))/sqrt(s), s, t)',
    to: 'exp(-c^2/(4*t))/(sqrt(pi)*sqrt(t))',
    provided: 'c > 0',
  },
  {
    name: 'first passage',
    from: 'ilaplace(exp(-c*sqrt(s)), s, t)',
    to: 'c*exp(-c^2/(4*t))/(2*sqrt(pi)*t^(3/2))',
    provided: 'c > 0',
  },
]
