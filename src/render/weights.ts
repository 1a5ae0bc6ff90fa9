import type { WeightSet } from '../derive/weights/weight-set.js'
import { toLatex } from '../expr/latex/printer.js'
import type { Node } from '../expr/node.js'
import { toText } from '../expr/text.js'
import { type Cell, type Formula, renderTable, type TableFormat } from './table.js'

/** A formula that is printed only in the form that is asked for, since it may be long. */
export function nodeFormula(node: Node): Formula {
  return {
    get text() {
      return toText(node)
    },
    get latex() {
      return toLatex(node)
    },
  }
}

/** Digits such as -1.25e-7. */
export const decimalFormula = (text: string): Formula => ({
  text,
  latex: text.replace(/e\+?(-?\d+)/, ' \\times 10^{$1}'),
})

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
  const heads = ['j', 'g_j', ...(weights ? ['w_j'] : [])]
  const table = renderTable(
    {
      columns: heads.map((head) => ({ head: { text: head, latex: head } })),
      rows: coefficients.map((g, j) => (weights ? [j, g, weights[j]] : [j, g])),
    },
    format,
  )
  const { text, latex } = ruleOf(set)
  if (format === 'csv') return table
  return `${{ text, latex: `\\[ ${latex} \\]`, markdown: `$$\n${latex}\n$$` }[format]}\n\n${table}`
}

/** The g_j in an `aligned` block for math mode, under the rule. */
export function weightsToLatex(set: WeightSet, coefficients: readonly Formula[]): string {
  const rows = coefficients.map(({ latex }, j) => `g_{${j}} &= ${latex}`)
  return `\\begin{aligned}\n${[`w_j &= ${toLatex(set.factor)} \\, g_j`, ...rows].join(' \\\\\n')}\n\\end{aligned}`
}
