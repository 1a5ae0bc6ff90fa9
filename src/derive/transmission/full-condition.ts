import { differentiate } from '../../expr/calculus/differentiate.js'
import type { Node } from '../../expr/node.js'
import { vanishes } from '../../expr/simplify/simplify.js'
import { add, I, mul, neg, num, sqrt, sub, sym, wholeValue } from '../../expr/tree/arithmetic.js'
import { mapUpwards, replace } from '../../expr/tree/rebuild.js'
import { dependsOn, walk } from '../../expr/tree/search.js'
import { equal } from '../../expr/tree/structure.js'
import { substitute } from '../../expr/tree/substitute.js'
import { evaluate } from '../../expr/values/evaluate.js'
import { evaluateComplex } from '../../expr/values/evaluate-complex.js'
import type { Complex } from '../../number/complex.js'
import * as complex from '../../number/complex.js'
import { genericDirection } from './ellipticity.js'

/**
 * - `holds`: for all derivatives.
 * - `holds-to-order`: for those up to `order`, the highest that were tried.
 * - `fails`: first for the derivatives of `order`.
 * - `not-smooth`: the symbol has a kink or a branch point at the normal.
 */
export interface FullCondition {
  readonly verdict: 'holds' | 'holds-to-order' | 'fails' | 'not-smooth'
  readonly order?: number
}

const T = 't'
const TOLERANCE = 1e-10
const LINES = 2

/**
 * The full transmission condition: along every line nu + t eta, the Taylor coefficients of p(-xi)/p(-nu) and of
 * p(xi)/p(nu) agree. Each is a polynomial in eta, so lines in generic directions stand for all.
 */
export function fullCondition(
  symbol: Node,
  names: readonly string[],
  normal: readonly Node[],
  highest: number,
): FullCondition {
  if (names.length === 1) return { verdict: 'holds' }
  const mirrored = substitute(
    symbol,
    names.map((name) => [name, neg(sym(name))]),
  )
  let pairs = Array.from({ length: LINES }, (_, k) => {
    const eta = genericDirection(names.length, k)
    const line = names.map((name, j): [string, Node] => [name, add(normal[j], mul(num(eta[j]), sym(T)))])
    return [symbol, mirrored].map((side) => substitute(side, line))
  })
  if (!pairs.flat().every(isSmooth)) return { verdict: 'not-smooth' }
  if (vanishes(sub(symbol, mirrored))) return { verdict: 'holds' }
  pairs = pairs.map((pair) => pair.map(analytic))
  const sizes = pairs[0].map(atZero)
  for (let order = 1; order <= highest; order++) {
    pairs = pairs.map((pair) => pair.map((side) => differentiate(side, T)))
    for (const pair of pairs) {
      const [a, b] = pair.map((side, k) => complex.div(atZero(side), sizes[k]))
      if (!(complex.abs(complex.sub(a, b)) <= TOLERANCE * Math.max(1, complex.abs(a))))
        return { verdict: 'fails', order }
    }
  }
  return { verdict: 'holds-to-order', order: highest }
}

const atZero = (node: Node): Complex => evaluateComplex(node, [[T, complex.complex(0)]])

/** False if a quantity at whose zero something switches or branches passes through zero at t = 0. */
function isSmooth(root: Node): boolean {
  const critical: Node[] = []
  walk(root, (node) => {
    if (node.kind === 'power' && wholeValue(node.exponent) === undefined) critical.push(node.base)
    if (node.kind === 'compare') critical.push(...node.operands.slice(1).map((side, k) => sub(side, node.operands[k])))
    if (node.kind === 'call' && ['abs', 'sign', 'min', 'max'].includes(node.name))
      critical.push(node.args.reduce((a, b) => sub(a, b)))
  })
  return critical.every((node) => !dependsOn(node, T) || complex.abs(atZero(node)) > Number.EPSILON)
}

/** The same near t = 0, without abs: its derivative would take its argument to be real. */
function analytic(root: Node): Node {
  return mapUpwards(root, (node) => {
    if (node.kind !== 'call' || node.name !== 'abs') return node
    const [z] = node.args
    const value = evaluate(z, [[T, 0]])
    if (!Number.isNaN(value)) return value < 0 ? neg(z) : z
    return sqrt(
      mul(
        z,
        replace(z, (part) => (equal(part, I) ? neg(I) : undefined)),
      ),
    )
  })
}
