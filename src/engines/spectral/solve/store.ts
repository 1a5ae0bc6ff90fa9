import { type Field, inputsOf } from '../form/graph.js'
import type { Grid } from '../space/grid.js'
import { Evaluator } from './evaluator.js'

/** Which fields of a grid the stepper holds as signals, and where. */
export class Store {
  readonly grid: Grid
  /** The unknowns come first, and each other field after those that it is made from. */
  readonly fields: readonly Field[]
  /** By `id`: the first signal of each. */
  readonly placement: (number | undefined)[] = []
  readonly signalCount: number = 0
  /** See `System.forced`. */
  readonly isForced: boolean

  constructor(grid: Grid) {
    const { form, blocks } = grid
    const values = form.components.map(({ value }) => value)
    const needed = new Set([...values, ...blocks.map(({ field }) => field)])
    for (const field of needed) for (const input of inputsOf(field)) needed.add(input)
    const memories = [...needed].flatMap((field) => (field.kind === 'memory' ? [field, field.source] : []))
    const kept = new Set([...values, ...memories])
    this.grid = grid
    this.fields = [
      ...form.fields.filter(({ kind }) => kind === 'unknown'),
      ...form.fields.filter((field) => field.kind !== 'unknown' && kept.has(field)),
    ]
    this.isForced = [...needed].some(({ kind }) => kind === 'clock' || kind === 'time')
    for (const field of this.fields) {
      this.placement[field.id] = this.signalCount
      this.signalCount += grid.sizeOf(field)
    }
  }

  signalsOf(field: Field, points: Iterable<number>): number[] {
    const first = this.placement[field.id] ?? 0
    return [...points].map((point) => first + point)
  }

  /** A field of space alone, at each entry of an array of the given shape. */
  constant(field: Field, shape: readonly number[]): Float64Array {
    const values = new Evaluator(this.grid, 1).valuesOf(field)
    return Float64Array.from(this.grid.mapOf(field, shape)).map((point) => values[point])
  }
}
