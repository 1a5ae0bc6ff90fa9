import { rational } from '../../number/rational.js'
import type { Node } from '../node.js'
import { isOne, productOf } from '../tree/arithmetic.js'
import type { Indeterminates } from './indeterminates.js'
import { commonMonomial, factorsIn, type Monomial, monomial, TICKS } from './monomial.js'
import type { Polynomial } from './polynomial.js'
import * as polynomial from './polynomial.js'

/** Trial division takes time quadratic in the terms, and a factor would hardly shorten a longer polynomial. */
const MOST_TERMS_DIVIDED = 400
const MOST_TERMS_FACTORED = 64

/**
 * p = numerator times `below`, a monomial in the sums that stand in denominators, with each such sum cancelled as far
 * as it goes. The numerator is zero if p is zero as a rational function.
 */
export function overCommonDenominator(
  table: Indeterminates,
  p: Polynomial,
): { numerator: Polynomial; below: Monomial } {
  const isSum = (id: number): boolean => table.at(id).base.kind === 'sum' && isOne(table.at(id).unit)
  const lowest = factorsIn([...p.terms.keys()].reduce(commonMonomial, '')).filter(({ id }) => isSum(id))
  if (lowest.length === 0) return { numerator: p, below: '' }
  const cleared = lowest.map(({ id, ticks }) => monomial(id, -ticks)).join('')
  let numerator = table.reduce(polynomial.mul(polynomial.term(cleared), p))
  if (polynomial.isZero(numerator)) return { numerator, below: '' }
  let below = ''
  for (const { id, ticks } of lowest) {
    const divisor = table.fromNode(table.at(id).base)
    const { rest, count } = divideOut(numerator, divisor, Math.floor(-ticks / TICKS))
    numerator = rest
    below += monomial(id, ticks + count * TICKS)
  }
  return { numerator, below }
}

function divideOut(p: Polynomial, divisor: Polynomial, most: number): { rest: Polynomial; count: number } {
  let [rest, count] = [p, 0]
  while (count < most && divisor.terms.size > 1 && rest.terms.size <= MOST_TERMS_DIVIDED) {
    const quotient = polynomial.exactQuotient(rest, divisor)
    if (!quotient) break
    rest = quotient
    count++
  }
  return { rest, count }
}

/**
 * p as a paper would print it: one fraction, with the number and the common factors in front. `candidates` are tried as
 * further factors. The last factor, which is multiplied out, is also given as `rest`.
 */
export function factored(
  table: Indeterminates,
  p: Polynomial,
  candidates: readonly Polynomial[] = [],
): { node: Node; rest: Polynomial } {
  const { numerator, below } = overCommonDenominator(table, p)
  const { content, primitive } = polynomial.splitContent(numerator)
  const factors = [polynomial.term(below), content]
  let rest = primitive
  for (const candidate of primitive.terms.size > MOST_TERMS_FACTORED ? [] : candidates) {
    const divided = divideOut(rest, candidate, Number.POSITIVE_INFINITY)
    rest = divided.rest
    factors.push(...new Array(divided.count).fill(candidate))
  }
  const negatives = [...rest.terms.values()].filter((coefficient) => coefficient < 0n).length
  if (2 * negatives > rest.terms.size)
    [rest, factors[1]] = [rest, content].map((part) => polynomial.scale(part, rational(-1)))
  return {
    node: productOf([...factors, rest].map((factor) => table.toNode(factor)).filter((node) => !isOne(node))),
    rest,
  }
}
