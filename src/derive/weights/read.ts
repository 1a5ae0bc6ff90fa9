import { LefflerError } from '../../error.js'
import type { Node } from '../../expr/node.js'
import type { Univariate } from '../../expr/polynomial/univariate.js'
import * as polynomial from '../../expr/polynomial/univariate.js'
import { toText } from '../../expr/printing/text.js'
import { readExpression } from '../../expr/reading/read.js'
import { ONE, wholeValue, ZERO } from '../../expr/tree/arithmetic.js'
import { freeSymbols } from '../../expr/tree/search.js'
import { checkLimit } from '../../limits.js'
import type { Fraction } from '../../number/rational.js'
import { listOf } from '../../wording.js'
import { type Generating, leadingValue } from './generating.js'

const HIGHEST_DEGREE = 64

type Quotient = Readonly<Record<keyof Generating, Univariate>>

/** A typed rational function of one variable, such as `2*(1 - z)/(1 + z)`, in lowest terms. */
export function readGenerating(text: string): Generating {
  const refusal = (reason: string): LefflerError =>
    new LefflerError('problem', `the generating function ${reason}`, { text, start: 0, end: text.length })
  const node = readExpression(text)
  const names = [...freeSymbols(node)]
  if (names.length > 1) throw refusal(`holds ${listOf(names)}; write it in z alone, with numbers for the rest`)
  const { numerator, denominator } = asQuotient(node, refusal)
  if (denominator.length === 0) throw refusal('divides by zero; check its denominator')
  const common = polynomial.commonDivisor(denominator, numerator)
  const cancel = (p: Univariate): Fraction[] => polynomial.toFractions(polynomial.divide(p, common).quotient)
  const reduced = { numerator: cancel(numerator), denominator: cancel(denominator) }
  if (numerator.length === 0 || reduced.numerator[0].n === 0n || reduced.denominator[0].n === 0n)
    throw refusal('is zero or infinite at z = 0, so its powers are not power series; take out the power of z')
  if (leadingValue(reduced).s < 0n) throw refusal('is negative at z = 0, so its powers are not real; change its sign')
  return reduced
}

function asQuotient(node: Node, refusal: (reason: string) => LefflerError): Quotient {
  const part = (child: Node): Quotient => asQuotient(child, refusal)
  if (node.kind === 'number') return { numerator: polynomial.univariate([node]), denominator: [ONE] }
  if (node.kind === 'symbol') return { numerator: [ZERO, ONE], denominator: [ONE] }
  if (node.kind === 'sum') return node.terms.map(part).reduce(sum)
  if (node.kind === 'product') return node.factors.map(part).reduce(product)
  const count = node.kind === 'power' ? wholeValue(node.exponent) : undefined
  if (node.kind !== 'power' || count === undefined)
    throw refusal(`holds ${toText(node)}; write a quotient of polynomials with rational coefficients`)
  checkDegree(Math.abs(count))
  const base = part(node.base)
  const factor = count > 0 ? base : { numerator: base.denominator, denominator: base.numerator }
  return new Array<Quotient>(Math.abs(count)).fill(factor).reduce(product)
}

function checkDegree(degree: number): void {
  checkLimit(degree, HIGHEST_DEGREE, 'powers of z', 'use a generating function of lower degree')
}

function product(a: Quotient, b: Quotient): Quotient {
  const [numerator, denominator] = [
    polynomial.product(a.numerator, b.numerator),
    polynomial.product(a.denominator, b.denominator),
  ]
  checkDegree(Math.max(numerator.length, denominator.length) - 1)
  return { numerator, denominator }
}

function sum(a: Quotient, b: Quotient): Quotient {
  const numerator = polynomial.sum(
    polynomial.product(a.numerator, b.denominator),
    polynomial.product(b.numerator, a.denominator),
  )
  return product({ numerator, denominator: a.denominator }, { numerator: [ONE], denominator: b.denominator })
}
