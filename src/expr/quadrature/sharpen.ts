import { signOf } from '../../number/rational.js'
import { expandIfSmall } from '../algebra/expand.js'
import type { Node } from '../node.js'
import {
  add,
  asPower,
  E,
  factorsOf,
  HALF,
  mul,
  num,
  ONE,
  pow,
  productOf,
  sub,
  sumOf,
  sym,
  termsOf,
} from '../tree/arithmetic.js'
import { call } from '../tree/call.js'
import { mapUpwards } from '../tree/rebuild.js'
import { dependsOn } from '../tree/search.js'
import { equal } from '../tree/structure.js'

/**
 * Rewrites each sum that vanishes with the variable, such as 1 - (1 - v)^2 or 1 - cos(v), so that it does not cancel.
 * What still cancels is left to the long numbers of `cancellation.ts`, which are far slower.
 */
export function sharpen(root: Node, variable: string): Node {
  const isFixed = (term: Node): boolean => !dependsOn(term, variable)
  return mapUpwards(root, (node) => {
    if (node.kind !== 'sum' || isFixed(node) || !node.terms.some(isFixed)) return node
    const terms = node.terms.map((term) => productOf(factorsOf(term).map((factor) => withOneApart(factor, variable))))
    const expanded = expandIfSmall(sumOf(terms))
    return termsOf(expanded).some(isFixed) ? node : expanded
  })
}

/** A function that starts from 1, as 1 plus a product that is small there. */
function withOneApart(node: Node, variable: string): Node {
  const isExponential = node.kind === 'power' && equal(node.base, E)
  const argument = isExponential ? node.exponent : node.kind === 'call' ? node.args[0] : undefined
  if (!argument || !startsFromZero(argument, variable)) return node
  const half = mul(HALF, argument)
  const name = node.kind === 'call' ? node.name : 'exp'
  if (name === 'exp') return add(ONE, mul(call('tanh', half), add(node, ONE)))
  if (name === 'cosh') return add(ONE, mul(call('tanh', half), call('sinh', argument)))
  return name === 'cos' ? sub(ONE, mul(num(2), pow(call('sin', half), num(2)))) : node
}

function startsFromZero(node: Node, variable: string): boolean {
  const isRisingPower = (factor: Node): boolean => {
    const { base, exponent } = asPower(factor)
    return equal(base, sym(variable)) && exponent.kind === 'number' && signOf(exponent.value) > 0
  }
  return termsOf(node).every((term) => factorsOf(term).some(isRisingPower))
}
