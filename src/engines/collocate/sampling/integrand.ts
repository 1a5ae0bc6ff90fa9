/** What the form of an integrand tells about where it is not smooth. */

import { asLine, gather, switchesOf } from '../../../expr/calculus/switches.js'
import type { IntegralNode, Node } from '../../../expr/node.js'
import {
  asPower,
  div,
  E,
  factorsOf,
  isZero,
  mul,
  neg,
  ONE,
  pow,
  productOf,
  sub,
  sym,
  wholeValue,
  ZERO,
} from '../../../expr/tree/arithmetic.js'
import { call } from '../../../expr/tree/call.js'
import { distinct } from '../../../expr/tree/node-map.js'
import { dependsOn, findAll, freeSymbols, holdsUnknown } from '../../../expr/tree/search.js'
import { equal } from '../../../expr/tree/structure.js'
import { substitute } from '../../../expr/tree/substitute.js'
import { isPlain } from '../../adaptive/form/peaks.js'

/** An integrand as abs(s - at)^power times a smooth rest. It has a value only where orientation (s - at) >= 0. */
export interface SingularIntegrand {
  readonly rest: Node
  readonly at: Node
  readonly power: Node
  readonly orientation: Node
}

export const smoothIntegrand = (rest: Node): SingularIntegrand => ({ rest, at: ZERO, power: ZERO, orientation: ZERO })

/** Takes out one factor such as (x - s)^(-1/2): one whose zero moves, or failing that one whose zero is a limit. */
export function singularIntegrand(term: Node, { variable, from, to }: IntegralNode): SingularIntegrand | undefined {
  const factors = factorsOf(term)
  const candidates = factors.flatMap((factor, k) => {
    const singular = singularFactor(factor, variable, to)
    return singular ? [{ ...singular, rest: mul(singular.rest, productOf(factors.toSpliced(k, 1))) }] : []
  })
  return (
    candidates.find(({ at }) => freeSymbols(at).size > 0) ??
    candidates.find(({ at }) => equal(at, from) || equal(at, to))
  )
}

function singularFactor(factor: Node, variable: string, to: Node): SingularIntegrand | undefined {
  const { base, exponent: power } = asPower(factor)
  if (holdsUnknown(factor) || dependsOn(power, variable) || wholeValue(power) !== undefined) return undefined
  const isAbsolute = base.kind === 'call' && base.name === 'abs'
  const line = asLine(isAbsolute ? base.args[0] : base, variable)
  if (line) {
    const orientation = isAbsolute ? ZERO : line.slope
    return { rest: pow(call('abs', line.slope), power), at: line.zero, power, orientation }
  }
  // A base such as x^2 - s^2 is taken to have a simple zero at the upper limit.
  if (to.kind !== 'symbol' || !dependsOn(base, variable) || !isZero(substitute(base, [[variable, to]])))
    return undefined
  return { rest: pow(div(base, sub(to, sym(variable))), power), at: to, power, orientation: neg(ONE) }
}

/** A comparison or a sign. The other nodes that switch, which are abs, min and max, only have a kink. */
export const isJump = (node: Node): boolean => node.kind === 'compare' || (node.kind === 'call' && node.name === 'sign')

/** The parts that have a kink or a jump. */
export function breaksOf(roots: Node | readonly Node[]): Node[] {
  return [...findAll(roots, 'compare'), ...findAll(roots, 'call').filter((node) => switchesOf(node).length > 0)]
}

export const breaksAlong = (root: Node, variable: string): Node[] =>
  breaksOf(root).filter((node) => dependsOn(node, variable))

/** The values of `variable` at which an abs, sign, min, max or comparison of known linear functions switches. */
export function kinksOf(integrand: Node, variable: string): Node[] {
  const switches = gather(integrand, variable).filter((part) => !holdsUnknown(part))
  return distinct(switches.flatMap((part) => asLine(part, variable)?.zero ?? []))
}

/** The other known functions at whose zeros it switches, such as x^2 - s^2. */
export function curvedKinksOf(integrand: Node, variable: string): Node[] {
  return gather(integrand, variable).filter((part) => isPlain(part) && !asLine(part, variable))
}

/** The c of each (s - c)^2 in an exponent or a denominator, where it may have a narrow peak. */
export function centresOf(integrand: Node, variable: string): Node[] {
  const squaredIn = (node: Node): Node[] => {
    if (node.kind !== 'power') return []
    const inner = equal(node.base, E) ? node.exponent : (wholeValue(node.exponent) ?? 0) < 0 ? node.base : ZERO
    return findAll(inner, 'power').flatMap(({ base, exponent }) => (wholeValue(exponent) === 2 ? [base] : []))
  }
  return gather(integrand, variable, squaredIn).flatMap((part) => asLine(part, variable)?.zero ?? [])
}
