import { inverseOf, luOf } from '../../../numeric/factor/lu.js'
import { createMatrix, type Matrix } from '../../../numeric/matrix.js'
import { multiply } from '../../../numeric/product.js'
import type { Nodes } from '../nodes.js'
import type { Link, Step } from '../system.js'
import { integralLink } from './integral.js'
import { gather, LinearLink, scatter, type Wiring } from './linear.js'

/** The operator direct + through I^order, for an order in (0, 1]. */
export interface Resolvent {
  readonly direct: number
  readonly through: number
  readonly order: number
}

/**
 * The target g solves initial + direct g + through I^order g = source. With no direct part, it is a Caputo derivative.
 * This spares the further unknown and equation that g would take.
 */
export class ResolventLink extends LinearLink {
  private readonly resolvent: Resolvent
  private readonly initial: Float64Array
  private readonly integral: Link
  /** The signals of `integral`: g, then its integral. */
  private readonly inner: Matrix

  constructor(nodes: Nodes, wiring: Wiring, resolvent: Resolvent, initial: Float64Array) {
    super(nodes, wiring)
    const count = wiring.targets.length
    const sources = [...wiring.targets.keys()]
    const targets = sources.map((k) => count + k)
    this.resolvent = resolvent
    this.initial = initial
    this.order = resolvent.direct === 0 ? -resolvent.order : 0
    this.integral = integralLink(nodes, { sources, targets, order: resolvent.order, initial: new Float64Array(count) })
    this.inner = createMatrix(nodes.count, 2 * count)
  }

  prepare(step: Step): void {
    const { integral, inner, initial, matrix } = this
    const { direct, through } = this.resolvent
    integral.prepare(step)
    const data = integral.matrix.data.map((entry, at) => through * entry + (at % (matrix.rows + 1) === 0 ? direct : 0))
    const lu = luOf({ ...matrix, data })
    if (lu) matrix.data.set(inverseOf(lu).data)
    else matrix.data.fill(Number.NaN)
    inner.data.fill(0)
    integral.apply(inner)
    const known = gather(inner, integral.targets)
    for (let at = 0; at < known.data.length; at++)
      known.data[at] = -initial[at % initial.length] - through * known.data[at]
    multiply(matrix, known, { into: this.past })
  }

  accept(step: Step, signals: Matrix): void {
    const { integral, inner } = this
    scatter(gather(signals, this.targets), integral.sources, inner)
    integral.apply(inner)
    integral.accept(step, inner)
  }
}
