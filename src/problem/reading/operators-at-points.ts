import { LefflerError } from '../../error.js'
import { syntaxToText } from '../../expr/printing/text.js'
import { shorthandVariable } from '../../expr/reading/scope.js'
import type { Vocabulary } from '../../expr/reading/vocabulary.js'
import {
  allParts,
  headOf,
  mapParts,
  nameSyntax,
  numberSyntax,
  partsOf,
  type Syntax,
  type SyntaxOf,
} from '../../expr/syntax.js'
import { partsOfSides, type Statement, type StatementOf, statementsOf } from '../statement.js'
import { declarationsOf, subjectOf } from './declarations.js'

interface Names extends Pick<Vocabulary, 'role'> {
  readonly variables: readonly string[]
}

/**
 * Papers write the point inside the derivative: ∂u(0, t)/∂x and D^alpha y(1) are taken at those points.
 * Read as they stand, they would be derivatives of constants, and drop out of their conditions.
 */
export function withOperatorsAtPoints(statements: Statement[], { role }: Vocabulary): Statement[] {
  const isCandidate = (part: Syntax): boolean => subjectOf(part) !== undefined && pointLast(part, role) !== undefined
  if (!statementsOf(statements, 'relation').flatMap(partsOfSides).some(isCandidate)) return statements
  const names = { role, variables: declarationsOf(statements).variables }
  return statements.map((statement) => (statement.kind === 'relation' ? reread(statement, names) : statement))
}

function reread(relation: StatementOf<'relation' | 'exact'>, names: Names): Statement {
  const change = (syntax: Syntax): Syntax => {
    const subject = subjectOf(syntax)
    const moved = subject && pointLast(syntax, names.role)
    if (!moved) return mapParts(syntax, change)
    const variable = syntax.kind === 'call' ? headOf(syntax.args[1] ?? syntax) : shorthandVariable(names.variables)
    if (!isFixed(moved, variable, names)) return mapParts(syntax, change)
    // These operators do not vanish on a constant, so in an equation both readings make sense.
    const isTwofold = /^(rl|fracint|riesz)/.test(headOf(syntax) ?? '')
    if (!isTwofold || ![relation.left, relation.right].some((side) => moves(side, variable, names))) return moved
    const onConstant = `${syntaxToText(subject)}*${syntaxToText(withSubject(syntax, numberSyntax(1)))}`
    throw new LefflerError('syntax', `this is ambiguous; write ${syntaxToText(moved)} or ${onConstant}`, syntax.span)
  }
  return { ...relation, left: change(relation.left), right: change(relation.right) }
}

const withSubject = (operator: Syntax, subject: Syntax): Syntax =>
  mapParts(operator, (part) => (part === subjectOf(operator) ? subject : part))

/** An unknown at a point, under any operators, with the point written last: diff(u(0, t), x) as diff(u, x)(0, t). */
function pointLast(syntax: Syntax, role: Names['role']): SyntaxOf<'at'> | undefined {
  const isUnknown = (part: Syntax): boolean => role(headOf(part) ?? '') === 'unknown'
  if (syntax.kind === 'at') return allParts(syntax.operand).some(isUnknown) ? syntax : undefined
  if (syntax.kind === 'call' && isUnknown(syntax))
    return { kind: 'at', operand: nameSyntax(syntax.name), args: syntax.args }
  const subject = subjectOf(syntax)
  const inner = subject && pointLast(subject, role)
  return inner && { ...inner, operand: withSubject(syntax, inner.operand), span: syntax.span }
}

function isFixed({ args }: SyntaxOf<'at'>, variable: string | undefined, names: Names): boolean {
  const point = args[names.variables.indexOf(variable ?? '')]
  return point !== undefined && !moves(point, variable, names)
}

/** True if it may change with the variable, once each operator in it is taken at its point. */
function moves(syntax: Syntax, variable: string | undefined, names: Names): boolean {
  const value = pointLast(syntax, names.role)
  if (value) return !isFixed(value, variable, names)
  if (syntax.kind === 'name') return syntax.name === variable || (names.role(syntax.name) ?? 'value') !== 'value'
  return partsOf(syntax).some((part) => moves(part, variable, names))
}
