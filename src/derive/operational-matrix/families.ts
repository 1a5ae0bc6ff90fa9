/** Polynomials of degree below `size` in s on [0, 1]. Entry (i, k) is the coefficient of s^k in the i-th. */
import { choose, type Fraction, rational } from '../../number/rational.js'
import { type Rows, squareOf } from './matrix.js'

const signOfPower = (k: number): bigint => (k % 2 === 0 ? 1n : -1n)

/** The polynomials with p_n' = n p_(n-1), on all of which but p_0 = 1 a functional with these moments vanishes. */
function appell(size: number, moment: (k: number) => Fraction): Rows<Fraction> {
  const starts = [rational(1)]
  for (let n = 1; n < size; n++)
    starts.push(starts.reduce((sum, start, j) => sum.sub(start.mul(choose(n, j)).mul(moment(n - j))), rational(0)))
  return squareOf(size, (n, k) => (k > n ? rational(0) : starts[n - k].mul(choose(n, k))))
}

export const FAMILIES = {
  legendre: (size) => squareOf(size, (n, k) => rational(signOfPower(n + k) * choose(n, k) * choose(n + k, k))),
  chebyshev: (size) =>
    squareOf(size, (n, k) =>
      n + k === 0
        ? rational(1)
        : rational(signOfPower(n + k) * BigInt(n) * 4n ** BigInt(k) * choose(n + k, 2 * k), n + k),
    ),
  bernoulli: (size) => appell(size, (k) => rational(1, k + 1)),
  euler: (size) => appell(size, () => rational(1, 2)),
  bernstein: (size) => squareOf(size, (n, k) => rational(signOfPower(n + k) * choose(size - 1, k) * choose(k, n))),
  monomial: (size) => squareOf(size, (n, k) => rational(Number(n === k))),
} as const satisfies Record<string, (size: number) => Rows<Fraction>>

export type Family = keyof typeof FAMILIES
