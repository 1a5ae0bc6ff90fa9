import { LefflerError } from '../../error.js'
import { differentiate } from '../../expr/calculus/differentiate.js'
import type { CallNode, Node, PowerNode, UnknownNode } from '../../expr/node.js'
import { toText } from '../../expr/printing/text.js'
import { E, exp, MINUS_ONE, mul, pow, productOf, sym, wholeValue } from '../../expr/tree/arithmetic.js'
import { call } from '../../expr/tree/call.js'
import { distinct, NodeMap } from '../../expr/tree/node-map.js'
import { mapChildren } from '../../expr/tree/rebuild.js'
import { dependsOn, holdsUnknown } from '../../expr/tree/search.js'
import { equal } from '../../expr/tree/structure.js'
import { substitute } from '../../expr/tree/substitute.js'
import type { Algebra } from './algebra.js'
import { ORIGIN } from './lattice.js'
import type { Series } from './series.js'

/** Gives the series of the nodes that it knows, such as the variable and the unknowns, and leaves the rest. */
export type Leaf<T> = (node: Node, expansion: Expansion<T>) => Series<T> | undefined

/** Stand-ins for the arguments of a function. No name of the user's can clash with one. */
const slot = (k: number): string => `#argument${k}`

const SINGULAR_AT_ZERO = ['log', 'abs', 'sign']

export class NotAnalytic extends LefflerError {
  readonly node: Node

  constructor(node: Node) {
    super('unsupported', `${toText(node)} is not analytic where the series starts`)
    this.node = node
  }
}

/**
 * The series of expressions. Each node has one series, so equal parts share their work, and the derivative of a
 * function may lead back to the function, as with sin and cos.
 */
export class Expansion<T> {
  readonly algebra: Algebra<T>
  private readonly moving: readonly string[]
  private readonly leaf: Leaf<T>
  private readonly known = new NodeMap<Series<T>>()

  /** A node with no unknown and none of the `moving` symbols is a coefficient. */
  constructor(algebra: Algebra<T>, moving: readonly string[], leaf: Leaf<T>) {
    this.algebra = algebra
    this.moving = moving
    this.leaf = leaf
  }

  of(node: Node): Series<T> {
    return this.known.obtain(node, () =>
      this.moves(node)
        ? (this.leaf(node, this) ?? this.build(node))
        : this.algebra.monomial(this.algebra.ring.evaluate(node)),
    )
  }

  moves(node: Node): boolean {
    return holdsUnknown(node) || this.moving.some((name) => dependsOn(node, name))
  }

  private build(node: Node): Series<T> {
    const { algebra } = this
    switch (node.kind) {
      case 'sum':
        return algebra.sum(node.terms.map((term) => this.of(term)))
      case 'product': {
        const fixed = productOf(node.factors.filter((factor) => !this.moves(factor)))
        const factors = node.factors.filter((factor) => this.moves(factor)).map((factor) => this.of(factor))
        const product = factors.reduce((a, b) => algebra.product(a, b))
        return factors.length === node.factors.length ? product : algebra.scale(product, algebra.ring.evaluate(fixed))
      }
      case 'power':
        return this.power(node)
      case 'call':
        return this.call(node)
      default:
        throw new LefflerError('unsupported', `${toText(node)} has no power series here`)
    }
  }

  private power(node: PowerNode): Series<T> {
    const { algebra } = this
    const { ring, lattice } = algebra
    const { base, exponent } = node
    if (equal(base, E)) return this.function(node, [exponent], exp(sym(slot(0))), () => [node])
    if (this.moves(exponent)) {
      const logarithm = mul(exponent, call('log', base))
      return this.function(node, [logarithm], exp(sym(slot(0))), () => [node])
    }
    const count = wholeValue(exponent)
    if (count !== undefined && count > 0) return algebra.wholePower(this.of(base), count)
    if (count !== undefined && count < -1) return algebra.wholePower(this.of(pow(base, MINUS_ONE)), -count)
    const u = this.leading(base, node)
    if (count === -1) return algebra.inverse(u)
    // (t^e v)^r = t^(e r) v^r, and the slope of w = v^r is r w/v.
    const v = algebra.map(u, (coefficient) => coefficient, ORIGIN)
    const w = algebra.compose(
      [v],
      () => ring.evaluate(pow(sym(slot(0)), exponent), new Map([[slot(0), v.at(0)]])),
      (itself) => [algebra.scale(algebra.product(itself, algebra.inverse(v)), ring.evaluate(exponent))],
    )
    return algebra.map(w, (coefficient) => coefficient, lattice.exponent(mul(u.offset.node, exponent)))
  }

  /** The series of `base`, from its first term. That of an unknown cannot be searched for: it is not yet known. */
  private leading(base: Node, owner: Node): Series<T> {
    const { algebra } = this
    const u = holdsUnknown(base) ? this.of(base) : algebra.trimmed(this.of(base))
    if ((holdsUnknown(base) && u.offset.weight > 0) || algebra.ring.isZero(u.at(0))) throw new NotAnalytic(owner)
    return u
  }

  /** A built-in function, or one that is not specified, of the arguments that move. */
  call(node: CallNode | UnknownNode): Series<T> {
    const args = distinct(node.args.filter((arg) => this.moves(arg)))
    const template = mapChildren(node, (arg) =>
      this.moves(arg) ? sym(slot(args.findIndex((other) => equal(other, arg)))) : arg,
    )
    if (node.kind === 'call' && SINGULAR_AT_ZERO.includes(node.name) && this.leading(args[0], node).offset.weight !== 0)
      throw new NotAnalytic(node)
    const actual = args.map((arg, k) => [slot(k), arg] as const)
    return this.function(node, args, template, () =>
      args.map((_, k) => substitute(differentiate(template, slot(k)), actual)),
    )
  }

  /** `template` is the function of the stand-ins, and `slopes` gives its partial derivatives at `args`. */
  private function(node: Node, args: readonly Node[], template: Node, slopes: () => Node[]): Series<T> {
    const { algebra } = this
    const regular = (part: Node): Series<T> => {
      const u = this.of(part).offset.weight < 0 && !holdsUnknown(part) ? algebra.trimmed(this.of(part)) : this.of(part)
      if (u.offset.weight < 0) throw new NotAnalytic(node)
      return algebra.startingAt(u, ORIGIN)
    }
    const series = args.map(regular)
    return algebra.compose(
      series,
      () => algebra.ring.evaluate(template, new Map(series.map((u, k) => [slot(k), u.at(0)]))),
      () => {
        try {
          return slopes().map(regular)
        } catch (error) {
          throw error instanceof NotAnalytic ? new NotAnalytic(node) : error
        }
      },
    )
  }
}
