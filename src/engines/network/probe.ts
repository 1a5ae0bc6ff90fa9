import { compile, type Kernel } from '../../compile/compile.js'
import { type JacobianEntry, jacobian } from '../../compile/jacobian.js'
import type { Node, UnknownNode } from '../../expr/node.js'
import { sym } from '../../expr/tree/arithmetic.js'
import { equal } from '../../expr/tree/structure.js'
import { separateTerms } from '../../problem/forms/terms.js'
import { channelsFor } from './activation.js'
import { Batch } from './batch.js'
import type { Network } from './network.js'

/** Expressions in the unknown and its whole derivatives, with the network for the unknown, at fixed points. */
export class Probe {
  /** By expression, then by point. `adjoints` are the derivatives of the loss by the values. */
  readonly values: Float64Array[]
  readonly adjoints: Float64Array[]

  readonly batches: Batch[] = []
  /** Where each term's values start, and in which batch. */
  private readonly places: { batch: Batch; offset: number }[] = []
  private readonly entries: JacobianEntry[]
  private readonly slopes: Float64Array
  private readonly kernel: Kernel

  constructor(
    network: Network,
    nodes: readonly Node[],
    private readonly points: readonly (readonly number[])[],
  ) {
    const { terms, slots, formulas } = separateTerms(nodes)
    const variables = network.axes.map(({ name }) => sym(name))
    for (const k of terms.keys()) if (!this.places[k]) this.addBatch(network, terms as UnknownNode[], k, variables)
    this.entries = jacobian(formulas, slots)
    this.kernel = compile([...variables, ...slots], [...formulas, ...this.entries.map(({ slope }) => slope)])
    this.slopes = new Float64Array(this.entries.length * points.length)
    this.values = nodes.map(() => new Float64Array(points.length))
    this.adjoints = nodes.map(() => new Float64Array(points.length))
  }

  /** One batch serves every term that is taken where the term `first` is. */
  private addBatch(network: Network, terms: readonly UnknownNode[], first: number, variables: readonly Node[]): void {
    const { args } = terms[first]
    const sharing = terms.filter((term) => term.args.every((arg, axis) => equal(arg, args[axis])))
    const channels = channelsFor(
      sharing.map(({ orders }) => orders),
      args.length,
    )
    const [locate, place] = [compile(variables, args), new Float64Array(args.length)]
    const placeOf = (point: readonly number[]): number[] => {
      locate(Float64Array.from(point), place)
      return [...place]
    }
    const batch = new Batch(network, this.points.map(placeOf), channels)
    this.batches.push(batch)
    for (const term of sharing) {
      const channel = channels.findIndex((orders) => orders.join() === term.orders.join())
      this.places[terms.indexOf(term)] = { batch, offset: channel * this.points.length }
    }
  }

  forward(parameters: Float64Array): void {
    const { points, places, values, entries, slopes } = this
    for (const batch of this.batches) batch.forward(parameters)
    const axes = points[0].length
    const [input, output] = [new Float64Array(axes + places.length), new Float64Array(values.length + entries.length)]
    for (let p = 0; p < points.length; p++) {
      for (let k = 0; k < axes; k++) input[k] = points[p][k]
      for (let k = 0; k < places.length; k++) input[axes + k] = places[k].batch.outputs[places[k].offset + p]
      this.kernel(input, output)
      for (let k = 0; k < values.length; k++) values[k][p] = output[k]
      for (let k = 0; k < entries.length; k++) slopes[k * points.length + p] = output[values.length + k]
    }
    for (const adjoints of this.adjoints) adjoints.fill(0)
  }

  backward(gradient: Float64Array): void {
    const count = this.points.length
    for (const batch of this.batches) batch.outputs.fill(0)
    for (const [k, { row, column }] of this.entries.entries()) {
      const { batch, offset } = this.places[column]
      for (let p = 0; p < count; p++) batch.outputs[offset + p] += this.adjoints[row][p] * this.slopes[k * count + p]
    }
    for (const batch of this.batches) batch.backward(gradient)
  }
}
