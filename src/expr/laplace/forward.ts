import { TO_EXPONENTIALS } from '../../../rules/forms.js'
import { TIDYING } from '../../../rules/identities.js'
import { atMost, less } from '../algebra/assumptions.js'
import { areAlike, collect, expandIfSmall } from '../algebra/expand.js'
import { differentiate } from '../calculus/differentiate.js'
import { termByTerm } from '../calculus/separate.js'
import { splitAtSwitch } from '../calculus/split.js'
import { asLine, gather } from '../calculus/switches.js'
import type { FractionalNode, IntegralNode, Node, UnknownNode } from '../node.js'
import { rewrite } from '../rewrite/rewrite.js'
import {
  add,
  asPower,
  div,
  E,
  exp,
  factorsOf,
  isZero,
  mul,
  neg,
  num,
  ONE,
  pow,
  productOf,
  sub,
  sumOf,
  sym,
  termsOf,
  wholeValue,
  ZERO,
} from '../tree/arithmetic.js'
import { NodeMap } from '../tree/node-map.js'
import { derivative, fractional, isUnscaled, transform, unknown } from '../tree/operators.js'
import { replace } from '../tree/rebuild.js'
import { dependsOn, holdsUnknown } from '../tree/search.js'
import { equal } from '../tree/structure.js'
import { substitute } from '../tree/substitute.js'
import { type Plane, transformByRow } from './table.js'

const HIGHEST_ORDER = 200

/** The part c x of the exponent of a product's exponential, as c, and the product without it. */
export function splitExponential(kernel: Node, variable: string): { rate: Node; rest: Node } {
  const exponent =
    factorsOf(kernel)
      .map(asPower)
      .find(({ base }) => equal(base, E))?.exponent ?? ZERO
  const rate = collect(exponent, variable).find((term) => term.kernel.kind === 'symbol')?.coefficient ?? ZERO
  return { rate, rest: isZero(rate) ? kernel : mul(kernel, exp(expandIfSmall(neg(mul(rate, sym(variable)))))) }
}

/**
 * Laplace transforms, by the rows and by the rules that hold for any function. That of an unspecified function stays
 * as laplace(y(t), t, s), beside its initial values. Operators and convolutions must run from `start`.
 */
export class Forward {
  constructor(
    private readonly plane: Plane,
    private readonly isFarRight = true,
    private readonly start: Node = ZERO,
  ) {}

  /** The integral of exp(-point τ) f(start + τ) over τ > 0, if every term of f has a rule. */
  of(f: Node, point: Node = sym(this.plane.s)): Node | undefined {
    const { t, assumptions } = this.plane
    if (!holdsUnknown(f) && !isZero(this.start))
      return new Forward(this.plane, this.isFarRight).of(this.later(f, this.start), point)
    if (holdsUnknown(f))
      return this.sum(
        collect(expandIfSmall(f), t).map(({ coefficient, kernel }) => [
          coefficient,
          holdsUnknown(kernel) ? this.ofKernel(kernel, point) : this.of(kernel, point),
        ]),
      )
    // A switch at a symbol is taken to come after the start.
    for (const part of gather(f, t)) assumptions.presume(less(ZERO, asLine(part, t)?.zero ?? ONE))
    const tidy = rewrite(f, TIDYING, assumptions)
    const split = splitAtSwitch(tidy, t, assumptions, (place) => assumptions.proves(less(ZERO, place)))
    if (!split) return termByTerm(tidy, t, assumptions, (kernel) => this.ofKernel(kernel, point))
    const change = this.of(this.later(sub(split.after, split.before), split.point), point)
    return this.sum([
      [ONE, this.of(split.before, point)],
      [exp(neg(mul(split.point, point))), change],
    ])
  }

  private sum(terms: readonly (readonly [Node, Node | undefined])[]): Node | undefined {
    const values = terms.map(([coefficient, value]) => value && mul(coefficient, value))
    return values.every((value) => value !== undefined) ? sumOf(values) : undefined
  }

  private later(f: Node, delay: Node): Node {
    return substitute(f, [[this.plane.t, add(sym(this.plane.t), delay)]])
  }

  private ofKernel(kernel: Node, point: Node): Node | undefined {
    const { t, s } = this.plane
    const found = holdsUnknown(kernel) ? undefined : transformByRow(kernel, point, this.plane, this.isFarRight)
    if (found) return found
    if (kernel.kind === 'fractional') return this.ofOperator(kernel, point)
    if (kernel.kind === 'integral') return this.ofConvolution(kernel, point)
    if (kernel.kind === 'derivative' && kernel.variable === t)
      return this.ofCaputo(kernel.operand, num(kernel.order), kernel.order, point)
    if (kernel.kind === 'unknown') return this.ofUnknown(kernel, point)
    if (!isZero(this.start)) return undefined
    const { rate, rest } = splitExponential(kernel, t)
    if (!isZero(rate)) return this.of(rest, sub(point, rate))
    const hyperbolic = replace(kernel, (node) =>
      node.kind === 'call' && (node.name === 'sinh' || node.name === 'cosh') && kernel.kind === 'product'
        ? rewrite(node, TO_EXPONENTIALS, this.plane.assumptions, t)
        : undefined,
    )
    if (!equal(hyperbolic, kernel)) return this.of(hyperbolic, point)
    // A factor t is the derivative -d/ds.
    const power = factorsOf(kernel)
      .map(asPower)
      .find(({ base }) => equal(base, sym(t)))?.exponent
    const isRaised = power?.kind === 'number' && power.value.gt(0) && power.value.lte(HIGHEST_ORDER)
    const lower = isRaised ? this.of(div(kernel, sym(t)), point) : undefined
    return lower && neg(differentiate(lower, s))
  }

  private ofUnknown(node: UnknownNode, point: Node): Node | undefined {
    const { t } = this.plane
    const place = node.args.findIndex((arg) => equal(arg, sym(t)))
    if (place < 0 || node.args.some((arg, k) => k !== place && dependsOn(arg, t))) return undefined
    const order = node.orders[place]
    const plain = unknown(node.name, node.variables, { args: node.args, orders: node.orders.with(place, 0) })
    return order === 0 ? transform('laplace', node, t, point) : this.ofCaputo(plain, num(order), order, point)
  }

  private atStart(f: Node): Node {
    return substitute(f, [[this.plane.t, this.start]])
  }

  /** s^α F - Σ s^(α - 1 - k) f^(k)(0), over k < count. */
  private ofCaputo(f: Node, order: Node, count: number, point: Node): Node | undefined {
    const initial = Array.from({ length: count }, (_, k) =>
      mul(pow(point, sub(order, num(k + 1))), this.atStart(derivative(f, this.plane.t, k))),
    )
    return this.sum([
      [pow(point, order), this.of(f, point)],
      [num(-1), sumOf(initial)],
    ])
  }

  private ofOperator(node: FractionalNode, point: Node): Node | undefined {
    const { name, operand, order, variable, from } = node
    if (variable !== this.plane.t || !areAlike(from, this.start) || !isUnscaled(node) || dependsOn(order, variable))
      return undefined
    if (name === 'fracint') return this.sum([[pow(point, neg(order)), this.of(operand, point)]])
    // The initial values of a formula would be limits.
    if (!holdsUnknown(operand)) return undefined
    if (name === 'cf' || name === 'abc') {
      const inner = name === 'cf' ? ONE : order
      const below = add(mul(sub(ONE, order), pow(point, inner)), order)
      return this.sum([[div(ONE, below), this.ofCaputo(operand, inner, 1, point)]])
    }
    const count = name === 'caputo' || name === 'rl' ? this.ceiling(order) : undefined
    if (count === undefined) return undefined
    if (name === 'caputo') return this.ofCaputo(operand, order, count, point)
    // s^α F - Σ s^k D^(α - 1 - k) f(0), of which the last is an integral.
    const initial = Array.from({ length: count }, (_, k) => {
      const lowered = sub(order, num(k + 1))
      const operator = fractional(
        k < count - 1 ? { ...node, order: lowered } : { ...node, name: 'fracint', order: neg(lowered) },
      )
      return mul(pow(point, num(k)), this.atStart(operator))
    })
    return this.sum([
      [pow(point, order), this.of(operand, point)],
      [num(-1), sumOf(initial)],
    ])
  }

  /** The whole n with n - 1 < order <= n. Of those that the assumptions allow, the lowest is presumed. */
  private ceiling(order: Node): number | undefined {
    const { assumptions } = this.plane
    let n = wholeValue(order) ?? 1
    while (n < HIGHEST_ORDER && assumptions.proves(less(num(n), order))) n++
    return assumptions.presume(less(num(n - 1), order)) && assumptions.presume(atMost(order, num(n))) ? n : undefined
  }

  /** The integral of K(t - u) f(u) has the transform of K times that of f. */
  private ofConvolution({ operand, variable, from, to }: IntegralNode, point: Node): Node | undefined {
    const { t } = this.plane
    if (!areAlike(from, this.start) || !equal(to, sym(t))) return undefined
    if (variable === t) return this.sum([[div(ONE, point), this.of(operand, point)]])
    const byUnknown = new NodeMap<Node[]>()
    for (const term of termsOf(operand)) {
      const held = productOf(factorsOf(term).filter(holdsUnknown))
      byUnknown.obtain(held, () => []).push(div(term, held))
    }
    const images = [...byUnknown].map(([held, weights]): [Node, Node | undefined] => {
      const factors = factorsOf(mul(sumOf(weights), held))
      const lagging = productOf(factors.filter((factor) => dependsOn(factor, t)))
      const kernel = expandIfSmall(this.later(lagging, sym(variable)))
      const f = substitute(div(productOf(factors), lagging), [[variable, sym(t)]])
      const first = dependsOn(kernel, variable) ? undefined : new Forward(this.plane, this.isFarRight).of(kernel, point)
      return [first ?? ONE, first && this.of(f, point)]
    })
    return this.sum(images)
  }
}
