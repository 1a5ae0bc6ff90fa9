import { Convolution, type ConvolutionHeap } from '../../../numeric/transforms/convolution.js'
import type { Memory } from './memory.js'

/** The rule z_n = sum of w_(n-j) x_j over j = 1 ... n, plus a starting term. The weights hold their power of h. */
export interface Quadrature {
  readonly weights: Float64Array
  /** The weight of x_1 in z_1, if the starting term adds to it. */
  readonly firstLead?: number
  readonly start?: StartingTerm
}

/** The sum of c_k S_k(n) over k < `count`, where c depends on x_0 ... x_last only. It is added for n > `last`. */
export interface StartingTerm {
  readonly last: number
  readonly count: number
  /** c, from x_0 ... x_last. */
  coefficients(values: Float64Array): Float64Array
  /** Writes each S_k(n). */
  shapes(node: number, shapes: Float64Array): void
}

/** The starting term S(n) x_node. */
export function weightOfNode(node: number, weight: (n: number) => number): StartingTerm {
  return {
    last: node,
    count: 1,
    coefficients: (values) => values.subarray(node),
    shapes(n, shapes) {
      shapes[0] = weight(n)
    },
  }
}

/** A quadrature summed exactly, by blocked FFT. */
export class ConvolutionMemory implements Memory {
  lead = 0
  readonly past: Float64Array
  private readonly quadrature: Quadrature
  private readonly convolution: Convolution
  /** For each column, first x_0 ... x_last, and then the coefficients of the starting term. */
  private early: Float64Array[]
  private readonly shapes: Float64Array
  private node = 0

  constructor(quadrature: Quadrature, width: number, heap: ConvolutionHeap) {
    const { weights, start } = quadrature
    this.quadrature = quadrature
    this.convolution = new Convolution(weights, width, heap)
    this.past = new Float64Array(width)
    this.early = start ? Array.from({ length: width }, () => new Float64Array(start.last + 1)) : []
    this.shapes = new Float64Array(start?.count ?? 0)
  }

  push(values: Float64Array): void {
    const { weights, firstLead, start } = this.quadrature
    const node = this.node++
    // `past` still holds zeros at node 0, which the sum leaves out.
    this.convolution.push(node === 0 ? this.past : values, this.past)
    this.lead = node === 0 ? (firstLead ?? weights[0]) : weights[0]
    if (start === undefined) return
    if (node <= start.last) this.keepEarly(start, node, values)
    if (node >= start.last) this.addStartingTerm(start, node + 1)
  }

  private keepEarly(start: StartingTerm, node: number, values: Float64Array): void {
    for (const [column, early] of this.early.entries()) early[node] = values[column]
    if (node === start.last) this.early = this.early.map((early) => start.coefficients(early))
  }

  private addStartingTerm(start: StartingTerm, node: number): void {
    const { past, early, shapes } = this
    start.shapes(node, shapes)
    for (let column = 0; column < past.length; column++) {
      const coefficients = early[column]
      let sum = 0
      for (let k = 0; k < shapes.length; k++) sum += coefficients[k] * shapes[k]
      past[column] += sum
    }
  }
}
