import { LefflerError } from '../../error.js'
import type { Node } from '../../expr/node.js'
import { evaluateLong } from '../../expr/precise/evaluate.js'
import { toText } from '../../expr/printing/text.js'
import { num } from '../../expr/tree/arithmetic.js'
import { call } from '../../expr/tree/call.js'
import { NodeMap } from '../../expr/tree/node-map.js'
import { evaluate } from '../../expr/values/evaluate.js'
import type { Long } from '../../number/long.js'
import * as long from '../../number/long.js'
import * as complex from '../../number/long-complex.js'
import { toNumber } from '../../number/rational.js'
import { gammaRatio } from '../../special/gamma.js'
import type { FloatRing } from './ring.js'

/**
 * Doubles. With a `seed`, each inexact result is moved by an ulp or so, up or down, which shows how many digits of a
 * long computation are noise (Vignes 1993). Equal results move alike, so what cancels exactly still does.
 */
export function doubleRing(seed = 0): FloatRing<number> {
  const value = new Float64Array(1)
  const words = new Int32Array(value.buffer)
  const jitter = (x: number): number => {
    if (seed === 0 || Math.fround(x) === x) return x
    value[0] = Math.abs(x)
    const isUp = Math.imul(words[0] ^ words[1], 0x9e3779b1 * (2 * seed + 1)) > 0
    return x * (isUp ? 1 + Number.EPSILON : 1 - Number.EPSILON)
  }
  return {
    name: `doubles ${seed}`,
    zero: 0,
    one: 1,
    isZero: (a) => a === 0,
    constant: (fraction) => jitter(toNumber(fraction)),
    add: (a, b) => a + b,
    mul: (a, b) => jitter(a * b),
    div: (a, b) => jitter(a / b),
    dot(left, right) {
      let [sum, largest] = [0, 0]
      for (let k = 0; k < left.length; k++) {
        const product = left[k] * right[k]
        sum += product
        if (Math.abs(product) > Math.abs(largest)) largest = product
      }
      return sum === 0 ? 0 : sum + (jitter(largest) - largest)
    },
    evaluate: (node, values) => jitter(evaluate(node, values)),
    gammaRatio: (a, b) => jitter(gammaRatio(evaluate(a), evaluate(b))),
    differentiate: () => 0,
    size: (a) => Math.log2(Math.abs(a)),
    fromNumber: (x) => x,
    toNumber: (a) => a,
  }
}

/**
 * Long floats of so many bits. Their error bounds are dropped: through a recurrence those grow far faster than the
 * errors do, so two precisions are compared instead.
 */
export function longRing(bits: number): FloatRing<Long> {
  const valueIn = (node: Node, values: ReadonlyMap<string, Long> = new Map()): Long => {
    if (node.kind === 'number') return long.midpoint(long.fromFraction(node.value, bits))
    const entries = [...values].map(([name, value]) => [name, complex.real(long.midpoint(value))] as const)
    const { re, im } = evaluateLong(node, bits, entries)
    if (re.error === Number.POSITIVE_INFINITY || long.sign(im) !== 0)
      throw new LefflerError(
        'problem',
        `${values.size > 0 ? 'a function in the series' : toText(node)} has no finite real value here; keep its argument within its domain`,
      )
    return long.sign(re) === 0 ? long.ZERO : long.midpoint(re)
  }
  // A series asks for Γ at evenly spaced fractions, and Γ(z) = (z - 1) Γ(z - 1) is far cheaper than a fresh value.
  const gammas = new NodeMap<Long>()
  const gammaOf = (z: Node): Long =>
    gammas.obtain(z, () => {
      const before = z.kind === 'number' ? num(z.value.sub(1)) : undefined
      const known = before && gammas.get(before)
      return known ? long.midpoint(long.mul(valueIn(before), known, bits)) : valueIn(call('gamma', z))
    })
  return {
    name: `${bits} bits`,
    zero: long.ZERO,
    one: long.ONE,
    isZero: (a) => a.mantissa === 0n,
    constant: (fraction) => long.fromFraction(fraction, bits),
    add: (a, b) => long.add(a, b, bits),
    mul: (a, b) => long.mul(a, b, bits),
    div: (a, b) => long.div(a, long.midpoint(b), bits),
    dot: (left, right) => longDot(left, right, bits),
    evaluate: valueIn,
    gammaRatio: (a, b) => long.midpoint(long.div(gammaOf(a), gammaOf(b), bits)),
    differentiate: () => long.ZERO,
    size: (a) => a.size,
    fromNumber: long.fromDouble,
    toNumber: long.toDouble,
  }
}

/** The products are summed in fixed point, below the largest, and rounded once. */
function longDot(left: readonly Long[], right: readonly Long[], bits: number): Long {
  const largest = left.reduce((size, a, k) => Math.max(size, a.size + right[k].size), Number.NEGATIVE_INFINITY)
  if (largest === Number.NEGATIVE_INFINITY) return long.ZERO
  const exponent = Math.floor(largest) - bits - 16
  let sum = 0n
  for (const [k, a] of left.entries()) {
    const b = right[k]
    if (a.size + b.size > exponent) sum += (a.mantissa * b.mantissa) << BigInt(a.exponent + b.exponent - exponent)
  }
  return long.make(sum, exponent, Number.NEGATIVE_INFINITY, bits)
}
