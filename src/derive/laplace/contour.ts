/**
 * The inverse transform of quotients as a number, by the trapezoidal rule on a parabola s = μ (1 + i u)^2 that
 * encloses every singularity (Weideman and Trefethen 2007). Long numbers absorb the growth of exp(s t) along it.
 */
import { LefflerError } from '../../error.js'
import { degreeAtInfinity } from '../../expr/laplace/invert.js'
import type { Divisor, Power, Quotient } from '../../expr/laplace/quotient.js'
import type { Node } from '../../expr/node.js'
import { longScope } from '../../expr/precise/evaluate.js'
import {
  add,
  exp,
  I,
  mul,
  neg,
  num,
  ONE,
  PI,
  pow,
  sub,
  sumOf,
  sym,
  TWO,
  wholeValue,
} from '../../expr/tree/arithmetic.js'
import { call } from '../../expr/tree/call.js'
import { evaluate } from '../../expr/values/evaluate.js'
import * as long from '../../number/long.js'
import * as complex from '../../number/long-complex.js'
import { bracketedRoot } from '../../numeric/solvers/roots.js'
import { shortNumber } from '../../wording.js'

/** The error is about exp(-this) of the size of the solution's terms. */
const DECAY = 55
/** The integrand is analytic this far from the real u axis, towards the singularities. */
const STRIP = 0.3
const LEAST_GROWTH = 20
/** Of μ t. Both the nodes and the bits grow with it. */
const MOST_GROWTH = 1500

/** The sum of the inverses, each at `time` less its delay, where that is positive. */
export function contourValue(quotients: readonly Quotient[], time: Node): number {
  const values = quotients.map((quotient) => {
    const since = sub(time, quotient.delay)
    return evaluate(since) > 0 ? integrate(quotient, since) : long.ZERO
  })
  return long.toDouble(values.reduce((total, value) => long.add(total, value, Number.POSITIVE_INFINITY), long.ZERO))
}

/** μ t. */
function growthOf(divisors: readonly Divisor[], t: number): number {
  const reach = Math.max(0, ...divisors.map(radiusOf))
  return Math.ceil(Math.max(LEAST_GROWTH, (reach * t) / (1 - STRIP) ** 2))
}

export const isContourShort = (quotients: readonly Quotient[], time: Node): boolean =>
  quotients.every(({ divisors }) => growthOf(divisors, evaluate(time)) <= MOST_GROWTH / 5)

function integrate({ top, divisors }: Quotient, time: Node): long.Long {
  const t = evaluate(time)
  const growth = growthOf(divisors, t)
  if (!(growth <= MOST_GROWTH))
    throw new LefflerError(
      'limit',
      `the series cancels too far to be summed ${shortNumber(t)} after its start; use auto`,
    )
  const density = Math.ceil((DECAY / STRIP + 4 * growth) / (2 * Math.PI))
  const bits = Math.ceil((growth + DECAY) / Math.LN2) + 32

  // With w = 1 + i u, ds/(2 π i) is μ w du/π, and the two halves of the parabola are conjugate.
  const u = sym('#u')
  const w = add(ONE, mul(I, u))
  const mu = mul(num(growth), pow(time, neg(ONE)))
  const logarithm = call('log', mul(mu, pow(w, TWO)))
  const term = ({ coefficient, exponent }: Power): Node => mul(coefficient, exp(mul(exponent, sym('#log'))))
  // Each divisor is written as 1 + ..., which has no cut outside its radius.
  const below = divisors.map(({ powers, count }) =>
    pow(sumOf(powers.map((each) => term({ ...each, exponent: sub(each.exponent, powers[0].exponent) }))), neg(count)),
  )
  const above = sumOf(top.map((each) => term({ ...each, exponent: degreeAtInfinity(each, divisors) })))
  const integrand = mul(
    mu,
    w,
    exp(mul(num(growth), pow(w, TWO))),
    above,
    ...below,
    pow(mul(num(density), PI), neg(ONE)),
  )
  const outer = longScope(bits)
  let total = long.ZERO
  for (let k = 0; k <= density * Math.sqrt(1 + (DECAY + 10) / growth); k++) {
    const scope = outer.bind(u.name, complex.fromFraction(num(k, density).value, bits))
    const { re } = longScope(bits, [
      [u.name, scope.value(u)],
      ['#log', scope.value(logarithm)],
    ]).value(integrand)
    total = long.add(total, long.shift(re, k === 0 ? 0 : 1), bits)
  }
  return total
}

/**
 * No zero on the principal sheet lies further out. Leading terms of one sign whose exponents span δ < 1 cannot cancel:
 * their sum keeps cos(δ π/2) of their sizes, and must only outweigh the rest.
 */
function radiusOf({ powers, count }: Divisor): number {
  const terms = powers.map(({ coefficient, exponent }) => ({
    c: evaluate(coefficient),
    p: evaluate(exponent) - evaluate(powers[0].exponent),
  }))
  const radii = terms.map(({ p: span }, last) => {
    const isAllied = terms.slice(0, last + 1).every(({ c }) => c > 0) && span > -1
    if (last > 0 && (!isAllied || wholeValue(count) === undefined)) return Number.POSITIVE_INFINITY
    if (last === terms.length - 1) return 0
    const excess = (x: number): number =>
      terms.reduce(
        (sum, { c, p }, k) =>
          sum + (k <= last ? Math.cos((span * Math.PI) / 2) : -1) * Math.abs(c) * Math.exp((p - span) * x),
        0,
      )
    return excess(-40) > 0 ? Math.exp(-40) : Math.exp(bracketedRoot(excess, -40, 40)) || Number.POSITIVE_INFINITY
  })
  return Math.min(...radii)
}
