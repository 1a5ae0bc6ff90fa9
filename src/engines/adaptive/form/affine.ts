import { differentiate } from '../../../expr/calculus/differentiate.js'
import type { Node } from '../../../expr/node.js'
import { add, mul, sym, ZERO } from '../../../expr/tree/arithmetic.js'
import { mapUpwards } from '../../../expr/tree/rebuild.js'
import { dependsOn, freeSymbols, holdsUnknown } from '../../../expr/tree/search.js'
import { substitute } from '../../../expr/tree/substitute.js'

/** constant + the sum of slopes[k] times the k-th name. */
export interface Affine {
  readonly constant: Node
  readonly slopes: readonly Node[]
}

/** The node as an affine function of the names, if it is one and holds nothing else. */
export function affineIn(node: Node, names: readonly string[]): Affine | undefined {
  if (!isAffine(node, names)) return undefined
  const constant = substitute(
    node,
    names.map((name) => [name, ZERO]),
  )
  return { constant, slopes: names.map((name) => differentiate(node, name)) }
}

/** Multiplies out each affine sum, so that what cancels in it cancels exactly: t - (t - s) becomes s. */
export function collectAffine(root: Node, names: readonly string[]): Node {
  return mapUpwards(root, (node) => {
    const form = node.kind === 'sum' && names.some((name) => dependsOn(node, name)) ? affineIn(node, names) : undefined
    return form ? add(form.constant, ...form.slopes.map((slope, k) => mul(slope, sym(names[k])))) : node
  })
}

function isAffine(node: Node, names: readonly string[]): boolean {
  if (freeSymbols(node).size === 0) return !holdsUnknown(node)
  if (node.kind === 'symbol') return names.includes(node.name)
  if (node.kind === 'sum') return node.terms.every((term) => isAffine(term, names))
  if (node.kind !== 'product') return false
  const varying = node.factors.filter((factor) => freeSymbols(factor).size > 0 || holdsUnknown(factor))
  return varying.length === 1 && isAffine(varying[0], names)
}
