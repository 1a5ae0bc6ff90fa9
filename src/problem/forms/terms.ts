import type { Node, SymbolNode } from '../../expr/node.js'
import { sym } from '../../expr/tree/arithmetic.js'
import { distinct, NodeMap } from '../../expr/tree/node-map.js'
import { replace } from '../../expr/tree/rebuild.js'
import { holdsUnknown, walk } from '../../expr/tree/search.js'
import { children } from '../../expr/tree/structure.js'
import { substitute } from '../../expr/tree/substitute.js'

/** A term is an unknown, or an operator on something that holds one. All else in an equation acts point by point. */
export function isTerm(node: Node): boolean {
  return node.kind === 'unknown' || ('operand' in node && holdsUnknown(node))
}

/** The different outermost terms. Those inside an operator belong to its operand: ask again with that. */
export function termsIn(nodes: Node | readonly Node[]): Node[] {
  const found: Node[] = []
  walk(nodes, (node) => {
    if (isTerm(node)) found.push(node)
    return !isTerm(node) && holdsUnknown(node)
  })
  return distinct(found)
}

export interface Separated {
  readonly terms: readonly Node[]
  /** The symbol that stands for each term. No name of the user's can clash with one. */
  readonly slots: readonly SymbolNode[]
  /** The nodes as pointwise functions of the slots and the variables, ready for `jacobian` and `compile`. */
  readonly formulas: readonly Node[]
}

/** Equations as functions of their terms: caputo(y, t, 1/2) + y^2 is #0 + #1^2. */
export function separateTerms(nodes: readonly Node[]): Separated {
  const terms = termsIn(nodes)
  const slots = terms.map((_, k) => sym(`#${k}`))
  const slotOf = new NodeMap(terms.map((term, k) => [term, slots[k]] as const))
  const formulas = nodes.map((node) => replace(node, (part) => (holdsUnknown(part) ? slotOf.get(part) : part)))
  return { terms, slots, formulas }
}

/** The different values of a variable at which the node takes unknowns. An integral gives those at its two limits. */
export function pointsReached(node: Node, variable: string): Node[] {
  if (node.kind === 'unknown') return [node.args[node.variables.indexOf(variable)]]
  if (node.kind === 'at' && node.variable === variable) return [node.point]
  const points = distinct(
    children(node)
      .filter(holdsUnknown)
      .flatMap((child) => pointsReached(child, variable)),
  )
  if (node.kind !== 'integral') return points
  return distinct(
    points.flatMap((point) => [node.from, node.to].map((limit) => substitute(point, [[node.variable, limit]]))),
  )
}
