import { differentiate } from '../../expr/calculus/differentiate.js'
import type { Node } from '../../expr/node.js'
import { div, isZero, neg, ZERO } from '../../expr/tree/arithmetic.js'
import { NodeMap } from '../../expr/tree/node-map.js'
import { dependsOn, findAll, findCalls } from '../../expr/tree/search.js'
import { equal } from '../../expr/tree/structure.js'
import { substitute } from '../../expr/tree/substitute.js'
import { separateTerms, termsIn } from './terms.js'

/** sum of coefficient * term, plus `rest`. */
export interface LinearForm {
  readonly coefficients: NodeMap<Node>
  readonly rest: Node
}

/**
 * The node as a linear function of some of its terms (all, by default), or undefined if it is not one.
 * The other terms may stand in the coefficients and the rest. It does not look inside an operator.
 */
export function linearForm(node: Node, chosen: readonly Node[] = termsIn(node)): LinearForm | undefined {
  const {
    terms,
    slots,
    formulas: [formula],
  } = separateTerms([node])
  const picked = slots.flatMap(({ name }, k) =>
    chosen.some((term) => equal(term, terms[k])) ? [{ name, term: terms[k] }] : [],
  )
  const slopes = picked.map(({ name }) => differentiate(formula, name))
  // A jump has slope zero on both sides, and is not linear for all that.
  const jumps = [...findAll(formula, 'compare'), ...findCalls(formula, 'sign')]
  if ([...slopes, ...jumps].some((part) => picked.some(({ name }) => dependsOn(part, name)))) return undefined
  const restore = (part: Node): Node =>
    substitute(
      part,
      slots.map(({ name }, k) => [name, terms[k]]),
    )
  return {
    coefficients: new NodeMap(
      picked.flatMap(({ term }, k) => (isZero(slopes[k]) ? [] : [[term, restore(slopes[k])] as const])),
    ),
    rest: restore(
      substitute(
        formula,
        picked.map(({ name }) => [name, ZERO]),
      ),
    ),
  }
}

/** Solves residual = 0 for a term in which it is linear. */
export function isolate(residual: Node, term: Node): Node | undefined {
  const form = linearForm(residual, [term])
  const coefficient = form?.coefficients.get(term)
  return form && coefficient && div(neg(form.rest), coefficient)
}
