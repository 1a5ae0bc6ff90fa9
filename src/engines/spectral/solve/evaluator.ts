import { compile, type Kernel } from '../../../compile/compile.js'
import { applyAlong } from '../../../numeric/kronecker.js'
import type { Matrix } from '../../../numeric/matrix.js'
import { maxNorm } from '../../../numeric/vector.js'
import { costOf } from '../effort.js'
import type { FormulaField, SpaceField } from '../form/graph.js'
import { type Field, ON_SOLUTION, ON_TIME } from '../form/graph.js'
import { type Grid, strideOf } from '../space/grid.js'

/** By `id`: the first of the stepper's signals that hold a field. */
type Placement = readonly (number | undefined)[]

const kernels = new WeakMap<Field, { kernel: Kernel; cost: number }>()

/** The fields at the nodes of a step, one node after the other. Each is worked out when it is first asked for. */
export class Evaluator {
  readonly grid: Grid
  readonly nodeCount: number
  private readonly placement: Placement
  private readonly values: Float64Array[] = []
  /** By `id`: the `round` in which the values were made. */
  private readonly rounds: number[] = []
  private round = 0
  private roundOfStep = 0
  private times: Float64Array = new Float64Array(0)
  private signals: Matrix | undefined

  constructor(grid: Grid, nodeCount: number, placement: Placement = []) {
    this.grid = grid
    this.nodeCount = nodeCount
    this.placement = placement
  }

  moveTo(times: Float64Array): void {
    this.times = times
    this.roundOfStep = ++this.round
  }

  /** Takes the unknowns and the memories from these signals from now on. */
  read(signals: Matrix): void {
    this.signals = signals
    this.round++
  }

  /** A field that is constant in time has the values of one node. They hold until the next `read`. */
  valuesOf(field: Field): Float64Array {
    const { id, dependence } = field
    if (!(dependence & ON_TIME)) {
      this.grid.constants[id] ??= this.evaluate(field, 1)
      return this.grid.constants[id]
    }
    if (!(this.rounds[id] >= (dependence & ON_SOLUTION ? this.round : this.roundOfStep))) {
      this.values[id] = this.evaluate(field, this.nodeCount)
      this.rounds[id] = this.round
    }
    return this.values[id]
  }

  /** Copies a field from the columns that hold it. */
  gather(field: Field, { rows, columns, data }: Matrix, into?: Float64Array): Float64Array {
    const [first, size] = [this.placement[field.id] ?? 0, this.grid.sizeOf(field)]
    const values = into ?? new Float64Array(rows * size)
    for (let i = 0; i < rows; i++) values.set(data.subarray(i * columns + first, i * columns + first + size), i * size)
    return values
  }

  /** Writes a field's values to the columns that hold it. */
  scatter(field: Field, values: Float64Array, { rows, columns, data }: Matrix): void {
    const [first, size] = [this.placement[field.id] ?? 0, this.grid.sizeOf(field)]
    const stride = values.length > size ? size : 0
    for (let i = 0; i < rows; i++) data.set(values.subarray(i * stride, i * stride + size), i * columns + first)
  }

  /** An operator in space, on values in the shape of its source. */
  operate(field: SpaceField, values: Float64Array, into?: Float64Array): Float64Array {
    const { grid } = this
    const matrix = grid.matrixOf(field)
    grid.effort.addProduct(matrix, values.length / matrix.columns)
    return applyAlong(matrix, values, strideOf(grid.shapeOf(field.source), field.axis), into)
  }

  /** Fills the rows of all equations from the values that `valuesOf` gives their fields. */
  fillRows(valuesOf: (field: Field) => Float64Array, { rows, columns, data }: Matrix): void {
    const { grid } = this
    for (const { equation, field, from, to } of grid.blocks) {
      const values = valuesOf(field)
      const size = grid.sizeOf(field)
      for (let i = 0; i < rows; i++) {
        const [read, written] = [values.length > size ? i * size : 0, i * columns + equation * grid.size]
        for (let k = 0; k < to.length; k++) data[written + to[k]] = values[read + from[k]]
      }
    }
    grid.effort.add(4000 + 25 * data.length)
  }

  private evaluate(field: Field, count: number): Float64Array {
    switch (field.kind) {
      case 'coordinate':
        return this.grid.axes[field.axis].samples
      case 'clock':
        return this.times
      case 'time':
        return this.times.map((time) => this.grid.form.clock?.valueAt(time) ?? 0)
      case 'formula':
        return this.pointwise(field, count)
      case 'space':
        return this.operate(field, this.valuesOf(field.source), this.values[field.id])
      default:
        return this.signals ? this.gather(field, this.signals, this.values[field.id]) : new Float64Array(0)
    }
  }

  private pointwise(field: FormulaField, count: number): Float64Array {
    const { grid } = this
    const { kernel, cost } = kernelOf(field)
    const [shape, size] = [grid.shapeOf(field), grid.sizeOf(field)]
    const sources = field.inputs.map((input) => this.valuesOf(input))
    const maps = field.inputs.map((input) => grid.mapOf(input, shape))
    const strides = field.inputs.map((input) => (input.dependence & ON_TIME ? grid.sizeOf(input) : 0))
    const [input, output] = [new Float64Array(sources.length), new Float64Array(1)]
    const values = this.values[field.id] ?? new Float64Array(count * size)
    grid.effort.add(1000 + cost * values.length)
    for (let i = 0, at = 0; i < count; i++)
      for (let point = 0; point < size; point++) {
        for (let k = 0; k < sources.length; k++) input[k] = sources[k][i * strides[k] + maps[k][point]]
        kernel(input, output)
        values[at++] = output[0]
      }
    if (!(field.dependence & ON_SOLUTION) && !Number.isFinite(maxNorm(values))) this.mend(values, shape)
    return values
  }

  /** Data may be singular on the edge of a cell, or overflow far out. There they take the value from further inside. */
  private mend(values: Float64Array, shape: readonly number[]): void {
    for (const [k, size] of shape.entries()) {
      const { starts, points, layout } = this.grid.axes[k]
      const [low, high] = [Math.min(...layout.anchors), Math.max(...layout.anchors)]
      const stride = strideOf(shape, k)
      const copy = (i: number, direction: number): void => {
        for (let run = i * stride; run < values.length; run += size * stride)
          for (let at = run; at < run + stride; at++)
            if (!Number.isFinite(values[at])) values[at] = values[at + direction * stride]
      }
      for (let i = 1; i < size; i++) if (points[i] > high || starts.includes(i + 1)) copy(i, -1)
      for (let i = size - 2; i >= 0; i--) if (points[i] < low || starts.includes(i)) copy(i, 1)
    }
  }
}

function kernelOf(field: FormulaField): { kernel: Kernel; cost: number } {
  const symbols = field.inputs.map(({ symbol }) => symbol)
  const known = kernels.get(field) ?? { kernel: compile(symbols, [field.formula]), cost: costOf(field.formula) }
  kernels.set(field, known)
  return known
}
