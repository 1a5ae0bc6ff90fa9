import { parseArguments, refuseDecimalComma } from '../../expr/reading/grammar/brackets.js'
import { parseName } from '../../expr/reading/grammar/names.js'
import { parseExpression } from '../../expr/reading/grammar/parse.js'
import { limitOf, parseApproach } from '../../expr/reading/grammar/restriction.js'
import type { Cursor } from '../../expr/reading/tokens/cursor.js'
import type { Token } from '../../expr/reading/tokens/token.js'
import { allParts, headOf, nameSyntax, type Syntax, type SyntaxOf } from '../../expr/syntax.js'
import type { Statement } from '../statement.js'
import { parseBounds, parseDomains, seesBoundedList, seesDomains } from './bounds.js'
import { parametersOf } from './declarations.js'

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
  const stated = (kind: 'assume' | 'range', comparisons: readonly SyntaxOf<'compare'>[]): Statement[] =>
    comparisons.map((comparison) => ({ kind, comparison, span: cursor.spanFrom(first) }))
  if (cursor.accept('assume')) return stated('assume', parseBounds(cursor))
  if (seesDomains(cursor)) return parseDomains(cursor)
  if (seesBoundedList(cursor)) return stated('range', parseBounds(cursor))
  const isExact = cursor.accept('exact')
  const sides = [parseExpression(cursor)]
  if (sides[0].kind === 'compare' && !cursor.sees('=')) return stated('range', [sides[0]])
  if (!isExact && cursor.sees('\\to')) return parseLimits(cursor, sides[0], first)
  do {
    cursor.expect('=', "an operator or '='")
    sides.push(parseExpression(cursor))
  } while (cursor.sees('='))
  if (cursor.peek(1).text === 'for') cursor.accept(',')
  const bounds = !isExact && cursor.accept('for') ? parseBounds(cursor) : []
  // After y(t) = 1 a bound makes a history. After an equation or a condition, it is only the range of a variable.
  const when = parametersOf(sides[0]) && bounds[0]
  // In u(0, t) = u(1, t) = 0, each side equals the last.
  const [right, span] = [sides[sides.length - 1], cursor.spanFrom(first)]
  const lefts = sides.slice(0, -1)
  if (when) return lefts.map((left) => ({ kind: 'history', left, right, when, span }))
  const kind = isExact ? 'exact' : 'relation'
  return [...lefts.map((left): Statement => ({ kind, left, right, span })), ...stated('range', bounds)]
}

/** f' -> 1, g -> 0 as x -> inf, from the first arrow on. f'(inf) -> 1 has its point already. */
function parseLimits(cursor: Cursor, subject: Syntax, first: Token): Statement[] {
  const parseSides = (left: Syntax): { left: Syntax; right: Syntax } => {
    cursor.expect('\\to', "'->', or the point of the limit before, such as 'as x -> inf'")
    return { left, right: parseExpression(cursor) }
  }
  const limits = [parseSides(subject)]
  if (!cursor.sees('as') && allParts(subject).map(headOf).includes('inf'))
    return [{ kind: 'relation', ...limits[0], span: cursor.spanFrom(first) }]
  while (!cursor.accept('as')) {
    if (cursor.finished || (cursor.peek().kind !== 'end' && !cursor.sees(',')))
      throw cursor.unexpected("the point of the limit, such as 'as x -> inf'")
    cursor.next()
    if (!cursor.sees('as')) limits.push(parseSides(parseExpression(cursor)))
  }
  const [approach, span] = [parseApproach(cursor), cursor.spanFrom(first)]
  return limits.map(({ left, right }) => ({ kind: 'relation', left: limitOf(left, approach, cursor), right, span }))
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
