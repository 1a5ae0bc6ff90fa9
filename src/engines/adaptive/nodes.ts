import { boundedCache } from '../../cache.js'
import { createMatrix, type Matrix, multiplyTransposedVector, rowOf } from '../../numeric/matrix.js'
import { gaussRadau } from '../../numeric/quadrature/gauss.js'
import { legendreIntegrals, legendreValues } from '../../numeric/quadrature/jacobi.js'

const nodesByCount = boundedCache<number, Nodes>(32)

export const radauNodes = (count: number): Nodes => nodesByCount(count, () => new Nodes(count))

/** The right Radau points of [0, 1]. On a step, each signal is the polynomial through its values at them. */
export class Nodes {
  readonly count: number
  readonly points: Float64Array
  readonly weights: Float64Array
  /** Takes values to Legendre coefficients. */
  readonly toLegendre: Matrix
  /** Takes values to the value at 0. */
  readonly toStart: Float64Array
  private readonly barycentric: Float64Array
  private readonly integrals = boundedCache<number, Matrix>(256)

  constructor(count: number) {
    const rule = gaussRadau(count, 'right')
    this.count = count
    this.points = rule.nodes.map((x) => (1 + x) / 2)
    this.weights = rule.weights.map((weight) => weight / 2)
    this.barycentric = this.points.map((u, i) => (-1) ** i * Math.sqrt(u * this.weights[i]))
    this.toLegendre = createMatrix(count, count)
    const values = new Float64Array(count)
    for (let i = 0; i < count; i++) {
      legendreValues(rule.nodes[i], values)
      for (let k = 0; k < count; k++) this.toLegendre.data[k * count + i] = (2 * k + 1) * this.weights[i] * values[k]
    }
    this.toStart = this.basisAt(0, values)
  }

  /** The Lagrange polynomials at u. */
  basisAt(u: number, basis: Float64Array): Float64Array {
    const { count, points, barycentric } = this
    let total = 0
    for (let i = 0; i < count; i++) {
      if (u === points[i]) return basis.fill(0).fill(1, i, i + 1)
      basis[i] = barycentric[i] / (u - points[i])
      total += basis[i]
    }
    for (let i = 0; i < count; i++) basis[i] /= total
    return basis
  }

  /** A row of Lagrange polynomials for each place. */
  basesAt(places: Float64Array): Matrix {
    const bases = createMatrix(places.length, this.count)
    for (const [q, u] of places.entries()) this.basisAt(u, rowOf(bases, q))
    return bases
  }

  /** About how far the polynomial through these values is from their function: its last two coefficients. */
  tailOf(values: Float64Array): number {
    const { count, toLegendre } = this
    let [last, previous] = [0, 0]
    for (let i = 0; i < count; i++) {
      last += toLegendre.data[(count - 1) * count + i] * values[i]
      previous += toLegendre.data[(count - 2) * count + i] * values[i]
    }
    return Math.max(Math.abs(last), Math.abs(previous) / 4)
  }

  /** Takes values to those of their integral of order mu from 0. */
  integral(mu: number): Matrix {
    return this.integrals(mu, () => {
      const matrix = createMatrix(this.count, this.count)
      for (let i = 0; i < this.count; i++) this.integralAt(i, mu, rowOf(matrix, i))
      return matrix
    })
  }

  /** Row i of `integral(mu)`. */
  integralAt(i: number, mu: number, row: Float64Array): void {
    const u = this.points[i]
    multiplyTransposedVector(this.toLegendre, legendreIntegrals(mu, 2 * u - 1, new Float64Array(this.count), u), row)
  }
}
