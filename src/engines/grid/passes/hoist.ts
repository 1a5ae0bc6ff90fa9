import type { Node } from '../../../expr/node.js'
import { productOf, sumOf } from '../../../expr/tree/arithmetic.js'
import { replace } from '../../../expr/tree/rebuild.js'
import { freeSymbols } from '../../../expr/tree/search.js'

/**
 * Takes out of a formula the largest parts that need not be computed at every node and step, and puts what `lift`
 * gives in their place. `groupOf` names the group of such a part. Terms or factors of one group are lifted together.
 */
export function hoist(root: Node, groupOf: (node: Node) => string | undefined, lift: (node: Node) => Node): Node {
  // A comparison must stay one, to be the condition of a branch.
  const liftable = (node: Node): string | undefined =>
    node.kind === 'compare' || freeSymbols(node).size === 0 ? undefined : groupOf(node)
  return replace(root, (node) => {
    if (liftable(node) !== undefined) return lift(node)
    if ('operand' in node) return node
    if (node.kind !== 'sum' && node.kind !== 'product') return undefined
    const [parts, join] = node.kind === 'sum' ? [node.terms, sumOf] : [node.factors, productOf]
    const groups = parts.map(liftable)
    const lifted = [...new Set(groups)].flatMap((group) => {
      const members = parts.filter((_, k) => groups[k] === group)
      return group === undefined ? members.map((member) => hoist(member, groupOf, lift)) : [lift(join(members))]
    })
    return join(lifted)
  })
}
