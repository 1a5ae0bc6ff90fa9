import type { Node, SymbolNode } from '../../../expr/node.js'
import { integrandAlong } from '../../../expr/quadrature/cancellation.js'
import { mul, num, productOf, sym } from '../../../expr/tree/arithmetic.js'
import { NodeMap } from '../../../expr/tree/node-map.js'
import { replace } from '../../../expr/tree/rebuild.js'
import { dependsOn, findAll, freeSymbols } from '../../../expr/tree/search.js'
import { substitute } from '../../../expr/tree/substitute.js'
import type { Clock } from './clock.js'
import { isRoughPower } from './switches.js'

/** The parts of the interval at which a datum is tried for lost digits, and the relative loss that counts. */
const PROBES = [1e-6, 1e-9, 1e-12]
const LOSS = 1e-10

/** The parts of the equations that depend on time alone. They are evaluated once a step, and not at each iteration. */
export class Data {
  /** The symbol that stands for each. The time itself comes first, for messages. */
  readonly symbols: NodeMap<SymbolNode>
  private readonly clock: Clock

  constructor(clock: Clock) {
    this.clock = clock
    this.symbols = new NodeMap([[clock.symbol, sym('#data0')]])
  }

  /** The equation with a symbol for each largest such part. */
  takeFrom(equation: Node): Node {
    const { clock, symbols } = this
    const isTime = (name: string): boolean => name === clock.name || name === clock.symbol.name
    const holdsTime = (part: Node): boolean => [...freeSymbols(part)].some(isTime)
    const isDatum = (part: Node): boolean => holdsTime(part) && [...freeSymbols(part)].every(isTime)
    return replace(equation, (part) => {
      if (!holdsTime(part)) return part
      if (isDatum(part) && part.kind !== 'compare') return symbols.obtain(part, () => sym(`#data${symbols.size}`))
      const known = part.kind === 'product' ? part.factors.filter(isDatum) : []
      if (part.kind !== 'product' || known.length < 2) return undefined
      const others = part.factors.filter((factor) => !known.includes(factor))
      return productOf([productOf(known), ...others].map((factor) => this.takeFrom(factor)))
    })
  }

  /** Fills in all of them at a time of the stepper. */
  compile(): (time: number, values: Float64Array) => void {
    const formulas = this.symbols.keys()
    const inDoubles = this.clock.compile(formulas)
    const repairs = formulas.flatMap((formula, k) => {
      const at = repaired(formula, this.clock)
      return at ? [{ k, at }] : []
    })
    if (repairs.length === 0) return inDoubles
    return (time, values) => {
      inDoubles(time, values)
      for (const { k, at } of repairs) values[k] = at(time)
    }
  }
}

/**
 * Near 0, doubles round (1 - cos t)/t² to a smooth but wrong function, which no step control can tell. Such a datum
 * is computed in long numbers there. Undefined for any other.
 */
function repaired(datum: Node, clock: Clock): ((time: number) => number) | undefined {
  const { symbol, end } = clock
  if (findAll(datum, 'sum').length === 0 || !findAll(datum, 'power').some(isRoughPower)) return undefined
  const formula = clock.shifted(datum)
  if (dependsOn(formula, clock.name)) return undefined
  const precise = integrandAlong(substitute(formula, [[symbol.name, mul(num(end), symbol)]]), symbol.name, new Map())
  const plain = clock.compileOne(datum)
  const isLost = (part: number): boolean => {
    const value = precise(part)
    return Number.isFinite(value) && !(Math.abs(plain(part * end) - value) <= LOSS * Math.abs(value))
  }
  return PROBES.some(isLost) ? (time) => precise(time / end) : undefined
}
