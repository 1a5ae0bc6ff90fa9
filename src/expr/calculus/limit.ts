import { TIDYING } from '../../../rules/identities.js'
import { type Assumptions, less } from '../algebra/assumptions.js'
import { expandIfSmall } from '../algebra/expand.js'
import type { CallNode, Node, PowerNode, ProductNode } from '../node.js'
import { rewrite } from '../rewrite/rewrite.js'
import {
  add,
  asPower,
  div,
  E,
  HALF,
  INF,
  isInfinite,
  isZero,
  MINUS_INF,
  mul,
  num,
  ONE,
  PI,
  pow,
  productOf,
  sub,
  sumOf,
  sym,
  wholeValue,
  ZERO,
} from '../tree/arithmetic.js'
import { call } from '../tree/call.js'
import { dependsOn, findAll, freshName } from '../tree/search.js'
import { equal } from '../tree/structure.js'
import { substitute } from '../tree/substitute.js'
import { asLine, takeBranches } from './switches.js'

/** The point at the distance `gap` from `point`, on one side of it. The gap to an infinite point is 1/x. */
export function beside(point: Node, side: number, gap: Node): Node {
  return isInfinite(point) ? div(num(equal(point, INF) ? 1 : -1), gap) : add(point, mul(num(side), gap))
}

/**
 * The limit from one side, which may be inf or -inf; undefined if it is not plain. It knows continuity, and that
 * exponentials beat powers and powers beat logarithms. It does not resolve 0/0.
 */
export function limit(node: Node, variable: string, point: Node, side: 1 | -1, outer: Assumptions): Node | undefined {
  if (!dependsOn(node, variable)) return node
  const name = freshName('h', [node, point])
  const assumptions = outer.binding(name).with(less(ZERO, sym(name)))
  const approach = new Approach(name, assumptions)
  const near = takeBranches(substitute(node, [[variable, beside(point, side, sym(name))]]), (part) =>
    approach.sign(part),
  )
  const tidy = rewrite(near, TIDYING, assumptions)
  return outer.attempt(() => approach.limit(tidy)) ?? outer.attempt(() => approach.limit(expandIfSmall(tidy)))
}

const infinity = (sign: number): Node | undefined => (sign === 2 ? INF : sign === -2 ? MINUS_INF : undefined)

/** Limits as a positive variable tends to 0. */
class Approach {
  constructor(
    private readonly name: string,
    private readonly assumptions: Assumptions,
  ) {}

  /** The sign close to the limit, or 0. */
  sign(node: Node): number {
    const value = this.limit(node)
    const leading = value && isZero(value) ? (asLine(node, this.name)?.slope ?? node) : value
    const sign = leading ? this.assumptions.sign(leading) : 0
    return Math.abs(sign) === 2 ? sign : 0
  }

  limit(node: Node): Node | undefined {
    if (!dependsOn(node, this.name)) return node
    switch (node.kind) {
      case 'symbol':
        return ZERO
      case 'sum': {
        const values = this.limits(node.terms)
        const [first, ...others] = values?.filter(isInfinite) ?? []
        return first ? (others.every((other) => equal(other, first)) ? first : undefined) : values && sumOf(values)
      }
      case 'product':
        return this.product(node)
      case 'power':
        return this.power(node)
      case 'call':
        return this.call(node)
      default:
        return undefined
    }
  }

  private limits(nodes: readonly Node[]): Node[] | undefined {
    const values = nodes.map((node) => this.limit(node))
    return values.every((value) => value !== undefined) ? values : undefined
  }

  /** How fast a factor tends to 0 or to infinity: 0 for a bounded wave, then logarithms, powers and exponentials. */
  private speed(factor: Node): number | undefined {
    const { base, exponent } = asPower(factor)
    const isPower = (node: Node): boolean =>
      asPower(node).base.kind === 'symbol' && !dependsOn(asPower(node).exponent, this.name)
    if (equal(base, E))
      return exponent.kind === 'product' &&
        exponent.factors.every((part) => isPower(part) || !dependsOn(part, this.name))
        ? 3
        : undefined
    if (isPower(factor)) return 2
    if (base.kind !== 'call' || dependsOn(exponent, this.name)) return undefined
    if (base.name === 'log') return isPower(base.args[0]) ? 1 : undefined
    const isWave = (base.name === 'sin' || base.name === 'cos') && this.assumptions.isReal(base)
    return isWave && (wholeValue(exponent) ?? 0) > 0 ? 0 : undefined
  }

  private product({ factors }: ProductNode): Node | undefined {
    const parts = factors.map((factor) => ({ value: this.limit(factor), speed: this.speed(factor) }))
    const wild = parts.filter(({ value }) => !value || isInfinite(value))
    const values = parts.flatMap(({ value }) => value ?? [])
    if (wild.length === 0) return productOf(values)
    const zeros = parts.filter(({ value }) => value && isZero(value))
    if (zeros.length > 0)
      return zeros.some(({ speed = 0.5 }) => wild.every((other) => (other.speed ?? 3) < speed)) ? ZERO : undefined
    if (values.length < parts.length) return undefined
    return infinity(values.reduce((sign, value) => (sign * this.assumptions.sign(value)) / 2, 2))
  }

  private power(node: PowerNode): Node | undefined {
    const [base, exponent] = this.limits([node.base, node.exponent]) ?? []
    if (!base) return undefined
    if (isInfinite(exponent)) return equal(base, E) ? pow(E, exponent) : undefined
    if (!isZero(base) && !isInfinite(base)) return pow(base, exponent)
    const small = isZero(base) ? exponent : mul(num(-1), exponent)
    if (this.assumptions.presume(less(ZERO, small))) return ZERO
    if (!this.assumptions.proves(less(small, ZERO))) return undefined
    const [sign, count] = [this.sign(node.base), wholeValue(exponent)]
    return sign > 0 ? INF : count === undefined ? undefined : infinity(count % 2 === 0 ? -sign : sign)
  }

  private call({ name, args }: CallNode): Node | undefined {
    const values = this.limits(args)
    if (!values) return undefined
    const [x] = values
    if (values.some(isInfinite)) {
      const sign = num(equal(x, INF) ? 1 : -1)
      const ends: Partial<Record<CallNode['name'], Node>> = {
        tanh: sign,
        erf: sign,
        erfc: sub(ONE, sign),
        atan: mul(HALF, PI, sign),
        abs: INF,
        cosh: INF,
        sinh: x,
        asinh: x,
        log: equal(x, INF) ? INF : undefined,
      }
      return ends[name]
    }
    if (name === 'log' && isZero(x)) return this.sign(args[0]) > 0 ? MINUS_INF : undefined
    const value = call(name, ...values)
    return (name === 'sign' && isZero(x)) || findAll(value, 'call').some(isAtPole) ? undefined : value
  }
}

export function isAtPole({ name, args }: CallNode): boolean {
  const x = args[args.length - 1]
  if (name === 'gamma' || name === 'polygamma') return (wholeValue(x) ?? 1) <= 0
  if (name === 'atanh') return Math.abs(wholeValue(x) ?? 0) === 1
  return (name === 'log' && isZero(x)) || (name === 'tan' && isZero(call('cos', x)))
}
