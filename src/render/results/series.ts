import type { Part, Terms } from '../../derive/series/derived.js'
import type { Approximation } from '../../engines/approximation.js'
import type { Node } from '../../expr/node.js'
import { toLatex } from '../../expr/printing/latex.js'
import { nameToLatex } from '../../expr/printing/latex-names.js'
import { toText } from '../../expr/printing/text.js'
import { isOne, isZero, mul, ONE, termsOf } from '../../expr/tree/arithmetic.js'
import { unknown } from '../../expr/tree/operators.js'
import type { SolutionSeries } from '../../methods/series/solution-series.js'
import type { Decimal } from '../../number/decimal.js'
import type { Problem } from '../../problem/problem.js'
import { decimalFormula, displayed, nameFormula, nodeFormula } from '../formula.js'
import { aligned, splitAlong, sumRows } from '../long-formula.js'
import type { Cell, Table, TableFormat } from '../table.js'
import { renderTable, tableOf } from '../table.js'
import { alignLabels, headLines } from './heading.js'

/** The left sides, each with the parts of its sum. Adomian's components stand one to an equation. */
function equationsOf({ problem, terms, method }: SolutionSeries): { head: Node; parts: readonly Part[] }[] {
  const variables = problem.variables.map(({ name }) => name)
  const equation = (name: string, parts: readonly Part[]): { head: Node; parts: readonly Part[] } => ({
    head: unknown(name, variables),
    parts: parts.filter(({ coefficient, basis }) => !isZero(coefficient) && !isZero(basis)),
  })
  if (method !== 'adomian') return problem.unknowns.map((name, i) => equation(name, terms[i].flat()))
  return terms[0].flatMap((_, n) =>
    problem.unknowns.map((name, i) => equation(`${name}${name.includes('_') ? '' : '_'}${n}`, terms[i][n])),
  )
}

/** True if more terms would leave these as they are, so that the sum may end in dots. */
const goesOn = ({ method }: SolutionSeries): boolean => method === 'power-series' || method === 'spectral-decomposition'

/** A mode's amplitude goes with its coefficient. */
function productOfPart({ coefficient, basis }: Part, variable: string): [Node, Node] {
  const [fixed, moving] = splitAlong(basis, variable)
  return [isOne(fixed) ? coefficient : mul(coefficient, fixed), moving]
}

/** An `aligned` block for math mode. */
export function seriesToLatex(series: SolutionSeries): string {
  const { method, variable } = series
  return aligned(
    equationsOf(series).flatMap(({ head, parts }) =>
      sumRows(
        `${toLatex(head)} ${method === 'modified-dtm' ? '\\approx' : '='}`,
        parts.map((part) => productOfPart(part, variable)),
        goesOn(series),
      ),
    ),
  )
}

/** A term a line. */
export function seriesToText(series: SolutionSeries): string {
  const blocks = equationsOf(series).map(({ head, parts }) => {
    const left = toText(head)
    const [first = '0', ...rest] = parts.map((part) => termText(...productOfPart(part, series.variable)))
    const lines = [...rest, ...(goesOn(series) ? ['...'] : [])].map((term) =>
      term.startsWith('-') ? `- ${term.slice(1)}` : `+ ${term}`,
    )
    return [`${left} = ${first}`, ...lines.map((line) => `${' '.repeat(left.length + 1)}${line}`)].join('\n')
  })
  return blocks.join('\n')
}

/** A lone number is not spread over a shifted variable: 2*(t - 1). */
function termText(coefficient: Node, basis: Node): string {
  if (basis.kind !== 'sum' || coefficient.kind !== 'number') return toText(mul(coefficient, basis))
  return `${isOne(coefficient) ? '' : `${toText(coefficient)}*`}(${toText(basis)})`
}

/** The terms as a formula; in CSV, as a table. */
export function renderTerms(series: SolutionSeries, format: TableFormat): string {
  if (format === 'csv') return renderTable(coefficientTable(series.problem, series.terms, nodeFormula), format)
  return format === 'text' ? seriesToText(series) : displayed(seriesToLatex(series), format)
}

export function renderDecimals(series: SolutionSeries, digits: number, format: TableFormat): string {
  const show = (value: Decimal): Cell => decimalFormula(String(value))
  return renderTable(coefficientTable(series.problem, series.decimals(digits), show), format)
}

/** A row for each part of each term. */
function coefficientTable<C>({ unknowns }: Problem, terms: Terms<C>, show: (coefficient: C) => Cell): Table {
  const rows = terms.flatMap((list, i) =>
    list.flatMap((parts, k) =>
      parts.map(({ coefficient, basis }) => [nameFormula(unknowns[i]), k, show(coefficient), nodeFormula(basis)]),
    ),
  )
  return tableOf(['unknown', 'term', 'coefficient', 'times'], rows)
}

/** Formulas with names, such as A_0, A_1, ... */
export function renderNamed(formulas: readonly (readonly [string, Node])[], format: TableFormat): string {
  if (format === 'text') return formulas.map(([name, node]) => `${name} = ${toText(node)}`).join('\n')
  if (format === 'csv') {
    const rows = formulas.map(([name, node]) => [name, nodeFormula(node)])
    return renderTable(tableOf(['name', 'formula'], rows), format)
  }
  const rowsOf = ([name, node]: readonly [string, Node]): string[] =>
    sumRows(
      `${nameToLatex(name)} =`,
      termsOf(node).map((term) => [term, ONE]),
    )
  return displayed(aligned(formulas.flatMap(rowsOf)), format)
}

/** As text, the `body` stands between an account of the problem and any further facts. */
export function withAccount({ problem, method, radius, facts }: SolutionSeries, body: string): string {
  const stats: Approximation['stats'] = radius === undefined ? {} : { radius }
  const head = alignLabels(headLines(problem, method, stats))
  return [head, body, ...(facts.size > 0 ? [renderNamed([...facts], 'text')] : [])].join('\n\n')
}
