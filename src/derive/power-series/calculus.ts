import { LefflerError } from '../../error.js'
import type { Node } from '../../expr/node.js'
import { toText } from '../../expr/printing/text.js'
import {
  add,
  asPower,
  heldPower,
  isOne,
  isZero,
  neg,
  num,
  ONE,
  productOf,
  sub,
  sym,
  wholeValue,
} from '../../expr/tree/arithmetic.js'
import { call } from '../../expr/tree/call.js'
import { NodeMap } from '../../expr/tree/node-map.js'
import { dependsOn, holdsUnknown } from '../../expr/tree/search.js'
import { equal } from '../../expr/tree/structure.js'
import type { Algebra } from './algebra.js'
import { isPole } from './exact-ring.js'
import { type Exponent, minus } from './lattice.js'
import type { Series } from './series.js'

/** The series run in powers of (variable - from)/unit. A unit near the radius keeps doubles from overflowing. */
export interface Frame {
  readonly variable: string
  readonly from: Node
  readonly unit: Node
}

/** Operators on series, term by term, by the rule D^q t^e = Γ(e + 1)/Γ(e + 1 - q) t^(e - q). */
export class Calculus<T> {
  readonly algebra: Algebra<T>
  readonly frame: Frame
  private readonly factors = new NodeMap<Map<number, T>>()
  private readonly unitPowers = new NodeMap<T>()

  constructor(algebra: Algebra<T>, frame: Frame) {
    this.algebra = algebra
    this.frame = frame
  }

  /** (variable - from)^exponent. */
  power(exponent: Node): Series<T> {
    return this.algebra.monomial(this.unitPower(exponent), this.algebra.lattice.exponent(exponent))
  }

  unitPower(exponent: Node): T {
    const { unit } = this.frame
    const { ring } = this.algebra
    return isOne(unit) ? ring.one : this.unitPowers.obtain(exponent, () => ring.evaluate(heldPower(unit, exponent)))
  }

  /** The series of the variable itself, or of a fixed power of variable - from. */
  ofVariable(node: Node): Series<T> | undefined {
    const { algebra } = this
    const { variable, from } = this.frame
    const { base, exponent } = asPower(node)
    if (equal(base, sub(sym(variable), from)) && isFixed(exponent, variable)) return this.power(exponent)
    if (!equal(node, sym(variable))) return undefined
    return algebra.sum([algebra.monomial(algebra.ring.evaluate(from)), this.power(ONE)])
  }

  /** Γ(e + 1)/Γ(e + 1 - q), for an order q of either sign. */
  factor(exponent: Exponent, order: Node): T {
    const known = this.factors.obtain(order, () => new Map())
    const value = known.get(exponent.weight) ?? this.workOut(exponent.node, order)
    known.set(exponent.weight, value)
    return value
  }

  /** The same for Caputo's derivative, which removes the whole powers below its order. */
  caputoFactor(exponent: Exponent, order: Node): T {
    const { ring, lattice } = this.algebra
    const [e, q] = [lattice.value(exponent.node), lattice.value(order)]
    if (wholeValue(order) !== undefined || e > Math.ceil(q) - 1) return this.factor(exponent, order)
    if (wholeValue(exponent.node) !== undefined && e >= 0) return ring.zero
    throw this.divergence(exponent.node, order)
  }

  /** The Riemann-Liouville derivative, or the integral for a negative order. */
  riemannLiouville(a: Series<T>, order: Node): Series<T> {
    return this.termwise(a, order, (exponent) => this.factor(exponent, order))
  }

  caputo(a: Series<T>, order: Node): Series<T> {
    return isZero(order) ? a : this.termwise(a, order, (exponent) => this.caputoFactor(exponent, order))
  }

  /** Multiplies each term by `factor`, and lowers its exponent by `order`. */
  termwise(a: Series<T>, order: Node, factor: (exponent: Exponent) => T): Series<T> {
    const { algebra } = this
    const { ring, lattice } = algebra
    if (a.span < 0) return a
    const rescale = this.unitPower(neg(order))
    const change = (coefficient: T, n: number): T =>
      ring.mul(coefficient, ring.mul(factor(algebra.exponentOf(a, n)), rescale))
    return algebra.map(a, change, minus(a.offset, lattice.exponent(order)))
  }

  /** The integral of a(t - s) b(s) ds. With each t^e written as Γ(e + 1) z^(e + 1), it is a product. */
  convolution(a: Series<T>, b: Series<T>): Series<T> {
    const { algebra } = this
    const { ring, lattice } = algebra
    const gammaOf = (u: Series<T>, n: number): T => {
      const { node } = algebra.exponentOf(u, n)
      if (lattice.value(node) <= -1) throw this.divergence(node, num(-1))
      return ring.evaluate(call('gamma', add(node, ONE)))
    }
    const [x, y] = [a, b].map((u) => algebra.map(u, (coefficient, n) => ring.mul(coefficient, gammaOf(u, n))))
    const product = algebra.product(algebra.product(x, y), this.power(ONE))
    return algebra.map(product, (coefficient, n) => ring.div(coefficient, gammaOf(product, n)))
  }

  private workOut(exponent: Node, order: Node): T {
    const { ring, lattice } = this.algebra
    // With a symbolic exponent a whole order too gives Gamma values, which cancel against those of the other operators.
    const count = exponent.kind === 'number' ? wholeValue(order) : undefined
    if (count !== undefined && count >= 0) return ring.evaluate(falling(exponent, count))
    if (lattice.value(exponent) <= -1 && !((wholeValue(order) ?? -1) >= 0)) throw this.divergence(exponent, order)
    if (count !== undefined) return ring.div(ring.one, ring.evaluate(falling(sub(exponent, order), -count)))
    const below = add(sub(exponent, order), ONE)
    return isPole(below) ? ring.zero : ring.gammaRatio(add(exponent, ONE), below)
  }

  private divergence(exponent: Node, order: Node): LefflerError {
    const power = toText(heldPower(sub(sym(this.frame.variable), this.frame.from), exponent))
    const operator = this.algebra.lattice.value(order) < 0 ? 'integral' : `derivative of order ${toText(order)}`
    return new LefflerError('unsupported', `its series holds ${power}, whose ${operator} diverges`)
  }
}

const isFixed = (exponent: Node, variable: string): boolean => !dependsOn(exponent, variable) && !holdsUnknown(exponent)

/** top (top - 1) ..., with `length` factors. */
export const falling = (top: Node, length: number): Node =>
  productOf(Array.from({ length }, (_, k) => sub(top, num(k))))
