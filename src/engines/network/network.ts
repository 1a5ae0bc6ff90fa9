import { createMatrix, type Matrix } from '../../numeric/matrix.js'
import { multiply } from '../../numeric/product.js'
import type { Axis } from '../../problem/points.js'
import { type Activation, activationFor, type Channels } from './activation.js'

/** A fully connected tanh network with one linear output. Each input is first mapped to [-1, 1]. */
export interface Network {
  readonly axes: readonly Axis[]
  /** The sizes of the layers, from the inputs to the output. */
  readonly sizes: readonly number[]
}

const parameterCount = ({ sizes }: Network): number =>
  sizes.slice(1).reduce((count, size, k) => count + (sizes[k] + 1) * size, 0)

interface Layer {
  /** A row for each input. */
  readonly weights: Matrix
  readonly biases: Float64Array
}

/** The layers, as views of one vector. */
function layersOf({ sizes }: Network, vector: Float64Array): Layer[] {
  let used = 0
  const take = (count: number): Float64Array => {
    used += count
    return vector.subarray(used - count, used)
  }
  return sizes.slice(1).map((columns, k) => ({
    weights: { rows: sizes[k], columns, data: take(sizes[k] * columns) },
    biases: take(columns),
  }))
}

/** Normal weights of variance 2/(fan in + fan out), and no biases. The same seed gives the same network. */
export function initialParameters(network: Network, seed: number): Float64Array {
  let state = seed
  const uniform = (): number => {
    // A Weyl sequence through the mixing steps of MurmurHash3.
    state = (state + 0x9e3779b9) | 0
    const first = Math.imul(state ^ (state >>> 16), 0x85ebca6b)
    const second = Math.imul(first ^ (first >>> 13), 0xc2b2ae35)
    return (((second ^ (second >>> 16)) >>> 0) + 0.5) / 2 ** 32
  }
  const parameters = new Float64Array(parameterCount(network))
  for (const { weights } of layersOf(network, parameters)) {
    const deviation = Math.sqrt(2 / (weights.rows + weights.columns))
    for (const k of weights.data.keys())
      weights.data[k] = deviation * Math.sqrt(-2 * Math.log(uniform())) * Math.cos(2 * Math.PI * uniform())
  }
  return parameters
}

/** Three times as fast as Math.tanh, with an absolute error of one rounding. */
const tanh = (x: number): number => 1 - 2 / (Math.exp(2 * x) + 1)

/** The network and its exact derivatives at fixed points. Every matrix has a row for each channel and point, by channel. */
export class Batch {
  /** After `forward`. */
  readonly values: Float64Array
  /** Before `backward`: the derivative of the loss by each of the values. */
  readonly adjoints: Float64Array

  private readonly count: number
  private readonly channels: number
  private readonly activation: Activation
  /** What enters each layer, and what leaves it before tanh. Going back, both are overwritten by adjoints. */
  private readonly entering: Matrix[]
  private readonly leaving: Matrix[]
  private readonly pulled: Matrix
  private readonly given: Float64Array
  private readonly result: Float64Array

  constructor(
    private readonly network: Network,
    points: readonly (readonly number[])[],
    channels: Channels,
  ) {
    const { sizes } = network
    const rows = points.length * channels.length
    this.count = points.length
    this.channels = channels.length
    this.activation = activationFor(channels)
    this.entering = [inputsAt(network, points, channels), ...sizes.slice(1, -1).map((size) => createMatrix(rows, size))]
    this.leaving = sizes.slice(1).map((size) => createMatrix(rows, size))
    this.pulled = createMatrix(rows, sizes[1])
    this.values = this.leaving[sizes.length - 2].data
    this.adjoints = new Float64Array(rows)
    this.given = new Float64Array(2 * channels.length)
    this.result = new Float64Array(channels.length)
  }

  /** Moves the batch to as many other points. */
  moveTo(points: readonly (readonly number[])[]): void {
    this.entering[0].data.set(points.flatMap((point) => mapped(this.network, point)))
  }

  forward(parameters: Float64Array): void {
    for (const [k, { weights, biases }] of layersOf(this.network, parameters).entries()) {
      const { data } = multiply(this.entering[k], weights, { into: this.leaving[k] })
      for (let point = 0, at = 0; point < this.count; point++)
        for (let j = 0; j < biases.length; j++) data[at++] += biases[j]
      if (k + 1 < this.entering.length) this.activate(data, this.entering[k + 1].data)
    }
  }

  /** Adds this batch's part to the gradient. */
  backward(parameters: Float64Array, gradient: Float64Array): void {
    const [layers, slopes] = [layersOf(this.network, parameters), layersOf(this.network, gradient)]
    let adjoints: Matrix = { rows: this.adjoints.length, columns: 1, data: this.adjoints }
    for (let k = layers.length - 1; k >= 0; k--) {
      const { weights, biases } = slopes[k]
      multiply(this.entering[k], adjoints, { transposeA: true, into: weights, accumulate: true })
      for (let point = 0, at = 0; point < this.count; point++)
        for (let j = 0; j < biases.length; j++) biases[j] += adjoints.data[at++]
      if (k === 0) return
      multiply(adjoints, layers[k].weights, { transposeB: true, into: this.pulled })
      adjoints = this.leaving[k - 1]
      this.pullBack(this.entering[k].data, adjoints.data)
    }
  }

  /** After `backward`: for each layer, what entered it and the adjoints of what left it. Biases act on the first `count` rows. */
  traffic(): { inputs: Matrix; adjoints: Matrix; count: number }[] {
    const last: Matrix = { rows: this.adjoints.length, columns: 1, data: this.adjoints }
    return this.entering.map((inputs, k) => ({
      inputs,
      adjoints: k + 1 < this.entering.length ? this.leaving[k] : last,
      count: this.count,
    }))
  }

  private activate(before: Float64Array, after: Float64Array): void {
    const { channels, given, result } = this
    const { forward } = this.activation
    const stride = before.length / channels
    for (let unit = 0; unit < stride; unit++) {
      given[0] = tanh(before[unit])
      for (let c = 1; c < channels; c++) given[c] = before[unit + c * stride]
      forward(given, result)
      for (let c = 0; c < channels; c++) after[unit + c * stride] = result[c]
    }
  }

  /** Replaces the channels in `before` by their adjoints. */
  private pullBack(after: Float64Array, before: Float64Array): void {
    const { channels, given, result } = this
    const { backward } = this.activation
    const adjoints = this.pulled.data
    const stride = before.length / channels
    for (let unit = 0; unit < stride; unit++) {
      given[0] = after[unit]
      for (let c = 1; c < channels; c++) given[c] = before[unit + c * stride]
      for (let c = 0; c < channels; c++) given[channels + c] = adjoints[unit + c * stride]
      backward(given, result)
      for (let c = 0; c < channels; c++) before[unit + c * stride] = result[c]
    }
  }
}

const mapped = ({ axes }: Network, point: readonly number[]): number[] =>
  axes.map(({ from, to }, k) => (2 * (point[k] - from)) / (to - from) - 1)

/** The mapped points, then the derivatives of the map. */
function inputsAt(network: Network, points: readonly (readonly number[])[], channels: Channels): Matrix {
  const rows = channels.flatMap((orders) => {
    const total = orders.reduce((sum, order) => sum + order, 0)
    const slopes = network.axes.map(({ from, to }, k) => (total === 1 && orders[k] === 1 ? 2 / (to - from) : 0))
    return points.map((point) => (total === 0 ? mapped(network, point) : slopes))
  })
  return { rows: rows.length, columns: network.axes.length, data: Float64Array.from(rows.flat()) }
}
