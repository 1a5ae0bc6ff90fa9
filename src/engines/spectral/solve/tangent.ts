import type { Matrix } from '../../../numeric/matrix.js'
import { type Field, ON_SOLUTION, ON_TIME } from '../form/graph.js'
import type { Grid } from '../space/grid.js'
import type { Evaluator } from './evaluator.js'

/** One way from an unknown to some rows. The Jacobian is the sum over all of them. */
export interface Path {
  readonly unknown: number
  /** From the rows back to the unknown, which is left out. Each formula comes with its slope by the next. */
  readonly legs: readonly Leg[]
}

export interface Leg {
  readonly field: Field
  readonly slope?: Field
}

/** The derivative of the fields by the signals, at the point of the last `linearize`. */
export class Tangent {
  readonly evaluator: Evaluator
  /** By block. */
  readonly paths: readonly (readonly Path[])[]
  /** True if no slope depends on the time or on the solution. */
  readonly isConstant: boolean
  private readonly slopes = new Map<Field, Float64Array>()
  private readonly changes: Float64Array[] = []

  constructor(evaluator: Evaluator) {
    const { grid } = evaluator
    this.evaluator = evaluator
    this.paths = grid.blocks.map(({ field }) => pathsFrom(grid, field))
    for (const { legs } of this.paths.flat())
      for (const { slope } of legs) if (slope) this.slopes.set(slope, new Float64Array(0))
    this.isConstant = [...this.slopes.keys()].every(({ dependence }) => !(dependence & ON_TIME))
  }

  /** Takes the slopes at the evaluator's present values. Where one is infinite, Newton's method goes on without it. */
  linearize(): void {
    for (const [slope, known] of this.slopes) {
      if (known.length > 0 && !(slope.dependence & ON_TIME)) continue
      const values = this.evaluator.valuesOf(slope)
      const kept = known.length > 0 ? known : new Float64Array(values.length)
      for (let at = 0; at < kept.length; at++) kept[at] = Number.isFinite(values[at]) ? values[at] : 0
      this.slopes.set(slope, kept)
    }
  }

  /** A slope at the middle node. */
  typical(slope: Field): Float64Array {
    const values = this.slopes.get(slope) ?? new Float64Array(0)
    const size = this.evaluator.grid.sizeOf(slope)
    const first = values.length > size ? (this.evaluator.nodeCount >> 1) * size : 0
    return values.subarray(first, first + size)
  }

  /** The change in each field for a change in the signals. The values hold until the next call. */
  changesFor(signals: Matrix): (field: Field) => Float64Array {
    const { evaluator, changes } = this
    const isDone: boolean[] = []
    const changeOf = (field: Field): Float64Array => {
      const { id } = field
      if (isDone[id]) return changes[id]
      if (field.kind === 'space') changes[id] = evaluator.operate(field, changeOf(field.source), changes[id])
      else if (field.kind === 'formula') changes[id] = this.combined(field, changeOf)
      else changes[id] = evaluator.gather(field, signals, changes[id])
      isDone[id] = true
      return changes[id]
    }
    return changeOf
  }

  private combined(field: Field, changeOf: (field: Field) => Float64Array): Float64Array {
    const { grid, nodeCount } = this.evaluator
    const [shape, size] = [grid.shapeOf(field), grid.sizeOf(field)]
    const total = this.changes[field.id]?.fill(0) ?? new Float64Array(nodeCount * size)
    for (const { input, slope } of grid.form.slopes[field.id] ?? []) {
      const [changeSize, factorSize] = [grid.sizeOf(input), grid.sizeOf(slope)]
      const [change, factors] = [changeOf(input), this.slopes.get(slope) ?? new Float64Array(factorSize)]
      const [changeMap, factorMap] = [grid.mapOf(input, shape), grid.mapOf(slope, shape)]
      for (let i = 0, at = 0; i < nodeCount; i++) {
        const [from, by] = [i * changeSize, factors.length > factorSize ? i * factorSize : 0]
        for (let point = 0; point < size; point++)
          total[at++] += factors[by + factorMap[point]] * change[from + changeMap[point]]
      }
      grid.effort.add(500 + 3 * total.length)
    }
    return total
  }
}

function pathsFrom(grid: Grid, field: Field): Path[] {
  if (!(field.dependence & ON_SOLUTION)) return []
  if (field.kind === 'unknown') return [{ unknown: field.number, legs: [] }]
  const through = (input: Field, slope?: Field): Path[] =>
    pathsFrom(grid, input).map(({ unknown, legs }) => ({ unknown, legs: [{ field, slope }, ...legs] }))
  if ('source' in field) return through(field.source)
  return grid.form.slopes[field.id].flatMap(({ input, slope }) => through(input, slope))
}
