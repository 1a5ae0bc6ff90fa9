import { PHASES, PRODUCTS_TO_SUMS, TO_EXPONENTIALS } from '../../../rules/forms.js'
import { TIDYING } from '../../../rules/identities.js'
import type { Assumptions } from '../algebra/assumptions.js'
import { collect, expand, type SeparatedTerm } from '../algebra/expand.js'
import type { Node } from '../node.js'
import { Divergence, rewrite } from '../rewrite/rewrite.js'
import { asPower, E, exp, factorsOf, isZero, mul, neg, sumOf, sym, termsOf } from '../tree/arithmetic.js'
import { NodeMap } from '../tree/node-map.js'
import { replace } from '../tree/rebuild.js'
import { dependsOn } from '../tree/search.js'
import { equal } from '../tree/structure.js'
import { substitute } from '../tree/substitute.js'

const MOST_ROUNDS = 12

/** Multiplied out in `variable` only: a bracket that is free of it stays whole. */
function expandAlong(root: Node, variable: string): Node {
  const standIns = new NodeMap<string>()
  const hide = (tree: Node): Node =>
    replace(tree, (node) => {
      if (!dependsOn(node, variable))
        return node.kind === 'number' ? node : sym(standIns.obtain(node, () => `#${standIns.size}`))
      const isPolynomial =
        node.kind === 'sum' ||
        node.kind === 'product' ||
        (node.kind === 'power' &&
          node.exponent.kind === 'number' &&
          node.exponent.value.d === 1n &&
          node.exponent.value.s > 0n)
      return isPolynomial ? undefined : expand(node)
    })
  return substitute(
    expand(hide(root)),
    [...standIns].map(([node, name]) => [name, node]),
  )
}

/** exp(c t + d) as exp(d) times exp(c t), which a product would merge again. */
function withoutPhase({ coefficient, kernel }: SeparatedTerm, variable: string): SeparatedTerm {
  const exponential = factorsOf(kernel)
    .map(asPower)
    .find(({ base }) => equal(base, E))
  const phase = sumOf(
    termsOf(exponential?.exponent ?? kernel).filter((term) => exponential && !dependsOn(term, variable)),
  )
  return isZero(phase)
    ? { coefficient, kernel }
    : { coefficient: mul(coefficient, exp(phase)), kernel: mul(kernel, exp(neg(phase))) }
}

/** The node as a combination of kernels that the tables of operators may know, such as t^p exp(c t). */
export function separate(root: Node, variable: string, assumptions: Assumptions): SeparatedTerm[] {
  let node = root
  for (let round = 0, before: Node | undefined; round < MOST_ROUNDS && !(before && equal(before, node)); round++) {
    before = node
    node = rewrite(node, TIDYING, assumptions)
    for (const rules of [PHASES, PRODUCTS_TO_SUMS]) node = rewrite(node, rules, assumptions, variable)
    node = expandAlong(node, variable)
  }
  const byKernel = new NodeMap<Node[]>()
  for (const term of collect(node, variable)) {
    const { coefficient, kernel } = withoutPhase(term, variable)
    byKernel.obtain(kernel, () => []).push(coefficient)
  }
  return [...byKernel]
    .map(([kernel, parts]) => ({ coefficient: sumOf(parts), kernel }))
    .filter(({ coefficient }) => !isZero(coefficient))
}

type Operate = (kernel: Node) => Node | undefined

/**
 * Applies a linear operator to each kernel; one that it does not know is tried again as exponentials.
 * Divergent terms can cancel, as in (1 - cos t)/t^2, so they prove a divergence only alone, or as pure powers.
 */
export function termByTerm(root: Node, variable: string, assumptions: Assumptions, operate: Operate): Node | undefined {
  const values: Node[] = []
  const divergent: { kernel: Node; error: Divergence }[] = []
  for (const { coefficient, kernel } of separate(root, variable, assumptions)) {
    try {
      const value = assumptions.attempt(() => operate(kernel)) ?? asExponentials(kernel, variable, assumptions, operate)
      if (!value) return undefined
      values.push(mul(coefficient, value))
    } catch (error) {
      if (!(error instanceof Divergence)) throw error
      divergent.push({ kernel, error })
    }
  }
  if (divergent.length === 0) return sumOf(values)
  if (divergent.length === 1 || divergent.every(({ kernel }) => asPower(kernel).base.kind === 'symbol'))
    throw divergent[0].error
  return undefined
}

function asExponentials(kernel: Node, variable: string, assumptions: Assumptions, operate: Operate): Node | undefined {
  const changed = rewrite(kernel, TO_EXPONENTIALS, assumptions, variable)
  return equal(changed, kernel) ? undefined : termByTerm(changed, variable, assumptions, operate)
}
