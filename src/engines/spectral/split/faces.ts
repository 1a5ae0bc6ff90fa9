import { type Complex, complex, div, scale } from '../../../number/complex.js'
import { applyAlong } from '../../../numeric/kronecker.js'
import type { Matrix } from '../../../numeric/matrix.js'
import { multiply } from '../../../numeric/product.js'
import { type Grid, offsets, strideOf } from '../space/grid.js'
import { type Closure, innerRows } from './modes.js'
import type { Product } from './products.js'

type GainOf = (product: Product) => Complex

/** The lines along one axis that are inner along all earlier ones. The conditions of that axis hold on these. */
interface Sheet {
  readonly closure: Closure
  readonly slots: Int32Array
  readonly inner: Int32Array
  readonly stride: number
  /** The same slots, on the lines that are inner along all other axes. */
  readonly innerSlots: Int32Array
  readonly innerStride: number
  /** A product of the conditions, whose gain stands for all. */
  readonly condition: Product | undefined
  /** How the right sides of the conditions enter the equation, for each of its products along this axis. */
  readonly couplings: readonly { product: Product; matrix: Matrix }[]
}

/** Takes the conditions of one unknown out of its system, and puts their values back. Arrays hold re, then im. */
export class Faces {
  private readonly grid: Grid
  private readonly offset: number
  private readonly inner: Int32Array
  private readonly sheets: readonly Sheet[]

  constructor(grid: Grid, unknown: number, closures: readonly Closure[], products: readonly Product[]) {
    const inner = closures.map((closure) => closure.inner)
    const shapeOf = (lists: readonly (readonly number[])[]): number[] => lists.map(({ length }) => length)
    const pointsOf = (lists: readonly (readonly number[])[]): Int32Array =>
      offsets(shapeOf(lists), (k, i) => lists[k][i] * strideOf(grid.shape, k))
    const own = products.filter((product) => product.unknown === unknown && product.block.equation === unknown)
    this.grid = grid
    this.offset = unknown * grid.size
    this.inner = grid.inner[unknown]
    this.sheets = closures.flatMap((closure, axis) => {
      const { slots, lift } = closure
      if (slots.length === 0) return []
      const lines = inner.map((list, k) => (k <= axis ? list : [...Array(grid.shape[k]).keys()]))
      const couplings = own.flatMap((product) => {
        const operator = product.matrices[axis]
        if (product.block.axis >= 0 || !operator || product.matrices.filter(Boolean).length > 1) return []
        return [{ product, matrix: multiply(innerRows(operator, closure, slots), lift) }]
      })
      return {
        closure,
        slots: pointsOf(lines.with(axis, slots)),
        inner: pointsOf(lines),
        stride: strideOf(grid.shape, axis),
        innerSlots: pointsOf(inner.with(axis, slots)),
        innerStride: strideOf(shapeOf(inner), axis),
        condition: own.find(({ block }) => block.axis === axis),
        couplings,
      }
    })
  }

  /** The right side of the inner rows, less what the right sides of the conditions bring to them. */
  innerSide(re: Float64Array, im: Float64Array, gainOf: GainOf): Float64Array {
    const side = this.gather(this.inner, re, im)
    for (const { closure, innerSlots, innerStride, condition, couplings } of this.sheets) {
      const given = this.gather(innerSlots, re, im)
      for (const { product, matrix } of couplings) {
        const gain = div(gainOf(product), condition ? gainOf(condition) : complex(1))
        addTimes(side, scale(gain, -product.factor), applyAlong(matrix, given, innerStride))
      }
      this.grid.effort.add(side.length * (6 + 0.2 * closure.slots.length) * (1 + couplings.length))
    }
    return side
  }

  /** Overwrites the right side with the solution, given its inner values. */
  complete(values: Float64Array, re: Float64Array, im: Float64Array, gainOf: GainOf): void {
    this.scatter(values, this.inner, re, im)
    for (const { closure, slots, inner, stride, condition } of this.sheets.toReversed()) {
      const found = applyAlong(closure.response, this.gather(inner, re, im), stride)
      const gain = div(complex(1), condition ? gainOf(condition) : complex(1))
      addTimes(found, gain, applyAlong(closure.lift, this.gather(slots, re, im), stride))
      this.scatter(found, slots, re, im)
    }
  }

  private gather(points: Int32Array, re: Float64Array, im: Float64Array): Float64Array {
    const { offset } = this
    const values = new Float64Array(2 * points.length)
    for (let k = 0; k < points.length; k++) {
      values[k] = re[offset + points[k]]
      values[points.length + k] = im[offset + points[k]]
    }
    return values
  }

  private scatter(values: Float64Array, points: Int32Array, re: Float64Array, im: Float64Array): void {
    const { offset } = this
    for (let k = 0; k < points.length; k++) {
      re[offset + points[k]] = values[k]
      im[offset + points[k]] = values[points.length + k]
    }
  }
}

/** y += factor x, for complex arrays. */
export function addTimes(y: Float64Array, { re, im }: Complex, x: Float64Array): void {
  for (let m = 0, n = x.length / 2; m < n; m++) {
    y[m] += re * x[m] - im * x[n + m]
    y[n + m] += re * x[n + m] + im * x[m]
  }
}
