import type { Matrix } from '../../numeric/matrix.js'
import { addScaled } from '../../numeric/vector.js'
import { activationFor, type Channels } from './activation.js'
import { type Columns, Heap, type Step } from './heap.js'
import { layersOf, mapped, type Network, parameterCount, withoutBiases } from './network.js'

/** Room for the frames of one layer's pointwise steps, for each channel. */
const FRAME_ROOM = 64

/**
 * The network and its exact derivatives at fixed points, and the gradient of a loss in them by the reverse sweep.
 * Every matrix has a row for each unit, and a column for each channel and point, by channel.
 */
export class Batch {
  /** `forward` leaves the outputs here, and `backward` expects the derivatives of the loss by them in their place. */
  readonly outputs: Float64Array
  /** What enters each layer. Its last row, which the biases multiply, holds the channels of the constant 1. */
  readonly entering: readonly Matrix[]
  /** What leaves each layer, before tanh. `backward` puts the adjoints in its place. */
  readonly leaving: readonly Matrix[]

  private readonly parameters: Float64Array
  private readonly gradient: Float64Array
  private readonly forwardSteps: Step[] = []
  private readonly backwardSteps: Step[] = []

  constructor(network: Network, points: readonly (readonly number[])[], channels: Channels) {
    const { sizes } = network
    const [count, width] = [points.length, points.length * channels.length]
    const perLayer = sizes.map((size) => 2 * (size + 1) * (width + 1) + FRAME_ROOM * channels.length)
    const doubles = perLayer.reduce((sum, part) => sum + part, Math.max(...perLayer) + 2 * parameterCount(network))
    const heap = new Heap(doubles, network.backend)
    this.parameters = heap.matrix(1, parameterCount(network)).data
    this.gradient = heap.matrix(1, parameterCount(network)).data
    this.entering = sizes.slice(0, -1).map((size) => heap.matrix(size + 1, width))
    this.leaving = sizes.slice(1).map((size) => heap.matrix(size, width))
    this.outputs = this.leaving[sizes.length - 2].data
    this.entering[0].data.set(inputsAt(network, points, channels))
    for (const { data } of this.entering) data.subarray(-width).fill(1, 0, count)

    const activation = activationFor(channels)
    const channelsOf = (matrix: Matrix): Columns[] => channels.map((_, c) => ({ matrix, first: c * count }))
    const slopes = layersOf(network, this.gradient)
    const spare = heap.matrix(Math.max(...sizes), width)
    for (const [k, layer] of layersOf(network, this.parameters).entries()) {
      const [entering, leaving] = [this.entering[k], this.leaving[k]]
      if (k > 0) {
        const [z, p, shape] = [channelsOf(this.leaving[k - 1]), channelsOf(entering), [sizes[k], count]]
        const given = [p[0], ...z.slice(1)]
        const pulled = { rows: sizes[k], columns: width, data: spare.data.subarray(0, sizes[k] * width) }
        this.forwardSteps.push(heap.pointwise(activation.value, [z[0]], [p[0]], shape))
        if (channels.length > 1) this.forwardSteps.push(heap.pointwise(activation.forward, given, p.slice(1), shape))
        this.backwardSteps.unshift(
          heap.product(pulled, withoutBiases(layer), leaving),
          heap.pointwise(activation.backward, [...given, ...channelsOf(pulled)], z, shape),
        )
      }
      this.forwardSteps.push(heap.product(leaving, layer, entering, { transposeA: true }))
      this.backwardSteps.unshift(heap.product(slopes[k], entering, leaving, { transposeB: true }))
    }
  }

  forward(parameters: Float64Array): void {
    this.parameters.set(parameters)
    for (const step of this.forwardSteps) step()
  }

  /** Adds this batch's part to the gradient at the parameters of the last `forward`. */
  backward(gradient: Float64Array): void {
    for (const step of this.backwardSteps) step()
    addScaled(gradient, 1, this.gradient)
  }
}

/** For each axis, the channels of the mapped coordinate. */
function inputsAt(network: Network, points: readonly (readonly number[])[], channels: Channels): number[] {
  const places = points.map((point) => mapped(network, point))
  return network.axes.flatMap(({ from, to }, axis) =>
    channels.flatMap((orders) => {
      const total = orders.reduce((sum, order) => sum + order)
      const slope = total === 1 && orders[axis] === 1 ? 2 / (to - from) : 0
      return places.map((place) => (total === 0 ? place[axis] : slope))
    }),
  )
}
