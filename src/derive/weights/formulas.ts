/**
 * The weights that have a closed form in the order a, the index j and the step h. Exact tables, printed schemes and
 * emitted programs are all made from these rows. The engines take the same weights in forms that cancel nothing.
 */

import type { Node } from '../../expr/node.js'
import { readExpression } from '../../expr/reading/read.js'
import { num } from '../../expr/tree/arithmetic.js'
import { substitute } from '../../expr/tree/substitute.js'

/**
 * The weight is `factor` times `first` at j = 0, and `factor` times `later` from j = 1 on. Each is text in the problem
 * language, in which the two sides of a power hold no inner brackets.
 */
export interface WeightFormula {
  /** Further letters, in terms of a. */
  readonly where: Readonly<Record<string, string>>
  readonly factor: string
  readonly first: string
  readonly later: string
}

const OF_DIFFERENCES = 'h^(-a) / gamma(2 - a)'
const OF_TRAPEZOIDS = 'h^a / gamma(a + 2)'
const OFF_CENTRE = { p: '1 - a', r: 'a / 2', sigma: '1 - a / 2' }

export const WEIGHT_FORMULAS = {
  /** The derivative of a function that is linear on each cell, from its differences. */
  l1: { where: { p: '1 - a' }, factor: OF_DIFFERENCES, first: '1', later: '(j + 1)^p - j^p' },
  /** The A_j and the B_j of the L2-1sigma rule (Alikhanov 2015). */
  linear: { where: OFF_CENTRE, factor: OF_DIFFERENCES, first: 'sigma^p', later: '(j + sigma)^p - (j - r)^p' },
  quadratic: {
    where: { ...OFF_CENTRE, q: '2 - a' },
    factor: OF_DIFFERENCES,
    first: '0',
    later: '((j + sigma)^q - (j - r)^q) / q - ((j + sigma)^p + (j - r)^p) / 2',
  },
  /** The integral, in the predictor and the corrector of Diethelm, Ford and Freed (2002). */
  rectangle: { where: {}, factor: 'h^a / gamma(a + 1)', first: '0', later: 'j^a - (j - 1)^a' },
  trapezoid: { where: { p: 'a + 1' }, factor: OF_TRAPEZOIDS, first: '1', later: '(j + 1)^p - 2 * j^p + (j - 1)^p' },
  /** The corrector's weight of node 0, in step j. */
  oldest: { where: { p: 'a + 1' }, factor: OF_TRAPEZOIDS, first: '0', later: '(j - 1)^p - j^p + p * j^a' },
} as const satisfies Record<string, WeightFormula>

/** The value of a, and of each further letter. */
export function lettersOf({ where }: WeightFormula, a: Node): Record<string, Node> {
  const further = Object.entries(where).map(([letter, text]) => [letter, substitute(readExpression(text), [['a', a]])])
  return { a, ...Object.fromEntries(further) }
}

export function factorOf({ factor }: WeightFormula, a: Node, h: Node): Node {
  return substitute(readExpression(factor), Object.entries({ a, h }))
}

/** The weights of the order a without their factor, by index. */
export function exactWeights(formula: WeightFormula, a: Node): (j: number) => Node {
  const [first, later] = [formula.first, formula.later].map((text) => readExpression(text))
  const letters = Object.entries(lettersOf(formula, a))
  return (j) => substitute(j === 0 ? first : later, [...letters, ['j', num(j)]])
}
