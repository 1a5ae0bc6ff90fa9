import { jacobian } from '../../../compile/jacobian.js'
import type { Node, SymbolNode } from '../../../expr/node.js'
import { sym } from '../../../expr/tree/arithmetic.js'
import { NodeMap } from '../../../expr/tree/node-map.js'
import { mapChildren, replace } from '../../../expr/tree/rebuild.js'
import { freeSymbols } from '../../../expr/tree/search.js'
import { children } from '../../../expr/tree/structure.js'
import type { Clock } from '../../adaptive/form/clock.js'
import type { Memory } from './memories.js'

/** A function on the grid, or on a part of it such as a face. It is made from fields of lower `id`. */
export type Field = Origin & {
  readonly id: number
  /** Stands for it in formulas. */
  readonly symbol: SymbolNode
  /** What it depends on: bit k for axis k, `ON_TIME` and `ON_SOLUTION`. */
  readonly dependence: number
}

export type FormulaField = Field & { kind: 'formula' }
export type SpaceField = Field & { kind: 'space' }
export type MemoryField = Field & { kind: 'memory' }

type Origin =
  | { readonly kind: 'unknown'; readonly number: number }
  | { readonly kind: 'coordinate'; readonly axis: number }
  /** The stepper's time, or the problem's own. */
  | { readonly kind: 'clock' | 'time' }
  | { readonly kind: 'formula'; readonly formula: Node; readonly inputs: readonly Field[] }
  | { readonly kind: 'space'; readonly source: Field; readonly axis: number; readonly operator: Operator }
  | { readonly kind: 'memory'; readonly source: Field; readonly memory: Memory }

/**
 * A linear operator along one axis, as what it makes of the function `PROBE`. It is taken at each point, at one point
 * if it is free of the variable, or as its jump across each joint between cells.
 */
export interface Operator {
  readonly action: Node
  readonly isJump?: boolean
}

export interface Slope {
  readonly input: Field
  readonly slope: Field
}

export const PROBE = '#f'
export const ON_TIME = 1 << 8
export const ON_SOLUTION = 1 << 9

export const inputsOf = (field: Field): readonly Field[] =>
  field.kind === 'formula' ? field.inputs : 'source' in field ? [field.source] : []

/** The fields of a problem, being put together. Equal requests give the same field. */
export class Graph {
  readonly fields: Field[] = []
  /** The space variables. */
  readonly names: readonly string[]
  private readonly clock: Clock | undefined
  private readonly bySymbol = new Map<string, Field>()
  private readonly byFormula = new NodeMap<Field>()
  private readonly byOperator = new NodeMap<Map<string, Field>>()
  private readonly byMemory = new Map<string, Field>()

  constructor(names: readonly string[], clock: Clock | undefined) {
    this.names = names
    this.clock = clock
    for (const [axis, name] of names.entries()) this.add({ kind: 'coordinate', axis }, 1 << axis, sym(name))
    if (!clock) return
    this.add({ kind: 'clock' }, ON_TIME, clock.symbol)
    this.add({ kind: 'time' }, ON_TIME, sym(clock.name))
  }

  unknown(number: number): Field {
    return this.add({ kind: 'unknown', number }, ((1 << this.names.length) - 1) | ON_TIME | ON_SOLUTION)
  }

  /** The field that has the values of a formula in other fields. */
  fieldOf(formula: Node): Field {
    return this.pointwise(this.byClock(formula))
  }

  /** An operator along an axis, on a formula. */
  along(axis: number, operator: Operator, operand: Node): Field {
    const source = this.fieldOf(operand)
    const known = this.byOperator.obtain(operator.action, () => new Map())
    const key = `${source.id} ${axis} ${operator.isJump}`
    const field = known.get(key) ?? this.add({ kind: 'space', source, axis, operator }, source.dependence | (1 << axis))
    known.set(key, field)
    return field
  }

  /** An operator in time, on a formula. Only one with a `name` is shared. */
  remembered(memory: Memory, operand: Node): Field {
    const source = this.fieldOf(operand)
    const key = `${source.id} ${memory.name ?? this.fields.length}`
    const dependence = memory.inputs.reduce((all, input) => all | input.dependence, source.dependence | ON_TIME)
    const field = this.byMemory.get(key) ?? this.add({ kind: 'memory', source, memory }, dependence)
    this.byMemory.set(key, field)
    return field
  }

  /** By the `id` of each formula in the solution: its derivatives by those of its inputs that are in it too. */
  slopes(): Slope[][] {
    return [...this.fields].map((field) => {
      if (field.kind !== 'formula') return []
      const inputs = field.inputs.filter(({ dependence }) => dependence & ON_SOLUTION)
      const symbols = inputs.map(({ symbol }) => symbol)
      return jacobian([field.formula], symbols).map(({ column, slope }) => ({
        input: inputs[column],
        slope: this.pointwise(slope),
      }))
    })
  }

  /** Known parts that depend on less than the whole become fields of their own, and are evaluated less often. */
  private pointwise(formula: Node): Field {
    const named = formula.kind === 'symbol' && this.bySymbol.get(formula.name)
    if (named) return named
    return this.byFormula.obtain(formula, () => {
      const dependence = this.dependenceOf(formula)
      const hoist = (part: Node): Node => {
        const own = this.dependenceOf(part)
        if (own === 0 || part.kind === 'symbol') return part
        if (own !== dependence && !(own & ON_SOLUTION) && part.kind !== 'compare') return this.pointwise(part).symbol
        return 'operand' in part ? part : mapChildren(part, hoist)
      }
      const hoisted = hoist(formula)
      return this.add({ kind: 'formula', formula: hoisted, inputs: this.fieldsIn(hoisted) }, dependence)
    })
  }

  /** Puts the stepper's time wherever that keeps more digits. An operator needs its own variable. */
  private byClock(formula: Node): Node {
    const { clock } = this
    if (!clock) return formula
    return replace(formula, (part) => {
      if ('operand' in part) return part
      return this.dependenceOf(part) === ON_TIME && !holdsOperator(part) ? clock.shifted(part) : undefined
    })
  }

  private fieldsIn(formula: Node): Field[] {
    return [...freeSymbols(formula)].flatMap((name) => this.bySymbol.get(name) ?? [])
  }

  private dependenceOf(formula: Node): number {
    return this.fieldsIn(formula).reduce((all, { dependence }) => all | dependence, 0)
  }

  private add(origin: Origin, dependence: number, symbol = sym(`#${this.fields.length}`)): Field {
    const field = { ...origin, id: this.fields.length, symbol, dependence }
    this.fields.push(field)
    this.bySymbol.set(symbol.name, field)
    return field
  }
}

function holdsOperator(node: Node): boolean {
  return 'operand' in node || children(node).some(holdsOperator)
}
