/** What a condition u^(k)(inf) = c tells about a solution on a half-line. */
import { add, div, exp, INF, isInfinite, mul, neg, num, pow, sub, sumOf, sym, ZERO } from '../../../expr/arithmetic.js'
import { evaluate } from '../../../expr/evaluate.js'
import type { Node } from '../../../expr/node.js'
import { unknown } from '../../../expr/operators.js'
import { findAll } from '../../../expr/search.js'
import { substituteUnknowns } from '../../../expr/substitute.js'
import { factorial } from '../../../number/rational.js'
import { matrixOf } from '../../../numeric/matrix.js'
import { qrOf, solveQr } from '../../../numeric/qr.js'
import type { Problem } from '../../../problem/problem.js'
import { givenValues } from '../setting.js'

/** The lowest derivative that a condition takes at infinity, and its value if that is given outright. */
function farCondition(problem: Problem): { order: number; value?: Node } | undefined {
  const residuals = problem.conditions.map(({ residual }) => residual)
  const far = findAll(residuals, 'unknown').filter(({ args }) => isInfinite(args[0]))
  if (far.length === 0) return undefined
  const order = Math.min(...far.map(({ orders }) => orders[0]))
  return {
    order,
    value: givenValues(problem).get(unknown(far[0].name, far[0].variables, { args: [INF], orders: [order] })),
  }
}

/** The first `count` of 1, ..., X^(powers - 1), exp(-X), X exp(-X), ... */
export function layerShapes(distance: Node, powers: number, count: number): Node[] {
  return Array.from({ length: count }, (_, j) =>
    j < powers ? pow(distance, num(j)) : mul(pow(distance, num(j - powers)), exp(neg(distance))),
  )
}

/**
 * A first guess that meets linear conditions. With X measured from the start, it is c X^k/k! plus as many of
 * 1, ..., X^(k-1), exp(-X), X exp(-X), ... as there are other conditions. With no far condition it is a polynomial.
 */
export function farStart(problem: Problem): Node {
  const [{ name, from }] = problem.variables
  const distance = sub(sym(name), from)
  const near = problem.conditions.filter(({ points }) => !points.some(isInfinite))
  const { order, value = ZERO } = farCondition(problem) ?? { order: near.length }
  const growth = div(mul(value, pow(distance, num(order))), num(factorial(order)))
  if (near.length === 0) return growth
  const shapes = layerShapes(distance, order, near.length)
  const miss = (i: number, formula: Node): number =>
    evaluate(substituteUnknowns(near[i].residual, new Map([[problem.unknowns[0], formula]])))
  const matrix = matrixOf(near.length, near.length, (i, j) => miss(i, shapes[j]) - miss(i, ZERO))
  const misses = Float64Array.from(near, (_, i) => -miss(i, growth))
  const shares = solveQr(qrOf(matrix), misses)
  return add(growth, sumOf(shapes.map((shape, j) => mul(num(shares[j]), shape))))
}

/** Past the `end` of a cut half-line: the polynomial of degree k that continues the solution's derivatives there. */
export function farField(problem: Problem, end: number, derivative: (order: number) => number): (x: number) => number {
  const { order, value } = farCondition(problem) ?? { order: 0 }
  const lower = Array.from({ length: order }, (_, k) => derivative(k))
  const top = value ? evaluate(value) : derivative(order)
  return (x) => lower.reduceRight((sum, own, k) => own + (sum === 0 ? 0 : (sum * (x - end)) / (k + 1)), top)
}
