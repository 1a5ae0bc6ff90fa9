/** A solution may look level only because it changes too slowly to show in doubles. Its equations tell the difference. */

import type { Node } from '../../../../expr/node.js'
import { isInfinite, sym } from '../../../../expr/tree/arithmetic.js'
import { equal } from '../../../../expr/tree/structure.js'
import { evaluate } from '../../../../expr/values/evaluate.js'
import { separateTerms } from '../../../../problem/forms/terms.js'
import type { Restated } from '../form/restated.js'
import { peakOf } from '../piecewise.js'
import type { Lengthened } from './beyond.js'

/** The part of its size by which a level may be off, and the part of its terms that a residual may keep by rounding. */
const LEVEL_ERROR = 1e-3
const ROUNDING = 1e-12

/**
 * False if the unknowns level off at values that they cannot keep as far as `distance`: there an equation is out of
 * balance by more than k-th derivatives of size/distance^k make up. Equations with memory are not judged.
 */
export function canRest(form: Restated, solution: Lengthened, distance: number): boolean {
  const places = isInfinite(form.from) ? [-distance, distance] : [distance]
  return places.every(
    (x) =>
      solution.curves.some((curve) => curve(x) !== curve(2 * x)) ||
      !form.equations.some(({ residual }) => isUnbalanced(residual, form, solution, x)),
  )
}

function isUnbalanced(residual: Node, { variable, unknowns }: Restated, solution: Lengthened, x: number): boolean {
  const { terms, slots, formulas } = separateTerms([residual])
  const local = terms.filter((term) => term.kind === 'unknown').filter(({ args }) => equal(args[0], sym(variable)))
  if (local.length < terms.length) return false
  const states = local.map(({ name, orders: [order] }) => {
    const j = unknowns.findIndex((sought) => sought.name === name)
    const size = Math.max(...solution.pieces[j].series.map(peakOf))
    return order > 0
      ? { value: 0, play: size / Math.abs(x) ** order }
      : { value: solution.curves[j](x), play: LEVEL_ERROR * size }
  })
  const [plain] = formulas
  const farValue = (node: Node, moved = -1): number =>
    evaluate(node, [
      [variable, x],
      ...states.map(({ value, play }, k): [string, number] => [slots[k].name, k === moved ? value + play : value]),
    ])
  const imbalance = farValue(plain)
  const slack = [
    ...states.map((_, k) => farValue(plain, k) - imbalance),
    ...(plain.kind === 'sum' ? plain.terms : []).map((term) => ROUNDING * farValue(term)),
  ]
  return Math.abs(imbalance) > slack.reduce((total, part) => total + Math.abs(part), 0)
}
