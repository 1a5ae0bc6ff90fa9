import { compile, type Kernel } from '../../compile/compile.js'
import { jacobian } from '../../compile/jacobian.js'
import { mul, sumOf, sym } from '../../expr/arithmetic.js'
import { call } from '../../expr/call.js'
import { differentiate } from '../../expr/differentiate.js'
import { unknown } from '../../expr/operators.js'
import { replace } from '../../expr/rebuild.js'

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

/** Both kernels read p = tanh z, then the other channels of z. `backward` then reads the adjoints of the results. */
export interface Activation {
  /** The channels of tanh z: p, (1 - p^2) z', (1 - p^2)(z'' - 2 p z'^2), ... */
  readonly forward: Kernel
  /** The adjoints of the channels of z. */
  readonly backward: Kernel
}

/** Derives the chain rule for these channels, and its transpose. */
export function activationFor(channels: Channels): Activation {
  const inputs = channels[0].map((_, axis) => `x${axis}`)
  const slotOf = (orders: readonly number[]): ReturnType<typeof sym> => sym(`z ${orders}`)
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
  return { forward: compile(given, results), backward: compile([...given, ...adjoints], pulledBack) }
}
