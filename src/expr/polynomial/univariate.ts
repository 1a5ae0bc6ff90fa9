/**
 * Polynomials in one variable whose coefficients are expressions, lowest degree first. Zero is the empty list.
 * A coefficient that is not identically zero is divided by freely.
 */
import type { Fraction } from '../../number/rational.js'
import { collect, expandIfSmall } from '../algebra/expand.js'
import type { Node, NumberNode } from '../node.js'
import { asFraction } from '../simplify/fraction.js'
import {
  add,
  asPower,
  div,
  isOne,
  isZero,
  mul,
  neg,
  num,
  ONE,
  pow,
  sub,
  sumOf,
  wholeValue,
  ZERO,
} from '../tree/arithmetic.js'

export type Univariate = readonly Node[]

const HIGHEST_DEGREE = 1000

export const degreeOf = (p: Univariate): number => p.length - 1

const lowestTerms = (node: Node): Node => (node.kind === 'number' ? node : asFraction(node))

export function univariate(coefficients: readonly (Node | undefined)[]): Univariate {
  const all = Array.from(coefficients, (each) => lowestTerms(each ?? ZERO))
  return all.slice(0, all.findLastIndex((each) => !isZero(each)) + 1)
}

export const fromFractions = (coefficients: readonly Fraction[]): Univariate =>
  univariate(coefficients.map((each) => num(each)))

/** The coefficients of a polynomial that is known to hold only rational numbers. */
export const toFractions = (p: Univariate): Fraction[] => p.map((each) => (each as NumberNode).value)

/** Undefined if the node is no polynomial in `variable`. */
export function coefficientsOf(node: Node, variable: string): Univariate | undefined {
  const coefficients: Node[] = []
  for (const { coefficient, kernel } of collect(expandIfSmall(node), variable)) {
    const { base, exponent } = asPower(kernel)
    const degree = isOne(kernel) ? 0 : base.kind === 'symbol' ? (wholeValue(exponent) ?? -1) : -1
    if (degree < 0 || degree > HIGHEST_DEGREE) return undefined
    coefficients[degree] = coefficient
  }
  return univariate(coefficients)
}

export const valueAt = (p: Univariate, x: Node): Node => sumOf(p.map((each, k) => mul(each, pow(x, num(k)))))

export const slopeOf = (p: Univariate): Univariate => p.slice(1).map((each, k) => mul(num(k + 1), each))

export const sum = (a: Univariate, b: Univariate): Univariate =>
  univariate(Array.from({ length: Math.max(a.length, b.length) }, (_, k) => add(a[k] ?? ZERO, b[k] ?? ZERO)))

export const difference = (a: Univariate, b: Univariate): Univariate => sum(a, b.map(neg))

export function product(a: Univariate, b: Univariate): Univariate {
  const parts = Array.from({ length: a.length + b.length }, (): Node[] => [])
  for (const [i, x] of a.entries()) if (!isZero(x)) for (const [j, y] of b.entries()) parts[i + j].push(mul(x, y))
  return univariate(parts.map(sumOf))
}

export const power = (p: Univariate, count: number): Univariate => new Array(count).fill(p).reduce(product, [ONE])

export function divide(a: Univariate, b: Univariate): { quotient: Univariate; rest: Univariate } {
  const [rest, quotient]: Node[][] = [[...a], []]
  for (let k = a.length - b.length; k >= 0; k--) {
    const digit = lowestTerms(div(rest.pop() as Node, b[degreeOf(b)]))
    quotient.unshift(digit)
    for (let j = 0; j < degreeOf(b) && !isZero(digit); j++)
      if (!isZero(b[j])) rest[k + j] = lowestTerms(sub(rest[k + j], mul(digit, b[j])))
  }
  return { quotient, rest: univariate(rest) }
}

export const monic = (p: Univariate): Univariate => divide(p, p.slice(-1)).quotient

/** The monic greatest common divisor of two polynomials, the first not zero. */
export const commonDivisor = (a: Univariate, b: Univariate): Univariate =>
  b.length === 0 ? monic(a) : commonDivisor(monic(b), divide(a, b).rest)

/** The u with u a = 1 modulo a polynomial that has no factor in common with a, by Euclid's algorithm. */
export function inverseModulo(a: Univariate, modulus: Univariate): Univariate {
  let [r0, r1, u0, u1]: Univariate[] = [modulus, divide(a, modulus).rest, [], [ONE]]
  while (degreeOf(r1) > 0) {
    const { quotient, rest } = divide(r0, r1)
    ;[r0, r1, u0, u1] = [r1, rest, u1, difference(u0, product(quotient, u1))]
  }
  return divide(u1, r1).quotient
}
