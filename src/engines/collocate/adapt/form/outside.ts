/** Unknowns at points outside the domain, as under a delay. */

import { differentiate } from '../../../../expr/calculus/differentiate.js'
import type { Node } from '../../../../expr/node.js'
import { add, mul, num, sub } from '../../../../expr/tree/arithmetic.js'
import { comparison, piecewise } from '../../../../expr/tree/call.js'
import { unknown } from '../../../../expr/tree/operators.js'
import { replace } from '../../../../expr/tree/rebuild.js'
import { dependsOn, findAll, freeSymbols, holdsUnknown } from '../../../../expr/tree/search.js'
import { substitute } from '../../../../expr/tree/substitute.js'
import { evaluate } from '../../../../expr/values/evaluate.js'
import type { Problem } from '../../../../problem/problem.js'
import { sampledValues, samplesBetween } from '../../../../problem/traits/orders.js'
import type { Restated } from './restated.js'

/** A shift is followed round this many periods. */
const MOST_TURNS = 32

/** An unknown takes its history before the start, and repeats itself if it is periodic. */
export function withinDomain(root: Node, form: Restated, histories: Problem['histories']): Node {
  const { variable, from, to, periodic } = form
  if (!periodic && histories.size === 0) return root
  const integrals = findAll(root, 'integral')
  return replace(root, (node) => {
    if (node.kind !== 'unknown') return undefined
    const [point] = node.args
    const binders = integrals.filter((integral) => dependsOn(point, integral.variable))
    const extremes = binders.flatMap((one) =>
      [one.from, one.to].map((limit) => substitute(point, [[one.variable, limit]])),
    )
    const overshoot = Math.max(...(extremes.length > 0 ? extremes : [point]).map((one) => overshootOf(one, form)))
    if (freeSymbols(point).size === 0 || (point.kind === 'symbol' && !(overshoot > 0))) return node
    const history = histories.get(node.name)
    if (history) {
      const value = substitute(differentiate(history, variable, node.orders[0]), [[variable, point]])
      return piecewise([{ when: comparison([point, from], ['<']), value }], node)
    }
    if (!periodic) return node
    const turns = Math.min(Math.ceil(overshoot / evaluate(sub(to, from))) || 1, MOST_TURNS)
    return unknown(node.name, node.variables, { ...node, args: [wrapped(point, form, turns)] })
  })
}

/** How far a point leaves the domain, at most. NaN if it depends on more than the variable. */
function overshootOf(point: Node, { variable, from, to }: Restated): number {
  if (holdsUnknown(point) || [...freeSymbols(point)].some((name) => name !== variable)) return Number.NaN
  const values = sampledValues(point, [[variable, samplesBetween(from, to)]])
  return Math.max(0, evaluate(from) - Math.min(...values), Math.max(...values) - evaluate(to))
}

/** The point, moved into the domain by up to so many periods. */
function wrapped(point: Node, { from, to }: Restated, turns: number): Node {
  const branches = Array.from({ length: turns }, (_, k) => mul(num(turns - k), sub(to, from))).flatMap((shift) => [
    { when: comparison([add(point, shift), to], ['<']), value: add(point, shift) },
    { when: comparison([from, sub(point, shift)], ['<']), value: sub(point, shift) },
  ])
  return piecewise(branches, point)
}
