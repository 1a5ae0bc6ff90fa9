/** The terms of a recipe as formulas and as decimals. */
import { LefflerError, unlessRefused } from '../../error.js'
import type { Node } from '../../expr/node.js'
import { num, pow, sub, sym } from '../../expr/tree/arithmetic.js'
import type { Decimal } from '../../number/decimal.js'
import { fromDecimal } from '../../number/rational.js'
import { ExactRing } from '../power-series/exact-ring.js'
import type { FloatRing } from '../power-series/ring.js'
import { settledDecimals } from '../power-series/settle.js'
import { type Part, sumNode, type Terms } from './derived.js'
import { type Recipe, termsIn } from './recipe.js'

export const basisOf = ({ variable }: Recipe, exponent: Node): Node =>
  pow(sub(sym(variable.name), variable.from), exponent)

export function exactTerms(recipe: Recipe, budget?: number): Terms {
  const ring = new ExactRing(budget)
  const terms = termsIn(ring, recipe)
  return recipe.problem.unknowns.map((_, i) => {
    const nodes = ring.toNodes(terms.flatMap((term) => term[i].map(({ coefficient }) => coefficient))).reverse()
    return terms.map((term) =>
      term[i].map(({ exponent }) => ({ coefficient: nodes.pop() as Node, basis: basisOf(recipe, exponent.node) })),
    )
  })
}

/** The recurrence is run in long floats, so these are at hand long after the exact terms have swollen. */
export function decimalTerms(recipe: Recipe, digits: number): Terms<Decimal> {
  const other = recipe.problem.variables.find((variable) => variable !== recipe.variable)
  if (other)
    throw new LefflerError(
      'problem',
      `the coefficients depend on ${other.name}, so they are not numbers; take them exactly`,
    )
  // A coefficient that cancels may come out as zero at one precision only, so they are matched by their places.
  const layout = new Map<string, { term: number; unknown: number; exponent: Node }>()
  const inPlaces = <T>(ring: FloatRing<T>): T[] => {
    const found = new Map<string, T>()
    const isFirst = layout.size === 0
    for (const [term, byUnknown] of termsIn(ring, recipe).entries())
      for (const [unknown, pieces] of byUnknown.entries())
        for (const { exponent, coefficient } of pieces) {
          const key = `${term} ${unknown} ${exponent.node.hash}`
          if (isFirst) layout.set(key, { term, unknown, exponent: exponent.node })
          found.set(key, coefficient)
        }
    return [...layout.keys()].map((key) => found.get(key) ?? ring.zero)
  }
  const values = settledDecimals(inPlaces, digits)
  const terms = recipe.problem.unknowns.map((): Part<Decimal>[][] => [])
  for (const [k, { term, unknown, exponent }] of [...layout.values()].entries()) {
    for (const list of terms) while (list.length <= term) list.push([])
    terms[unknown][term].push({ coefficient: values[k], basis: basisOf(recipe, exponent) })
  }
  return terms
}

/** Digits that a rounded formula keeps. */
export const FORMULA_DIGITS = 30

export const decimalNode = (value: Decimal): Node => num(fromDecimal(value.toExponential()))

export const roundedTerms = (all: Terms<Decimal>): Terms =>
  all.map((terms) =>
    terms.map((parts) => parts.map(({ coefficient, basis }) => ({ coefficient: decimalNode(coefficient), basis }))),
  )

/** The work spent on an exact formula that comes with a solution: little where decimals can stand in for it. */
const BUDGETS = { numeric: 20_000, withVariables: 600_000 }

/** The sum of each unknown: exact while that is short, else with long decimals, if its coefficients are numbers. */
export function formulasOf(recipe: Recipe): Node[] | undefined {
  const { variables, symbols } = recipe.problem
  if (symbols.size > 0) return exactTerms(recipe).map(sumNode)
  const isNumeric = variables.length === 1
  const exact = unlessSwollen(() => exactTerms(recipe, BUDGETS[isNumeric ? 'numeric' : 'withVariables']), true)
  if (exact || !isNumeric) return exact?.map(sumNode)
  return roundedTerms(decimalTerms(recipe, FORMULA_DIGITS)).map(sumNode)
}

/** The result of `work`, or undefined if it passes a limit and that is `forgiven`. */
export function unlessSwollen<R>(work: () => R, forgiven: boolean): R | undefined {
  return forgiven ? unlessRefused(work, 'limit') : work()
}
