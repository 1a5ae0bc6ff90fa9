/** Short polynomials in z with rational coefficients, lowest degree first. Zero is the empty list. */
import { type Fraction, rational } from '../../number/rational.js'

export type DensePolynomial = readonly Fraction[]

const ZERO = rational(0)

export function densePolynomial(coefficients: readonly Fraction[]): DensePolynomial {
  let length = coefficients.length
  while (length > 0 && coefficients[length - 1].n === 0n) length--
  return coefficients.slice(0, length)
}

export function plus(a: DensePolynomial, b: DensePolynomial): DensePolynomial {
  const length = Math.max(a.length, b.length)
  return densePolynomial(Array.from({ length }, (_, k) => (a[k] ?? ZERO).add(b[k] ?? ZERO)))
}

export function scaled(a: DensePolynomial, factor: Fraction): DensePolynomial {
  return densePolynomial(a.map((coefficient) => coefficient.mul(factor)))
}

export function minus(a: DensePolynomial, b: DensePolynomial): DensePolynomial {
  return plus(a, scaled(b, rational(-1)))
}

export function times(a: DensePolynomial, b: DensePolynomial): DensePolynomial {
  const product: Fraction[] = new Array(Math.max(0, a.length + b.length - 1)).fill(ZERO)
  for (const [i, x] of a.entries()) for (const [j, y] of b.entries()) product[i + j] = product[i + j].add(x.mul(y))
  return densePolynomial(product)
}

export function derivative(a: DensePolynomial): DensePolynomial {
  return a.slice(1).map((coefficient, k) => coefficient.mul(k + 1))
}

export function divide(a: DensePolynomial, b: DensePolynomial): { quotient: DensePolynomial; rest: DensePolynomial } {
  const rest = [...a]
  const quotient: Fraction[] = []
  for (let k = a.length - b.length; k >= 0; k--) {
    const digit = rest[k + b.length - 1].div(b[b.length - 1])
    for (const [j, y] of b.entries()) rest[k + j] = rest[k + j].sub(digit.mul(y))
    quotient.unshift(digit)
  }
  return { quotient, rest: densePolynomial(rest) }
}

/** The monic greatest common divisor of two polynomials, the first not zero. */
export function commonFactor(a: DensePolynomial, b: DensePolynomial): DensePolynomial {
  const monic = scaled(a, a[a.length - 1].inverse())
  return b.length === 0 ? monic : commonFactor(b, divide(monic, b).rest)
}
