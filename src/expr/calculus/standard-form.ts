import { TIDYING } from '../../../rules/identities.js'
import { type Assumptions, less, realRange } from '../algebra/assumptions.js'
import type { FractionalNode, Node } from '../node.js'
import { rewrite } from '../rewrite/rewrite.js'
import {
  add,
  div,
  exp,
  isInfinite,
  isOne,
  MINUS_INF,
  mul,
  ONE,
  pow,
  productOf,
  sub,
  sumOf,
  sym,
  ZERO,
} from '../tree/arithmetic.js'
import { call } from '../tree/call.js'
import { isRightSided, terminalOf } from '../tree/operators.js'
import { replace } from '../tree/rebuild.js'
import { dependsOn, freshName } from '../tree/search.js'
import { children, equal } from '../tree/structure.js'
import { substitute } from '../tree/substitute.js'
import { limit } from './limit.js'

type LeftName = 'caputo' | 'rl' | 'fracint' | 'cf' | 'abc'

/** A one-sided operator as 1/weight times an ordinary left one, from 0 or from -inf, in a variable of its own. */
export interface StandardForm {
  readonly name: LeftName
  readonly operand: Node
  readonly variable: string
  readonly from: Node
  /** The new variable in terms of the old. */
  readonly distance: Node
  /** The old variable in terms of the new. */
  readonly position: Node
  /** What is known where the new variable is in range. */
  readonly assumptions: Assumptions
}

/** Shifts, reflects and rescales. Undefined if the scale cannot be inverted. */
export function standardForm(node: FractionalNode, outer: Assumptions): StandardForm | undefined {
  const { scale, weight, variable: old } = node
  const variable = freshName('tau', [node])
  const isRight = isRightSided(node.name)
  const end = terminalOf(node)
  const start = equal(scale, sym(old)) ? end : limit(scale, old, end, 1, outer)
  if (!start) return undefined
  const [origin, from] = isInfinite(start) ? [ZERO, MINUS_INF] : [start, ZERO]
  const scaled = isRight ? sub(origin, sym(variable)) : add(origin, sym(variable))
  const position = invert(scale, old, scaled, outer.with(less(node.from, sym(old))))
  if (!position) return undefined
  const assumptions = outer.binding(variable).with(less(from, sym(variable)), realRange(variable))
  const weighted = mul(weight, node.operand)
  const direct =
    isOne(weight) && equal(scale, sym(old))
      ? weighted
      : replace(weighted, (part) => ('variable' in part ? part : equal(part, scale) ? scaled : undefined))
  return {
    name: node.name.replace('_right', '') as LeftName,
    operand: rewrite(substitute(direct, [[old, position]]), TIDYING, assumptions),
    variable,
    from,
    distance: isRight ? sub(origin, scale) : sub(scale, origin),
    position,
    assumptions,
  }
}

/** The x at which node = value, if x occurs once in it, and under a power only where the base is positive. */
function invert(node: Node, variable: string, value: Node, assumptions: Assumptions): Node | undefined {
  if (node.kind === 'symbol') return value
  const [inner, ...more] = children(node).filter((child) => dependsOn(child, variable))
  if (!inner || more.length > 0) return undefined
  const others = children(node).filter((child) => child !== inner)
  const solve = (innerValue: Node): Node | undefined => invert(inner, variable, innerValue, assumptions)
  if (node.kind === 'sum') return solve(sub(value, sumOf(others)))
  if (node.kind === 'product') return solve(div(value, productOf(others)))
  if (node.kind === 'call') return node.name === 'log' ? solve(exp(value)) : undefined
  if (node.kind !== 'power') return undefined
  if (inner !== node.base) return solve(div(call('log', value), call('log', node.base)))
  return assumptions.sign(inner) > 0 ? solve(pow(value, div(ONE, node.exponent))) : undefined
}
