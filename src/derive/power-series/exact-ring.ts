import { LefflerError } from '../../error.js'
import { differentiate } from '../../expr/calculus/differentiate.js'
import type { Node } from '../../expr/node.js'
import { factored } from '../../expr/polynomial/factored.js'
import { Indeterminates } from '../../expr/polynomial/indeterminates.js'
import { factorsIn, type Monomial, monomial, monomialProduct, TICKS } from '../../expr/polynomial/monomial.js'
import type { Polynomial } from '../../expr/polynomial/polynomial.js'
import * as polynomial from '../../expr/polynomial/polynomial.js'
import { div, isZero, MINUS_ONE, mul, num, ONE, PI, pow, sqrt } from '../../expr/tree/arithmetic.js'
import { call } from '../../expr/tree/call.js'
import { mapUpwards } from '../../expr/tree/rebuild.js'
import { dependsOn } from '../../expr/tree/search.js'
import { substitute } from '../../expr/tree/substitute.js'
import { bitLength, type Fraction, progressionProduct, rational } from '../../number/rational.js'
import type { Ring } from './ring.js'

/** Work is counted in products of two short terms. This much takes a few seconds. */
const USUAL_BUDGET = 3_000_000
/** What it costs to keep a term, and later to print it, in the same units. */
const COST_OF_A_TERM = 6
const LONGEST_CANDIDATE = 4
const MOST_CANDIDATES = 4

/**
 * Exact coefficients: polynomials with rational coefficients in the symbols, the Gamma values and whatever else is
 * irrational. Gamma of a fraction is brought into (0, 1). Work past the `budget` is refused with the code `limit`.
 */
export class ExactRing implements Ring<Polynomial> {
  readonly zero = polynomial.ZERO
  readonly one = polynomial.ONE
  readonly isZero = polynomial.isZero
  readonly constant = polynomial.constant
  private readonly table = new Indeterminates({ pythagoras: true })
  private budget: number

  constructor(budget = USUAL_BUDGET) {
    this.budget = budget
  }

  add(a: Polynomial, b: Polynomial): Polynomial {
    return this.isZero(a) ? b : this.isZero(b) ? a : this.dot([this.one, this.one], [a, b])
  }

  mul(a: Polynomial, b: Polynomial): Polynomial {
    return a === this.one ? b : b === this.one ? a : this.dot([a], [b])
  }

  div(a: Polynomial, b: Polynomial): Polynomial {
    if (b.terms.size === 1) return this.mul(a, polynomial.reciprocal(b))
    this.spend(a.terms.size * (a.terms.size + b.terms.size) * 0.5)
    const quotient = this.isZero(b) ? undefined : polynomial.exactQuotient(a, b)
    return quotient ? this.table.reduce(quotient) : this.mul(a, this.table.fromNode(pow(this.toNode(b), MINUS_ONE)))
  }

  dot(left: readonly Polynomial[], right: readonly Polynomial[]): Polynomial {
    const products = left.reduce((count, a, k) => count + a.terms.size * right[k].terms.size, 0)
    this.spend(products)
    const result = this.table.reduce(polynomial.dot(left, right))
    const [numerator = 0n] = result.terms.values()
    const bits = bitLength(result.denominator) + bitLength(numerator)
    this.spend(COST_OF_A_TERM * result.terms.size + (products + 20 * left.length) * (bits / 7000) ** 1.6)
    return result
  }

  evaluate(node: Node, values: ReadonlyMap<string, Polynomial> = new Map()): Polynomial {
    const entries = [...values].map(([name, value]) => [name, this.toNode(value)] as const)
    return this.table.fromNode(mapUpwards(substitute(node, entries), withReducedGamma))
  }

  gammaRatio(a: Node, b: Node): Polynomial {
    return this.evaluate(div(call('gamma', a), call('gamma', b)))
  }

  /** The chain rule over the indeterminates that depend on the variable. */
  differentiate(a: Polynomial, variable: string): Polynomial {
    const partials = new Map<number, Map<Monomial, bigint>>()
    for (const [m, coefficient] of a.terms)
      for (const { id, ticks } of factorsIn(m)) {
        const terms = partials.get(id) ?? new Map()
        partials.set(id, terms.set(monomialProduct(m, monomial(id, -TICKS)), coefficient * BigInt(ticks)))
      }
    const factors = [...partials].map(([id, terms]) => ({ ...this.table.at(id), terms }))
    const moving = factors.filter(({ base, unit }) => dependsOn(base, variable) || dependsOn(unit, variable))
    return this.dot(
      moving.map(({ base, unit }) => this.evaluate(differentiate(pow(base, unit), variable))),
      moving.map(({ terms }) => polynomial.fromTerms(terms, a.denominator * BigInt(TICKS))),
    )
  }

  /** The compact formula, with those of the `candidates` taken out that divide it. */
  toNode(a: Polynomial, candidates: readonly Polynomial[] = []): Node {
    return factored(this.table, a, candidates).node
  }

  /** Compact formulas. A short factor of one is tried on those that follow, as y0 (1 - y0) divides a whole series. */
  toNodes(list: readonly Polynomial[]): Node[] {
    const candidates: Polynomial[] = []
    return list.map((a) => {
      const { node, rest } = factored(this.table, a, candidates)
      const isShort = rest.terms.size > 1 && rest.terms.size <= LONGEST_CANDIDATE
      if (isShort && candidates.length < MOST_CANDIDATES) candidates.push(rest)
      return node
    })
  }

  /** The formula multiplied out. */
  toExpandedNode(a: Polynomial): Node {
    return this.table.toNode(a)
  }

  private spend(work: number): void {
    this.budget -= work
    if (this.budget < 0) throw new LefflerError('limit', 'the exact expressions swell too far; ask for fewer terms')
  }
}

/** Γ(z + 1) = z Γ(z) and Γ(1/2) = sqrt(pi); also the value of a Mittag-Leffler function at 0, which is 1/Γ(beta). */
function withReducedGamma(node: Node): Node {
  if (node.kind !== 'call') return node
  if (node.name === 'ml' && isZero(node.args[3])) {
    const beta = node.args[1]
    return isPole(beta) ? node.args[3] : div(ONE, withReducedGamma(call('gamma', beta)))
  }
  const [z] = node.args
  return node.name === 'gamma' && z.kind === 'number' && !isPole(z) ? reducedGamma(z.value) : node
}

export const isPole = (z: Node): boolean => z.kind === 'number' && z.value.d === 1n && z.value.lte(0)

function reducedGamma(z: Fraction): Node {
  const base = z.sub(z.ceil()).add(1)
  const steps = Number(z.ceil()) - 1
  const lowest = steps < 0 ? z : base
  const product = rational(
    progressionProduct(lowest.s * lowest.n, z.d, Math.abs(steps)),
    z.d ** BigInt(Math.abs(steps)),
  )
  return mul(num(steps < 0 ? product.inverse() : product), z.d === 2n ? sqrt(PI) : call('gamma', num(base)))
}
