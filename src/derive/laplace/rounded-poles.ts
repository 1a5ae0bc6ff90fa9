/** Poles that radicals do not give. The language has no name for such a root, so the formula holds its digits. */
import { LefflerError } from '../../error.js'
import type { PartialFraction } from '../../expr/laplace/partial-fractions.js'
import { type Pole, principalPart } from '../../expr/laplace/poles.js'
import type { Node } from '../../expr/node.js'
import { valueAt } from '../../expr/polynomial/univariate.js'
import { longScope } from '../../expr/precise/evaluate.js'
import { add, I, mul, sym, ZERO } from '../../expr/tree/arithmetic.js'
import { evaluate } from '../../expr/values/evaluate.js'
import { longToDecimal } from '../../number/decimal.js'
import * as long from '../../number/long.js'
import type { LongComplex } from '../../number/long-complex.js'
import * as complex from '../../number/long-complex.js'
import { polynomialRoots } from '../../numeric/solvers/roots.js'
import { decimalNode, FORMULA_DIGITS } from '../series/formulas.js'

const BITS = 640
const MOST_SWEEPS = 300

export function roundedPoles(fraction: PartialFraction): Pole[] {
  const { base, count } = fraction
  const roots = rootsOf(
    base.map((each) => longScope(BITS).value(each)),
    base.map((each) => evaluate(each)),
  )
  const r = sym('#root')
  // Horner's partial sums are the coefficients of base/(x - r).
  const others = base.slice(1).map((_, k) => valueAt(base.slice(k + 1), r))
  const part = principalPart(fraction, (x) => valueAt(others, x), r)
  // Close roots have large coefficients that cancel, which more digits make up for.
  const closeness = roots.flatMap((a, i) =>
    roots.slice(i + 1).map((b) => complex.size(a) - complex.size(complex.sub(a, b, 64))),
  )
  const digits = FORMULA_DIGITS + Math.max(0, Math.floor((2 * count * (Math.max(...closeness) - 4)) / Math.log2(10)))
  const rounded = (z: LongComplex): Node[] =>
    [z.re, z.im].map((x) => (long.sign(x) === 0 ? ZERO : decimalNode(longToDecimal(x, digits))))
  return roots.flatMap((root) => {
    const scope = longScope(BITS, [[r.name, root]])
    const [centre, turn] = rounded(root)
    return part.map((coefficient, j) => {
      const [re, im] = rounded(scope.value(coefficient))
      return { coefficient: add(re, mul(I, im)), centre, turn, count: count - j }
    })
  })
}

/** The simple roots of a monic polynomial: those in doubles, improved all at once (Weierstrass 1891). */
function rootsOf(coefficients: readonly LongComplex[], doubles: readonly number[]): LongComplex[] {
  const middle = ({ re, im }: LongComplex): LongComplex => ({ re: long.midpoint(re), im: long.midpoint(im) })
  // The nudge parts roots that doubles cannot, and lets a close pair leave the real axis.
  const roots: LongComplex[] = polynomialRoots(doubles).map(({ re, im }, k) => {
    const nudge = 1e-13 * (k + 1) * (Math.hypot(re, im) || 1)
    return { re: long.fromDouble(re + nudge), im: long.fromDouble(im + nudge) }
  })
  for (let sweep = 0; sweep < MOST_SWEEPS; sweep++) {
    let worst = Number.NEGATIVE_INFINITY
    for (const [k, z] of roots.entries()) {
      const slope = roots
        .toSpliced(k, 1)
        .reduce((all, other) => complex.mul(all, complex.sub(z, other, BITS), BITS), complex.ONE)
      const step = complex.div(complex.polynomial(coefficients, z, BITS), slope, BITS)
      roots[k] = middle(complex.sub(z, step, BITS))
      worst = Math.max(worst, complex.bound(step) - complex.size(z))
    }
    if (worst < -BITS / 2) return roots.map((z) => complex.widen(z, complex.size(z) - BITS / 2))
  }
  throw new LefflerError('limit', 'the roots of the characteristic polynomial are too close to part; use auto')
}
