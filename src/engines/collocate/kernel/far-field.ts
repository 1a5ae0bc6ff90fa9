/** What a condition u^(k)(inf) = c tells about a solution on a half-line. */

import { LefflerError } from '../../../error.js'
import type { Node } from '../../../expr/node.js'
import {
  add,
  div,
  exp,
  INF,
  isInfinite,
  mul,
  neg,
  num,
  pow,
  sub,
  sumOf,
  sym,
  ZERO,
} from '../../../expr/tree/arithmetic.js'
import { unknown } from '../../../expr/tree/operators.js'
import { findAll } from '../../../expr/tree/search.js'
import { substituteUnknowns } from '../../../expr/tree/substitute.js'
import { evaluate } from '../../../expr/values/evaluate.js'
import { factorial } from '../../../number/rational.js'
import { qrOf, solveQr } from '../../../numeric/factor/qr.js'
import { matrixOf } from '../../../numeric/matrix.js'
import { maxNorm } from '../../../numeric/vector.js'
import { axesOf } from '../../../problem/points.js'
import type { Problem } from '../../../problem/problem.js'
import { shortNumber } from '../../../wording.js'
import type { Approximation } from '../../approximation.js'
import { gradedMesh } from '../mesh.js'
import { givenValues } from '../setting.js'
import type { LeastNorm } from './symmetric.js'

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

/** Past the `end` of a cut half-line, a solution goes on as the polynomial of degree k that has its derivatives there. */
export function continuedPast(end: number, solution: LeastNorm, problem: Problem): Approximation {
  const { order, value } = farCondition(problem) ?? { order: 0 }
  const derivatives = Array.from({ length: order + 1 }, (_, k) =>
    k === order && value ? evaluate(value) : solution.read([{ x: end, order: k, lowest: k }]),
  )
  return {
    ...solution,
    at: ([x]) => (x > end ? [taylorValue(derivatives, x - end)] : solution.at([x])),
    stats: { ...solution.stats, length: end - axesOf(problem)[0].from },
  }
}

/** The sum of derivatives[k] step^k/k!. The step may be infinite. */
export function taylorValue(derivatives: readonly number[], step: number): number {
  return derivatives.reduceRight((sum, own, k) => own + (sum === 0 ? 0 : (sum * step) / (k + 1)))
}

export const FIRST_LENGTH = 12
const MOST_LENGTHENINGS = 5
/** A change below this that has stopped falling is the method's own error, and not the cut's. Tuned. */
const SMALL_CHANGE = 1e-3

/** From n cells in the first length, adds half as many cells again, of the same width, until that no longer moves the solution. */
export async function untilSettled(
  solveTo: (end: number, cells: number) => Promise<Approximation>,
  from: number,
  n: number,
  tol: number,
): Promise<Approximation> {
  const endOf = (cells: number): number => from + (FIRST_LENGTH * cells) / n
  let [solution, cells, change] = [await solveTo(endOf(n), n), n, Number.POSITIVE_INFINITY]
  for (let round = 0; round < MOST_LENGTHENINGS && change > tol; round++) {
    const points = Float64Array.from(gradedMesh(from, endOf(cells), 32))
    cells = Math.ceil(1.5 * cells)
    const longer = await solveTo(endOf(cells), cells).catch((error) => {
      if (!(error instanceof LefflerError && error.code === 'diverged')) throw error
    })
    if (!longer) break
    const [olds, news] = [solution, longer].map(({ at }) => points.map((x) => at([x])[0]))
    const gap = maxNorm(news.map((value, k) => value - olds[k])) / (maxNorm(news) || 1)
    if (gap >= change && change <= SMALL_CHANGE) return solution
    if (!(gap < change)) break
    solution = longer
    change = gap
  }
  if (change <= tol) return solution
  const moved = Number.isFinite(change) ? `, which last moved them by ${change.toPrecision(1)} of their size` : ''
  const warning = `The values did not settle as the half-line was lengthened${moved}; it is cut at the length ${shortNumber(Number(solution.stats.length))}.`
  return { ...solution, warnings: [...solution.warnings, warning] }
}
