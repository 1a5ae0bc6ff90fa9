import type { Node, SymbolNode } from '../../../expr/node.js'
import { sub, sym } from '../../../expr/tree/arithmetic.js'
import { NodeMap } from '../../../expr/tree/node-map.js'
import type { Wiring } from '../links/linear.js'
import type { Nodes } from '../nodes.js'
import type { Link } from '../system.js'

export interface Signal {
  /** Stands for it in formulas. */
  readonly symbol: SymbolNode
  /** The number of links between it and an unknown. */
  readonly level: number
  readonly origin: Origin
  /** Its value at the start, if that is given. */
  initial: number
  /** What the user knows it as, if the steps must resolve it. */
  watchedAs?: string
  /** How smooth it is at the start, where its link's order does not tell. See `Group.order`. */
  order?: number
}

export type Origin =
  | { readonly kind: 'unknown' }
  | { readonly kind: 'integral'; readonly source: Signal; readonly order: number; readonly constant: number }
  | { readonly kind: 'other'; readonly sources: readonly Signal[]; readonly make: LinkMaker }

/** Makes a link, once the signals have their numbers. */
export type LinkMaker = (nodes: Nodes, wiring: Wiring, accuracy: number) => Link

/** Orders that differ only by rounding are one. */
export const ORDER_SLACK = 1e-14

/** A system being put together: its signals, and the equations between them as formulas in their symbols. */
export class Circuit {
  readonly signals: Signal[] = []
  readonly equations: Node[] = []
  private readonly byFormula = new NodeMap<Signal>()
  private readonly integrals = new Map<string, Signal>()

  /** A new unknown. The caller owes an equation for it. */
  unknown(): Signal {
    return this.add({ kind: 'unknown' }, 0)
  }

  /** The signal that has this formula's values. Unless there is one, it is a new unknown. */
  signalOf(formula: Node): Signal {
    const known = this.byFormula.get(formula)
    if (known) return known
    const signal = this.unknown()
    this.byFormula.set(formula, signal)
    this.equations.push(sub(signal.symbol, formula))
    return signal
  }

  /** constant + I^order source, for any order from 0 up. `name` asks that every link of the chain be watched. */
  integral(source: Signal, order: number, constant = 0, name?: string): Signal {
    if (order < ORDER_SLACK) return source
    const isChain = order > 1 + ORDER_SLACK
    const inner = isChain ? this.integral(source, order - 1, 0, name) : source
    const own = order > 1 - ORDER_SLACK ? 1 : order
    const key = `${inner.symbol.name} ${own} ${constant}`
    const signal =
      this.integrals.get(key) ?? this.add({ kind: 'integral', source: inner, order: own, constant }, inner.level + 1)
    this.integrals.set(key, signal)
    signal.watchedAs ??= name
    return signal
  }

  /** The signal that a link makes from those of some formulas. */
  linked(formulas: readonly Node[], make: LinkMaker): Signal {
    const sources = formulas.map((formula) => this.signalOf(formula))
    return this.add({ kind: 'other', sources, make }, 1 + Math.max(...sources.map(({ level }) => level)))
  }

  private add(origin: Origin, level: number): Signal {
    const signal = { symbol: sym(`#${this.signals.length}`), level, origin, initial: Number.NaN }
    this.signals.push(signal)
    this.byFormula.set(signal.symbol, signal)
    return signal
  }
}
