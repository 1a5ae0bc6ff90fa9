import type { Part, Terms } from '../derive/series/derived.js'
import { isOne, isZero, mul, ONE, termsOf } from '../expr/arithmetic.js'
import { nameToLatex } from '../expr/latex/names.js'
import { toLatex } from '../expr/latex/printer.js'
import type { Node } from '../expr/node.js'
import { unknown } from '../expr/operators.js'
import { toText } from '../expr/text.js'
import type { Problem } from '../problem/problem.js'
import { aligned, splitAlong, sumRows } from './long-formula.js'
import type { Cell, Table } from './table.js'
import { nodeFormula } from './weights.js'

/** What is shown of a series. */
export interface Display {
  readonly problem: Problem
  readonly variable: string
  readonly terms: Terms
  /** As one sum that goes on, as one sum that stands alone, or as a list of components. */
  readonly layout: 'open' | 'closed' | 'components'
}

/** The left sides, each with the parts of its sum. */
function equationsOf({ problem, terms, layout }: Display): { head: Node; parts: readonly Part[] }[] {
  const variables = problem.variables.map(({ name }) => name)
  const equation = (name: string, parts: readonly Part[]): { head: Node; parts: readonly Part[] } => ({
    head: unknown(name, variables),
    parts: parts.filter(({ coefficient, basis }) => !isZero(coefficient) && !isZero(basis)),
  })
  if (layout !== 'components') return problem.unknowns.map((name, i) => equation(name, terms[i].flat()))
  return terms[0].flatMap((_, n) =>
    problem.unknowns.map((name, i) => equation(`${name}${name.includes('_') ? '' : '_'}${n}`, terms[i][n])),
  )
}

/** A mode's amplitude goes with its coefficient. */
function productOfPart({ coefficient, basis }: Part, variable: string): [Node, Node] {
  const [fixed, moving] = splitAlong(basis, variable)
  return [isOne(fixed) ? coefficient : mul(coefficient, fixed), moving]
}

/** An `aligned` block for math mode. */
export function seriesToLatex(display: Display): string {
  const { layout, variable } = display
  return aligned(
    equationsOf(display).flatMap(({ head, parts }) =>
      sumRows(
        `${toLatex(head)} ${layout === 'closed' ? '\\approx' : '='}`,
        parts.map((part) => productOfPart(part, variable)),
        layout === 'open',
      ),
    ),
  )
}

/** A term a line. */
export function seriesToText(display: Display): string {
  const blocks = equationsOf(display).map(({ head, parts }) => {
    const left = toText(head)
    const [first = '0', ...rest] = parts.map((part) => termText(...productOfPart(part, display.variable)))
    const lines = [...rest, ...(display.layout === 'open' ? ['...'] : [])].map((term) =>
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

/** A row for each part of each term. */
export function coefficientTable<C>({ unknowns }: Problem, terms: Terms<C>, show: (coefficient: C) => Cell): Table {
  return {
    columns: ['unknown', 'term', 'coefficient', 'times'].map((head) => ({ head })),
    rows: terms.flatMap((list, i) =>
      list.flatMap((parts, k) =>
        parts.map(({ coefficient, basis }) => [
          { text: unknowns[i], latex: nameToLatex(unknowns[i]) },
          k,
          show(coefficient),
          nodeFormula(basis),
        ]),
      ),
    ),
  }
}

/** Formulas with names, such as A_0, A_1, ..., in an `aligned` block. */
export function namedSumsToLatex(sums: readonly (readonly [string, Node])[]): string {
  return aligned(
    sums.flatMap(([head, sum]) =>
      sumRows(
        `${head} =`,
        termsOf(sum).map((term) => [term, ONE]),
      ),
    ),
  )
}
