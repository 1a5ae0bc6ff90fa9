import * as long from '../../number/long.js'
import * as complex from '../../number/long-complex.js'
import { rational } from '../../number/rational.js'
import { asLine, gather } from '../calculus/switches.js'
import type { IntegralNode, Node } from '../node.js'
import { add, isInfinite, mul, num, sub } from '../tree/arithmetic.js'
import type { LongScope } from './scope.js'

/** A curved switch is sampled at 2^SCAN_LEVEL points. A kink that they miss keeps the quadrature from settling. */
const SCAN_LEVEL = 8

/** The points where an abs, sign, min, max or comparison in the integrand switches. Some may be out of range. */
export function kinks(integral: IntegralNode, scope: LongScope): Node[] {
  const { operand, variable } = integral
  return gather(operand, variable).flatMap((part) => {
    const line = asLine(part, variable)
    if (!line) return signChanges(part, integral, scope)
    return !complex.mayBeZero(scope.value(line.slope)) && complex.isReal(scope.value(line.zero)) ? [line.zero] : []
  })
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
