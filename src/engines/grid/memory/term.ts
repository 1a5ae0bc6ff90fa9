import type { Field } from '../../../backends/backend.js'
import type { Node, SymbolNode } from '../../../expr/node.js'
import { add, mul, sub, sym, ZERO } from '../../../expr/tree/arithmetic.js'
import { TIME, type TimeTerm } from '../form/form.js'
import type { Grid } from '../grid.js'
import type { Fields, Pass, Scalars } from '../passes/pass.js'
import { named, read, unknownField } from '../passes/reads.js'
import { BlockMemory } from './block-memory.js'
import type { Weights } from './weights.js'

/**
 * How an operator in time is taken: as a sum over inputs, of which number k belongs to the level k + 1. An input is
 * the operand less a base. That is its value at the level `before`, or at the `start`, or nothing.
 */
export interface TermRule {
  readonly weights: Weights
  readonly base: 'before' | 'start' | 'none'
  /** A known function that is also taken from the operand. */
  readonly drift?: Node
  /** The operator on what was taken from the operand, given the base. */
  known?(base: Node): Node
}

/** One operator in time on a grid: its formulas, and the fields and the memory that they read. */
export class TermMemory {
  readonly symbol: string
  readonly weights: Weights
  readonly memory: BlockMemory
  /** The newest input, in the unknowns at the new level. */
  readonly input: Node
  /** What the sum over the inputs leaves out. */
  readonly known: Node
  private readonly base: Fields
  private readonly passes: { readonly begin?: Pass; readonly record: Pass }

  /** The term belongs to the equation of `unknown`. */
  constructor(grid: Grid, { symbol, operand }: TimeTerm, rule: TermRule, unknown: number) {
    const { mesh } = grid
    const box = mesh.boxOf(unknown)
    const baseName = `base ${symbol.name}`
    const [value, base] = [mesh.discretise(operand), rule.base === 'none' ? ZERO : read(baseName)]
    this.symbol = symbol.name
    this.weights = rule.weights
    this.memory = new BlockMemory(grid, rule.weights, grid.times.steps)
    this.base = rule.base === 'none' ? {} : { [baseName]: grid.field() }
    this.input = sub(value, add(base, mesh.discretise(rule.drift ?? ZERO)))
    this.known = mesh.discretise(rule.known?.(base) ?? ZERO)
    this.passes = {
      begin: rule.base === 'none' ? undefined : grid.pass(box, { set: { [baseName]: value } }),
      record: grid.pass(box, { set: { slot: this.input, ...(rule.base === 'before' && { [baseName]: value }) } }),
    }
  }

  /** The weight of the newest input. */
  get lead(): SymbolNode {
    return sym(`lead ${this.symbol}`)
  }

  /** The operator at the new level. */
  get value(): Node {
    return add(mul(this.lead, this.input), read(`past ${this.symbol}`), this.known)
  }

  begin(unknowns: readonly Field[], time: number): void {
    this.passes.begin?.run({ ...named(unknownField, unknowns), ...this.base }, { [TIME]: time })
  }

  /** What `value` reads, with this past and this weight of the newest input. */
  bindings(past: Field, lead: number): { fields: Fields; scalars: Scalars } {
    return { fields: { ...this.base, [`past ${this.symbol}`]: past }, scalars: { [this.lead.name]: lead } }
  }

  /** Takes in the level n, once it is solved. */
  record(n: number, unknowns: readonly Field[], time: number): void {
    const fields = { ...named(unknownField, unknowns), ...this.base, slot: this.memory.slot(n - 1) }
    this.passes.record.run(fields, { [TIME]: time })
  }
}
