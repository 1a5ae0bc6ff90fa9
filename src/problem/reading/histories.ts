import { syntaxToText } from '../../expr/printing/text.js'
import { comparisonOf } from '../../expr/reading/grammar/intervals.js'
import { allParts, headOf, mapParts, type Syntax } from '../../expr/syntax.js'
import { partsOfSides, type Statement, type StatementOf, statementsOf } from '../statement.js'
import { parametersOf } from './declarations.js'

/** Histories as papers write them. */

/** y(t) = 1, t <= 0 is a history with no `for`, if y also occurs with a delay. */
export function withHistoriesJoined(statements: readonly Statement[]): Statement[] {
  const joined: Statement[] = []
  for (const statement of statements) {
    const history = historyOf(joined.at(-1), statement)
    if (history && isDelayed(headOf(history.left), statements)) joined[joined.length - 1] = history
    else joined.push(statement)
  }
  return joined
}

function historyOf(formula: Statement | undefined, range: Statement): StatementOf<'history'> | undefined {
  if (formula?.kind !== 'relation' || (range.kind !== 'range' && range.kind !== 'domain')) return undefined
  const when = range.kind === 'domain' ? comparisonOf(range) : range.comparison
  const [moment, end] = when.operands.slice(-2).map(syntaxToText)
  const isPast = when.relations[0].startsWith('<') && end === '0' && parametersOf(formula.left)?.includes(moment)
  return isPast ? { ...formula, kind: 'history', when } : undefined
}

function isDelayed(name: string | undefined, statements: readonly Statement[]): boolean {
  const parts = statementsOf(statements, 'relation').flatMap(partsOfSides)
  const isShifted = (part: Syntax): boolean => part.kind === 'call' && part.args.some(({ kind }) => kind === 'sum')
  const isDerivative = (part: Syntax): boolean =>
    headOf(('operand' in part ? part.operand : part.kind === 'call' && part.args[0]) || part) === name &&
    headOf(part) !== name
  return parts.some((part) => headOf(part) === name && isShifted(part)) && parts.some(isDerivative)
}

/** A history that includes the start, as for t <= 0 does, is the initial value too, unless one is given. */
export function withStartsOfHistories(statements: readonly Statement[]): Statement[] {
  const starts = statementsOf(statements, 'history').flatMap(({ left, right, when, span }): Statement[] => {
    const [moment, start] = when.operands.slice(-2)
    if (when.relations.at(-1) !== '<=' || left.kind !== 'call' || moment.kind !== 'name') return []
    const atStart = (part: Syntax): Syntax =>
      part.kind === 'name' && part.name === moment.name ? start : mapParts(part, atStart)
    const place = left.args.findIndex((arg) => headOf(arg) === moment.name)
    const isInitialValue = (part: Syntax): boolean =>
      part.kind === 'call' &&
      part.name === left.name &&
      part.args.length > place &&
      !allParts(part.args[place]).some((inner) => headOf(inner) === moment.name)
    if (
      place < 0 ||
      statementsOf(statements, 'relation').some((given) => [given.left, given.right].some(isInitialValue))
    )
      return []
    return [{ kind: 'relation', left: atStart(left), right: atStart(right), span }]
  })
  return [...statements, ...starts]
}
