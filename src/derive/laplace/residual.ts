import { LefflerError } from '../../error.js'
import { closeOperators } from '../../expr/calculus/close.js'
import { type Quotient, quotientsOf, sumOfPowers } from '../../expr/laplace/quotient.js'
import type { Node } from '../../expr/node.js'
import { add, div, exp, mul, neg, num, ONE, pow, sub, sumOf, sym } from '../../expr/tree/arithmetic.js'
import { call } from '../../expr/tree/call.js'
import { derivative, fractional } from '../../expr/tree/operators.js'
import { replace } from '../../expr/tree/rebuild.js'
import { substitute, substituteUnknowns } from '../../expr/tree/substitute.js'
import { evaluate } from '../../expr/values/evaluate.js'
import { complexValueOf } from '../../expr/values/value.js'
import type { Problem } from '../../problem/problem.js'
import { contourValue } from './contour.js'
import type { Transformed } from './equations.js'
import { joined, type Response } from './solution.js'
import { holdsSeries } from './values.js'

/**
 * Left minus right side of each equation. The operators act on a finite formula by their own rules, which know
 * nothing of transforms. On a series they act through its transform.
 */
export function residualsOf(
  problem: Problem,
  system: Transformed,
  responses: readonly Response[],
): (time: number) => number[] {
  const { plane, start, equations } = system
  const { t, s } = plane
  const checked = (time: number): Node => {
    if (time > evaluate(start)) return num(time)
    throw new LefflerError('problem', 'the terms of the residual may be infinite at the start; take a later point')
  }
  if (responses.some(holdsSeries) && responses.every(({ convolutions }) => convolutions.length === 0)) {
    const images = responses.map(({ quotients }) => sumOf(quotients.map((each) => imageOf(each, s))))
    const sides = equations.map(
      ({ row, initial }) =>
        quotientsOf(sub(sumOf(row.map((entry, j) => mul(entry, images[j]))), initial), plane).quotients,
    )
    return (time) =>
      sides.map(
        (side, i) => contourValue(side, sub(checked(time), start)) - evaluate(equations[i].forcing, [[t, time]]),
      )
  }
  const formulas = new Map(
    responses.map(({ parts, convolutions }, j) => [
      problem.unknowns[j],
      add(joined(parts, t, start), ...convolutions.map(({ formula }) => formula)),
    ]),
  )
  const residuals = problem.equations.map(({ residual }) =>
    closeOperators(substituteUnknowns(withoutCaputo(residual, system), formulas)),
  )
  return (time) => residuals.map((residual) => complexValueOf(substitute(residual, [[t, checked(time)]])).re)
}

function imageOf({ delay, top, divisors }: Quotient, s: string): Node {
  const below = divisors.map(({ powers, count }) => pow(sumOfPowers(powers, s), neg(count)))
  return mul(exp(neg(mul(delay, sym(s)))), sumOfPowers(top, s), ...below)
}

/** Caputo's derivative of each term alone may diverge, so it is written as rl less the initial values' share. */
function withoutCaputo(residual: Node, { plane, start, initialTerms }: Transformed): Node {
  const { t } = plane
  return replace(residual, (node) => {
    if (node.kind !== 'fractional' || node.name !== 'caputo' || node.operand.kind !== 'unknown') return undefined
    const shares = Array.from({ length: Math.ceil(evaluate(node.order)) }, (_, k) => {
      const value = initialTerms.valueOf(substitute(derivative(node.operand, t, k), [[t, start]]))
      const power = sub(num(k), node.order)
      return div(mul(value, pow(sub(sym(t), start), power)), call('gamma', add(power, ONE)))
    })
    return sub(fractional({ ...node, name: 'rl' }), sumOf(shares))
  })
}
