/** A problem as a paper would state it. */

import { unknown } from '../../../expr/tree/operators.js'
import { statementToLatex, statementToText } from '../../../problem/print.js'
import type { Problem, Relation } from '../../../problem/problem.js'
import { type Statement, statementsOf } from '../../../problem/statement.js'
import type { Formula, Label } from '../../formula.js'
import { nodeFormula } from '../../formula.js'
import { operatorPhrases } from '../../results/heading.js'
import { type Block, formula, type Phrase, paragraph } from '../document.js'
import { sideBySide, stacked } from '../fit-formula.js'
import { widthOf } from '../measure.js'

/** "a, b and c", where each item is a phrase. */
export function listed(items: readonly Phrase[]): Label[] {
  return items.flatMap((item, k) => [k === 0 ? '' : k === items.length - 1 ? ' and ' : ', ', ...item])
}

/** The text of the first comment that has a line to itself. */
export function titleOf({ text }: Problem): string | undefined {
  return /^[ \t\ufeff]*(?:#+|%+|\/\/+)[ \t]*([^\s#%].*)$/m.exec(text)?.[1].trim()
}

export function problemBlocks(problem: Problem): Block[] {
  const { statements, equations, conditions, unknowns, variables, assumptions } = problem
  const isAmong = (relations: readonly Relation[], { span }: Statement): boolean =>
    relations.some((relation) => relation.span.start === span.start && relation.span.end === span.end)
  const relations = statements.filter(({ kind }) => kind === 'relation')
  const given = [
    ...relations.filter((each) => isAmong(conditions, each)),
    ...statements.filter(({ kind }) => kind === 'history'),
  ]
  const definitions = relations.filter((each) => !isAmong(equations, each) && !isAmong(conditions, each))
  const names = variables.map(({ name }) => name)
  const formulaOf = (statement: Statement): Formula => ({
    text: statementToText(statement),
    latex: statementToLatex(statement, problem),
  })
  const exact = statements.flatMap((each) => (each.kind === 'exact' ? [formulaOf({ ...each, kind: 'relation' })] : []))
  const typed = relations.filter((each) => isAmong(equations, each)).map(formulaOf)
  const clauses = [
    { words: 'with', formulas: given.map(formulaOf) },
    { words: 'where', formulas: definitions.map(formulaOf) },
    { words: 'assuming', formulas: assumptions.map(({ comparison }) => nodeFormula(comparison)) },
  ].filter(({ formulas }) => formulas.length > 0)
  const domains = statementsOf(statements, 'domain').map(({ role, ...domain }) => [
    role === 'level' ? 'each level ' : '',
    formulaOf(domain),
    role === 'periodic' ? ' (periodic)' : '',
  ])
  return [
    paragraph(
      'Find ',
      ...listed(unknowns.map((name) => [nodeFormula(unknown(name, names))])),
      ...(domains.length > 0 ? [' for ', ...listed(domains)] : []),
      ' such that',
    ),
    formula(stacked(typed.map(({ latex }) => latex))),
    ...sentence(clauses),
    ...operatorBlocks(problem),
    ...sentence(exact.length > 0 ? [{ words: 'The exact solution is given as', formulas: exact }] : []),
  ]
}

/** Formulas that together are no wider than this, in ems, stay in the line. */
const WIDEST_INLINE = 16

/** Clauses of some words and some formulas. Short formulas run on in the text, and long ones are displayed. */
function sentence(clauses: readonly { words: string; formulas: readonly Formula[] }[]): Block[] {
  const blocks: Block[] = []
  let line: Label[] = []
  for (const [k, { words, formulas }] of clauses.entries()) {
    const stop = k < clauses.length - 1 ? ',' : '.'
    const all = formulas.map(({ latex }) => latex)
    line.push(line.length > 0 ? ` ${words} ` : `${words} `)
    if (widthOf(all.join('')) <= WIDEST_INLINE && !all.join('').includes('\\begin')) {
      line.push(...listed(formulas.map((each) => [each])), stop)
      continue
    }
    blocks.push(paragraph(...line), formula(sideBySide(all.with(-1, all[all.length - 1] + stop))))
    line = []
  }
  return line.length > 0 ? [...blocks, paragraph(...line)] : blocks
}

function operatorBlocks(problem: Problem): Block[] {
  const operators = operatorPhrases(problem)
  if (operators.length === 0) return []
  const list = operators.flatMap((phrase, k) => [k > 0 ? '; the ' : 'the ', ...phrase])
  return [paragraph(`The fractional ${operators.length > 1 ? 'operators are' : 'operator is'} `, ...list, '.')]
}
