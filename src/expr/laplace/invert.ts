import { atMost, less } from '../algebra/assumptions.js'
import { expandIfSmall } from '../algebra/expand.js'
import type { Node } from '../node.js'
import { Divergence } from '../rewrite/rewrite.js'
import { add, INF, isZero, mul, neg, num, ONE, pow, sub, sumOf, sym, wholeValue, ZERO } from '../tree/arithmetic.js'
import { call, piecewise } from '../tree/call.js'
import { summation } from '../tree/operators.js'
import { freshName } from '../tree/search.js'
import { substitute } from '../tree/substitute.js'
import { invertCommensurate, type PoleFinder } from './commensurate.js'
import { type Divisor, type Power, type Quotient, sumOfPowers } from './quotient.js'
import { inverseByRow, type Plane } from './table.js'

/** Sums inside one another. */
const DEEPEST_SERIES = 4

/** f(t - begin) once t has reached `begin`, and 0 before. */
export const step = (f: Node, t: string, begin: Node): Node =>
  piecewise([{ when: less(sym(t), begin), value: ZERO }], substitute(f, [[t, sub(sym(t), begin)]]))

export const delayed = (f: Node, t: string, delay: Node): Node => (isZero(delay) ? f : step(f, t, delay))

/** The power of s that a term of the top, over the divisors, comes close to for large s. */
export const degreeAtInfinity = ({ exponent }: Power, divisors: readonly Divisor[]): Node =>
  expandIfSmall(sub(exponent, sumOf(divisors.map(({ powers, count }) => mul(count, powers[0].exponent)))))

/** The inverse of a quotient, but for its delay: a finite sum if one is found, else a series. */
export function invertQuotient(quotient: Quotient, plane: Plane, findPoles?: PoleFinder): Node | undefined {
  const { top, divisors } = quotient
  const { assumptions } = plane
  const falls = top.map((term) => assumptions.presume(less(degreeAtInfinity(term, divisors), ZERO)))
  if (falls.includes(false)) throw new Divergence(sumOfPowers(top, plane.s))
  if (falls.includes(undefined)) return undefined
  const [first] = divisors
  const depth = divisors.reduce((total, { powers }) => total + powers.length - 1, -1)
  const isWhole = [...top, ...(first?.powers ?? [])].every(({ exponent }) => wholeValue(exponent) !== undefined)
  const finite = first && assumptions.attempt(() => invertCommensurate(quotient, plane, findPoles))
  if (depth > DEEPEST_SERIES || (finite && (depth > 0 || isWhole))) return finite
  // The divisor that is least like a forcing's gives the Mittag-Leffler function.
  const rank = ({ powers }: Divisor): number => powers.length + Number(wholeValue(powers[0].exponent) === undefined) / 2
  const ordered = divisors.toSorted((a, b) => rank(b) - rank(a))
  const terms = top.map((term) => asSeries(term, ordered, plane))
  const plain = terms.every((term) => term !== undefined) ? sumOf(terms) : undefined
  // One row a term is the form of the books. It gives way where much has cancelled.
  return finite && (!plain || 3 * finite.parts < plain.parts) ? finite : plain
}

/**
 * Takes the lowest power u out of a divisor by (f + u)^-g = Σ binomial(g + k - 1, k) (-u)^k f^(-g - k), until one sum
 * of two powers is left, for which there is a row (Podlubny 1999, chapter 5). The series converges for every t.
 */
function asSeries({ coefficient, exponent }: Power, divisors: readonly Divisor[], plane: Plane): Node | undefined {
  const { s, assumptions } = plane
  const last = divisors.at(-1)
  if (!last || (divisors.length === 1 && last.powers.length === 2)) {
    const below = last ? pow(sumOfPowers(last.powers, s), expandIfSmall(neg(last.count))) : ONE
    const power = expandIfSmall(exponent)
    // No step of the expansion raises the degree, which is negative.
    const falls = assumptions.with(less(degreeAtInfinity({ coefficient, exponent }, divisors), ZERO))
    const value = inverseByRow(mul(pow(sym(s), power), below), { ...plane, assumptions: falls })
    return value && mul(coefficient, expandIfSmall(value))
  }
  const parts = divisors.flatMap(({ powers, count }) => [sumOfPowers(powers, s), count])
  const k = sym(freshName('k', [coefficient, exponent, sym(plane.t), sym(s), ...parts]))
  const [kept, lowest] = [last.powers.slice(0, -1), last.powers[last.powers.length - 1]]
  const [count, shift] = [add(last.count, k), kept[kept.length - 1].exponent]
  const rest = { powers: kept.map((each) => ({ ...each, exponent: sub(each.exponent, shift) })), count }
  const weight = wholeValue(last.count) === 1 ? ONE : call('binomial', add(count, num(-1)), k)
  const term = asSeries(
    { coefficient: mul(weight, pow(neg(lowest.coefficient), k)), exponent: sub(exponent, mul(shift, count)) },
    [...divisors.slice(0, -1), ...(kept.length > 1 ? [rest] : [])],
    { ...plane, assumptions: assumptions.binding(k.name).with(atMost(ZERO, k)) },
  )
  return term && mul(coefficient, summation(term, k.name, ZERO, INF))
}
