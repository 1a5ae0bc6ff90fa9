import { differentiate } from '../../../expr/calculus/differentiate.js'
import type { CallNode, Node, PiecewiseNode, PowerNode } from '../../../expr/node.js'
import type { Polynomial } from '../../../expr/polynomial/polynomial.js'
import {
  add,
  div,
  E,
  exp,
  HALF,
  isZero,
  mul,
  neg,
  num,
  ONE,
  PI,
  pow,
  sqrt,
  sub,
  sumOf,
  sym,
  TWO,
  wholeValue,
  ZERO,
} from '../../../expr/tree/arithmetic.js'
import { call } from '../../../expr/tree/call.js'
import { NodeMap } from '../../../expr/tree/node-map.js'
import { dependsOn, freeSymbols, walk } from '../../../expr/tree/search.js'
import { children, equal } from '../../../expr/tree/structure.js'
import { substitute } from '../../../expr/tree/substitute.js'
import { factorial } from '../../../number/rational.js'
import { type Calculus, falling } from '../../power-series/calculus.js'
import { type ExactRing, isPole } from '../../power-series/exact-ring.js'
import { Expansion, NotAnalytic } from '../../power-series/expansion.js'
import { ORIGIN } from '../../power-series/lattice.js'
import type { Series } from '../../power-series/series.js'
import { actionsOf } from '../actions.js'
import { algebraicTail, exponentialPart } from './mittag-leffler.js'

type Exact = Series<Polynomial>

/** How an argument behaves as the variable falls to 0: like `lead` times a power of this `order`. */
interface Behaviour {
  readonly order: number
  readonly exponent: Node
  readonly lead: Node
  readonly sign: number
  /** Where it is finite. */
  readonly limit: Node
}

/**
 * The series of an expression as its variable falls to 0, where an argument may tend to a singular point of its function.
 * Such a call is rewritten, by an identity, in calls that are regular there.
 */
export class SingularExpansion {
  private readonly calculus: Calculus<Polynomial>
  private readonly ring: ExactRing
  private readonly isOneSided: boolean
  private readonly expansion: Expansion<Polynomial>
  private readonly x: Node
  /** Nodes with a factor such as exp(1/x) in their coefficients. Their powers do not tell their size. */
  private readonly wild = new NodeMap<true>()

  constructor(calculus: Calculus<Polynomial>, ring: ExactRing, isOneSided: boolean) {
    this.calculus = calculus
    this.ring = ring
    this.isOneSided = isOneSided
    this.x = sym(calculus.frame.variable)
    this.expansion = new Expansion(calculus.algebra, [calculus.frame.variable], (node) => this.leaf(node))
  }

  of(node: Node): Exact {
    return this.expansion.of(node)
  }

  private leaf(node: Node): Exact | undefined {
    const { algebra, frame } = this.calculus
    if (!dependsOn(node, frame.variable)) return algebra.monomial(this.ring.evaluate(node))
    if (node.kind === 'sum' || node.kind === 'product') return undefined
    if (node.kind === 'symbol' || node.kind === 'power')
      return this.calculus.ofVariable(node) ?? this.power(node as PowerNode)
    if (node.kind === 'call') return this.call(node)
    if (node.kind === 'unknown') return this.expansion.call(node)
    if (node.kind === 'piecewise') return this.of(this.activeBranch(node))
    const isFromOrigin =
      node.kind === 'fractional' ||
      node.kind === 'derivative' ||
      (node.kind === 'integral' && isZero(node.from) && equal(node.to, this.x))
    const actions = isFromOrigin ? actionsOf(node, this.calculus) : undefined
    return actions
      ? algebra.sum(actions.map(({ operand, apply }) => apply(this.tame(operand, node))))
      : this.byDerivatives(node)
  }

  private byDerivatives(node: Node): Exact {
    const { algebra, frame } = this.calculus
    const { weight } = algebra.lattice.exponent(ONE)
    if (this.isOneSided || (node.kind !== 'integral' && node.kind !== 'summation')) throw new NotAnalytic(node)
    return algebra.series(ORIGIN, Number.POSITIVE_INFINITY, (n) => {
      const k = algebra.lattice.weight(n) / weight
      if (!Number.isInteger(k)) return this.ring.zero
      return this.ring.evaluate(
        div(substitute(differentiate(node, frame.variable, k), [[frame.variable, ZERO]]), num(factorial(k))),
      )
    })
  }

  /** The series of an argument of `owner`, which must hold no exponential factor. */
  private tame(arg: Node, owner: Node): Exact {
    const series = this.of(arg)
    walk(arg, (part) => {
      if (this.wild.has(part)) throw new NotAnalytic(owner)
      return true
    })
    return series
  }

  private behaviour(arg: Node, owner: Node): Behaviour {
    const { algebra } = this.calculus
    const series = algebra.trimmed(this.tame(arg, owner))
    const lead = this.ring.toNode(series.at(0))
    const order = Math.sign(series.offset.weight)
    const sign = Math.sign(algebra.lattice.value(lead))
    return { order, exponent: series.offset.node, lead, sign, limit: order === 0 ? lead : ZERO }
  }

  /** The sign of an argument near the point. It must not depend on a symbol, or on the side. */
  private signOf(arg: Node, owner: Node): number {
    const { order, lead, sign } = this.behaviour(arg, owner)
    if (freeSymbols(lead).size > 0 || (order !== 0 && !this.isOneSided)) throw new NotAnalytic(owner)
    return sign
  }

  private activeBranch(node: PiecewiseNode): Node {
    const holds = (when: Node): boolean =>
      children(when)
        .slice(1)
        .every((right, k) => this.signOf(sub(right, children(when)[k]), node) > 0)
    return node.branches.find(({ when }) => holds(when))?.value ?? node.otherwise
  }

  /** The terms with negative exponents. */
  private principalPart(arg: Node): Node {
    const { algebra } = this.calculus
    const [series, parts]: [Exact, Node[]] = [this.of(arg), []]
    for (let n = 0; series.offset.weight + algebra.lattice.weight(n) < 0; n++)
      parts.push(mul(this.ring.toNode(series.at(n)), pow(this.x, algebra.exponentOf(series, n).node)))
    return sumOf(parts)
  }

  /** The sum of the products factor times series, where each factor is kept whole as a coefficient. */
  private withFactors(owner: Node, ...pairs: (readonly [Node, Exact])[]): Exact {
    const { algebra } = this.calculus
    this.wild.set(owner, true)
    return algebra.sum(pairs.map(([factor, series]) => algebra.scale(series, this.ring.evaluate(factor))))
  }

  private power(node: PowerNode): Exact | undefined {
    const { base, exponent } = node
    if (!this.expansion.moves(exponent)) {
      if ((wholeValue(exponent) ?? 0) > 0) return undefined
      const inner = this.behaviour(base, node).exponent
      // sqrt(x^2) is x on one side only.
      const [before, after] = [inner, mul(inner, exponent)].map((power) => Math.abs(wholeValue(power) ?? 0.5) % 2)
      if (before === 0 && after === 1 && !this.isOneSided) throw new NotAnalytic(node)
      return undefined
    }
    const logarithm = equal(base, E) ? exponent : mul(exponent, call('log', base))
    if (this.behaviour(logarithm, node).order >= 0) return undefined
    const principal = this.principalPart(logarithm)
    return this.withFactors(node, [exp(principal), this.of(exp(sub(logarithm, principal)))])
  }

  private call(node: CallNode): Exact | undefined {
    const { algebra } = this.calculus
    const u = node.args[node.args.length - 1]
    if (node.name === 'min' || node.name === 'max')
      return this.of(node.args[this.signOf(sub(u, node.args[0]), node) > 0 === (node.name === 'min') ? 0 : 1])
    const { order, exponent, sign, limit } = node.args.map((arg) => this.behaviour(arg, node)).at(-1) as Behaviour
    if (order !== 0 && node.name === 'log') {
      const logarithm = algebra.monomial(this.ring.evaluate(mul(exponent, call('log', this.x))))
      return algebra.sum([logarithm, this.of(call('log', div(u, pow(this.x, exponent))))])
    }
    if (order !== 0 && (node.name === 'abs' || node.name === 'sign'))
      return this.of(mul(num(this.signOf(u, node)), node.name === 'abs' ? u : ONE))
    if (order < 0) return this.atInfinity(node, u, sign)
    const regular = atSingularPoint(node, u, limit)
    return regular && this.of(regular)
  }

  private atInfinity(node: CallNode, u: Node, sign: number): Exact {
    const { name } = node
    const one = this.of(ONE)
    if (name === 'atan') return this.of(sub(mul(num(sign, 2), PI), call('atan', div(ONE, u))))
    if (name === 'erf' || name === 'erfc') {
      const tail = this.of(mul(exp(neg(pow(u, TWO))), call('ml', HALF, ONE, ONE, mul(num(-sign), u))))
      return this.withFactors(
        node,
        [num(name === 'erf' ? sign : 1 - sign), one],
        [num(name === 'erf' ? -sign : sign), tail],
      )
    }
    if (name === 'ml' && !node.args.slice(0, 3).some((arg) => this.expansion.moves(arg))) {
      const growth = exponentialPart(node, sign, this.calculus.algebra.lattice)
      const tail = algebraicTail(this.expansion, node)
      return isZero(growth) ? tail : this.withFactors(node, [growth, one], [ONE, tail])
    }
    const partner = PARTNERS[name]
    if (!partner) throw new NotAnalytic(node)
    const principal = this.principalPart(u)
    const [even, odd] = (name.endsWith('h') ? (['cosh', 'sinh'] as const) : (['cos', 'sin'] as const)).map((part) =>
      this.of(call(part, sub(u, principal))),
    )
    return this.withFactors(
      node,
      [call(name, principal), even],
      [mul(num(name === 'cos' ? -1 : 1), call(partner, principal)), odd],
    )
  }
}

const PARTNERS: Partial<Record<CallNode['name'], CallNode['name']>> = {
  sin: 'cos',
  cos: 'sin',
  sinh: 'cosh',
  cosh: 'sinh',
}

/** A form of the call that is regular, or is a quotient or a root of regular parts, where u tends to `limit`. */
function atSingularPoint({ name, args }: CallNode, u: Node, limit: Node): Node | undefined {
  const end = wholeValue(limit) ?? 0
  if (name === 'tan' && isZero(call('cos', limit))) return div(call('sin', u), call('cos', u))
  if (name === 'gamma' && isPole(limit)) return div(call('gamma', add(u, ONE)), u)
  if (name === 'polygamma' && isPole(limit)) {
    const [n] = args
    return sub(call(name, n, add(u, ONE)), mul(pow(num(-1), n), call('gamma', add(n, ONE)), pow(u, sub(num(-1), n))))
  }
  if (name === 'binomial' && (wholeValue(u) ?? -1) >= 0)
    return div(falling(args[0], wholeValue(u) as number), call('gamma', add(u, ONE)))
  if (name === 'beta' && args.some((arg) => arg.kind !== 'number'))
    return div(mul(...args.map((arg) => call('gamma', arg))), call('gamma', add(...args)))
  if ((name !== 'asin' && name !== 'acos') || Math.abs(end) !== 1) return undefined
  const angle = mul(num(2 * end), call('asin', sqrt(div(sub(ONE, mul(limit, u)), TWO))))
  return name === 'asin' ? sub(mul(num(end, 2), PI), angle) : add(mul(num(1 - end, 2), PI), angle)
}
