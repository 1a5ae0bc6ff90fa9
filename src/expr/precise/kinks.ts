import * as long from '../../number/long.js'
import * as complex from '../../number/long-complex.js'
import { rational } from '../../number/rational.js'
import { add, div, isInfinite, isZero, mul, neg, num, sub, ZERO } from '../arithmetic.js'
import { switchesOf } from '../calculus/switches.js'
import { differentiate } from '../differentiate.js'
import type { IntegralNode, Node } from '../node.js'
import { distinct } from '../node-map.js'
import { dependsOn, walk } from '../search.js'
import { substitute } from '../substitute.js'
import type { LongScope } from './scope.js'

/** A curved switch is sampled at 2^SCAN_LEVEL points. A kink that they miss keeps the quadrature from settling. */
const SCAN_LEVEL = 8

/** The points where an abs, sign, min, max or comparison in the integrand switches. Some may be out of range. */
export function kinks(integral: IntegralNode, scope: LongScope): Node[] {
  const { operand, variable } = integral
  const found: Node[] = []
  walk(operand, (node) => {
    found.push(...switchesOf(node).filter((each) => dependsOn(each, variable)))
    return node.kind !== 'integral' && node.kind !== 'summation'
  })
  return distinct(found).flatMap((each) => {
    const slope = differentiate(each, variable)
    if (isZero(slope) || dependsOn(slope, variable) || !isLinear(each, variable))
      return signChanges(each, integral, scope)
    const root = neg(div(substitute(each, [[variable, ZERO]]), slope))
    return !complex.mayBeZero(scope.value(slope)) && complex.isReal(scope.value(root)) ? [root] : []
  })
}

/** With a constant slope, only a jump could keep it from being a line. */
function isLinear(node: Node, variable: string): boolean {
  let jumps = false
  walk(node, (part) => {
    jumps ||= switchesOf(part).some((each) => dependsOn(each, variable))
  })
  return !jumps
}

/** The sign changes of `node` on a finite range, by bisection to the working precision. */
function signChanges(node: Node, { variable, from, to }: IntegralNode, scope: LongScope): Node[] {
  if (isInfinite(from) || isInfinite(to)) return []
  const { bits } = scope
  const [start, length] = [from, sub(to, from)].map((each) => scope.value(each))
  /** At the share k/2^bits of the range. */
  const signAt = (k: bigint): number => {
    const point = complex.add(start, complex.scale(length, long.make(k, -bits), bits), bits)
    return long.sign(scope.bind(variable, point).value(node).re)
  }
  const step = 1n << BigInt(bits - SCAN_LEVEL)
  const shares = Array.from({ length: 2 ** SCAN_LEVEL }, (_, k) => BigInt(k) * step + step / 3n)
  const samples = [step >> 32n, ...shares, (1n << BigInt(bits)) - (step >> 32n)].map((k) => ({ k, sign: signAt(k) }))
  return samples.slice(1).flatMap((after, index) => {
    let [low, high] = [samples[index].k, after.k]
    if (samples[index].sign === after.sign) return []
    while (high - low > 1n) {
      const middle = (low + high) >> 1n
      if (signAt(middle) === after.sign) high = middle
      else low = middle
    }
    return [add(from, mul(num(rational(high, 1n << BigInt(bits))), sub(to, from)))]
  })
}
