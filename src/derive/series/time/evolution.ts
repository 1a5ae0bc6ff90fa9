/** The two sides of u = P + I^alpha F, which the power series and Adomian's decomposition share. */
import { LefflerError } from '../../../error.js'
import { toText } from '../../../expr/printing/text.js'
import { div, heldPower, neg, num, sub, sym } from '../../../expr/tree/arithmetic.js'
import { factorial } from '../../../number/rational.js'
import type { Calculus } from '../../power-series/calculus.js'
import { type Exponent, plus } from '../../power-series/lattice.js'
import type { Series } from '../../power-series/series.js'
import type { Evolution } from './initial-form.js'

/** P: the Taylor polynomial of the initial data. */
export function initialPolynomial<T>(calculus: Calculus<T>, { initial }: Evolution): Series<T> {
  const { algebra } = calculus
  const coefficients = initial.map((value, j) => algebra.ring.evaluate(div(value, num(factorial(j)))))
  return algebra.sum(
    coefficients.map((c, j) => (algebra.ring.isZero(c) ? algebra.zero : algebra.scale(calculus.power(num(j)), c))),
  )
}

/** What the Euler terms make of P. They act on the rest of u through `integrate`. */
export function eulerSource<T>(calculus: Calculus<T>, evolution: Evolution): Series<T> {
  const { algebra } = calculus
  const polynomial = initialPolynomial(calculus, evolution)
  const parts = evolution.euler.map(({ factor, order }) => {
    const power = algebra.scale(calculus.power(sub(order, evolution.order)), algebra.ring.evaluate(factor))
    return algebra.product(power, calculus.caputo(polynomial, order))
  })
  return algebra.trimmed(algebra.sum(parts))
}

/** The v with no initial data for which D^alpha v, less the Euler terms of v, is `rate`. As a rule that is I^alpha rate. */
export function integrate<T>(calculus: Calculus<T>, evolution: Evolution, rate: Series<T>): Series<T> {
  const { ring, lattice } = calculus.algebra
  const { order, euler, initial } = evolution
  return calculus.termwise(rate, neg(order), (exponent: Exponent) => {
    const raised = plus(exponent, lattice.exponent(order))
    const refusal = (reason: string): LefflerError => {
      const { variable, from } = calculus.frame
      return new LefflerError(
        'unsupported',
        `its solution would hold ${toText(heldPower(sub(sym(variable), from), raised.node))}${reason}`,
      )
    }
    const value = lattice.value(raised.node)
    if (initial.length > 0 ? value <= initial.length - 1 : value < 0)
      throw refusal(', which cannot meet the conditions at the start')
    if (euler.length === 0) return calculus.factor(exponent, neg(order))
    const divisor = ring.dot(
      [ring.one, ...euler.map(({ factor }) => ring.evaluate(neg(factor)))],
      [order, ...euler.map((term) => term.order)].map((q) => calculus.factor(raised, q)),
    )
    if (ring.isZero(divisor)) throw refusal(' times a logarithm')
    return ring.div(ring.one, divisor)
  })
}
