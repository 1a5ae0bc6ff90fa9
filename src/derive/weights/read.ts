import { LefflerError } from '../../error.js'
import { wholeValue } from '../../expr/arithmetic.js'
import type { Node } from '../../expr/node.js'
import { readExpression } from '../../expr/read.js'
import { freeSymbols } from '../../expr/search.js'
import { toText } from '../../expr/text.js'
import { checkLimit } from '../../limits.js'
import { rational } from '../../number/rational.js'
import { listOf } from '../../wording.js'
import { commonFactor, densePolynomial, divide, plus, times } from './dense-polynomial.js'
import { type Generating, leadingValue } from './generating.js'

const HIGHEST_DEGREE = 64
const ONE = [rational(1)]

/** A typed rational function of one variable, such as `2*(1 - z)/(1 + z)`, in lowest terms. */
export function readGenerating(text: string): Generating {
  const refusal = (reason: string): LefflerError =>
    new LefflerError('problem', `the generating function ${reason}`, { text, start: 0, end: text.length })
  const node = readExpression(text)
  const names = [...freeSymbols(node)]
  if (names.length > 1) throw refusal(`holds ${listOf(names)}; write it in z alone, with numbers for the rest`)
  const { numerator, denominator } = asQuotient(node, refusal)
  if (denominator.length === 0) throw refusal('divides by zero; check its denominator')
  const common = commonFactor(denominator, numerator)
  const reduced = { numerator: divide(numerator, common).quotient, denominator: divide(denominator, common).quotient }
  if (numerator.length === 0 || reduced.numerator[0].n === 0n || reduced.denominator[0].n === 0n)
    throw refusal('is zero or infinite at z = 0, so its powers are not power series; take out the power of z')
  if (leadingValue(reduced).s < 0n) throw refusal('is negative at z = 0, so its powers are not real; change its sign')
  return reduced
}

function asQuotient(node: Node, refusal: (reason: string) => LefflerError): Generating {
  const part = (child: Node): Generating => asQuotient(child, refusal)
  if (node.kind === 'number') return { numerator: densePolynomial([node.value]), denominator: ONE }
  if (node.kind === 'symbol') return { numerator: [rational(0), rational(1)], denominator: ONE }
  if (node.kind === 'sum') return node.terms.map(part).reduce(sum)
  if (node.kind === 'product') return node.factors.map(part).reduce(product)
  const count = node.kind === 'power' ? wholeValue(node.exponent) : undefined
  if (node.kind !== 'power' || count === undefined)
    throw refusal(`holds ${toText(node)}; write a quotient of polynomials with rational coefficients`)
  checkDegree(Math.abs(count))
  const base = part(node.base)
  const factor = count > 0 ? base : { numerator: base.denominator, denominator: base.numerator }
  return new Array<Generating>(Math.abs(count)).fill(factor).reduce(product)
}

function checkDegree(degree: number): void {
  checkLimit(degree, HIGHEST_DEGREE, 'powers of z', 'use a generating function of lower degree')
}

function product(a: Generating, b: Generating): Generating {
  const [numerator, denominator] = [times(a.numerator, b.numerator), times(a.denominator, b.denominator)]
  checkDegree(Math.max(numerator.length, denominator.length) - 1)
  return { numerator, denominator }
}

function sum(a: Generating, b: Generating): Generating {
  const numerator = plus(times(a.numerator, b.denominator), times(b.numerator, a.denominator))
  return product({ numerator, denominator: a.denominator }, { numerator: ONE, denominator: b.denominator })
}
