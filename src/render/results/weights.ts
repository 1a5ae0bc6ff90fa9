import type { WeightSet } from '../../derive/weights/weight-set.js'
import { toLatex } from '../../expr/printing/latex.js'
import { num } from '../../expr/tree/arithmetic.js'
import { Fraction } from '../../number/rational.js'
import type { Formula } from '../formula.js'
import { displayed, nodeFormula } from '../formula.js'
import { type Cell, renderTable, type TableFormat, tableOf } from '../table.js'

/** How the weights are used, with the factor and the order put in. */
function ruleOf({ alpha, factor, onDifferences }: WeightSet): Formula {
  const [order, scale] = [nodeFormula(alpha), nodeFormula(factor)]
  const values = onDifferences
    ? { text: '(u_(n-j) - u_(n-j-1))', latex: '(u_{n-j} - u_{n-j-1})' }
    : { text: 'u_(n-j)', latex: 'u_{n-j}' }
  return {
    text: `D^alpha u ~ h^(-alpha) sum of w_j ${values.text}, with alpha = ${order.text} and w_j = factor*g_j\nfactor = ${scale.text}`,
    latex: `D^{\\alpha} u \\approx h^{-\\alpha} \\sum_{j} w_j ${values.latex}, \\quad \\alpha = ${order.latex}, \\quad w_j = ${scale.latex} \\, g_j`,
  }
}

/** The rule, and a table of the g_j and of any values of the w_j. In CSV it is the table alone. */
export function renderWeights(
  set: WeightSet,
  coefficients: readonly Cell[],
  weights: ArrayLike<Cell> | undefined,
  format: TableFormat,
): string {
  const heads = ['j', 'g_j', ...(weights ? ['w_j'] : [])].map((head) => ({ text: head, latex: head }))
  const rows = coefficients.map((g, j) => (weights ? [j, g, weights[j]] : [j, g]))
  const table = renderTable(tableOf(heads, rows), format)
  if (format === 'csv') return table
  const { text, latex } = ruleOf(set)
  return `${format === 'text' ? text : displayed(latex, format)}\n\n${table}`
}

/** The exact g_j. */
export const coefficientFormulas = (set: WeightSet): Formula[] =>
  set.exact().map((g) => nodeFormula(g instanceof Fraction ? num(g) : g))

/** The g_j in an `aligned` block for math mode, under the rule. */
export function weightsToLatex(set: WeightSet): string {
  const rows = coefficientFormulas(set).map(({ latex }, j) => `g_{${j}} &= ${latex}`)
  return `\\begin{aligned}\n${[`w_j &= ${toLatex(set.factor)} \\, g_j`, ...rows].join(' \\\\\n')}\n\\end{aligned}`
}
