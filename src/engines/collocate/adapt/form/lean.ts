import type { Node } from '../../../../expr/node.js'
import { num, sym, termsOf } from '../../../../expr/tree/arithmetic.js'
import { isRightSided, signedOrder } from '../../../../expr/tree/operators.js'
import { dependsOn, findAll, holdsUnknown } from '../../../../expr/tree/search.js'
import { children, equal } from '../../../../expr/tree/structure.js'
import { evaluate } from '../../../../expr/values/evaluate.js'
import { largestOrder } from '../../../../problem/traits/orders.js'
import { singularIntegrand } from '../../sampling/integrand.js'
import type { Restated } from './restated.js'

/** A term as an integral of order `mu` of its unknown's highest derivative, over the left (1), the right (-1) or both. */
interface Smoothing {
  readonly mu: number
  readonly sides: readonly number[]
}

/** Past this the last point would lie on the edge. */
const MOST_LEAN = 0.95

/**
 * If the leading term of an equation is J^mu of the highest derivative, the error of its polynomial is J^mu L_n, which
 * vanishes at the zeros of the Jacobi polynomial P_n^(-mu, mu). Collocation there is as stable and as accurate as at
 * Gauss's points for mu = 0, which for mu near 1 let errors grow from cell to cell. This gives mu, negative if the
 * integral is right-sided and 0 if it is two-sided.
 */
export function leanOf(residual: Node, { variable, from, to, unknowns }: Restated): number {
  const domain = [{ name: variable, from, to, periodic: false }]
  const smoothings = (node: Node): Smoothing[] => {
    if (!holdsUnknown(node)) return []
    if (node.kind === 'unknown')
      return [{ mu: (unknowns.find(({ name }) => name === node.name)?.order ?? 0) - node.orders[0], sides: [] }]
    const under = (inner: Smoothing[], mu: number, ...sides: number[]): Smoothing[] =>
      inner.map((part) => ({ mu: part.mu + mu, sides: [...part.sides, ...sides] }))
    if (node.kind === 'derivative') return under(smoothings(node.operand), -node.order)
    if (node.kind === 'fractional') {
      const order = node.name === 'cf' || node.name === 'abc' ? 0 : (largestOrder(node.order, domain) ?? 0.5)
      const sides = node.name === 'riesz' ? [1, -1] : [isRightSided(node.name) ? -1 : 1]
      return under(smoothings(node.operand), -evaluate(signedOrder({ ...node, order: num(order) })), ...sides)
    }
    if (node.kind === 'integral' && findAll(node, 'unknown').some((part) => dependsOn(part, node.variable))) {
      const sides = equal(node.to, sym(variable)) ? [1] : equal(node.from, sym(variable)) ? [-1] : [1, -1]
      return termsOf(node.operand).flatMap((term) => {
        const power = singularIntegrand(term, node)?.power
        return under(smoothings(term), 1 + ((power && largestOrder(power, domain)) ?? 0), ...sides)
      })
    }
    return children(node).flatMap(smoothings)
  }
  const all = smoothings(residual)
  const least = Math.min(...all.map(({ mu }) => mu))
  const sides = new Set(all.flatMap(({ mu, sides }) => (mu === least ? sides : [])))
  return sides.size === 1 ? [...sides][0] * Math.min(least, MOST_LEAN) : 0
}
