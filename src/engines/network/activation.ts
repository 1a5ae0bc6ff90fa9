import { jacobian } from '../../compile/jacobian.js'
import { lower } from '../../compile/lower.js'
import type { Program } from '../../compile/program.js'
import { differentiate } from '../../expr/calculus/differentiate.js'
import type { Node, SymbolNode } from '../../expr/node.js'
import { add, div, mul, num, sumOf, sym, TWO } from '../../expr/tree/arithmetic.js'
import { call } from '../../expr/tree/call.js'
import { unknown } from '../../expr/tree/operators.js'
import { replace } from '../../expr/tree/rebuild.js'

/** The partial derivatives that a network carries, each as its order in every input. The value comes first. */
export type Channels = readonly (readonly number[])[]

/** The wanted derivatives, and all the lower ones that the chain rule needs. */
export function channelsFor(wanted: Channels, inputs: number): Channels {
  const found = new Map<string, readonly number[]>()
  const include = (orders: readonly number[]): void => {
    if (found.has(orders.join())) return
    for (const [axis, order] of orders.entries()) if (order > 0) include(orders.with(axis, order - 1))
    found.set(orders.join(), orders)
  }
  for (const orders of [new Array<number>(inputs).fill(0), ...wanted]) include(orders)
  return [...found.values()]
}

/** The channels of p = tanh z are p, (1 - p^2) z', (1 - p^2)(z'' - 2 p z'^2), ... */
export interface Activation {
  /** From z to p. */
  readonly value: Program
  /** From p and the other channels of z to the other channels of p. */
  readonly forward: Program
  /** From the same, and then the adjoints of all channels of p, to the adjoints of all channels of z. */
  readonly backward: Program
}

/** Derives the chain rule for these channels, and its transpose. */
export function activationFor(channels: Channels): Activation {
  const inputs = channels[0].map((_, axis) => `x${axis}`)
  const slotOf = (orders: readonly number[]): SymbolNode => sym(`z ${orders}`)
  const results = channels.map((orders) => {
    const derived = orders.reduce(
      (f, order, axis) => differentiate(f, inputs[axis], order),
      call('tanh', unknown('z', inputs)),
    )
    return replace(derived, (node) => (node.kind === 'unknown' ? slotOf(node.orders) : undefined))
  })
  const slots = channels.map(slotOf)
  const adjoints = channels.map((_, k) => sym(`adjoint ${k}`))
  const entries = jacobian(results, slots)
  const pulledBack = slots.map((_, k) =>
    sumOf(entries.flatMap(({ row, column, slope }) => (column === k ? [mul(adjoints[row], slope)] : []))),
  )
  const given = [call('tanh', slots[0]), ...slots.slice(1)]
  return {
    value: lower([slots[0]], [rationalTanh(slots[0])]),
    forward: lower(given, results.slice(1)),
    backward: lower([...given, ...adjoints], pulledBack),
  }
}

/** Beyond this, tanh is 1 in doubles. */
const SATURATION = 20
const PADE_DEGREE = 10

/**
 * tanh z to a few roundings by arithmetic alone, since WASM has no exponential. With y = z/4, the Padé approximant
 * exp(2y) = P(y)/P(-y) gives tanh y as the odd part of P over its even part. The argument is then doubled twice.
 */
function rationalTanh(z: Node): Node {
  const y = div(call('min', call('max', z, num(-SATURATION)), num(SATURATION)), num(4))
  const coefficients = [1]
  for (let k = PADE_DEGREE; k > 0; k--)
    coefficients.unshift((coefficients[0] * k * (2 * PADE_DEGREE - k + 1)) / (2 * (PADE_DEGREE - k + 1)))
  const part = (parity: number): Node =>
    coefficients
      .flatMap((coefficient, k) => (k % 2 === parity ? [num(coefficient) as Node] : []))
      .reduceRight((sum, coefficient) => add(coefficient, mul(y, y, sum)))
  const doubled = ([top, bottom]: readonly Node[]): Node[] => [
    mul(TWO, top, bottom),
    add(mul(top, top), mul(bottom, bottom)),
  ]
  const [top, bottom] = doubled(doubled([mul(y, part(1)), part(0)]))
  return div(top, bottom)
}
