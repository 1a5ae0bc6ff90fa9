import { sizeOf } from '../../../numeric/kronecker.js'
import { type Matrix, matrixOf, rowOf } from '../../../numeric/matrix.js'
import type { Effort } from '../effort.js'
import type { Form } from '../form/form.js'
import type { SpaceField } from '../form/graph.js'
import { type Field, inputsOf } from '../form/graph.js'
import { type Axis, createAxis } from './axis.js'
import type { Layout } from './layout.js'

/** Some rows of one equation: the residual at point `to[k]` is entry `from[k]` of a field. */
export interface Block {
  readonly equation: number
  readonly field: Field
  /** The axis of a condition, and the place along it of each of the field's rows. The equation itself has -1. */
  readonly axis: number
  readonly slots: readonly number[]
  readonly from: Int32Array
  readonly to: Int32Array
}

/** The product of the axes, whose last runs fastest. A field has a single entry along an axis where it is constant. */
export class Grid {
  readonly form: Form
  readonly effort: Effort
  readonly axes: readonly Axis[]
  readonly shape: readonly number[]
  readonly size: number
  readonly blocks: readonly Block[]
  /** By equation: the points at which it holds itself. */
  readonly inner: readonly Int32Array[]
  /** By `id`: the values of the fields that never change, once they are known. */
  readonly constants: Float64Array[] = []
  private readonly shapes: (readonly number[])[] = []
  private readonly matrices: Matrix[] = []
  private readonly maps = new Map<string, Int32Array>()

  constructor(form: Form, layouts: readonly Layout[], effort: Effort) {
    this.form = form
    this.effort = effort
    this.axes = layouts.map((layout, k) =>
      createAxis(
        form.variables[k].name,
        layout,
        form.components.map(({ sides }) => sides[k]),
      ),
    )
    this.shape = this.axes.map(({ points }) => points.length)
    this.size = sizeOf(this.shape)
    const blocks = form.components.map((_, equation) => this.blocksOf(equation))
    this.blocks = blocks.flat()
    this.inner = blocks.map((own) => own[own.length - 1].to)
  }

  shapeOf(field: Field): readonly number[] {
    this.shapes[field.id] ??= this.shape.map((size, k) => {
      if (field.kind === 'unknown' || (field.kind === 'coordinate' && field.axis === k)) return size
      if (field.kind === 'space' && field.axis === k) return this.matrixOf(field).rows
      const inputs = field.kind === 'memory' ? [field.source, ...field.memory.inputs] : inputsOf(field)
      return Math.max(1, ...inputs.map((input) => this.shapeOf(input)[k]))
    })
    return this.shapes[field.id]
  }

  sizeOf(field: Field): number {
    return sizeOf(this.shapeOf(field))
  }

  matrixOf(field: SpaceField): Matrix {
    if (this.matrices[field.id]) return this.matrices[field.id]
    const full = this.axes[field.axis].matrixOf(field.operator)
    this.effort.addMatrix(full, field.operator.action)
    const isConstant = this.shapeOf(field.source)[field.axis] === 1
    const total = (i: number): number => rowOf(full, i).reduce((sum, entry) => sum + entry, 0)
    this.matrices[field.id] = isConstant ? matrixOf(full.rows, 1, total) : full
    return this.matrices[field.id]
  }

  /** For each entry of an array of the given shape, the entry of a field that it reads. */
  mapOf(field: Field, shape: readonly number[]): Int32Array {
    const own = this.shapeOf(field)
    const key = `${own} ${shape}`
    const map = this.maps.get(key) ?? offsets(shape, (k, i) => (own[k] > 1 ? i * strideOf(own, k) : 0))
    this.maps.set(key, map)
    return map
  }

  /** Where two conditions meet, that of the earlier axis holds. The equation itself comes last. */
  private blocksOf(equation: number): Block[] {
    const { residual, sides } = this.form.components[equation]
    const isTaken = new Uint8Array(this.size)
    const blockOf = (field: Field, axis: number, slots: readonly number[]): Block => {
      const shape = this.shape.map((size, k) => (k === axis ? slots.length : size))
      const all = offsets(shape, (k, i) => (k === axis ? slots[i] : i) * strideOf(this.shape, k))
      const from = this.mapOf(field, shape).filter((_, k) => !isTaken[all[k]])
      const to = all.filter((point) => !isTaken[point])
      for (const point of to) isTaken[point] = 1
      return { equation, field, axis, slots, from, to }
    }
    const conditions = this.axes.flatMap((axis, k) => {
      const { kind, isOpen } = axis.layout
      const ends = kind === 'cells' && !isOpen ? sides[k].ends : []
      const joints = axis.jointSlots(0).length > 0 ? sides[k].joints : []
      return [
        ...ends.flatMap((fields, end) => fields.map((field, j) => blockOf(field, k, [axis.endSlot(end, j)]))),
        ...joints.map((field, j) => blockOf(field, k, axis.jointSlots(j))),
      ]
    })
    return [...conditions, blockOf(residual, -1, [])]
  }
}

export const strideOf = (shape: readonly number[], axis: number): number => sizeOf(shape.slice(axis + 1))

/** For each entry of an array, the sum of `offset` over its index along each axis. */
export function offsets(shape: readonly number[], offset: (axis: number, index: number) => number): Int32Array {
  let result = new Int32Array(1)
  for (const [axis, size] of shape.entries()) {
    const own = Int32Array.from({ length: size }, (_, index) => offset(axis, index))
    const next = new Int32Array(result.length * size)
    for (let i = 0, at = 0; i < result.length; i++) for (let j = 0; j < size; j++) next[at++] = result[i] + own[j]
    result = next
  }
  return result
}
