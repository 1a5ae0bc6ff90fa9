import { differentiate } from '../../../expr/calculus/differentiate.js'
import type { Node } from '../../../expr/node.js'
import { ONE } from '../../../expr/tree/arithmetic.js'
import { rational } from '../../../number/rational.js'
import { Algebra } from '../../power-series/algebra.js'
import { Expansion } from '../../power-series/expansion.js'
import { Lattice, ORIGIN } from '../../power-series/lattice.js'
import type { Ring } from '../../power-series/ring.js'
import type { Series } from '../../power-series/series.js'
import type { RateEquation } from './rate-equation.js'

type Rate = Pick<RateEquation, 'x' | 'f' | 'sample'>

/** Series in whole powers, and the series of an expression in x when x is one of them. */
export function wholeSeries<T>(
  ring: Ring<T>,
  { x, sample }: Rate,
): { algebra: Algebra<T>; compose(node: Node, inner: Series<T>): Series<T> } {
  const algebra = new Algebra(ring, new Lattice([ONE], sample))
  return {
    algebra,
    compose: (node, inner) =>
      algebra.startingAt(
        new Expansion(algebra, [x], (part) => (part.kind === 'symbol' ? inner : undefined)).of(node),
        ORIGIN,
      ),
  }
}

/**
 * c_0 ... c_last in psi(w) = x* + w + c_2 w^2 + ..., the inverse of the Koenigs function, which turns the flow into
 * w -> w e^(lambda s). It solves lambda w psi' = f(psi). Differentiated, with d the series of f'(psi), that gives
 *
 *     lambda n (n - 1) c_n = sum of d_j (n - j) c_(n-j) over j = 1 ... n - 1.
 */
export function* modeCoefficients<T>(ring: Ring<T>, rate: Rate, fixedPoint: T, last: number): Generator<T> {
  const { algebra, compose } = wholeSeries(ring, rate)
  const whole = (n: number): T => ring.constant(rational(n))
  const rates: T[] = []
  let slope: Series<T> | undefined
  const psi: Series<T> = algebra.series(ORIGIN, Number.POSITIVE_INFINITY, (n) => {
    if (n < 2) return n === 0 ? fixedPoint : ring.one
    slope ??= compose(differentiate(rate.f, rate.x), psi)
    const d = slope
    rates.unshift(ring.mul(psi.at(n - 1), whole(n - 1)))
    const sum = ring.dot(
      rates.map((_, j) => d.at(j + 1)),
      rates,
    )
    return ring.isZero(sum) ? sum : ring.div(sum, ring.mul(d.at(0), whole(n * (n - 1))))
  })
  for (let n = 0; n <= last; n++) yield psi.at(n)
}
