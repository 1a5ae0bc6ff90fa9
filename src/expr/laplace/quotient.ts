/** Transforms that are quotients of sums of powers of s, as those of linear equations are. */

import { type Assumptions, less } from '../algebra/assumptions.js'
import { collect, expandIfSmall } from '../algebra/expand.js'
import { separate } from '../calculus/separate.js'
import type { Node } from '../node.js'
import { asFraction, isZeroFraction } from '../simplify/fraction.js'
import {
  add,
  asPower,
  div,
  factorsOf,
  isOne,
  isZero,
  mul,
  neg,
  ONE,
  pow,
  splitCoefficient,
  sub,
  sumOf,
  sym,
  termsOf,
  wholeValue,
  ZERO,
} from '../tree/arithmetic.js'
import { NodeMap } from '../tree/node-map.js'
import { mapUpwards } from '../tree/rebuild.js'
import { dependsOn, freeSymbols } from '../tree/search.js'
import { equal } from '../tree/structure.js'
import { evaluate } from '../values/evaluate.js'
import { splitExponential } from './forward.js'
import type { Plane } from './table.js'

/** coefficient s^exponent. */
export interface Power {
  readonly coefficient: Node
  readonly exponent: Node
}

/** A sum of two or more powers, to the power -count. Its exponents fall to 0, and its first coefficient is 1. */
export interface Divisor {
  readonly powers: readonly Power[]
  readonly count: Node
}

/** exp(-delay s) times the sum of `top`, over the divisors. */
export interface Quotient {
  readonly delay: Node
  readonly top: readonly Power[]
  readonly divisors: readonly Divisor[]
}

export const sumOfPowers = (powers: readonly Power[], s: string): Node =>
  sumOf(powers.map(({ coefficient, exponent }) => mul(coefficient, pow(sym(s), exponent))))

/** The terms of a transform that are quotients, gathered by their delays and divisors, and the sum of the others. */
export function quotientsOf(image: Node, plane: Plane): { quotients: Quotient[]; others: Node } {
  const { s, assumptions } = plane
  const groups = new NodeMap<Quotient & { top: Power[] }>()
  const others: Node[] = []
  for (const { coefficient, kernel } of separate(withPlainSums(image, s), s, assumptions)) {
    const { rate, rest } = splitExponential(kernel, s)
    const delay = neg(rate)
    const read = assumptions.attempt(() =>
      isZero(delay) || assumptions.presume(less(ZERO, delay)) ? readProduct(rest, plane) : undefined,
    )
    if (!read) {
      others.push(mul(coefficient, kernel))
      continue
    }
    const below = read.divisors.map(({ powers, count }) => pow(sumOfPowers(powers, s), count))
    const group = groups.obtain(mul(pow(sym('#delay'), delay), ...below), () => ({
      delay,
      top: [],
      divisors: read.divisors,
    }))
    group.top.push({ coefficient: mul(coefficient, read.coefficient), exponent: read.exponent })
  }
  return {
    quotients: [...groups].map(([, group]) => cancelled({ ...group, top: gathered(group.top) }, s)),
    others: sumOf(others),
  }
}

/** The quotient without the divisors that go into its top exactly. */
function cancelled(quotient: Quotient, s: string): Quotient {
  for (const [k, { powers, count }] of quotient.divisors.entries()) {
    const top =
      isOne(count) && quotient.top.length >= powers.length
        ? powersIn(asFraction(div(sumOfPowers(quotient.top, s), sumOfPowers(powers, s))), s)
        : undefined
    if (top) return cancelled({ ...quotient, top, divisors: quotient.divisors.toSpliced(k, 1) }, s)
  }
  return quotient
}

function gathered(powers: readonly Power[]): Power[] {
  const byExponent = new NodeMap<Node[]>()
  for (const { coefficient, exponent } of powers) byExponent.obtain(expandIfSmall(exponent), () => []).push(coefficient)
  return [...byExponent]
    .map(([exponent, parts]) => ({ coefficient: sumOf(parts), exponent }))
    .filter(({ coefficient }) => !isZeroFraction(coefficient))
}

function readProduct(kernel: Node, plane: Plane): (Power & Pick<Quotient, 'divisors'>) | undefined {
  const { s, assumptions } = plane
  let [coefficient, exponent]: Node[] = [ONE, ZERO]
  const divisors = new NodeMap<Divisor>()
  for (const factor of factorsOf(kernel)) {
    if (!dependsOn(factor, s)) {
      coefficient = mul(coefficient, factor)
      continue
    }
    const { base, exponent: raised } = asPower(factor)
    const powers = dependsOn(raised, s) ? undefined : powersIn(base, s)
    const sorted = powers?.length ? falling(powers, assumptions) : undefined
    if (!sorted) return undefined
    const [lead, lowest] = [sorted[0].coefficient, sorted[sorted.length - 1].exponent]
    if (wholeValue(raised) === undefined && !assumptions.presume(less(ZERO, lead))) return undefined
    coefficient = mul(coefficient, pow(lead, raised))
    exponent = add(exponent, mul(lowest, raised))
    const scaled = sorted.map((each) => ({
      coefficient: asFraction(div(each.coefficient, lead)),
      exponent: sub(each.exponent, lowest),
    }))
    const key = sumOfPowers(scaled, s)
    if (scaled.length > 1) divisors.set(key, { powers: scaled, count: sub(divisors.get(key)?.count ?? ZERO, raised) })
  }
  return {
    coefficient,
    exponent,
    divisors: [...divisors].map(([, each]) => each).filter(({ count }) => !isZero(count)),
  }
}

/** A sum of fractions below the line is brought over one denominator. */
function withPlainSums(image: Node, s: string): Node {
  return mapUpwards(image, (node) => {
    const { base, exponent } = asPower(node)
    const isNested = base.kind === 'sum' && (wholeValue(exponent) ?? 0) < 0 && !powersIn(base, s)
    return isNested ? pow(asFraction(base), exponent) : node
  })
}

function powersIn(sum: Node, s: string): Power[] | undefined {
  const powers = collect(expandIfSmall(sum), s).map(({ coefficient, kernel }) => {
    const { base, exponent } = isOne(kernel) ? { base: sym(s), exponent: ZERO } : asPower(kernel)
    return equal(base, sym(s)) && !dependsOn(exponent, s) ? { coefficient, exponent } : undefined
  })
  return powers.every((each) => each !== undefined) ? gathered(powers) : undefined
}

/** By falling exponents. An open order is presumed: as if each symbol were 1/2, and then with alpha above beta. */
function falling(powers: readonly Power[], assumptions: Assumptions): Power[] | undefined {
  const likelySign = (gap: Node): number =>
    assumptions.sign(gap) ||
    evaluate(
      gap,
      [...freeSymbols(gap)].map((name) => [name, 0.5]),
    ) ||
    Number(splitCoefficient(termsOf(gap).find((term) => term.kind !== 'number') ?? gap)[0].s)
  const sorted = powers.toSorted((a, b) => likelySign(sub(b.exponent, a.exponent)))
  return sorted.slice(1).every((each, k) => assumptions.presume(less(each.exponent, sorted[k].exponent)))
    ? sorted
    : undefined
}
