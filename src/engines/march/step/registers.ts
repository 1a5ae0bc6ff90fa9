import { compile, type Kernel } from '../../../compile/compile.js'
import type { Node, SymbolNode } from '../../../expr/node.js'
import type { StepFormula } from './formula.js'

/** The present value of every symbol of a step, side by side in one array. The time comes first. */
export class Registers {
  readonly values: Float64Array
  private readonly symbols: readonly SymbolNode[]
  private readonly places: ReadonlyMap<string, number>

  constructor({ time, h, opening, stages, carried, memories }: StepFormula) {
    this.symbols = [
      time,
      h,
      ...carried.map(({ symbol }) => symbol),
      ...[...(opening ? [opening] : []), ...stages].flatMap(({ unknowns }) => unknowns.map(({ symbol }) => symbol)),
      ...memories.flatMap(({ lead, columns }) => [lead, ...columns.map(({ past }) => past)]),
    ]
    this.places = new Map(this.symbols.map(({ name }, place) => [name, place]))
    this.values = new Float64Array(this.symbols.length)
  }

  placeOf(name: string): number {
    return this.places.get(name) ?? -1
  }

  /** The values of `count` neighbours, from `first` on. */
  view(first: SymbolNode, count: number): Float64Array {
    const place = this.placeOf(first.name)
    return this.values.subarray(place, place + count)
  }

  /** A kernel that reads `values`. */
  compile(outputs: readonly Node[]): Kernel {
    return compile(this.symbols, outputs)
  }
}
