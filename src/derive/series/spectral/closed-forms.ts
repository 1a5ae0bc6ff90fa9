/** The exact constants of the mode expansion, as far as they can be found. */

import { differentiate } from '../../../expr/calculus/differentiate.js'
import type { Node } from '../../../expr/node.js'
import {
  add,
  div,
  exp,
  isZero,
  MINUS_ONE,
  mul,
  neg,
  num,
  ONE,
  PI,
  pow,
  productOf,
  sqrt,
  sub,
  sumOf,
  sym,
  TWO,
  wholeValue,
  ZERO,
} from '../../../expr/tree/arithmetic.js'
import { call } from '../../../expr/tree/call.js'
import { integral } from '../../../expr/tree/operators.js'
import { dependsOn, freeSymbols, freshName } from '../../../expr/tree/search.js'
import { children } from '../../../expr/tree/structure.js'
import { substitute } from '../../../expr/tree/substitute.js'
import { Fraction } from '../../../number/rational.js'
import { polynomialRoots } from '../../../numeric/solvers/roots.js'
import { ExactRing } from '../../power-series/exact-ring.js'
import { valueAt } from '../../power-series/lattice.js'
import { wholeSeries } from './modes.js'
import type { RateEquation } from './rate-equation.js'

/** A derivative of f at a point, in its compact form. */
export function derivativeAt({ f, x }: RateEquation, point: Node, order: number): Node {
  return compact(substitute(differentiate(f, x, order), [[x, point]]))
}

function compactQuotient(top: Node, bottom: Node): Node {
  const ring = new ExactRing()
  return ring.toNode(ring.div(ring.evaluate(top), ring.evaluate(bottom)))
}

function compact(node: Node): Node {
  const ring = new ExactRing()
  return ring.toNode(ring.evaluate(node))
}

/** The coefficients of f in powers of x - centre, if it is a polynomial. */
function polynomialAbout(equation: RateEquation, centre: Node): Node[] | undefined {
  const ring = new ExactRing()
  const { algebra, compose } = wholeSeries(ring, equation)
  if (!isPolynomial(equation.f, equation.x)) return undefined
  const series = compose(
    equation.f,
    algebra.sum([algebra.monomial(ring.evaluate(centre)), algebra.monomial(ring.one, algebra.lattice.point(1))]),
  )
  const coefficients = Array.from({ length: series.span + 1 }, (_, k) => ring.toNode(series.at(k)))
  return coefficients.slice(0, coefficients.findLastIndex((c) => !isZero(c)) + 1)
}

function isPolynomial(node: Node, x: string): boolean {
  if (node.kind === 'symbol' || !dependsOn(node, x)) return true
  if (node.kind === 'power') return (wholeValue(node.exponent) ?? 0) > 0 && isPolynomial(node.base, x)
  return (node.kind === 'sum' || node.kind === 'product') && children(node).every((child) => isPolynomial(child, x))
}

/** Zeros by formula, of a polynomial that is a power of x times a quadratic or a binomial. */
function rootsByFormula(coefficients: readonly Node[]): Node[] {
  const c = coefficients.slice(coefficients.findIndex((value) => !isZero(value)))
  const degree = c.length - 1
  if (degree < 1) return []
  const roots = [ONE, MINUS_ONE].map((sign) => mul(sign, pow(div(neg(c[0]), c[degree]), num(1, degree))))
  if (degree !== 2) return roots
  const spread = sqrt(sub(pow(c[1], TWO), mul(num(4), c[0], c[2])))
  return [...roots, ...[add, sub].map((move) => div(move(neg(c[1]), spread), mul(TWO, c[2])))]
}

/** The zero of f at about `value`. Likely forms are tried, and one is taken only if f vanishes there exactly. */
export function exactZero(equation: RateEquation, value: number): Node | undefined {
  const { f, x, sample, start } = equation
  const simple = (number: number): Node => (Math.abs(number) < 1e9 ? num(new Fraction(number).simplify(1e-10)) : ONE)
  const sign = num(Math.sign(value))
  const candidates = [
    ZERO,
    start,
    ...[...freeSymbols(f)].filter((name) => name !== x).map(sym),
    simple(value),
    ...rootsByFormula(polynomialAbout(equation, ZERO) ?? []),
    mul(simple(value / Math.PI), PI),
    mul(sign, sqrt(simple(value ** 2))),
    exp(simple(Math.log(value))),
    call('log', simple(Math.exp(value))),
  ]
  const tolerance = 1e-9 * (Math.abs(value) + Math.abs(valueAt(start, sample)))
  return candidates.find(
    (node) => Math.abs(valueAt(node, sample) - value) <= tolerance && isZero(derivativeAt(equation, node, 0)),
  )
}

export interface Integrals {
  /** w_0 = phi(x_0), where f phi' = lambda phi and phi has slope 1 at the fixed point. */
  readonly amplitude: Node
  /** The area between the flow and the fixed point: the integral of (x - x*)/f from x_0 to x*. */
  readonly area: Node
}

/** Those that have a closed form, as they do for a polynomial with known zeros. */
export function closedIntegrals(equation: RateEquation, fixedPoint: Node): Partial<Integrals> {
  const distance = sub(equation.start, fixedPoint)
  if (isZero(distance)) return { amplitude: ZERO, area: ZERO }
  const coefficients = polynomialAbout(equation, fixedPoint)?.slice(1)
  return (
    (coefficients &&
      (ofBinomial(equation, coefficients, distance) ?? ofRealZeros(equation, coefficients, fixedPoint))) ??
    {}
  )
}

export function heldIntegrals({ f, x, start }: RateEquation, fixedPoint: Node, lambda: Node): Integrals {
  const s = freshName('s', [f, start, fixedPoint])
  const [rate, offset] = [substitute(f, [[x, sym(s)]]), sub(sym(s), fixedPoint)]
  const logarithm = integral(sub(div(lambda, rate), div(ONE, offset)), s, fixedPoint, start)
  return {
    amplitude: mul(sub(start, fixedPoint), exp(logarithm)),
    area: integral(div(offset, rate), s, start, fixedPoint),
  }
}

/** f = y (lambda + c y^m), with y = x - x*. */
function ofBinomial({ sample }: RateEquation, coefficients: readonly Node[], y: Node): Partial<Integrals> | undefined {
  const [lambda, m] = [coefficients[0], coefficients.length - 1]
  if (m === 0) return { amplitude: y, area: neg(div(y, lambda)) }
  if (!coefficients.slice(1, m).every(isZero)) return undefined
  const ratio = div(coefficients[m], lambda)
  const growth = compact(add(ONE, mul(ratio, pow(y, num(m)))))
  const amplitude = m === 1 ? compactQuotient(y, growth) : mul(y, pow(growth, num(-1, m)))
  if (m === 1) return { amplitude, area: neg(div(call('log', growth), coefficients[1])) }
  if (m > 2 || valueAt(ratio, sample) < 0) return { amplitude }
  return { amplitude, area: neg(div(call('atan', mul(sqrt(ratio), y)), mul(lambda, sqrt(ratio)))) }
}

/** phi = (x - x*) times the product of ((x - r)/(x* - r))^(lambda/f'(r)) over the other zeros r, if all are simple. */
function ofRealZeros(equation: RateEquation, coefficients: readonly Node[], fixedPoint: Node): Integrals | undefined {
  const { start, sample } = equation
  const factors: Node[] = []
  const areas: Node[] = []
  for (const { re, im } of polynomialRoots(coefficients.map((c) => valueAt(c, sample)))) {
    const root = im === 0 ? exactZero(equation, equation.fixedPoint + re) : undefined
    const slope = root && derivativeAt(equation, root, 1)
    if (!root || !slope || isZero(slope)) return undefined
    const ratio = div(sub(start, root), sub(fixedPoint, root))
    factors.push(pow(ratio, div(coefficients[0], slope)))
    areas.push(div(mul(sub(fixedPoint, root), call('log', ratio)), slope))
  }
  return { amplitude: productOf([sub(start, fixedPoint), ...factors]), area: sumOf(areas) }
}
