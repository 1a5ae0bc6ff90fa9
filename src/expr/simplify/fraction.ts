import { rational } from '../../number/rational.js'
import type { Node } from '../node.js'
import { commonFactor } from '../polynomial/common-factor.js'
import { factored, overCommonDenominator } from '../polynomial/factored.js'
import { Indeterminates } from '../polynomial/indeterminates.js'
import * as polynomial from '../polynomial/polynomial.js'
import { asPower, div, factorsOf, num, ONE, productOf, wholeValue } from '../tree/arithmetic.js'

/** One fraction in lowest terms, with the common factors of its numerator in front. */
export function asFraction(node: Node, pythagoras = false): Node {
  const table = new Indeterminates({ pythagoras })
  const { numerator, below } = overCommonDenominator(table, table.fromNode(node))
  if (polynomial.isZero(numerator)) return num(0)
  let top = numerator
  const bottoms = factorsOf(table.toNode(polynomial.term(below))).flatMap((factor) => {
    const { base, exponent } = asPower(factor)
    const count = -(wholeValue(exponent) ?? 0)
    if (base.kind !== 'sum' || count <= 0 || count > MOST_COPIES) return [factor]
    return Array.from({ length: count }, () => {
      const bottom = table.fromNode(base)
      const common = commonFactor(top, bottom)
      const [above, left] = [top, bottom].map((each) => polynomial.exactQuotient(each, common))
      if (!above || !left || common.terms.size === 1) return div(ONE, base)
      const sign = polynomial.constant(
        rational((left.terms.get(polynomial.leadingMonomial(left)) as bigint) > 0n ? 1 : -1),
      )
      top = polynomial.mul(sign, above)
      return div(ONE, table.toNode(polynomial.mul(sign, left)))
    })
  })
  return productOf([factored(table, top).node, ...bottoms])
}

/** A higher power of a denominator is not searched for common factors. */
const MOST_COPIES = 8

/** True if the node is zero as a rational function of the parts that are not sums, products or powers. */
export function isZeroFraction(node: Node): boolean {
  const table = new Indeterminates()
  return polynomial.isZero(overCommonDenominator(table, table.fromNode(node)).numerator)
}
