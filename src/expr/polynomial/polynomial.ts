/**
 * Sparse polynomials in numbered indeterminates, with rational coefficients. Exponents may be negative or fractional.
 * Import the module whole: `polynomial.mul(a, b)`. `Indeterminates` converts from and to expressions.
 */
import { checkLimit, LIMITS } from '../../limits.js'
import { type Fraction, gcd, rational, SafeFraction } from '../../number/rational.js'
import {
  commonMonomial,
  compareMonomials,
  factorsIn,
  type Monomial,
  monomialPower,
  monomialProduct,
} from './monomial.js'

/** Whole coefficients, none zero, over one positive denominator with which they have no common factor. */
export interface Polynomial {
  readonly terms: ReadonlyMap<Monomial, bigint>
  readonly denominator: bigint
}

/** Products of two terms in one operation: a few seconds' work. */
const MOST_PRODUCTS = 20_000_000

export function term(m: Monomial, { s, n, d }: Fraction = rational(1)): Polynomial {
  return { terms: new Map(n === 0n ? [] : [[m, s * n]]), denominator: d }
}

export const constant = (value: Fraction): Polynomial => term('', value)

export const ZERO: Polynomial = { terms: new Map(), denominator: 1n }
export const ONE: Polynomial = term('')

export const isZero = (p: Polynomial): boolean => p.terms.size === 0

export function coefficientOf({ terms, denominator }: Polynomial, m: Monomial): Fraction {
  const numerator = terms.get(m) ?? 0n
  const common = terms.size === 1 && numerator !== 0n ? 1n : gcd(numerator, denominator)
  return SafeFraction.reduced(numerator / common, denominator / common)
}

/** The greatest common divisor of a number and all the coefficients. */
function commonDivisor(coefficients: Iterable<bigint>, number: bigint): bigint {
  let common = number
  for (const coefficient of coefficients) if (common !== 1n) common = gcd(coefficient, common)
  return common
}

/** Takes over `terms`, drops those that are zero, and cancels `common`. */
function cancelled(terms: Map<Monomial, bigint>, denominator: bigint, common: bigint): Polynomial {
  for (const [m, coefficient] of terms) {
    if (coefficient === 0n) terms.delete(m)
    else if (common !== 1n) terms.set(m, coefficient / common)
  }
  return terms.size === 0 ? ZERO : { terms, denominator: denominator / common }
}

/** Takes over `terms`, and brings them to lowest terms. */
export function fromTerms(terms: Map<Monomial, bigint>, denominator: bigint): Polynomial {
  return cancelled(terms, denominator, commonDivisor(terms.values(), denominator))
}

function leastMultiple(a: bigint, b: bigint): bigint {
  const rest = a % b
  return rest === 0n ? a : a * (b / gcd(b, rest))
}

/** The sum of the products left[k] right[k], which is brought to lowest terms only once. */
export function dot(left: readonly Polynomial[], right: readonly Polynomial[]): Polynomial {
  const products = left.reduce((count, a, k) => count + a.terms.size * right[k].terms.size, 0)
  checkLimit(products, MOST_PRODUCTS, 'products of terms', 'expand less')
  const denominators = left.map((a, k) => a.denominator * right[k].denominator)
  const denominator = denominators.reduce(leastMultiple, 1n)
  const terms = new Map<Monomial, bigint>()
  for (const [k, a] of left.entries()) {
    const lift = denominator / denominators[k]
    for (const [m, x] of a.terms) {
      const lifted = x * lift
      for (const [n, y] of right[k].terms) {
        const product = monomialProduct(m, n)
        terms.set(product, (terms.get(product) ?? 0n) + lifted * y)
      }
      checkLimit(terms.size, LIMITS.terms, 'terms', 'expand less')
    }
  }
  if (left.length > 1) return fromTerms(terms, denominator)
  // In one product, only a factor's content can cancel, and only against the other's denominator (Gauss's lemma).
  const crosswise = (a: Polynomial, b: Polynomial): bigint => commonDivisor(a.terms.values(), b.denominator)
  return left.length === 0
    ? ZERO
    : cancelled(terms, denominator, crosswise(left[0], right[0]) * crosswise(right[0], left[0]))
}

export function sum(parts: readonly Polynomial[]): Polynomial {
  return parts.length === 1 ? parts[0] : dot(new Array(parts.length).fill(ONE), parts)
}

export const mul = (a: Polynomial, b: Polynomial): Polynomial => dot([a], [b])

export const scale = (p: Polynomial, factor: Fraction): Polynomial => mul(constant(factor), p)

export const sub = (a: Polynomial, b: Polynomial): Polynomial => dot([ONE, constant(rational(-1))], [a, b])

/** p^k for a whole k >= 0. Repeated products beat squaring on sparse polynomials (Fateman 1974). */
export function power(p: Polynomial, k: number): Polynomial {
  let [result, products] = [ONE, 0]
  for (let j = 0; j < k; j++) {
    // No later step is cheaper than this one, so a hopeless power is refused at once.
    const step = result.terms.size * p.terms.size
    checkLimit(products + step * (k - j), MOST_PRODUCTS, 'products of terms', 'expand a smaller power')
    products += step
    result = mul(p, result)
  }
  return result
}

export function leadingMonomial({ terms }: Polynomial): Monomial {
  return [...terms.keys()].reduce((a, b) => (compareMonomials(a, b) >= 0 ? a : b))
}

/** p = content primitive. The content is one term; the rest has coprime whole coefficients and no common factor. */
export function splitContent(p: Polynomial): { content: Polynomial; primitive: Polynomial } {
  if (p.terms.size < 2) return { content: p, primitive: ONE }
  const common = [...p.terms.keys()].reduce(commonMonomial)
  const divisor = [...p.terms.values()].reduce(gcd)
  const inverse = monomialPower(common, -1)
  const terms = new Map([...p.terms].map(([m, coefficient]) => [monomialProduct(m, inverse), coefficient / divisor]))
  return { content: term(common, SafeFraction.reduced(divisor, p.denominator)), primitive: { terms, denominator: 1n } }
}

/** 1/p, for a p of one term. */
export function reciprocal(p: Polynomial): Polynomial {
  const [m] = p.terms.keys()
  return term(monomialPower(m, -1), coefficientOf(p, m).inverse())
}

/** a/b, if that is a polynomial. b is not zero. */
export function exactQuotient(a: Polynomial, b: Polynomial): Polynomial | undefined {
  const [top, bottom] = [splitContent(a), splitContent(b)]
  const outside = mul(top.content, reciprocal(bottom.content))
  if (isZero(a) || b.terms.size === 1) return mul(outside, top.primitive)
  // By Gauss's lemma the quotient of the primitive parts has whole coefficients.
  const lead = leadingMonomial(bottom.primitive)
  const [inverseLead, leadValue] = [monomialPower(lead, -1), bottom.primitive.terms.get(lead) as bigint]
  const rest = new Map(top.primitive.terms)
  const quotient = new Map<Monomial, bigint>()
  while (rest.size > 0) {
    const highest = leadingMonomial({ terms: rest, denominator: 1n })
    const [m, value] = [monomialProduct(highest, inverseLead), rest.get(highest) as bigint]
    if (value % leadValue !== 0n || factorsIn(m).some(({ ticks }) => ticks < 0)) return undefined
    const digit = value / leadValue
    quotient.set(m, digit)
    for (const [n, y] of bottom.primitive.terms) {
      const product = monomialProduct(m, n)
      const left = (rest.get(product) ?? 0n) - digit * y
      if (left === 0n) rest.delete(product)
      else rest.set(product, left)
    }
  }
  return mul(outside, { terms: quotient, denominator: 1n })
}
