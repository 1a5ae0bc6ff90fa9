import { factorsIn, type Monomial, monomial, monomialProduct } from './monomial.js'
import type { Polynomial } from './polynomial.js'
import * as polynomial from './polynomial.js'

/** Past these the remainders swell, and the search is given up. */
const MOST_TERMS = 150
const MOST_STEPS = 400

const degreeOf = (m: Monomial, id: number): number => factorsIn(m).find((factor) => factor.id === id)?.ticks ?? 0

/** The coefficients of the powers of one indeterminate, highest first. */
function coefficientsIn({ terms }: Polynomial, id: number): { degree: number; value: Polynomial }[] {
  const groups = new Map<number, Map<Monomial, bigint>>()
  for (const [m, coefficient] of terms) {
    const degree = degreeOf(m, id)
    groups.set(degree, (groups.get(degree) ?? new Map()).set(monomialProduct(m, monomial(id, -degree)), coefficient))
  }
  return [...groups]
    .sort(([a], [b]) => b - a)
    .map(([degree, group]) => ({ degree, value: { terms: group, denominator: 1n } }))
}

/** The greatest common factor that is a sum, by primitive remainder sequences (Collins 1967); 1 if none is found. */
export function commonFactor(p: Polynomial, q: Polynomial): Polynomial {
  let steps = 0
  const contentIn = (a: Polynomial, id: number): Polynomial =>
    coefficientsIn(a, id)
      .map(({ value }) => value)
      .reduce(gcd)
  const primitiveIn = (a: Polynomial, id: number): Polynomial =>
    polynomial.splitContent(polynomial.exactQuotient(a, contentIn(a, id)) ?? a).primitive

  function gcd(first: Polynomial, second: Polynomial): Polynomial {
    let [a, b] = [first, second].map((each) => polynomial.splitContent(each).primitive)
    if (a.terms.size === 1 || b.terms.size === 1) return polynomial.ONE
    const [{ id }] = [...a.terms.keys()].flatMap(factorsIn)
    const content = gcd(contentIn(a, id), contentIn(b, id))
    ;[a, b] = [primitiveIn(a, id), primitiveIn(b, id)]
    while (b.terms.size > 1 && a.terms.size > 1) {
      if (steps++ > MOST_STEPS || a.terms.size > MOST_TERMS) break
      const [[top], [bottom]] = [coefficientsIn(a, id), coefficientsIn(b, id)]
      if (top.degree < bottom.degree) {
        ;[a, b] = [b, a]
        continue
      }
      const lift = polynomial.mul(top.value, polynomial.term(monomial(id, top.degree - bottom.degree)))
      const rest = polynomial.sub(polynomial.mul(bottom.value, a), polynomial.mul(lift, b))
      if (polynomial.isZero(rest)) return polynomial.mul(content, b)
      a = primitiveIn(rest, id)
    }
    return content
  }
  return gcd(p, q)
}
