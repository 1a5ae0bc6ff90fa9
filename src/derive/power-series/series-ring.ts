/** Series as the coefficients of other series. */
import { LefflerError } from '../../error.js'
import type { Node } from '../../expr/node.js'
import { ONE } from '../../expr/tree/arithmetic.js'
import { rational } from '../../number/rational.js'
import { Algebra } from './algebra.js'
import { Expansion } from './expansion.js'
import { Lattice, ORIGIN } from './lattice.js'
import type { Ring } from './ring.js'
import type { Series } from './series.js'

/** The ring of the series of an algebra. `ofVariable` knows the series of their variable. */
export function seriesRing<T>(
  algebra: Algebra<T>,
  variable: string,
  ofVariable: (node: Node) => Series<T> | undefined,
): Ring<Series<T>> {
  const { ring } = algebra
  const expansion = (values: ReadonlyMap<string, Series<T>>): Expansion<T> =>
    new Expansion(
      algebra,
      [variable, ...values.keys()],
      (node) => (node.kind === 'symbol' ? values.get(node.name) : undefined) ?? ofVariable(node),
    )
  const closed = expansion(new Map())
  return {
    zero: algebra.zero,
    one: algebra.monomial(ring.one),
    isZero: ({ span }) => span < 0,
    constant: (value) => algebra.monomial(ring.constant(value)),
    add: (a, b) => algebra.sum([a, b]),
    mul: (a, b) => algebra.product(a, b),
    div(a, b) {
      const divisor = algebra.trimmed(b)
      if (divisor.span < 0) throw new LefflerError('problem', 'a coefficient divides by zero here; take another point')
      return algebra.product(a, algebra.inverse(divisor))
    },
    dot: (left, right) => algebra.sum(left.map((a, k) => algebra.product(a, right[k]))),
    evaluate: (node, values) => (values ? expansion(values) : closed).of(node),
    gammaRatio: (a, b) => algebra.monomial(ring.gammaRatio(a, b)),
    differentiate: (a, name) =>
      name === variable ? slopeOf(algebra, a) : algebra.map(a, (coefficient) => ring.differentiate(coefficient, name)),
  }
}

/** The derivative of a series in whole powers. */
function slopeOf<T>(algebra: Algebra<T>, a: Series<T>): Series<T> {
  const { ring, lattice } = algebra
  const start = a.offset.weight
  const skipped = start === 0 ? 1 : 0
  return algebra.series(start === 0 ? ORIGIN : lattice.point(start - 1), a.span - skipped, (n) =>
    ring.mul(a.at(n + skipped), ring.constant(rational(start + n + skipped))),
  )
}

/** A ring that holds functions of some variables, and the way from such a function to its value at a point. */
export type LocalWork<T, R> = <U>(ring: Ring<U>, valueIn: (element: U) => T) => R

/**
 * Runs `work` on functions that are held as their Taylor series about a point, in one variable after another. These are
 * lazy too, so each gets as many terms as the derivatives taken of it use up, and nothing is differenced.
 */
export function aboutPoint<T, R>(ring: Ring<T>, point: readonly (readonly [string, Node])[], work: LocalWork<T, R>): R {
  if (point.length === 0) return work(ring, (element) => element)
  const [[variable, centre], ...rest] = point
  const algebra = new Algebra(ring, new Lattice([ONE], () => Number.NaN))
  const itself = algebra.sum([
    algebra.monomial(ring.evaluate(centre)),
    algebra.monomial(ring.one, algebra.lattice.point(1)),
  ])
  const local = seriesRing(algebra, variable, (node) => (node.kind === 'symbol' ? itself : undefined))
  const valueIn = (a: Series<T>): T => {
    const [pole] = algebra.pieces(a, -a.offset.weight)
    if (pole) throw new LefflerError('problem', `the series has a pole at this ${variable}; take another point`)
    return algebra.coefficient(a, 0)
  }
  return aboutPoint(local, rest, (inner, read) => work(inner, (element) => valueIn(read(element))))
}
