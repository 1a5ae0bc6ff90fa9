import { syntaxToText } from '../../expr/printing/text.js'
import { BUILT_INS } from '../../expr/reading/built-ins.js'
import { comparisonOf } from '../../expr/reading/grammar/intervals.js'
import { BUILT_IN_CONSTANTS } from '../../expr/reading/resolve.js'
import { UNNAMED, type Vocabulary } from '../../expr/reading/vocabulary.js'
import { allParts, nameSyntax, negated, type Syntax } from '../../expr/syntax.js'
import { partsOfSides, type Statement, type StatementOf, statementsOf } from '../statement.js'
import { declaredVariables } from './declarations.js'

type Domain = StatementOf<'domain'>

/**
 * A comparison or an interval is a domain for a variable, and an assumption for a constant. Papers repeat a range
 * after each equation, and write t > 0 beside 0 <= t <= 1, so a domain that adds nothing is dropped.
 */
export function withRangesSettled(statements: readonly Statement[], vocabulary: Vocabulary): Statement[] {
  const isVariable = variableTest(statements, vocabulary)
  const settled = statements.map((statement): Statement => {
    if (statement.kind === 'range') return domainOf(statement, isVariable) ?? { ...statement, kind: 'assume' }
    return statement.kind === 'domain' && !statement.role && !isVariable(statement.name)
      ? { kind: 'assume', comparison: comparisonOf(statement), span: statement.span }
      : statement
  })
  const domains = statementsOf(settled, 'domain')
  const isImplied = (domain: Domain): boolean =>
    domains.some(
      (other, k) =>
        other !== domain && other.name === domain.name && implies(other, domain, k < domains.indexOf(domain)),
    )
  return settled.filter((statement) => statement.kind !== 'domain' || !isImplied(statement))
}

const namesIn = (parts: readonly Syntax[]): Set<string> =>
  new Set(parts.flatMap((part) => (part.kind === 'name' && part.name !== UNNAMED ? [part.name] : [])))

/** With no `find`, a variable is one of the usual letters, or is used as one, or is all that a lone interval can mean. */
function variableTest(statements: readonly Statement[], vocabulary: Vocabulary): (name: string) => boolean {
  const relations = statementsOf(statements, 'relation')
  const parts = relations.flatMap(partsOfSides)
  const used = namesIn(parts)
  const declared = declaredVariables(statements)
  // A name that is used nowhere else stays a domain, to be refused as a stray one.
  if (declared) return (name) => declared.includes(name) || !used.has(name)
  const defined = namesIn(relations.map(({ left }) => left))
  const variables = namesIn(parts.flatMap((part) => variablePlaces(part, vocabulary)))
  // The inf of f(inf) and the L of f(L) are points.
  for (const name of [...defined, ...BUILT_IN_CONSTANTS.keys()]) variables.delete(name)
  const orders = namesIn(parts.flatMap(orderOf).flatMap((order) => allParts(order)))
  const [only, ...others] = statementsOf(statements, 'domain')
  if (only && others.length === 0 && variables.size === 0 && !used.has('t') && !orders.has(only.name))
    variables.add(only.name)
  return (name) => !defined.has(name) && (variables.has(name) || /^[txyz]$/.test(name) || !used.has(name))
}

function orderOf(part: Syntax): readonly Syntax[] {
  if (part.kind === 'shorthand') return [part.order]
  return part.kind === 'call' && BUILT_INS.get(part.name)?.isOperator ? part.args.slice(2) : []
}

function variablePlaces(part: Syntax, vocabulary: Vocabulary): readonly Syntax[] {
  if (part.kind === 'restriction') return [nameSyntax(part.variable)]
  if (part.kind !== 'call') return []
  const { name, args } = part
  if (vocabulary.role(name) === 'unknown') return args
  return BUILT_INS.get(name)?.isOperator ? args.slice(1, 2) : []
}

const INFINITY = nameSyntax('inf')
const MINUS_INFINITY = negated(INFINITY)

function domainOf(
  { comparison, span }: StatementOf<'assume' | 'range'>,
  isVariable: (name: string) => boolean,
): Domain | undefined {
  const rises = comparison.relations.every((relation) => relation.startsWith('<'))
  if (!rises && comparison.relations.some((relation) => relation.startsWith('<'))) return undefined
  const operands = rises ? comparison.operands : comparison.operands.toReversed()
  const relations = rises ? comparison.relations : comparison.relations.toReversed()
  const isSubject = (operand: Syntax): boolean =>
    operand.kind === 'name' && operand.name !== 'inf' && isVariable(operand.name)
  const place = operands.length === 3 ? 1 : operands.findIndex(isSubject)
  const subject = operands[place]
  if (operands.length > 3 || subject?.kind !== 'name' || !isSubject(subject)) return undefined
  const brackets = [
    relations[place - 1]?.endsWith('=') ? '[' : '(',
    relations[place]?.endsWith('=') ? ']' : ')',
  ] as const
  return {
    kind: 'domain',
    name: subject.name,
    from: operands[place - 1] ?? MINUS_INFINITY,
    to: operands[place + 1] ?? INFINITY,
    brackets,
    span,
  }
}

/** True if `domain` says no more than `other`: each of its ends is the same, or was not typed. */
function implies(other: Domain, domain: Domain, otherIsEarlier: boolean): boolean {
  const isSame = (end: 'from' | 'to'): boolean => syntaxToText(domain[end]) === syntaxToText(other[end])
  if (isSame('from') && isSame('to')) return domain.role === other.role ? otherIsEarlier : !domain.role
  return (isSame('from') && domain.to === INFINITY) || (isSame('to') && domain.from === MINUS_INFINITY)
}
