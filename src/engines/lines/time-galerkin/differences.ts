/** L by central differences of order 2, at the inner nodes of a lattice. */
import { freeSymbols } from '../../../expr/tree/search.js'
import { gridOf } from '../../../problem/points.js'
import type { IntegratedForm, SpaceTerm } from './form.js'
import { type Lattice, nodeIndex, sampledOn } from './lattice.js'

/** One point of the stencil. At inner node i it reads the node `columns[i]`, with the weight `weights[i]`. */
interface Arm {
  readonly columns: Int32Array
  /** A single one, if it is the same at all nodes. */
  readonly weights: Float64Array
}

export interface Differences {
  readonly rows: Int32Array
  readonly arms: readonly Arm[]
}

/** For the orders 0, 1 and 2: the weights at the offsets -1, 0 and 1. */
const CENTRAL = [
  [0, 1, 0],
  [-0.5, 0, 0.5],
  [1, -2, 1],
]

/** The coefficient of each term at the inner nodes, or its one value. */
export function coefficientsOn({ terms, domain }: IntegratedForm, lattice: Lattice, rows: Int32Array): Float64Array[] {
  return terms.map(({ coefficient }) => {
    const valueAt = sampledOn(lattice, coefficient, domain.time.name)
    return Float64Array.from(freeSymbols(coefficient).size === 0 ? [0] : rows, (node) => valueAt(node, 0))
  })
}

export function differencesOf(
  { terms }: IntegratedForm,
  { axes }: Lattice,
  rows: Int32Array,
  coefficients: readonly Float64Array[],
): Differences {
  const arms = gridOf(axes.map(() => [-1, 0, 1])).flatMap((offsets) => {
    const shares = terms.flatMap(({ orders }, j) => {
      const share = axes.reduce(
        (product, { h }, k) => (product * CENTRAL[orders[k]][offsets[k] + 1]) / h ** orders[k],
        1,
      )
      return share === 0 ? [] : [{ share, values: coefficients[j] }]
    })
    if (shares.length === 0) return []
    const weights = new Float64Array(Math.max(...shares.map(({ values }) => values.length)))
    for (const { share, values } of shares)
      for (let i = 0; i < weights.length; i++) weights[i] += share * values[i % values.length]
    const columns = rows.slice()
    for (const [k, axis] of axes.entries())
      for (let i = 0; i < rows.length && offsets[k] !== 0; i++) {
        const index = nodeIndex(axis, rows[i])
        columns[i] += (((index + offsets[k] + axis.nodes) % axis.nodes) - index) * axis.stride
      }
    return [{ columns, weights }]
  })
  return { rows, arms }
}

/** A direction with faces in which the cell Péclet number exceeds 1, so that a layer makes central differences swing. */
export function driftingAxis(
  { terms }: IntegratedForm,
  { axes }: Lattice,
  coefficients: readonly Float64Array[],
): string | undefined {
  const sizeAt = (axis: number, order: number): ((i: number) => number) => {
    const isPure = ({ orders }: SpaceTerm): boolean => orders.every((count, k) => count === (k === axis ? order : 0))
    const values = coefficients[terms.findIndex(isPure)] ?? [0]
    return (i) => Math.abs(values[i % values.length])
  }
  const count = Math.max(...coefficients.map(({ length }) => length))
  return axes.find(({ faces, h }, axis) => {
    const [drift, diffusion] = [sizeAt(axis, 1), sizeAt(axis, 2)]
    for (let i = 0; faces && i < count; i++) if (drift(i) * h > 2 * diffusion(i)) return true
    return false
  })?.name
}

/** y += L x, at the inner nodes. */
export function addDifferences({ rows, arms }: Differences, x: Float64Array, y: Float64Array): void {
  for (const { columns, weights } of arms) {
    const step = weights.length > 1 ? 1 : 0
    for (let i = 0; i < rows.length; i++) y[rows[i]] += weights[i * step] * x[columns[i]]
  }
}
