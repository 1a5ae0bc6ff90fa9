import { type Matrix, multiplyTransposedVector } from '../../numeric/matrix.js'
import type { Axis } from '../../problem/points.js'

/** A fully connected tanh network with one linear output. Each input is first mapped to [-1, 1]. */
export interface Network {
  readonly axes: readonly Axis[]
  /** The sizes of the layers, from the inputs to the output. */
  readonly sizes: readonly number[]
  readonly backend: 'js' | 'wasm'
}

export const parameterCount = ({ sizes }: Network): number =>
  sizes.slice(1).reduce((count, size, k) => count + (sizes[k] + 1) * size, 0)

/** The layers, as views of one vector. A layer has a row of weights for each of its inputs, and then one of biases. */
export function layersOf({ sizes }: Network, vector: Float64Array): Matrix[] {
  let used = 0
  return sizes.slice(1).map((columns, k) => {
    const [start, rows] = [used, sizes[k] + 1]
    used += rows * columns
    return { rows, columns, data: vector.subarray(start, used) }
  })
}

export const withoutBiases = ({ rows, columns, data }: Matrix): Matrix => ({
  rows: rows - 1,
  columns,
  data: data.subarray(0, -columns),
})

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
  for (const weights of layersOf(network, parameters).map(withoutBiases)) {
    const deviation = Math.sqrt(2 / (weights.rows + weights.columns))
    for (const k of weights.data.keys())
      weights.data[k] = deviation * Math.sqrt(-2 * Math.log(uniform())) * Math.cos(2 * Math.PI * uniform())
  }
  return parameters
}

/** Changes the last layer so that the network is `value` everywhere. */
export function makeConstant(network: Network, parameters: Float64Array, value: number): void {
  const [{ data }] = layersOf(network, parameters).slice(-1)
  data.fill(0).fill(value, -1)
}

export const mapped = ({ axes }: Network, point: readonly number[]): number[] =>
  axes.map(({ from, to }, k) => (2 * (point[k] - from)) / (to - from) - 1)

/** The network as a function of a point. */
export function functionOf(network: Network, parameters: Float64Array): (point: readonly number[]) => number {
  const layers = layersOf(network, parameters)
  // The entry after a layer's units stays 1, for the biases.
  const units = network.sizes.map((size) => new Float64Array(size + 1).fill(1))
  return (point) => {
    units[0].set(mapped(network, point))
    for (const [k, layer] of layers.entries()) {
      const sums = multiplyTransposedVector(layer, units[k], units[k + 1])
      if (k + 1 < layers.length) for (let j = 0; j < layer.columns; j++) sums[j] = tanh(sums[j])
    }
    return units[layers.length][0]
  }
}

/** Three times as fast as Math.tanh, with an absolute error of one rounding. */
const tanh = (x: number): number => 1 - 2 / (Math.exp(2 * x) + 1)
