/** The powers of t - t_0 that can occur in an expression near the start, found without their coefficients. */

import type { FractionalNode, Node, PowerNode } from '../../../expr/node.js'
import { sub, sym, wholeValue } from '../../../expr/tree/arithmetic.js'
import { freeSymbols } from '../../../expr/tree/search.js'
import { children } from '../../../expr/tree/structure.js'
import { substitute } from '../../../expr/tree/substitute.js'
import { evaluate } from '../../../expr/values/evaluate.js'

/** Rising, without repeats. Zero has none. */
export type Exponents = readonly number[]

/** Only the lowest exponents matter, and no fit in doubles can use more than this many. */
const MOST_EXPONENTS = 16
const SAME = 1e-9
/** A value at the start below this is taken to have cancelled. */
const CANCELLED = 1e-15

export function unionOf(...lists: Exponents[]): Exponents {
  const sorted = lists.flat().sort((a, b) => a - b)
  return sorted.filter((exponent, k) => k === 0 || exponent - sorted[k - 1] > SAME).slice(0, MOST_EXPONENTS)
}

export const shifted = (exponents: Exponents, shift: number): Exponents => exponents.map((value) => value + shift)

export const sameExponents = (a: Exponents, b: Exponents): boolean =>
  a.length === b.length && a.every((exponent, k) => Math.abs(exponent - b[k]) <= SAME)

export const isBelow = (exponent: number, bound: number): boolean => exponent < bound - SAME

/** The sum a_j + b_k has at least j + k smaller ones before it, so the far pairs are left out. */
function ofProduct(a: Exponents, b: Exponents): Exponents {
  return unionOf(...a.map((exponent, j) => shifted(b.slice(0, MOST_EXPONENTS - j), exponent)))
}

/** The exponents of a smooth function of something with the given ones: all their sums. */
function ofSmoothFunction(inner: Exponents): Exponents {
  let sums = unionOf(
    [0],
    inner.filter((exponent) => exponent > SAME),
  )
  for (let terms = 1; terms < MOST_EXPONENTS; terms *= 2) sums = ofProduct(sums, sums)
  return sums
}

export class ExponentFinder {
  /** True once something was met that no sum of powers describes, such as log(t - t_0). */
  irregular = false
  private readonly ofSymbols: ReadonlyMap<string, Exponents>
  private readonly known = new Map<Node, Exponents>()

  /** `ofSymbols` has the exponents of each symbol, the time since the start included. */
  constructor(ofSymbols: ReadonlyMap<string, Exponents>) {
    this.ofSymbols = ofSymbols
  }

  of(node: Node): Exponents {
    if (freeSymbols(node).size === 0) return evaluate(node) === 0 ? [] : [0]
    const exponents = this.known.get(node) ?? this.withoutCancelled(node, this.byKind(node))
    this.known.set(node, exponents)
    return exponents
  }

  private byKind(node: Node): Exponents {
    const parts = (nodes: readonly Node[]): Exponents => unionOf(...nodes.map((part) => this.of(part)))
    switch (node.kind) {
      case 'symbol':
        return this.ofSymbols.get(node.name) ?? []
      case 'sum':
        return parts(node.terms)
      case 'product':
        return node.factors.map((factor) => this.of(factor)).reduce(ofProduct)
      case 'power':
        return this.ofPower(node)
      case 'piecewise':
        return parts([...node.branches.map(({ value }) => value), node.otherwise])
      case 'compare':
        return [0]
      case 'call':
        if (node.name === 'sign') return [0]
        if (node.name === 'abs' || node.name === 'min' || node.name === 'max') return parts(node.args)
        if (node.name === 'log') this.noteLogarithmOf(node.args[0])
        return ofSmoothFunction(parts(node.args))
      case 'fractional':
        return this.ofOperator(node, sym(node.variable))
      case 'at':
        return node.operand.kind === 'fractional'
          ? this.ofOperator(node.operand, node.point)
          : ofSmoothFunction(parts(children(node)))
      default:
        return ofSmoothFunction(parts(children(node)))
    }
  }

  private ofPower({ base, exponent }: PowerNode): Exponents {
    const inner = this.of(base)
    if (inner.length === 0) return []
    const count = wholeValue(exponent) ?? 0
    if (count > 0)
      return new Array<Exponents>(Math.min(count, MOST_EXPONENTS))
        .fill(shifted(inner, -inner[0]))
        .reduce(ofProduct, [count * inner[0]])
    const rest = shifted(inner, -inner[0])
    if (freeSymbols(exponent).size === 0) return shifted(ofSmoothFunction(rest), inner[0] * evaluate(exponent))
    this.noteLogarithmOf(base)
    return ofSmoothFunction(unionOf(rest, this.of(exponent)))
  }

  /** An operator on a known function, taken at `point`. One that begins at the start shifts every power. */
  private ofOperator({ name, operand, variable, order, from }: FractionalNode, point: Node): Exponents {
    const inner = this.of(substitute(operand, [[variable, point]]))
    const elapsed = this.of(sub(point, from))
    const isPlain = (name === 'caputo' || name === 'rl' || name === 'fracint') && freeSymbols(order).size === 0
    if (!isPlain || !(elapsed[0] > SAME)) return ofSmoothFunction(unionOf(inner, elapsed))
    const height = name === 'fracint' ? -evaluate(order) : evaluate(order)
    const vanishes = (exponent: number): boolean => name === 'caputo' && exponent < height && Number.isInteger(exponent)
    return shifted(
      inner.filter((exponent) => !vanishes(exponent)),
      -height,
    )
  }

  private noteLogarithmOf(node: Node): void {
    if (Math.abs(this.of(node)[0] ?? 0) > SAME) this.irregular = true
  }

  /** sin(t) and 1 - cos(t) have no constant term. */
  private withoutCancelled(node: Node, exponents: Exponents): Exponents {
    if ((node.kind !== 'sum' && node.kind !== 'call') || !(Math.abs(exponents[0]) <= SAME)) return exponents
    const atStart = [...freeSymbols(node)].map((name): [string, number] => {
      const lowest = this.ofSymbols.get(name)?.[0] ?? 1
      return [name, lowest > SAME ? 0 : Number.NaN]
    })
    const size = children(node).reduce((total, child) => total + Math.abs(evaluate(child, atStart)), 0)
    return Math.abs(evaluate(node, atStart)) <= CANCELLED * size ? exponents.slice(1) : exponents
  }
}
