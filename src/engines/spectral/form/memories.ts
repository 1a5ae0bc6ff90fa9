/** The operators in time, as links of the stepper on all points of a field. */
import { abs, add, type Complex, complex, div, pow, scale } from '../../../number/complex.js'
import { DelayLink, type Lag } from '../../adaptive/links/delay.js'
import { integralLink } from '../../adaptive/links/integral.js'
import { KernelLink } from '../../adaptive/links/kernel.js'
import type { Wiring } from '../../adaptive/links/linear.js'
import type { Kernel } from '../../adaptive/links/panels.js'
import { type Resolvent, ResolventLink } from '../../adaptive/links/resolvent.js'
import type { Nodes } from '../../adaptive/nodes.js'
import type { Link } from '../../adaptive/system.js'
import type { Field } from './graph.js'

export interface Memory {
  /** Equal for equal operators. */
  readonly name?: string
  /** Fields of space alone that the links need, such as initial values. */
  readonly inputs: readonly Field[]
  /** The order of the integral in it, if that is all that a step's matrix is made of. */
  readonly order?: number
  /** True if it passes a jump of its source on as a jump, as `cf` does. */
  readonly isBounded?: boolean
  /** About how much work a point takes, beside one of a fractional integral. */
  readonly cost?: number
  /** One link for all points, or one for each. `values` holds each input at those points. */
  links(nodes: Nodes, wiring: Wiring, values: readonly Float64Array[], accuracy: number): Link[]
  /** What the link multiplies a mode by, which I^mu multiplies by z^mu. */
  gain(z: Complex, link: Link): Complex
}

const byOrder = (z: Complex, { order }: Link): Complex => (order === undefined ? complex(0) : pow(z, complex(order)))

/** start + I^order, for an order in (0, 1]. */
export function integralMemory(order: number, start: Field): Memory {
  return {
    name: `integral ${order} ${start.id}`,
    inputs: [start],
    order,
    links: (nodes, wiring, [initial]) => [integralLink(nodes, { ...wiring, order, initial })],
    gain: byOrder,
  }
}

/** I^order, where the order in [0, 1] is a function of the time and of the inputs. */
export function varyingMemory(order: (time: number, values: number[]) => number, inputs: readonly Field[]): Memory {
  const linkOf = (nodes: Nodes, wiring: Wiring, values: number[]): Link =>
    integralLink(nodes, {
      ...wiring,
      order: (time) => order(time, values),
      initial: new Float64Array(wiring.targets.length),
    })
  return {
    inputs,
    cost: inputs.length > 0 ? 60 : 1,
    links: (nodes, wiring, values) =>
      inputs.length === 0
        ? [linkOf(nodes, wiring, [])]
        : wiring.targets.map((target, i) =>
            linkOf(
              nodes,
              { sources: [wiring.sources[i]], targets: [target] },
              values.map((input) => input[i]),
            ),
          ),
    gain: byOrder,
  }
}

/** The g with direct g + through I^order g = source - start. */
export function resolventMemory(resolvent: Resolvent, start: Field): Memory {
  const { direct, through, order } = resolvent
  return {
    name: `resolvent ${direct} ${through} ${order} ${start.id}`,
    inputs: [start],
    order,
    isBounded: direct !== 0,
    links: (nodes, wiring, [initial]) => [new ResolventLink(nodes, wiring, resolvent, initial)],
    gain: (z) => div(complex(1), add(complex(direct), scale(pow(z, complex(order)), through))),
  }
}

export function delayMemory(lag: Lag): Memory {
  return { inputs: [], links: (nodes, wiring) => [new DelayLink(nodes, wiring, lag)], gain: () => complex(0) }
}

/** The integral over the past against any kernel. */
export function kernelMemory(kernel: Kernel): Memory {
  return {
    inputs: [],
    cost: 300,
    links: (nodes, { sources, targets }, _, accuracy) =>
      targets.map((target, i) => new KernelLink(nodes, { sources: [sources[i]], targets: [target] }, kernel, accuracy)),
    // On a constant, the link acts like an integral of order 1 with its mean kernel.
    gain(z, { matrix }) {
      const total = matrix.data.subarray(-matrix.columns).reduce((sum, entry) => sum + entry, 0)
      return scale(z, total / (matrix.rows * abs(z)))
    },
  }
}
