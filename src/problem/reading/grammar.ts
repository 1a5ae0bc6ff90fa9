import { parseArguments, refuseDecimalComma } from '../../expr/reading/brackets.js'
import type { Cursor } from '../../expr/reading/cursor.js'
import { parseName } from '../../expr/reading/names.js'
import { parseExpression } from '../../expr/reading/parse.js'
import { nameSyntax, type Syntax, type SyntaxOf } from '../../expr/syntax.js'
import type { Statement } from '../statement.js'

/** The grammar of statements. A line, a semicolon or a comma ends one. */
export function parseStatements(cursor: Cursor): Statement[] {
  const statements: Statement[] = []
  while (!cursor.finished) {
    statements.push(...parseStatement(cursor))
    if (cursor.sees(',') && !isWholeAhead(cursor)) refuseDecimalComma(cursor)
    if (cursor.peek().kind !== 'end' && !cursor.sees(','))
      throw cursor.unexpected('an operator or the end of the statement')
    while (!cursor.finished && (cursor.peek().kind === 'end' || cursor.sees(','))) cursor.next()
  }
  return statements
}

/** True if a relation follows before the next comma or end: the comma in y(0) = 1,0 < t < 1 parts statements. */
function isWholeAhead(cursor: Cursor): boolean {
  let ahead = 1
  while (cursor.peek(ahead).kind !== 'end' && !/^[,=<>]/.test(cursor.peek(ahead).text)) ahead = cursor.past(ahead)
  return /^[=<>]/.test(cursor.peek(ahead).text)
}

function parseStatement(cursor: Cursor): Statement[] {
  const first = cursor.peek()
  if (cursor.accept('find')) return [{ kind: 'find', unknowns: parseUnknowns(cursor), span: cursor.spanFrom(first) }]
  if (cursor.accept('assume'))
    return [{ kind: 'assume', comparison: parseComparison(cursor), span: cursor.spanFrom(first) }]
  if (cursor.peek(1).text === 'in') return [parseDomain(cursor)]
  const isExact = cursor.accept('exact')
  const sides = [parseExpression(cursor)]
  if (sides[0].kind === 'compare' && !cursor.sees('='))
    return [{ kind: 'range', comparison: sides[0], span: cursor.spanFrom(first) }]
  do {
    cursor.expect('=', "an operator or '='")
    sides.push(parseExpression(cursor))
  } while (cursor.sees('='))
  if (cursor.peek(1).text === 'for') cursor.accept(',')
  const when = !isExact && cursor.accept('for') ? parseComparison(cursor) : undefined
  // In u(0, t) = u(1, t) = 0, each side equals the last.
  const [right, span] = [sides[sides.length - 1], cursor.spanFrom(first)]
  return sides
    .slice(0, -1)
    .map((left) =>
      when ? { kind: 'history', left, right, when, span } : { kind: isExact ? 'exact' : 'relation', left, right, span },
    )
}

function parseUnknowns(cursor: Cursor): Syntax[] {
  const unknowns: Syntax[] = []
  do {
    const first = cursor.peek()
    const name = parseName(cursor, 'an unknown with its variables, such as u(x, t)')
    const syntax: Syntax = cursor.sees('(', '[') ? { kind: 'call', name, ...parseArguments(cursor) } : nameSyntax(name)
    unknowns.push({ ...syntax, span: cursor.spanFrom(first) })
  } while (cursor.sees(',') && !isWholeAhead(cursor) && cursor.peek(2).text !== 'in' && cursor.accept(','))
  return unknowns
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
  refuseDecimalComma(cursor)
  if (!cursor.sees(']', ')')) throw cursor.unexpected("']' or ')'")
  const brackets = [open, cursor.next().text] as const
  const role = (['periodic', 'level'] as const).find((word) => cursor.peek().text.toLowerCase() === word)
  if (role) cursor.next()
  return { kind: 'domain', name, from, to, brackets, role, span: cursor.spanFrom(first) }
}
