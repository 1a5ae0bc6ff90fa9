/**
 * A product of numbered indeterminates with rational exponents of either sign. It is packed into a string, so that it
 * can be the key of a Map: three characters a factor, by rising number. The empty string is 1.
 */
import { checkLimit } from '../../limits.js'

export type Monomial = string

/** Exponents are counted in whole ticks, this many to 1. Every denominator up to 10 divides it. */
export const TICKS = 25_200

export const LARGEST_EXPONENT = 80_000

export interface Factor {
  readonly id: number
  readonly ticks: number
}

export function monomial(id: number, ticks: number): Monomial {
  checkLimit(Math.abs(ticks) / TICKS, LARGEST_EXPONENT, 'factors in a power', 'use a smaller power')
  return ticks === 0 ? '' : String.fromCharCode(id, ticks >>> 16, ticks & 0xffff)
}

const ticksAt = (m: Monomial, place: number): number => (m.charCodeAt(place + 1) << 16) | m.charCodeAt(place + 2)

export function factorsIn(m: Monomial): Factor[] {
  const factors: Factor[] = []
  for (let place = 0; place < m.length; place += 3) factors.push({ id: m.charCodeAt(place), ticks: ticksAt(m, place) })
  return factors
}

/** Combines the two exponents of each indeterminate. A missing one is 0. */
function merge(a: Monomial, b: Monomial, combine: (x: number, y: number) => number): Monomial {
  let [merged, i, j] = ['', 0, 0]
  while (i < a.length || j < b.length) {
    const left = i < a.length ? a.charCodeAt(i) : Number.POSITIVE_INFINITY
    const right = j < b.length ? b.charCodeAt(j) : Number.POSITIVE_INFINITY
    const id = Math.min(left, right)
    merged += monomial(id, combine(left === id ? ticksAt(a, i) : 0, right === id ? ticksAt(b, j) : 0))
    if (left === id) i += 3
    if (right === id) j += 3
  }
  return merged
}

const sum = (x: number, y: number): number => x + y

export const monomialProduct = (a: Monomial, b: Monomial): Monomial => (a && b ? merge(a, b, sum) : a + b)

export const monomialPower = (m: Monomial, power: number): Monomial => merge(m, '', (ticks) => ticks * power)

/** The lower exponent of each indeterminate. */
export const commonMonomial = (a: Monomial, b: Monomial): Monomial => merge(a, b, Math.min)

/** Lexicographic order: positive if a is the higher. */
export function compareMonomials(a: Monomial, b: Monomial): number {
  const quotient = merge(a, b, (x, y) => Math.sign(x - y))
  return quotient === '' ? 0 : ticksAt(quotient, 0)
}
