import { boundedCache } from '../../../cache.js'
import { createMatrix, type Matrix, rowOf } from '../../../numeric/matrix.js'
import { multiply } from '../../../numeric/product.js'
import { kernelWeights } from '../../../numeric/quadrature/exponential-sum.js'
import { scale } from '../../../numeric/vector.js'
import type { Nodes } from '../nodes.js'
import type { Link, Step } from '../system.js'
import { unitRates } from './decay-table.js'
import { gather, LinearLink, type Wiring } from './linear.js'
import { Memory } from './memory.js'

/** target = initial + I^order source. Higher orders are chains of these. */
export interface Integral extends Wiring {
  /** In (0, 1]; or a function of time, which is taken at the current time and held within [0, 1]. */
  readonly order: number | ((time: number) => number)
  /** One value for each target. */
  readonly initial: ArrayLike<number>
}

export function integralLink(nodes: Nodes, integral: Integral): Link {
  return integral.order === 1 ? new WholeIntegral(nodes, integral) : new FractionalIntegral(nodes, integral)
}

class WholeIntegral extends LinearLink {
  constructor(nodes: Nodes, integral: Integral) {
    super(nodes, integral)
    this.order = 1
    for (let i = 0; i < nodes.count; i++) this.past.data.set(integral.initial, i * this.targets.length)
  }

  prepare(step: Step): void {
    this.integrateOver(step.length, 1)
  }

  accept(_: Step, signals: Matrix): void {
    const { past, targets } = this
    const end = (signals.rows - 1) * signals.columns
    for (let i = 0, at = 0; i < past.rows; i++)
      for (let k = 0; k < targets.length; k++) past.data[at++] = signals.data[end + targets[k]]
  }
}

const unitWeights = boundedCache<number, Float64Array>(256)

class FractionalIntegral extends LinearLink {
  private readonly integral: Integral
  private readonly memory: Memory
  /** The order at each node. */
  private readonly orders: Float64Array
  private readonly values: Matrix
  private readonly weights: Float64Array
  /** Storage for w_j exp(-l_j h c_i), and a view of it for each number of rates. */
  private room = new Float64Array(0)
  private kernels: Matrix[] = []

  constructor(nodes: Nodes, integral: Integral) {
    super(nodes, integral)
    const { order } = integral

    this.integral = integral
    this.memory = new Memory(nodes, this.sources.length)
    this.orders = new Float64Array(nodes.count)
    this.values = createMatrix(nodes.count, this.sources.length)

    if (typeof order === 'number') {
      this.order = order
      this.weights = unitWeights(order, () => kernelWeights(unitRates(), order))
    } else {
      this.weights = new Float64Array(unitRates().values.length)
    }
  }

  prepare(step: Step): void {
    const { order, initial } = this.integral
    const { past } = this
    if (typeof order === 'number') this.integrateOver(step.length, order)
    else this.integrateVarying(step, order)
    if (step.origin + step.offset > 0) this.recall(step)
    else past.data.fill(0)
    for (let i = 0, at = 0; i < past.rows; i++) for (let k = 0; k < past.columns; k++) past.data[at++] += initial[k]
  }

  accept(step: Step, signals: Matrix): void {
    this.memory.accept(step, gather(signals, this.sources, this.values))
  }

  private integrateVarying({ times, length }: Step, order: (time: number) => number): void {
    for (let i = 0; i < times.length; i++) {
      const row = rowOf(this.matrix, i)
      this.orders[i] = Math.min(Math.max(order(times[i]), 0), 1)
      this.nodes.integralAt(i, this.orders[i], row)
      scale(row, length ** this.orders[i])
    }
    this.order = this.orders[times.length >> 1]
  }

  /** What the past adds at node i: the sum of w_j exp(-l_j h c_i) Z_j. */
  private recall(step: Step): void {
    const { memory, weights } = this
    const { rows, columns, data: decay } = memory.prepare(step).decay
    if (this.room.length < rows * columns) [this.room, this.kernels] = [new Float64Array(2 * rows * columns), []]
    this.kernels[columns] ??= { rows, columns, data: this.room.subarray(0, rows * columns) }
    const { data } = this.kernels[columns]
    const varies = typeof this.integral.order !== 'number'
    let factor = memory.foot ** (1 - (this.order ?? 0))
    for (let i = 0, at = 0; i < rows; i++) {
      if (varies) {
        kernelWeights(unitRates(), this.orders[i], weights.subarray(0, columns))
        factor = memory.foot ** (1 - this.orders[i])
      }
      for (let j = 0; j < columns; j++, at++) data[at] = factor * weights[j] * decay[at]
    }
    multiply(this.kernels[columns], memory.states(columns), { into: this.past })
  }
}
