import { LefflerError } from '../../error.js'
import type { Node } from '../../expr/node.js'
import { toText } from '../../expr/printing/text.js'
import { add, heldPower, neg, num, ONE, pow, sub, ZERO } from '../../expr/tree/arithmetic.js'
import { freeSymbols } from '../../expr/tree/search.js'
import { evaluate } from '../../expr/values/evaluate.js'
import { checkLimit, LIMITS } from '../../limits.js'
import { abs } from '../../number/complex.js'
import { bitLength, type Fraction, SafeFraction } from '../../number/rational.js'
import { polynomialRoots } from '../../numeric/solvers/roots.js'
import { ExactRing } from '../power-series/exact-ring.js'
import { feasibly } from '../power-series/feasible.js'
import type { Ring } from '../power-series/ring.js'
import { settledNumbers } from '../power-series/settle.js'
import { powerWeights } from './doubles.js'
import { powerCoefficients, powerFractions } from './exact.js'
import { exactWeights, factorOf, WEIGHT_FORMULAS } from './formulas.js'
import { type Generating, leadingValue, recurrenceOf } from './generating.js'
import { l1Factor, l1Weight, l21SigmaWeight } from './l1.js'

/** The weights w_j = factor g_j of a rule, for j below some count. Each form is worked out only when asked for. */
export interface WeightSet {
  readonly alpha: Node
  readonly factor: Node
  /** True if the weights act on the differences u_(n-j) - u_(n-j-1), and not on the values u_(n-j). */
  readonly onDifferences: boolean
  /** The g_j, exactly. */
  exact(): readonly (SafeFraction | Node)[]
  /** The g_j in a ring of floats. */
  coefficientsIn<T>(ring: Ring<T>): T[]
  /** The w_j. */
  doubles(): Float64Array
}

/** The exact fractions of one table may fill this many bits. */
const MOST_BITS = 2 ** 31

/** The w_j in a ring of floats. */
export function weightsIn<T>(ring: Ring<T>, set: WeightSet): T[] {
  const factor = ring.evaluate(set.factor)
  return set.coefficientsIn(ring).map((coefficient) => ring.mul(factor, coefficient))
}

/** The coefficients of d(z)^alpha (Lubich 1986). The factor is d(0)^alpha. */
export function convolutionWeights(generating: Generating, alpha: Node, count: number): WeightSet {
  const lead = num(leadingValue(generating))
  const power = pow(lead, alpha)
  const set: WeightSet = {
    alpha,
    factor: power.kind === 'number' ? power : heldPower(lead, alpha),
    onDifferences: false,
    exact: () =>
      alpha.kind === 'number' ? fractions(generating, alpha.value, count) : formulas(generating, alpha, count),
    coefficientsIn: (ring) => [...powerCoefficients(ring, generating, ring.evaluate(alpha), count)],
    doubles: () =>
      suitsDoubles(generating)
        ? powerWeights(generating, evaluate(alpha), count)
        : Float64Array.from(settledNumbers((ring) => weightsIn(ring, set))),
  }
  return set
}

/** A root of P inside the unit circle gives the recurrence a growing solution, which may not be the one wanted. */
function suitsDoubles(generating: Generating): boolean {
  const P = recurrenceOf(generating).P.map(Number)
  return P.every((p) => Math.abs(p) < 2 ** 24) && polynomialRoots(P).every((root) => abs(root) > 1 - 1e-9)
}

function fractions(generating: Generating, alpha: Fraction, count: number): SafeFraction[] {
  const bitsPerStep = bitLength(alpha.d ** 2n * recurrenceOf(generating).P[0]) - 1
  const most = Math.min(Math.floor(Math.sqrt(MOST_BITS / bitsPerStep)), LIMITS.points)
  checkLimit(count, most, 'exact fractions', 'ask for fewer, or for decimals or doubles')
  return powerFractions(generating, alpha, count)
}

/** Polynomials in alpha. The k-th power of a polynomial of degree p ends at z^(k p), so alpha - k divides the later g_j. */
function formulas(generating: Generating, alpha: Node, count: number): Node[] {
  const ring = new ExactRing()
  const coefficients = feasibly(powerCoefficients(ring, generating, ring.evaluate(alpha), count), 'count', 0)
  const degree = generating.denominator.length === 1 ? generating.numerator.length - 1 : Number.POSITIVE_INFINITY
  const roots = coefficients.map((_, k) => ring.evaluate(sub(alpha, num(k + 1))))
  const isSymbolic = freeSymbols(alpha).size > 0
  return coefficients.map((g, j) => ring.toNode(g, isSymbolic ? roots.slice(0, Math.max(0, (j - 1) / degree)) : []))
}

/** The weights of differences, with the factor 1/Γ(2 - alpha). */
function differenceWeights(
  alpha: Node,
  count: number,
  formula: (j: number) => Node,
  double: (q: number, j: number) => number,
): WeightSet {
  const all = (): Node[] => {
    checkLimit(count, LIMITS.terms, 'formulas', 'ask for fewer, or for doubles')
    return Array.from({ length: count }, (_, j) => formula(j))
  }
  return {
    alpha,
    factor: factorOf(WEIGHT_FORMULAS.l1, alpha, ONE),
    onDifferences: true,
    exact: () => all().map((g) => (g.kind === 'number' ? SafeFraction.reduced(g.value.s * g.value.n, g.value.d) : g)),
    coefficientsIn: (ring) => all().map((g) => ring.evaluate(g)),
    doubles() {
      const q = evaluate(alpha)
      const factor = l1Factor(q, 1)
      return new Float64Array(count).map((_, j) => factor * double(q, j))
    },
  }
}

function checkRange(name: string, alpha: Node): void {
  if (freeSymbols(alpha).size > 0 || (evaluate(alpha) >= 0 && evaluate(alpha) <= 1)) return
  throw new LefflerError('problem', `the order ${toText(alpha)} of ${name} is outside [0, 1]; use gear or grunwald`)
}

/** g_j = (j + 1)^(1 - alpha) - j^(1 - alpha). */
export function l1Weights(alpha: Node, count: number): WeightSet {
  checkRange('l1', alpha)
  return differenceWeights(alpha, count, exactWeights(WEIGHT_FORMULAS.l1, alpha), l1Weight)
}

/**
 * The weights of step m = `count` of Alikhanov's rule (2015): g_j = A_j + B_(j+1) - B_j, with no B_m.
 * They give the derivative at a point sigma = 1 - alpha/2 into the newest cell.
 */
export function l21SigmaWeights(alpha: Node, count: number): WeightSet {
  checkRange('l2-1sigma', alpha)
  const [A, B] = [WEIGHT_FORMULAS.linear, WEIGHT_FORMULAS.quadratic].map((formula) => exactWeights(formula, alpha))
  return differenceWeights(
    alpha,
    count,
    (j) => add(A(j), j + 1 < count ? B(j + 1) : ZERO, neg(B(j))),
    (q, j) => l21SigmaWeight(q, j, count),
  )
}
