import { checkLimit } from '../../limits.js'
import { type Fraction, rational, toNumber } from '../../number/rational.js'
import type { Node } from '../node.js'
import {
  asPower,
  heldPower,
  I,
  isOne,
  MINUS_ONE,
  mul,
  num,
  ONE,
  pow,
  productOf,
  splitCoefficient,
  sub,
  sumOf,
  TWO,
  termsOf,
  wholeValue,
} from '../tree/arithmetic.js'
import { call } from '../tree/call.js'
import { NodeMap } from '../tree/node-map.js'
import { equal } from '../tree/structure.js'
import { factorsIn, LARGEST_EXPONENT, type Monomial, monomial, monomialProduct, TICKS } from './monomial.js'
import type { Polynomial } from './polynomial.js'
import * as polynomial from './polynomial.js'

/** base^unit, where the unit has no numeric factor: x^(3/2) is a power of x^1, and exp(-2x) one of e^x. */
export interface Indeterminate {
  readonly base: Node
  readonly unit: Node
}

/** The indeterminate to the power `degree` is `value`, as with i^2 = -1. */
interface Relation {
  readonly degree: number
  readonly value: Polynomial
}

/** A monomial has one character for the number of each indeterminate. */
const MOST_INDETERMINATES = 65_535

/**
 * The link between expressions and polynomials. Whatever is not a sum, a product or a whole positive power of a sum
 * becomes an indeterminate, without a look inside it. Polynomials belong to the table that made them.
 *
 *     const table = new Indeterminates()
 *     table.toNode(table.fromNode(node))   // the node, multiplied out
 */
export class Indeterminates {
  private readonly list: Indeterminate[] = []
  private readonly ids = new NodeMap<number>()
  private readonly relations = new Map<number, Relation>()
  private readonly converted = new NodeMap<Polynomial>()
  private readonly powers = new Map<Monomial, Node>()
  private readonly usesPythagoras: boolean

  /** With `pythagoras`, cos^2 becomes 1 - sin^2 and sinh^2 becomes cosh^2 - 1. */
  constructor({ pythagoras = false } = {}) {
    this.usesPythagoras = pythagoras
  }

  at(id: number): Indeterminate {
    return this.list[id]
  }

  fromNode(node: Node): Polynomial {
    if (node.kind === 'number') return polynomial.constant(node.value)
    return this.converted.obtain(node, () => this.reduce(this.convert(node)))
  }

  toNode(p: Polynomial): Node {
    return sumOf([...p.terms.keys()].map((m) => productOf([num(polynomial.coefficientOf(p, m)), ...this.powersIn(m)])))
  }

  /** Applies the relations: sqrt(2)^2 is 2, and a whole power of a sum is multiplied out. Call it after a product. */
  reduce(p: Polynomial): Polynomial {
    if (this.relations.size === 0) return p
    const groups = new Map<Monomial, Map<Monomial, bigint>>()
    for (const [m, coefficient] of p.terms) {
      const { excess, rest } = this.splitExcess(m)
      groups.set(excess, (groups.get(excess) ?? new Map()).set(rest, coefficient))
    }
    if (groups.size === Number(groups.has(''))) return p
    const rests = [...groups.values()].map((terms) => polynomial.fromTerms(terms, p.denominator))
    const values = [...groups.keys()].map((excess) => this.valueOfExcess(excess))
    return this.reduce(polynomial.dot(values, rests))
  }

  private convert(node: Node): Polynomial {
    if (node.kind === 'sum') return polynomial.sum(node.terms.map((term) => this.fromNode(term)))
    if (node.kind === 'product') return node.factors.map((factor) => this.fromNode(factor)).reduce(polynomial.mul)
    const { base, exponent } = asPower(node)
    const count = wholeValue(exponent) ?? 0
    if (base.kind === 'sum' && count > 0) return polynomial.power(this.fromNode(base), count)
    const parts = exponent.kind === 'number' ? [exponent] : termsOf(this.toNode(this.fromNode(exponent)))
    return polynomial.term(
      parts.map((part) => this.powerOf(base, ...splitCoefficient(part))).reduce(monomialProduct, ''),
    )
  }

  private powerOf(base: Node, multiple: Fraction, unit: Node): Monomial {
    const ticks = multiple.mul(TICKS)
    if (ticks.d === 1n && multiple.abs().lte(LARGEST_EXPONENT)) return monomial(this.idOf(base, unit), toNumber(ticks))
    return monomial(this.idOf(base, mul(num(multiple.abs()), unit)), TICKS * Number(multiple.s))
  }

  private idOf(base: Node, unit: Node): number {
    return this.ids.obtain(heldPower(base, unit), () => {
      const relation = isOne(unit) ? this.relationOf(base) : undefined
      checkLimit(this.list.length, MOST_INDETERMINATES, 'different factors', 'expand less')
      if (relation) this.relations.set(this.list.length, relation)
      return this.list.push({ base, unit }) - 1
    })
  }

  private relationOf(base: Node): Relation | undefined {
    const square = (value: Node): Relation => ({ degree: 2, value: this.fromNode(value) })
    if (base.kind === 'number' || base.kind === 'sum' || base.kind === 'product')
      return { degree: 1, value: this.fromNode(base) }
    if (equal(base, I)) return square(MINUS_ONE)
    if (!this.usesPythagoras || base.kind !== 'call') return undefined
    if (base.name === 'cos') return square(sub(ONE, pow(call('sin', ...base.args), TWO)))
    return base.name === 'sinh' ? square(sub(pow(call('cosh', ...base.args), TWO), ONE)) : undefined
  }

  /** The factors that a relation removes, with the number of times that it applies as their ticks, and the others. */
  private splitExcess(m: Monomial): { excess: Monomial; rest: Monomial } {
    let [excess, rest] = ['', '']
    for (const { id, ticks } of factorsIn(m)) {
      const relation = this.relations.get(id)
      const applies = relation !== undefined && (ticks > 0 || relation.value.terms.size === 1)
      const times = applies ? Math.floor(ticks / (relation.degree * TICKS)) : 0
      excess += monomial(id, times)
      rest += monomial(id, ticks - times * (relation?.degree ?? 0) * TICKS)
    }
    return { excess, rest }
  }

  private valueOfExcess(excess: Monomial): Polynomial {
    return factorsIn(excess).reduce((product, { id, ticks: times }) => {
      const { value } = this.relations.get(id) as Relation
      return polynomial.mul(
        product,
        polynomial.power(times < 0 ? polynomial.reciprocal(value) : value, Math.abs(times)),
      )
    }, polynomial.ONE)
  }

  private powersIn(m: Monomial): Node[] {
    return factorsIn(m).map(({ id, ticks }) => {
      const key = monomial(id, ticks)
      const node = this.powers.get(key) ?? pow(this.list[id].base, mul(num(rational(ticks, TICKS)), this.list[id].unit))
      this.powers.set(key, node)
      return node
    })
  }
}
