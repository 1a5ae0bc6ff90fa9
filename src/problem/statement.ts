import type { Span } from '../error.js'
import { parseExpression, parseList, parseName } from '../expr/parse.js'
import type { Syntax, SyntaxOf } from '../expr/syntax.js'
import { Cursor, tokenise } from '../expr/tokens.js'

/** One statement, as typed. Whether a relation is a definition, an equation or a condition depends on the others. */
export type Statement = { readonly span: Span } & (
  | { readonly kind: 'find'; readonly unknowns: readonly Syntax[] }
  | {
      readonly kind: 'domain'
      readonly name: string
      readonly from: Syntax
      readonly to: Syntax
      readonly brackets: readonly [string, string]
      readonly role?: 'periodic' | 'level'
    }
  | { readonly kind: 'assume'; readonly comparison: SyntaxOf<'compare'> }
  | { readonly kind: 'relation' | 'exact'; readonly left: Syntax; readonly right: Syntax }
  | { readonly kind: 'history'; readonly left: Syntax; readonly right: Syntax; readonly when: SyntaxOf<'compare'> }
)

export type StatementOf<Kind extends Statement['kind']> = Statement & { readonly kind: Kind }

export function statementsOf<Kind extends Statement['kind']>(
  statements: readonly Statement[],
  kind: Kind,
): StatementOf<Kind>[] {
  return statements.filter((statement): statement is StatementOf<Kind> => statement.kind === kind)
}

export function parseStatements(text: string): Statement[] {
  const cursor = new Cursor(tokenise(text))
  const statements: Statement[] = []
  while (!cursor.finished) {
    if (cursor.peek().kind !== 'end') statements.push(parseStatement(cursor))
    if (cursor.peek().kind !== 'end') throw cursor.unexpected('an operator or the end of the statement')
    cursor.next()
  }
  return statements
}

function parseStatement(cursor: Cursor): Statement {
  const first = cursor.peek()
  if (cursor.accept('find')) return { kind: 'find', unknowns: parseList(cursor), span: cursor.spanFrom(first) }
  if (cursor.accept('assume'))
    return { kind: 'assume', comparison: parseComparison(cursor), span: cursor.spanFrom(first) }
  if (cursor.peek(1).text === 'in') return parseDomain(cursor)
  const isExact = cursor.accept('exact')
  const left = parseExpression(cursor)
  cursor.expect('=', "an operator or '='")
  const right = parseExpression(cursor)
  if (!isExact && cursor.accept('for'))
    return { kind: 'history', left, right, when: parseComparison(cursor), span: cursor.spanFrom(first) }
  return { kind: isExact ? 'exact' : 'relation', left, right, span: cursor.spanFrom(first) }
}

function parseComparison(cursor: Cursor): SyntaxOf<'compare'> {
  const comparison = parseExpression(cursor)
  if (comparison.kind !== 'compare') throw cursor.unexpected('a comparison with <, <=, > or >=')
  return comparison
}

function parseDomain(cursor: Cursor): Statement {
  const first = cursor.peek()
  const name = parseName(cursor, 'the name of a variable')
  cursor.expect('in')
  if (!cursor.sees('[', '(')) throw cursor.unexpected('an interval such as [0, 1]')
  const open = cursor.next().text
  const from = parseExpression(cursor)
  cursor.expect(',')
  const to = parseExpression(cursor)
  if (!cursor.sees(']', ')')) throw cursor.unexpected("']' or ')'")
  const brackets = [open, cursor.next().text] as const
  const role = cursor.accept('periodic') ? 'periodic' : cursor.accept('level') ? 'level' : undefined
  return { kind: 'domain', name, from, to, brackets, role, span: cursor.spanFrom(first) }
}
