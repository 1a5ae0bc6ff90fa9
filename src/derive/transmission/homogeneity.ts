import { LefflerError } from '../../error.js'
import type { Node } from '../../expr/node.js'
import { toText } from '../../expr/printing/text.js'
import { isZero, mul, ONE, pow, productOf, sumOf, ZERO } from '../../expr/tree/arithmetic.js'
import { freeSymbols } from '../../expr/tree/search.js'
import { children, equal } from '../../expr/tree/structure.js'
import { evaluate } from '../../expr/values/evaluate.js'

/** The part of highest order in the free symbols, and that order. */
interface Principal {
  readonly part: Node
  readonly order: Node
}

/** The exact m > 0 with p(t xi) = t^m p(xi). A symbol that has none is refused, with its principal part if it has one. */
export function orderOfSymbol(symbol: Node): Node {
  const { part, order } = principalOf(symbol)
  if (!equal(part, symbol))
    throw new LefflerError('problem', `the symbol is not homogeneous; give its principal part, ${toText(part)}`)
  if (!(evaluate(order) > 0))
    throw new LefflerError('problem', `the symbol has the order ${toText(order)}; give one of a positive order`)
  return order
}

function principalOf(node: Node): Principal {
  if (freeSymbols(node).size === 0) return { part: node, order: ZERO }
  if (node.kind === 'symbol') return { part: node, order: ONE }
  if (node.kind === 'sum') {
    const terms = node.terms.map(principalOf)
    const { order } = terms.reduce((a, b) => (evaluate(b.order) > evaluate(a.order) ? b : a))
    return { part: sumOf(terms.filter((term) => isSame(term.order, order)).map(({ part }) => part)), order }
  }
  if (node.kind === 'product') {
    const factors = node.factors.map(principalOf)
    return { part: productOf(factors.map(({ part }) => part)), order: sumOf(factors.map(({ order }) => order)) }
  }
  if (node.kind === 'power' && freeSymbols(node.exponent).size === 0) {
    const { part, order } = principalOf(node.base)
    return { part: pow(part, node.exponent), order: mul(order, node.exponent) }
  }
  return { part: node, order: orderOfFunction(node) }
}

/** A choice among values has their order, and a sign or a comparison none. Any other function must be of order 0. */
function orderOfFunction(node: Node): Node {
  const name = node.kind === 'call' ? node.name : node.kind
  const conditions = node.kind === 'piecewise' ? node.branches.map(({ when }) => when) : []
  for (const condition of conditions) principalOf(condition)
  const args = children(node).filter((child) => !isZero(child) && !conditions.includes(child))
  const principals = args.map(principalOf)
  const { order } = principals[0]
  const keepsOrder = ['abs', 'min', 'max', 'piecewise'].includes(name)
  const isHomogeneous = principals.every((own, k) => equal(own.part, args[k]) && isSame(own.order, order))
  if (isHomogeneous && (keepsOrder || isZero(order))) return order
  if (isHomogeneous && (name === 'sign' || name === 'compare')) return ZERO
  throw new LefflerError('problem', `${toText(node)} is not homogeneous; give the principal part of the symbol`)
}

const isSame = (a: Node, b: Node): boolean => equal(a, b) || evaluate(a) === evaluate(b)
