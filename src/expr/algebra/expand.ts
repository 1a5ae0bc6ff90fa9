import type { Node } from '../node.js'
import { Indeterminates } from '../polynomial/indeterminates.js'
import { asPower, factorsOf, isOne, isZero, productOf, sub, sumOf, termsOf, wholeValue } from '../tree/arithmetic.js'
import { NodeMap } from '../tree/node-map.js'
import { mapUpwards } from '../tree/rebuild.js'
import { dependsOn } from '../tree/search.js'
import { equal } from '../tree/structure.js'

/** True for a sum, or a whole positive power of one. */
function isBracket(factor: Node): boolean {
  const { base, exponent } = asPower(factor)
  return base.kind === 'sum' && (wholeValue(exponent) ?? 0) > 0
}

/** Multiplies out every product and whole power of sums, inside functions and operators too. */
export function expand(root: Node): Node {
  const table = new Indeterminates()
  return mapUpwards(root, (node) =>
    node.kind !== 'sum' && factorsOf(node).some(isBracket) ? table.toNode(table.fromNode(node)) : node,
  )
}

/** At most so many terms come of multiplying out the outer sums and products. */
export function termsExpected(node: Node): number {
  if (node.kind === 'sum') return node.terms.reduce((total, term) => total + termsExpected(term), 0)
  if (node.kind === 'product') return node.factors.reduce((total, factor) => total * termsExpected(factor), 1)
  if (node.kind !== 'power' || node.base.kind !== 'sum' || node.exponent.kind !== 'number') return 1
  const [count, power] = [termsExpected(node.base), Math.ceil(Math.abs(Number(node.exponent.value)))]
  let terms = 1
  for (let k = 1; k < count && Number.isFinite(terms) && k < 1e4; k++) terms *= (power + k) / k
  return terms
}

/** Past this many terms, nothing is multiplied out unasked. */
export const MOST_TERMS_TRIED = 2000

/** Multiplied out, if that is cheap. */
export const expandIfSmall = (node: Node): Node => (termsExpected(node) > MOST_TERMS_TRIED ? node : expand(node))

/** True if the two are the same once multiplied out. */
export function areAlike(a: Node, b: Node): boolean {
  return equal(a, b) || ([a, b].some(({ kind }) => kind === 'sum') && isZero(expandIfSmall(sub(a, b))))
}

/** A term that is a coefficient, free of some variable, times a kernel in that variable. */
export interface SeparatedTerm {
  readonly coefficient: Node
  readonly kernel: Node
}

/** The terms of a sum as they stand, gathered by their factors that hold `variable`. */
export function collect(node: Node, variable: string): SeparatedTerm[] {
  const byKernel = new NodeMap<Node[]>()
  for (const term of termsOf(node)) {
    const factors = factorsOf(term).filter((factor) => !isOne(factor))
    const kernel = productOf(factors.filter((factor) => dependsOn(factor, variable)))
    byKernel.obtain(kernel, () => []).push(productOf(factors.filter((factor) => !dependsOn(factor, variable))))
  }
  return [...byKernel].map(([kernel, coefficients]) => ({ coefficient: sumOf(coefficients), kernel }))
}
