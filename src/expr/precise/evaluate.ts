import { LefflerError } from '../../error.js'
import * as long from '../../number/long.js'
import type { LongComplex } from '../../number/long-complex.js'
import * as complex from '../../number/long-complex.js'
import { pi } from '../../special/precise/constants.js'
import { exp, Pole, pow } from '../../special/precise/elementary.js'
import { reciprocalGamma } from '../../special/precise/gamma.js'
import type { CompareNode, ConstantNode, Node, PiecewiseNode, PowerNode } from '../node.js'
import { toText } from '../printing/text.js'
import { E, INF, isInfinite, sub, termsOf, wholeValue } from '../tree/arithmetic.js'
import { NodeMap } from '../tree/node-map.js'
import { dependsOn } from '../tree/search.js'
import { equal } from '../tree/structure.js'
import { missingValue } from '../values/evaluate.js'
import { LONG_FUNCTIONS } from './functions.js'
import { integrate } from './integral.js'
import { type LongScope, realPart } from './scope.js'
import { sumTerms } from './summation.js'

export type LongValues = Iterable<readonly [string, LongComplex]>

/**
 * Evaluates nodes at a working precision of `bits`; equal subexpressions, also of different nodes, are computed once.
 * Each result bounds its own error, which is infinite where this precision cannot decide a division or a comparison.
 * With `settlesTies`, two sides that cannot be told apart count as equal.
 */
export function longScope(bits: number, values: LongValues = [], settlesTies = false): LongScope {
  return new Evaluator(bits, new Map(values), settlesTies)
}

export const evaluateLong = (node: Node, bits: number, values?: LongValues): LongComplex =>
  longScope(bits, values).value(node)

class Evaluator implements LongScope {
  private readonly known = new NodeMap<LongComplex>()

  constructor(
    readonly bits: number,
    private readonly values: ReadonlyMap<string, LongComplex>,
    private readonly settlesTies: boolean,
    private readonly outer?: { readonly scope: LongScope; readonly name: string },
  ) {}

  value(node: Node): LongComplex {
    if (this.outer && !dependsOn(node, this.outer.name)) return this.outer.scope.value(node)
    return this.known.obtain(node, () => this.compute(node))
  }

  bind(name: string, value: LongComplex, bits = this.bits): LongScope {
    const outer = bits === this.bits ? { scope: this, name } : undefined
    return new Evaluator(bits, new Map(this.values).set(name, value), this.settlesTies, outer)
  }

  private compute(node: Node): LongComplex {
    const { bits } = this
    const all = (nodes: readonly Node[]): LongComplex[] => nodes.map((each) => this.value(each))
    switch (node.kind) {
      case 'number':
        return complex.fromFraction(node.value, bits)
      case 'constant':
        return constant(node, bits)
      case 'symbol':
        return complex.refine(this.values.get(node.name) ?? missingValue(node.name), bits)
      case 'sum':
        return all(node.terms).reduce((total, term) => complex.add(total, term, bits))
      case 'product':
        return all(node.factors).reduce((total, factor) => complex.mul(total, factor, bits))
      case 'power':
        return this.power(node)
      case 'call':
        return LONG_FUNCTIONS[node.name](
          all(node.args).map((z) => (node.name === 'sign' ? this.settled(z) : z)),
          bits,
        )
      case 'piecewise':
        return this.branch(node)
      case 'compare':
        return this.truth(node)
      case 'summation':
        return sumTerms(node, this)
      case 'integral':
        return integrate(node, this)
      default:
        throw new LefflerError(
          'unsupported',
          `${toText(node)} has no value at long precision; write it in closed form or as an integral`,
        )
    }
  }

  private power(node: PowerNode): LongComplex {
    const { base, exponent } = node
    if (equal(base, E)) return exp(this.value(exponent), this.bits)
    const whole = wholeValue(exponent) ?? 0
    // 1/Γ is zero where Γ has a pole.
    if (whole < 0 && base.kind === 'call' && base.name === 'gamma')
      return complex.wholePower(reciprocalGamma(this.value(base.args[0]), this.bits), BigInt(-whole), this.bits)
    const [z, w] = [this.value(base), this.value(exponent)]
    if (complex.isZero(z) && long.sign(w.re) < 0) throw new Pole(`${toText(node)} at ${toText(base)} = 0`)
    return pow(z, w, this.bits)
  }

  private settled(z: LongComplex): LongComplex {
    return this.settlesTies && complex.mayBeZero(z) && complex.error(z) < -this.bits / 2 ? complex.ZERO : z
  }

  private branch({ branches, otherwise }: PiecewiseNode): LongComplex {
    for (const { when, value } of branches) {
      const truth = this.value(when)
      if (!complex.isZero(truth)) return complex.mayBeZero(truth) ? complex.UNKNOWN : this.value(value)
    }
    return this.value(otherwise)
  }

  private truth({ operands, relations }: CompareNode): LongComplex {
    let truth = complex.ONE
    for (const [k, relation] of relations.entries()) {
      // Subtracting as expressions lets a part that both sides share cancel exactly.
      const difference = sub(operands[k + 1], operands[k])
      const infinite = infiniteSign(difference)
      const gap = infinite
        ? long.fromInteger(infinite)
        : realPart(this.settled(this.value(difference)), 'a side of a comparison')
      if (long.isZero(gap) ? relation === '<' : long.sign(gap) < 0) return complex.ZERO
      if (!long.isZero(gap) && long.sign(gap) === 0) truth = complex.UNKNOWN
    }
    return truth
  }
}

function infiniteSign(node: Node): number {
  const term = termsOf(node).find(isInfinite)
  return term ? (equal(term, INF) ? 1 : -1) : 0
}

function constant({ name }: ConstantNode, bits: number): LongComplex {
  if (name === 'inf')
    throw new LefflerError('problem', 'inf has no digits; use it only as a limit of a sum or an integral')
  return name === 'pi' ? complex.real(pi(bits)) : name === 'e' ? exp(complex.ONE, bits) : complex.I
}
