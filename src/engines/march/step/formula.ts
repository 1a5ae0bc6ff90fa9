import type { Node, SymbolNode } from '../../../expr/node.js'
import { add, mul, sym, ZERO } from '../../../expr/tree/arithmetic.js'
import { equal } from '../../../expr/tree/structure.js'
import { substitute } from '../../../expr/tree/substitute.js'
import type { SteppingForm } from '../form/form.js'
import { type Rule, sameRule } from '../memory/rule.js'

/** The problem's equations at one time, solved for some new values. */
export interface Stage {
  readonly unknowns: readonly Unknown[]
  readonly residuals: readonly Node[]
  /** For each equation, what stands for the time and for each term. */
  readonly points: readonly ReadonlyMap<string, Node>[]
}

export interface Unknown {
  readonly quantity: Quantity
  readonly symbol: SymbolNode
  /** Where Newton's method starts in the first step. */
  readonly initial: number
  /** Where it starts after a jump, if not from the last step's value. */
  guess?: Node
}

/** What a symbol stands for: a component, or with a `letter` something that belongs to it. With neither, the time. */
export interface Quantity {
  readonly component?: number
  readonly letter?: string
}

/** A value handed from step to step. In a step, `symbol` is the value at the node before. */
export interface Carried {
  readonly quantity: Quantity
  readonly symbol: SymbolNode
  readonly initial: Node
  next: Node
}

/** The operands that share a rule. */
export interface MemoryGroup {
  readonly rule: Rule
  readonly lead: SymbolNode
  readonly columns: { readonly past: SymbolNode; readonly operand: Node; readonly initial: Node }[]
}

/** An operator's value in the coming step, `lead` x + `past`, where x is the newest value of its operand. */
export interface MemoryTerm {
  readonly lead: Node
  readonly past: Node
  on(newest: Node): Node
}

/**
 * One step of a scheme, in symbols: its stages in order, then the values that it hands on. A method writes it, and
 * `runFormula` compiles it. Its own symbols hold a #, so that they differ from any name that can be typed.
 */
export class StepFormula {
  readonly form: SteppingForm
  /** The time at the new node, and the length of a step. */
  readonly time: SymbolNode
  readonly h = sym('h#')
  /** A stage solved once, at the start, on which initial values may depend. */
  opening?: Stage
  readonly stages: Stage[] = []
  readonly memories: MemoryGroup[] = []
  /** The first of these are the form's components: the solution. */
  readonly carried: Carried[] = []
  private count = 0

  constructor(form: SteppingForm) {
    this.form = form
    this.time = sym(form.variable)
    for (const [component, { initial }] of form.components.entries()) this.carry({ component }, initial ?? ZERO)
  }

  unknown(quantity: Quantity, initial = 0): Unknown {
    return { quantity, symbol: this.newSymbol(quantity.letter ?? 'u'), initial }
  }

  carry(quantity: Quantity, initial: Node): Carried {
    const symbol = this.newSymbol(quantity.letter ?? 'u')
    const carried = { quantity, symbol, initial, next: symbol }
    this.carried.push(carried)
    return carried
  }

  /** Applies `rule` to the sequence that starts at `initial` and gains `operand` at the end of each step. */
  remember(rule: Rule, operand: Node, initial: Node): MemoryTerm {
    let group = this.memories.find((known) => sameRule(known.rule, rule))
    if (group === undefined) {
      group = { rule, lead: this.newSymbol('w'), columns: [] }
      this.memories.push(group)
    }
    const { lead } = group
    const past = this.newSymbol('H')
    group.columns.push({ past, operand, initial })
    return { lead, past, on: (newest) => add(mul(lead, newest), past) }
  }

  /** What stands for the time and the terms, given a value for each term of the form. */
  point(values: readonly Node[], time: Node = this.time): ReadonlyMap<string, Node> {
    return new Map(this.form.terms.map(({ symbol }, k) => [symbol.name, values[k]])).set(this.time.name, time)
  }

  /** The equations, all taken at one point or each at its own. */
  stage(unknowns: readonly Unknown[], at: ReadonlyMap<string, Node> | ReadonlyMap<string, Node>[]): Stage {
    const { equations } = this.form
    const points = Array.isArray(at) ? at : equations.map(() => at)
    return { unknowns, points, residuals: equations.map((equation, i) => substitute(equation, points[i])) }
  }

  /** Takes the solution at the new node from the values of the form's terms. */
  finish(values: readonly Node[]): void {
    for (const [i, { plain }] of this.form.components.entries()) this.carried[i].next = values[plain]
  }

  /** The quantity whose new value a memory's operand is. */
  quantityOf(operand: Node): Quantity {
    const solved = this.stages.flatMap(({ unknowns }) => unknowns).find(({ symbol }) => equal(symbol, operand))
    return (solved ?? this.carried.filter(({ next }) => equal(next, operand))[0]).quantity
  }

  private newSymbol(stem: string): SymbolNode {
    return sym(`${stem}#${++this.count}`)
  }
}
