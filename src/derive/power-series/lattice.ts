import { LefflerError } from '../../error.js'
import type { Node } from '../../expr/node.js'
import { Indeterminates } from '../../expr/polynomial/indeterminates.js'
import { add, isZero, mul, neg, num, splitCoefficient, termsOf, ZERO } from '../../expr/tree/arithmetic.js'
import { freeSymbols } from '../../expr/tree/search.js'
import { evaluate } from '../../expr/values/evaluate.js'
import { type Fraction, rational, toNumber } from '../../number/rational.js'
import type { Work } from '../../work.js'

/** A power of the variable. Its `weight` is a whole number in proportion to it, so weights add and compare as it does. */
export interface Exponent {
  readonly node: Node
  readonly weight: number
}

export const ORIGIN: Exponent = { node: ZERO, weight: 0 }

export function plus(a: Exponent, b: Exponent): Exponent {
  if (a.weight === 0 || b.weight === 0) return a.weight === 0 ? b : a
  return { node: add(a.node, b.node), weight: a.weight + b.weight }
}

export const minus = (a: Exponent, b: Exponent): Exponent =>
  b.weight === 0 ? a : plus(a, { node: neg(b.node), weight: -b.weight })

/** Typical values of the symbols. They put symbolic exponents in order. */
export type Sample = (name: string) => number

export const valueAt = (node: Node, sample: Sample): number =>
  evaluate(
    node,
    [...freeSymbols(node)].map((name) => [name, sample(name)]),
  )

/** Thrown when a series needs a step that its lattice lacks. `onLattice` then starts again with a finer one. */
class MissingStep extends LefflerError {
  readonly lattice: Lattice
  readonly step: Node

  constructor(lattice: Lattice, step: Node) {
    super('unsupported', 'a coefficient has a branch point here, so its derivatives are infinite; take another point')
    this.lattice = lattice
    this.step = step
  }
}

/** The weight of an irrational or symbolic exponent is its value in these units, which keeps different ones apart. */
const FINENESS = 2 ** 32

/**
 * The exponents that a series may hold: all sums of some positive steps, numbered in rising order. Steps that are
 * rational multiples of one another give the multiples of their greatest common divisor, and point n has weight n.
 */
export class Lattice {
  /** The one step, if there is only one. */
  readonly step?: Node
  private readonly table = new Indeterminates()
  private readonly sample: Sample
  private readonly steps: readonly Exponent[]
  private readonly denominator: number
  private readonly points: Exponent[] = [ORIGIN]
  private readonly places = new Map([[0, 0]])
  /** For each step, the first point to which it has not yet been added. */
  private readonly cursors: number[]

  constructor(steps: readonly Node[], sample: Sample) {
    this.sample = sample
    const expanded = steps.map((step) => this.expand(step)).filter((step) => !isZero(step))
    const multiples = expanded.map((step) => ratioOf(step, expanded[0]))
    if (multiples.length > 0 && multiples.every((multiple) => multiple !== undefined))
      this.step = mul(num(multiples.reduce((divisor, multiple) => divisor.gcd(multiple))), expanded[0])
    const coefficients = expanded.flatMap(termsOf).map((term) => splitCoefficient(term)[0])
    this.denominator = Number(coefficients.reduce((divisor, c) => divisor.gcd(c), rational(1)).d)
    this.steps = this.step
      ? [{ node: this.step, weight: 1 }]
      : expanded.map((node) => ({ node, weight: this.weigh(node) }))
    this.cursors = this.steps.map(() => 0)
  }

  /** The number that an exponent is, or typically is. */
  value(node: Node): number {
    return valueAt(node, this.sample)
  }

  /** Any exponent, of either sign, with its weight. */
  exponent(given: Node): Exponent {
    const node = this.expand(given)
    if (isZero(node)) return ORIGIN
    const weight = this.step ? Number(ratioOf(node, this.step)) : this.weigh(node)
    if (!Number.isInteger(weight) || this.steps.length === 0) this.refine(this.value(node) < 0 ? neg(node) : node)
    return { node, weight }
  }

  /** Starts the work again on a lattice that has this step too. */
  refine(step: Node): never {
    throw new MissingStep(this, step)
  }

  /** The weight of point n. It is Infinity beyond the origin of a lattice with no steps. */
  weight(n: number): number {
    if (this.step) return n
    return this.steps.length === 0 && n > 0 ? Number.POSITIVE_INFINITY : this.point(n).weight
  }

  point(n: number): Exponent {
    if (this.step) return n === 0 ? ORIGIN : { node: mul(num(BigInt(n)), this.step), weight: n }
    while (this.points.length <= n) this.extend()
    return this.points[n]
  }

  /** The number of the point with this weight, or -1. */
  indexOf(weight: number): number {
    if (this.step) return Math.max(weight, -1)
    while (this.steps.length > 0 && this.points[this.points.length - 1].weight < weight) this.extend()
    return this.places.get(weight) ?? -1
  }

  private extend(): void {
    const weights = this.steps.map((step, k) => step.weight + this.points[this.cursors[k]].weight)
    const least = Math.min(...weights)
    const first = weights.indexOf(least)
    this.places.set(least, this.points.push(plus(this.steps[first], this.points[this.cursors[first]])) - 1)
    for (const [k, weight] of weights.entries()) if (weight === least) this.cursors[k]++
  }

  private expand(node: Node): Node {
    return node.kind === 'number' ? node : this.table.toNode(this.table.fromNode(node))
  }

  /** A linear function of the node. It is whole if the node's denominators are among those of the steps. */
  private weigh(node: Node): number {
    return termsOf(node).reduce((total, term) => {
      const [coefficient, rest] = splitCoefficient(term)
      const count = coefficient.mul(this.denominator)
      const unit = Math.round((this.value(rest) * FINENESS) / this.denominator)
      return count.d === 1n ? total + toNumber(count) * unit : Number.NaN
    }, 0)
  }
}

/** a/b, if that is a rational number. Both are multiplied out. */
export function ratioOf(a: Node, b: Node): Fraction | undefined {
  const ratio = splitCoefficient(termsOf(a)[0] ?? ZERO)[0].div(splitCoefficient(termsOf(b)[0])[0])
  return isZero(add(a, mul(num(ratio.neg()), b))) ? ratio : undefined
}

const MOST_STEPS = 24

/** Runs `work` on the coarsest lattice that holds `steps` and serves it. `work` must finish with its series. */
export function* onLattice<R>(steps: readonly Node[], sample: Sample, work: (lattice: Lattice) => Work<R>): Work<R> {
  const lattice = new Lattice(steps, sample)
  try {
    return yield* work(lattice)
  } catch (error) {
    if (!(error instanceof MissingStep) || error.lattice !== lattice) throw error
    if (steps.length >= MOST_STEPS)
      throw new LefflerError('unsupported', 'its exponents have no lowest step, so it has no power series')
    return yield* onLattice([...steps, error.step], sample, work)
  }
}
